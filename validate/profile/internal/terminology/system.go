package terminology

import (
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
)

// A system is what is known of a code system, which may be nothing.
type system struct {
	concepts []definitions.Concept
	index    codeIndex
	whole    bool                     // there are no codes but concepts
	grammar  func(code string) Answer // may be nil
	err      error
}

func absentSystem(url string, err error) *system {
	grammar, anyCase := grammarOf(url)
	return &system{index: codeIndex{anyCase: anyCase}, grammar: grammar, err: err}
}

func newSystem(def *definitions.CodeSystem, supplements []*definitions.CodeSystem) *system {
	if def.Content == definitions.Supplement {
		return &system{whole: true} // it speaks of another system's codes, and has none
	}
	s := absentSystem(def.URL, nil)
	if s.grammar == nil {
		s.index.anyCase = !def.CaseSensitive && len(def.Concepts) > 0
	}
	s.whole = def.Content == definitions.Complete && !def.Compositional
	s.concepts = def.Concepts
	for i, c := range s.concepts {
		s.index.add(c.Code, i)
	}
	if len(supplements) > 0 {
		s.concepts = slices.Clone(s.concepts)
	}
	for _, supplement := range supplements {
		for _, extra := range supplement.Concepts {
			if i, ok := s.index.find(extra.Code); ok {
				s.concepts[i].Properties = slices.Concat(s.concepts[i].Properties, extra.Properties)
			}
		}
	}
	return s
}

func (s *system) defines(code string) Answer {
	switch _, listed := s.index.find(code); {
	case listed:
		return Yes
	case s.grammar != nil:
		return s.grammar(code)
	case s.whole:
		return No
	}
	return Unknown
}

// inactive reports whether the system marks a code as no longer in use.
func (s *system) inactive(code string) bool {
	i, ok := s.index.find(code)
	return ok && slices.ContainsFunc(s.concepts[i].Properties, func(p definitions.Property) bool {
		return p.Code == "inactive" && p.Value == "true" || p.Code == "status" && (p.Value == "retired" || p.Value == "inactive")
	})
}

// A codeIndex finds the position of a code in a list.
type codeIndex struct {
	anyCase       bool
	exact, folded map[string]int
}

func (x *codeIndex) add(code string, position int) {
	if x.exact == nil {
		x.exact = map[string]int{}
	}
	x.exact[code] = position
	if x.anyCase {
		if x.folded == nil {
			x.folded = map[string]int{}
		}
		x.folded[string(appendLower(nil, code))] = position
	}
}

func (x *codeIndex) find(code string) (position int, ok bool) {
	if position, ok = x.exact[code]; ok || x.folded == nil {
		return position, ok
	}
	var buffer [128]byte
	position, ok = x.folded[string(appendLower(buffer[:0], code))]
	return position, ok
}

func (x *codeIndex) has(code string) bool {
	_, ok := x.find(code)
	return ok
}

func appendLower(b []byte, s string) []byte {
	for _, r := range s {
		b = utf8.AppendRune(b, unicode.ToLower(r))
	}
	return b
}

// listOf indexes some codes of s, by its rule for letter case.
func (s *system) listOf(codes []string) *codeIndex {
	list := &codeIndex{anyCase: s.index.anyCase}
	for i, code := range codes {
		list.add(code, i)
	}
	return list
}
