package locate

import (
	"bytes"
	"strings"
	"sync"

	"github.com/goccy/go-json/jsontext"

	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/parse"
)

// A place is a JSON value that is looked for, or one on the way to it.
type place struct {
	parent  *place
	members map[string]*place
	items   map[int]*place
	offset  int
	found   bool
}

func child[K comparable](parent *place, children *map[K]*place, key K, count *int) *place {
	if *children == nil {
		*children = make(map[K]*place)
	}
	if (*children)[key] == nil {
		(*children)[key] = &place{parent: parent}
		*count++
	}
	return (*children)[key]
}

// InJSON is [InAnnotated] for several paths from a root that was read from text, and
// was regular JSON in every way. It takes one pass, which ends at the last element.
func InJSON(text []byte, root schema.Value, paths []schema.Path) []Position {
	s := scanner{text: text, missing: 1}
	top, wanted := new(place), make([]*place, len(paths))
	for i, path := range paths {
		wanted[i] = s.want(top, root, path)
	}
	s.scan(top)

	lines, positions := parse.Text{Data: schema.View(text)}, make([]Position, len(paths))
	for i, p := range wanted {
		for !p.found && p.parent != nil {
			p = p.parent
		}
		positions[i].Line, positions[i].Column = lines.Locate(parse.Pos(p.offset))
	}
	return positions
}

type scanner struct {
	text    []byte
	tokens  *jsontext.Decoder
	missing int // the places that are still to be found
}

// want returns the place of the element at a path from v, which stands at p.
func (s *scanner) want(p *place, v schema.Value, path schema.Path) *place {
	for i, step := range path {
		m := v.Member(step.Name)
		if v = follow(m, step); v.IsZero() || m.Field == nil {
			break
		}
		key := step.Name
		if m.Field.Choice {
			key += v.Suffix()
		}
		if v.Type().Kind == schema.Primitive && (!v.HasValue() || i+1 < len(path) && v.Member(path[i+1].Name).Len() > 0) {
			key = "_" + key
		}
		if p = child(p, &p.members, key, &s.missing); m.List() {
			p = child(p, &p.items, max(step.Index, 0), &s.missing)
		}
	}
	return p
}

var decoders = sync.Pool{New: func() any { return new(jsontext.Decoder) }}

func (s *scanner) scan(top *place) {
	s.tokens = decoders.Get().(*jsontext.Decoder)
	s.tokens.Reset(bytes.NewBuffer(s.text), jsontext.AllowDuplicateNames(true), jsontext.AllowInvalidUTF8(true))
	s.value(top)
	s.tokens.Reset(new(bytes.Buffer))
	decoders.Put(s.tokens)
}

// value reads the next value, which is at p, or is of no interest if p is nil. It
// reports whether to go on.
func (s *scanner) value(p *place) bool {
	if p == nil {
		_, err := s.tokens.ReadValue()
		return err == nil
	}
	rest := bytes.TrimLeft(s.text[s.tokens.InputOffset():], rules.Space+":,")
	p.offset, p.found = len(s.text)-len(rest), true
	if s.missing--; s.missing == 0 {
		return false
	}
	open, err := s.tokens.ReadToken()
	switch {
	case err != nil:
		return false
	case open.Kind() == '{':
		return s.object(p)
	case open.Kind() == '[':
		return s.array(p)
	}
	return true
}

func (s *scanner) object(p *place) bool {
	for s.tokens.PeekKind() == '"' {
		quoted, err := s.tokens.ReadValue()
		if err == nil && bytes.IndexByte(quoted, '\\') >= 0 {
			quoted, err = jsontext.AppendUnquote(nil, quoted)
		}
		if err != nil || !s.value(p.members[strings.Trim(schema.View(quoted), `"`)]) {
			return false
		}
	}
	_, err := s.tokens.ReadToken()
	return err == nil
}

func (s *scanner) array(p *place) bool {
	for i := 0; s.tokens.PeekKind() != ']'; i++ {
		if !s.value(p.items[i]) {
			return false
		}
	}
	_, err := s.tokens.ReadToken()
	return err == nil
}
