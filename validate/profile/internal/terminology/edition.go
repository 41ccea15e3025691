package terminology

import (
	"slices"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
)

// An edition is one version of a code system, ready for lookups. Concepts are known
// by their positions in it.
type edition struct {
	def      *definitions.CodeSystem // nil if the version is not at hand
	concepts []definitions.Concept   // with what supplements add
	index    codeIndex
	inactive []bool
	whole    bool // it has no codes but those of its concepts

	grammar      func(code string) Answer // may be nil
	placeholders []placeholder

	// Only filters need these.
	links      func() *hierarchy
	properties func() map[string]propertyUse
}

// A hierarchy has the parents and the children of each concept.
type hierarchy struct{ parents, children [][]int }

// A propertyUse tells how the concepts of an edition use a property.
type propertyUse struct{ stated, statedFalse bool }

// absentEdition returns what is known of a system without any definition.
func absentEdition(url string) *edition {
	grammar, anyCase := grammarOf(url)
	return &edition{index: codeIndex{anyCase: anyCase}, grammar: grammar, placeholders: placeholdersOf(url)}
}

// newEdition adds a definition to what is known of its system without one.
func newEdition(def *definitions.CodeSystem, supplements []*definitions.CodeSystem, absent *edition) *edition {
	e := new(*absent)
	e.def, e.concepts = def, def.Concepts
	// SNOMED CT has expressions and national extensions, whatever a resource claims.
	e.whole = def.Content == definitions.Complete && !def.Compositional && def.URL != snomedCT
	if e.grammar == nil {
		e.index.anyCase = !def.CaseSensitive
	}
	e.index.exact = make(map[string]int, len(e.concepts))
	for i, c := range e.concepts {
		e.index.add(c.Code, i)
	}
	e.supplement(supplements)
	e.inactive = make([]bool, len(e.concepts))
	for i, c := range e.concepts {
		e.inactive[i] = slices.ContainsFunc(c.Properties, marksInactive)
	}
	e.links, e.properties = sync.OnceValue(e.findLinks), sync.OnceValue(e.findProperties)
	return e
}

func (e *edition) supplement(supplements []*definitions.CodeSystem) {
	if len(supplements) == 0 {
		return
	}
	e.concepts = slices.Clone(e.concepts) // The definition is shared.
	for _, supplement := range supplements {
		for _, extra := range supplement.Concepts {
			i, ok := e.index.find(extra.Code)
			if !ok {
				continue
			}
			c := &e.concepts[i]
			c.Properties = slices.Concat(c.Properties, extra.Properties)
			// Without the system's own display, translations are no ground to object to one.
			if len(c.Displays) > 0 {
				c.Displays = slices.Concat(c.Displays, extra.Displays)
			}
		}
	}
}

func marksInactive(p definitions.Property) bool {
	switch p.Code {
	case "inactive":
		return p.Value == "true"
	case "status":
		return p.Value == "retired" || p.Value == "inactive"
	}
	return false
}

func (e *edition) findLinks() *hierarchy {
	h := &hierarchy{parents: make([][]int, len(e.concepts)), children: make([][]int, len(e.concepts))}
	for _, c := range e.concepts {
		child, _ := e.index.find(c.Code) // A code may be listed under several parents.
		for _, code := range c.Parents {
			if parent, ok := e.index.find(code); ok {
				h.parents[child] = append(h.parents[child], parent)
				h.children[parent] = append(h.children[parent], child)
			}
		}
	}
	return h
}

func (e *edition) findProperties() map[string]propertyUse {
	uses := map[string]propertyUse{}
	for _, c := range e.concepts {
		for _, p := range c.Properties {
			uses[p.Code] = propertyUse{stated: true, statedFalse: uses[p.Code].statedFalse || p.Value == "false"}
		}
	}
	return uses
}

// find returns the position of the concept for a code.
func (e *edition) find(code string) (position int, listed bool) {
	return e.findIn(&e.index, code)
}

// findIn finds a code of the system in a list, or else the placeholder for it.
func (e *edition) findIn(list *codeIndex, code string) (position int, listed bool) {
	if position, ok := list.find(code); ok {
		return position, true
	}
	for _, p := range e.placeholders {
		if p.standsFor(code) {
			return list.find(p.concept)
		}
	}
	return 0, false
}

func (e *edition) defines(code string) Answer {
	if _, listed := e.find(code); listed {
		return Yes
	}
	return e.definesUnlisted(code)
}

// definesUnlisted tells whether the system has a code for which it lists no concept.
func (e *edition) definesUnlisted(code string) Answer {
	switch {
	case e.grammar != nil:
		return e.grammar(code)
	case e.whole:
		return No
	}
	return Unknown
}

// isBelow tells whether the parents of one concept lead up to another.
func (e *edition) isBelow(in Inquiry, concept, ancestor int) Answer {
	parents := e.links().parents
	var seen visited[int] // A hierarchy may have cycles, and many paths to one concept.
	var buffer [16]int
	pending := append(buffer[:0], concept)
	for len(pending) > 0 {
		last := len(pending) - 1
		above := parents[pending[last]]
		pending = pending[:last]
		if !in.spend(1 + stepsPerLink*len(above)) {
			return Unknown
		}
		for _, parent := range above {
			if parent == ancestor {
				return Yes
			}
			if seen.add(parent) {
				pending = append(pending, parent)
			}
		}
	}
	return No
}

// A codeIndex finds the position of a code in a list.
type codeIndex struct {
	anyCase bool
	exact   map[string]int
	folded  map[string]int // by the code in lower case, if anyCase is set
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
	position, ok = x.exact[code]
	if ok || x.folded == nil {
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
