package xmltoken

import "bytes"

// Declarations copied into subtrees may come to copyRatio times the input read so
// far, plus copyAllowance. Real documents stay far below; without a bound, one
// long namespace that many subtrees inherit would take quadratic memory.
const (
	copyRatio     = 8
	copyAllowance = 64 << 10
)

// Subtree reads from the current Start to its End and returns that element as
// written, with two changes. Line ends become LF, as everywhere in XML. And the
// declarations that it uses from its ancestors are added to its start tag, so
// that it stands on its own; a default namespace equal to implied is left out.
//
// It returns nil if the document ends first.
func (t *Tokenizer) Subtree(implied string) []byte {
	start, depth := t.Offset(), t.Depth()
	nameEnd := len("<") + len(t.name.Local)
	if t.name.Prefix != nil {
		nameEnd += len(t.name.Prefix) + len(":")
	}

	// Read to the End, and gather the declarations of the prefixes that are used.
	scope := subtree{start: start, ancestors: depth - 1, implied: implied}
	for kind := Start; t.Depth() >= depth; kind = t.next(true) {
		if kind == Done {
			return nil
		}
		if kind != Start {
			continue
		}
		t.inherit(&scope, t.name.Prefix)
		for i := range t.attrs {
			if prefix := t.attrs[i].Prefix; prefix != nil {
				t.inherit(&scope, prefix)
			}
		}
	}
	t.copied += int64(len(scope.declarations))
	if t.copied > copyAllowance+copyRatio*t.EndOffset() {
		t.stop(t.fault(TooLarge, t.start, "the namespace declarations that narratives inherit are far larger than the document"))
		return nil
	}

	raw := t.buf[start-t.base : t.pos]
	if scope.declarations == nil && bytes.IndexByte(raw, '\r') < 0 {
		return raw
	}
	t.scratch = append(append(t.scratch[:0], raw[:nameEnd]...), scope.declarations...)
	t.scratch = appendText(t.scratch, raw[nameEnd:], false)
	return t.scratch
}

// A subtree is an element that is being captured.
type subtree struct {
	start        int64
	ancestors    int
	implied      string
	declarations []byte
}

// inherit adds the declaration of prefix to s, if it was made outside of s.
func (t *Tokenizer) inherit(s *subtree, prefix []byte) {
	i := t.lookup(prefix)
	if i == none {
		return
	}
	b := &t.bindings[i]
	declaredWithin, copied := b.depth >= s.ancestors, b.copiedTo == s.start
	needless := prefix == nil && (b.space == "" || b.space == s.implied)
	if declaredWithin || copied || needless {
		return
	}
	b.copiedTo = s.start
	s.declarations = append(s.declarations, " xmlns"...)
	if prefix != nil {
		s.declarations = append(append(s.declarations, ':'), prefix...)
	}
	s.declarations, _ = AppendEscaped(append(s.declarations, `="`...), b.space) // it came from XML
	s.declarations = append(s.declarations, '"')
}
