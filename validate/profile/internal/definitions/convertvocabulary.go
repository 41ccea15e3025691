package definitions

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// valueSet converts what a ValueSet resource selects. The caller names the result.
func (o owner) valueSet(v schema.Value) *ValueSet {
	compose := v.Child("compose")
	vs := &ValueSet{
		ActiveOnly:  compose.ChildText("inactive") == "false",
		Supplements: extensionTexts(v, CorePrefix+"valueset-supplement"),
	}
	for include := range children(compose, "include") {
		set := o.conceptSet(include)
		vs.Include = append(vs.Include, set)
		for concept := range children(include, "concept") {
			vs.addDisplays(Coding{set.System, concept.ChildText("code")}, concept)
		}
	}
	for exclude := range children(compose, "exclude") {
		vs.Exclude = append(vs.Exclude, o.conceptSet(exclude))
	}
	if expansion := v.Child("expansion"); !expansion.IsZero() {
		listed := vs.addExpansion(expansion)
		vs.Expanded = isWhole(expansion, listed)
	}
	for resource := range children(v, "contained") {
		if resource.TypeName() == "CodeSystem" {
			vs.Systems = append(vs.Systems, convertCodeSystem(headerOf(codeSystemClass, resource), resource))
		}
	}
	return vs
}

// conceptSet converts an include or an exclude.
func (o owner) conceptSet(v schema.Value) ConceptSet {
	system, version := SplitCanonical(v.ChildText("system"))
	set := ConceptSet{System: system, Version: cmp.Or(version, v.ChildText("version"))}
	for concept := range children(v, "concept") {
		set.Codes = append(set.Codes, concept.ChildText("code"))
	}
	for f := range children(v, "filter") {
		set.Filters = append(set.Filters, Filter{f.ChildText("property"), f.ChildText("op"), f.ChildText("value")})
	}
	for _, canonical := range texts[string](v, "valueSet") {
		set.ValueSets = append(set.ValueSets, o.absolute(canonical))
	}
	return set
}

// addExpansion gathers the codes under v, and returns how many entries it saw.
func (vs *ValueSet) addExpansion(v schema.Value) (listed int) {
	for item := range children(v, "contains") {
		coding := Coding{item.ChildText("system"), item.ChildText("code")}
		if coding.Code != "" && !isTrue(item, "abstract") {
			vs.Expansion = append(vs.Expansion, coding)
			vs.addDisplays(coding, item)
		}
		listed += 1 + vs.addExpansion(item)
	}
	return listed
}

func (vs *ValueSet) addDisplays(coding Coding, concept schema.Value) {
	displays := displaysOf(concept)
	if len(displays) == 0 {
		return
	}
	if vs.Displays == nil {
		vs.Displays = map[Coding][]string{}
	}
	vs.Displays[coding] = append(vs.Displays[coding], displays...)
}

// displaysOf returns the display and the designations of a concept.
func displaysOf(concept schema.Value) []string {
	displays := texts[string](concept, "display")
	for designation := range children(concept, "designation") {
		displays = append(displays, texts[string](designation, "value")...)
	}
	return displays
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

// StandardProperty starts the URI of a property to which FHIR gives a meaning.
const StandardProperty = "http://hl7.org/fhir/concept-properties#"

func convertCodeSystem(h header, v schema.Value) *CodeSystem {
	cs := &CodeSystem{
		URL:           h.url,
		Version:       h.version,
		Content:       Content(v.ChildText("content")),
		CaseSensitive: isTrue(v, "caseSensitive"),
		Compositional: isTrue(v, "compositional"),
		Supplements:   h.supplements,
		ValueSet:      h.valueSet,
		Concepts:      flatConcepts(v),
	}
	switch {
	case cs.Supplements != "":
		cs.Content = Supplement
	case len(cs.Concepts) == 0:
		cs.Content = NotPresent
	case cs.Content == "":
		cs.Content = Complete
	}
	for p := range children(v, "property") {
		if cs.PropertyTypes == nil {
			cs.PropertyTypes = map[string]string{}
		}
		cs.PropertyTypes[p.ChildText("code")] = p.ChildText("type")
	}
	for f := range children(v, "filter") {
		if cs.FilterOperators == nil {
			cs.FilterOperators = map[string][]string{}
		}
		code := f.ChildText("code")
		cs.FilterOperators[code] = append(cs.FilterOperators[code], texts[string](f, "operator")...)
	}
	return cs
}

// flatConcepts lists the concepts of a code system, each with all its parents.
func flatConcepts(system schema.Value) []Concept {
	r := conceptReader{meanings: map[string]string{}, parents: map[string][]string{}}
	for p := range children(system, "property") {
		if meaning, ok := strings.CutPrefix(p.ChildText("uri"), StandardProperty); ok {
			r.meanings[p.ChildText("code")] = meaning
		}
	}
	r.read(system, "")

	// Only now are all the links known that parents state. A code that is listed
	// several times gets them once, so that they cannot multiply.
	for i := range r.concepts {
		c := &r.concepts[i]
		c.Parents = append(c.Parents, r.parents[c.Code]...)
		delete(r.parents, c.Code)
		slices.Sort(c.Parents)
		c.Parents = slices.Compact(c.Parents)
	}
	return r.concepts
}

// A conceptReader flattens the concepts of a code system.
type conceptReader struct {
	concepts []Concept
	// meanings gives the standard property that a property stands for, by its code.
	meanings map[string]string
	// parents gives, by a child's code, the concepts that name it as their child.
	parents map[string][]string
}

// read adds the concepts that are nested in v, whose own code is parent.
func (r *conceptReader) read(v schema.Value, parent string) {
	for item := range children(v, "concept") {
		c := Concept{Code: item.ChildText("code"), Displays: displaysOf(item)}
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
		// A filter may name a standard property by either name.
		c.Properties = append(c.Properties, Property{code, value})
		if meaning != code {
			c.Properties = append(c.Properties, Property{meaning, value})
		}
	}
}
