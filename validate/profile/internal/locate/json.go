package locate

import (
	"strings"
	"sync"

	"github.com/goccy/go-json/jsontext"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/parse"
)

// InJSON is [InAnnotated] for several paths from a root that was read from text, with
// every value in its place. It takes one pass, which ends at the last element.
// It appends the positions to dst.
func InJSON(dst []Position, text []byte, root schema.Value, paths []schema.Path) []Position {
	// Often the only issue is about the root, which needs no scan if it starts the text.
	if len(paths) == 1 && len(paths[0]) == 0 && len(text) > 0 && text[0] == '{' {
		return append(dst, Position{1, 1})
	}
	s := scanners.Get().(*scanner)
	defer s.release()
	s.text, s.missing = schema.View(text), 1
	s.nodes = append(s.nodes, node{})
	for _, path := range paths {
		s.wanted = append(s.wanted, s.want(root, path))
	}
	s.value(rootNode)

	for _, n := range s.wanted {
		// An element that is absent has the position of the nearest one around it.
		for s.nodes[n].at == (Position{}) && n != rootNode {
			n = s.nodes[n].parent
		}
		dst = append(dst, s.nodes[n].at)
	}
	return dst
}

// A scanner goes through JSON that is known to be well-formed. It enters only the
// values that lead to a wanted one, and skips all others.
type scanner struct {
	text string
	pos  int
	// origin is the lines and columns before the offset counted.
	origin  parse.Origin
	counted int

	// The paths form a tree, whose nodes are known by their index.
	nodes    []node
	children map[edge]int
	wanted   []int // the node of each path
	missing  int   // the number of nodes that are still to be found
}

// A node is a JSON value that is wanted, or one on the way to it.
type node struct {
	parent int
	at     Position // zero until it is found
	// lengths has a bit for the length of each wanted key, modulo 64. It spares most
	// lookups. For an array with wanted items it is not 0.
	lengths uint64
}

const rootNode = 0

// An edge leads from a node to the member with a key, or to the item with an index.
type edge struct {
	parent int
	key    string
	index  int
}

var scanners = sync.Pool{New: func() any { return &scanner{children: make(map[edge]int)} }}

func (s *scanner) release() {
	const maxPooled = 256
	if len(s.nodes) > maxPooled || len(s.wanted) > maxPooled {
		return
	}
	clear(s.children)
	*s = scanner{nodes: s.nodes[:0], children: s.children, wanted: s.wanted[:0]}
	scanners.Put(s)
}

func lengthBit(key string) uint64 { return 1 << (len(key) % 64) }

// child returns the node at the end of an edge, which it adds if need be.
func (s *scanner) child(e edge) int {
	n, ok := s.children[e]
	if !ok {
		n = len(s.nodes)
		s.nodes = append(s.nodes, node{parent: e.parent})
		s.nodes[e.parent].lengths |= lengthBit(e.key)
		s.children[e] = n
		s.missing++
	}
	return n
}

// want returns the node of the element at a path from the root v.
func (s *scanner) want(v schema.Value, path schema.Path) int {
	n := rootNode
	for i, step := range path {
		m := v.Member(step.Name)
		v = follow(m, step)
		if v.IsZero() || m.Field == nil {
			break
		}
		key := step.Name
		if m.Field.Choice {
			key += v.Suffix()
		}
		// The id and the extensions of a primitive stand under its name with an underscore.
		goesBelow := v.Type().Kind == schema.Primitive && i+1 < len(path) && v.Member(path[i+1].Name).Len() > 0
		if goesBelow || v.Type().Kind == schema.Primitive && !v.HasValue() {
			key = "_" + key
		}
		n = s.child(edge{parent: n, key: key})
		if m.List() {
			n = s.child(edge{parent: n, index: max(step.Index, 0)})
		}
	}
	return n
}

// next moves to the next token other than a comma or a colon, and returns its first
// byte, or 0 at the end of the text.
func (s *scanner) next() byte {
	for ; s.pos < len(s.text); s.pos++ {
		if c := s.text[s.pos]; c > ' ' && c != ',' && c != ':' {
			return c
		}
	}
	return 0
}

// value reads the next value, which is that of node n.
func (s *scanner) value(n int) {
	first := s.next()
	s.pos = min(s.pos, len(s.text))
	s.origin, s.counted = s.origin.Advance(s.text[s.counted:s.pos]), s.pos
	s.nodes[n].at = Position{s.origin.Lines + 1, s.origin.Columns + 1}
	s.missing--
	switch {
	case s.missing <= 0:
	case s.nodes[n].lengths != 0 && first == '{':
		s.object(n)
	case s.nodes[n].lengths != 0 && first == '[':
		s.array(n)
	default:
		s.skip()
	}
}

func (s *scanner) object(n int) {
	s.pos++
	for s.missing > 0 && s.next() == '"' {
		key := s.key()
		if s.nodes[n].lengths&lengthBit(key) == 0 {
			s.skip()
		} else {
			s.enterOrSkip(edge{parent: n, key: key})
		}
	}
	s.pos++
}

func (s *scanner) array(n int) {
	s.pos++
	for i := 0; s.missing > 0 && s.next() != ']' && s.pos < len(s.text); i++ {
		s.enterOrSkip(edge{parent: n, index: i})
	}
	s.pos++
}

func (s *scanner) enterOrSkip(e edge) {
	if n, ok := s.children[e]; ok && s.nodes[n].at == (Position{}) {
		s.value(n)
	} else {
		s.skip()
	}
}

// key reads a string, and returns it without quotes and escapes.
func (s *scanner) key() string {
	start := s.pos
	escaped := s.skipString()
	quoted := s.text[start:s.pos]
	if !escaped {
		return strings.Trim(quoted, `"`)
	}
	key, _ := jsontext.AppendUnquote(nil, schema.Bytes(quoted)) // The parser has accepted it.
	return string(key)
}

// skipString moves past the string that starts at pos, and reports whether it has an escape.
func (s *scanner) skipString() (escaped bool) {
	text := s.text
	for i := s.pos + 1; i < len(text); i++ {
		switch text[i] {
		case '"':
			s.pos = i + 1
			return escaped
		case '\\':
			escaped = true
			i++
		}
	}
	s.pos = len(text)
	return escaped
}

// skipPlainString is skipString for long strings, in which it finds the next quote at once.
func (s *scanner) skipPlainString() {
	length := strings.IndexByte(s.text[s.pos+1:], '"')
	if length < 0 || s.text[s.pos+length] == '\\' {
		s.skipString() // That quote may be escaped.
		return
	}
	s.pos += length + 2
}

// skip moves past the next value.
func (s *scanner) skip() {
	for depth := 0; ; {
		switch s.next() {
		case 0:
			return
		case '"':
			s.skipPlainString()
		case '{', '[':
			depth++
			s.pos++
		case '}', ']':
			depth--
			s.pos++
		default:
			s.skipLiteral()
		}
		if depth <= 0 {
			return
		}
	}
}

// skipLiteral moves past a number, true, false or null.
func (s *scanner) skipLiteral() {
	for s.pos < len(s.text) && s.text[s.pos] != ',' && s.text[s.pos] != '}' && s.text[s.pos] != ']' {
		s.pos++
	}
}
