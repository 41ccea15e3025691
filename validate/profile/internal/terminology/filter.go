package terminology

import (
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
)

// A filter is a compiled [definitions.Filter]. It holds nothing for each concept, so
// that many filters on a large system take little memory.
type filter struct {
	definitions.Filter
	kind     filterKind
	operands *codeIndex // the one value, or for in and not-in the list
	regex    *regex     // for the operator regex
}

type filterKind int8

const (
	undecidable filterKind = iota // it cannot be evaluated offline
	byHierarchy
	byCode
	byProperty
)

// newFilter compiles a filter. Its regular expression is charged to budget, unless
// that is nil.
func newFilter(def definitions.Filter, cs *CodeSystem, budget Budget) filter {
	f := filter{Filter: def, kind: kindOfFilter(def, cs.url)}
	operands := []string{def.Value}
	if def.Op == "in" || def.Op == "not-in" {
		operands = SplitList(def.Value)
	}
	switch {
	case f.kind == undecidable:
	case def.Op == "regex":
		f.regex = compileRegex(Inquiry{Budget: budget}, def.Value)
	case f.kind == byProperty:
		f.operands = &codeIndex{}
		for i, operand := range operands {
			f.operands.add(operand, i)
			// A property that is a Coding is held by its code, and named as system#code.
			if system, code, ok := strings.Cut(operand, "#"); ok && strings.Contains(system, ":") {
				f.operands.add(code, i)
			}
		}
	default:
		f.operands = cs.listOf(operands)
	}
	return f
}

// SplitList returns the values that a filter with the operator in or not-in lists.
func SplitList(value string) []string {
	list := strings.Split(value, ",")
	for i := range list {
		list[i] = strings.TrimSpace(list[i])
	}
	return list
}

func kindOfFilter(f definitions.Filter, system string) filterKind {
	onConcept := f.Property == "concept" || f.Property == "code"
	switch f.Op {
	case "is-a", "is-not-a", "descendent-of", "descendent-leaf", "child-of", "generalizes":
		if onConcept {
			return byHierarchy
		}
	case "=", "in", "not-in", "regex", "exists":
		switch {
		case !onConcept:
			return byProperty
		case system == snomedCT && (f.Op == "in" || f.Op == "not-in"):
			return undecidable // The value names a reference set.
		case system == loinc && f.Property == "concept" && f.Op != "regex":
			return undecidable // The value may be a part, which stands for the terms that have it.
		case f.Op != "exists":
			return byCode
		}
	}
	return undecidable
}

// provesExistence reports whether a code that passes the filter must exist, as one does
// that the author of the value set spelled out.
func (f filter) provesExistence() bool {
	return f.kind == byHierarchy && f.Op != "is-not-a" || f.kind == byCode && (f.Op == "=" || f.Op == "in")
}

func (f *filter) passes(in Inquiry, e *edition, code string) Answer {
	result := Unknown
	switch f.kind {
	case byHierarchy:
		result = f.inHierarchy(in, e, code)
	case byCode:
		result = f.matches(in, code)
	case byProperty:
		result = f.hasProperty(in, e, code)
	case undecidable:
	}
	if f.Op == "is-not-a" || f.Op == "not-in" || f.Op == "exists" && f.Value == "false" {
		return result.not()
	}
	return result
}

// The remaining methods answer as if the operator were not a negation.

func (f *filter) inHierarchy(in Inquiry, e *edition, code string) Answer {
	if f.operands.has(code) {
		includesSelf := f.Op == "is-a" || f.Op == "is-not-a" || f.Op == "generalizes"
		return answer(includesSelf && e.defines(code) != No)
	}
	if !in.spend(len(f.Value) / bytesPerStep) {
		return Unknown
	}
	linked := No
	concept, hasConcept := e.find(code)
	anchor, hasAnchor := e.find(f.Value)
	if hasConcept && hasAnchor {
		linked = f.isLinked(in, e, concept, anchor)
	}
	if linked != No || e.whole {
		return linked
	}
	// The links that would select the code may be among what is not at hand.
	return min(Unknown, e.defines(code))
}

func (f *filter) isLinked(in Inquiry, e *edition, concept, anchor int) Answer {
	switch f.Op {
	case "generalizes":
		return e.isBelow(in, anchor, concept)
	case "child-of":
		parents := e.links().parents[concept]
		if !in.spend(len(parents)) {
			return Unknown
		}
		return answer(slices.Contains(parents, anchor))
	case "descendent-leaf":
		if len(e.links().children[concept]) > 0 {
			return No
		}
	}
	return e.isBelow(in, concept, anchor)
}

// matches puts the test of the operator to one value.
func (f *filter) matches(in Inquiry, value string) Answer {
	switch {
	case f.Op == "regex":
		return f.regex.matches(in, value)
	case f.Op == "exists":
		return Yes
	case !in.spend(1 + len(value)/bytesPerStep):
		return Unknown
	}
	return answer(f.operands.has(value))
}

func (f *filter) hasProperty(in Inquiry, e *edition, code string) Answer {
	concept, listed := e.find(code)
	if !listed || !in.spend(len(f.Property)/bytesPerStep) {
		return Unknown
	}
	switch {
	case f.Property == "parent":
		return f.matchesAny(in, e, e.links().parents[concept])
	case f.Property == "child":
		return f.matchesAny(in, e, e.links().children[concept])
	case f.Property == "inactive" && f.Op == "=":
		return answer(e.inactive[concept] == (f.Value == "true"))
	}

	use, properties := e.properties()[f.Property], e.concepts[concept].Properties
	if !use.stated || f.isComparison(e) || !in.spend(times(len(properties), 1+len(f.Property)/bytesPerStep)) {
		return Unknown
	}
	result, stated := No, false
	for _, p := range properties {
		if p.Code == f.Property {
			result, stated = max(result, f.matches(in, p.Value)), true
		}
	}
	if !stated && !use.statedFalse && f.Op == "=" && f.Value == "false" {
		return Yes // The system states this flag only where it is true.
	}
	return result
}

// isComparison reports whether the value of a filter on a number or a date starts with
// a prefix, as lt2 does.
func (f *filter) isComparison(e *edition) bool {
	switch e.def.PropertyTypes[f.Property] {
	case "integer", "decimal", "dateTime":
		return f.Op == "=" && isLetter(f.Value[0])
	}
	return false
}

// matchesAny puts the test of the operator to the codes of some concepts.
func (f *filter) matchesAny(in Inquiry, e *edition, concepts []int) Answer {
	if !in.spend(len(concepts)) {
		return Unknown
	}
	result := No
	for i := 0; i < len(concepts) && result != Yes; i++ {
		result = max(result, f.matches(in, e.concepts[concepts[i]].Code))
	}
	if result == No && !e.whole {
		return Unknown
	}
	return result
}
