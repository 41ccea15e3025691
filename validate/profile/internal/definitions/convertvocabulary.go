package definitions

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

func (s scope) valueSet(v schema.Value) *ValueSet {
	compose := v.Child("compose")
	vs := &ValueSet{
		Include:    s.conceptSets(compose, "include"),
		Exclude:    s.conceptSets(compose, "exclude"),
		ActiveOnly: compose.ChildText("inactive") == "false",
	}
	if expansion := v.Child("expansion"); !expansion.IsZero() {
		listed := vs.addExpansion(expansion)
		vs.Expanded = isWhole(expansion, listed)
	}
	return vs
}

func (s scope) conceptSets(compose schema.Value, name string) []ConceptSet {
	var sets []ConceptSet
	for v := range children(compose, name) {
		system, version := SplitCanonical(v.ChildText("system"))
		set := ConceptSet{System: system, Version: cmp.Or(version, v.ChildText("version"))}
		for concept := range children(v, "concept") {
			set.Codes = append(set.Codes, concept.ChildText("code"))
		}
		for f := range children(v, "filter") {
			set.Filters = append(set.Filters, Filter{f.ChildText("property"), f.ChildText("op"), f.ChildText("value")})
		}
		for _, canonical := range texts[string](v, "valueSet") {
			set.ValueSets = append(set.ValueSets, s.absolute(canonical))
		}
		sets = append(sets, set)
	}
	return sets
}

// addExpansion gathers the codes under v, and returns how many entries it saw.
func (vs *ValueSet) addExpansion(v schema.Value) (listed int) {
	for item := range children(v, "contains") {
		if code := item.ChildText("code"); code != "" && !isTrue(item, "abstract") {
			vs.Expansion = append(vs.Expansion, Coding{item.ChildText("system"), code})
		}
		listed += 1 + vs.addExpansion(item)
	}
	return listed
}

// isWhole reports whether an expansion shows no sign of being a part of one.
func isWhole(expansion schema.Value, listed int) bool {
	total, _ := strconv.Atoi(expansion.ChildText("total"))
	offset, _ := strconv.Atoi(expansion.ChildText("offset"))
	if listed == 0 || total > listed || offset > 0 ||
		extensionText(expansion, CorePrefix+"valueset-toocostly") == "true" ||
		extensionText(expansion, CorePrefix+"valueset-unclosed") == "true" {
		return false
	}
	for p := range children(expansion, "parameter") {
		switch name, value := p.ChildText("name"), p.ChildText("value"); name {
		case "filter", "fragment", "used-fragment":
			return false
		case "limitedExpansion":
			if value != "false" && value != "0" {
				return false
			}
		case "count":
			if total == 0 && value == strconv.Itoa(listed) {
				return false
			}
		}
	}
	return true
}

// standardProperty starts the URI of a property to which FHIR gives a meaning.
const standardProperty = "http://hl7.org/fhir/concept-properties#"

// A conceptReader flattens the concepts of a code system.
type conceptReader struct {
	concepts []Concept
	meanings map[string]string   // a property's code -> the standard property that it is
	parents  map[string][]string // as told by the parents
}

func convertCodeSystem(h header, v schema.Value) *CodeSystem {
	r := conceptReader{meanings: map[string]string{}, parents: map[string][]string{}}
	for p := range children(v, "property") {
		if meaning, ok := strings.CutPrefix(p.ChildText("uri"), standardProperty); ok {
			r.meanings[p.ChildText("code")] = meaning
		}
	}
	r.read(v, "")
	for i := range r.concepts {
		c := &r.concepts[i]
		c.Parents = append(c.Parents, r.parents[c.Code]...)
		slices.Sort(c.Parents)
		c.Parents = slices.Compact(c.Parents)
	}

	cs := &CodeSystem{
		URL:           h.url,
		Version:       h.version,
		Content:       Content(v.ChildText("content")),
		CaseSensitive: isTrue(v, "caseSensitive"),
		Compositional: isTrue(v, "compositional"),
		Supplements:   h.supplements,
		ValueSet:      h.valueSet,
		Concepts:      r.concepts,
	}
	switch {
	case cs.Supplements != "":
		cs.Content = Supplement
	case len(cs.Concepts) == 0:
		cs.Content = NotPresent
	case cs.Content == "":
		cs.Content = Complete
	}
	return cs
}

func (r *conceptReader) read(v schema.Value, parent string) {
	for item := range children(v, "concept") {
		c := Concept{Code: item.ChildText("code")}
		if parent != "" {
			c.Parents = []string{parent}
		}
		for p := range children(item, "property") {
			r.addProperty(&c, p.ChildText("code"), cmp.Or(p.ChildText("value"), p.Child("value").ChildText("code")))
		}
		if c.Code != "" {
			r.concepts = append(r.concepts, c)
		}
		r.read(item, c.Code)
	}
}

func (r *conceptReader) addProperty(c *Concept, code, value string) {
	switch meaning := cmp.Or(r.meanings[code], code); meaning {
	case "parent", "subsumedBy":
		c.Parents = append(c.Parents, value)
	case "child":
		r.parents[value] = append(r.parents[value], c.Code)
	default:
		c.Properties = append(c.Properties, Property{code, value})
		if meaning != code {
			c.Properties = append(c.Properties, Property{meaning, value})
		}
	}
}
