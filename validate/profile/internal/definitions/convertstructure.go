package definitions

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

const (
	// r5Prefix starts the extensions that carry R5's additions to
	// ElementDefinition in earlier releases.
	r5Prefix          = "http://hl7.org/fhir/5.0/StructureDefinition/extension-ElementDefinition."
	additionalBinding = "http://hl7.org/fhir/tools/StructureDefinition/additional-binding"
	systemTypePrefix  = "http://hl7.org/fhirpath/System."
)

func (o owner) structure(v schema.Value) (*Structure, error) {
	st := &Structure{
		URL:               v.ChildText("url"),
		Version:           v.ChildText("version"),
		Kind:              Kind(v.ChildText("kind")),
		Type:              v.ChildText("type"),
		Base:              o.absolute(v.ChildText("baseDefinition")),
		Derivation:        Derivation(v.ChildText("derivation")),
		Abstract:          isTrue(v, "abstract"),
		ContextInvariants: texts[string](v, "contextInvariant"),
		Imposes:           extensionTexts(v, CorePrefix+"structuredefinition-imposeProfile"),
		Releases:          releasesOf(v),
		name:              v.ChildText("name"),
		contained:         o.contained(v),
	}
	for c := range children(v, "context") {
		st.Contexts = append(st.Contexts, Context{
			Type:       cmp.Or(ContextType(c.ChildText("type")), ElementContext),
			Expression: cmp.Or(c.ChildText("expression"), c.ChildText("value")),
			Releases:   releasesOf(c),
		})
	}

	var err error
	st.Snapshot, err = o.elements(v, "snapshot")
	if err != nil {
		return nil, err
	}
	st.Differential, err = o.elements(v, "differential")
	if err != nil {
		return nil, err
	}
	return st, st.complete()
}

// complete fills in what the resource left out but implies.
func (st *Structure) complete() error {
	if st.Type == "" {
		elements := slices.Concat(st.Snapshot, st.Differential)
		if len(elements) == 0 {
			return errors.New("it has no type")
		}
		st.Type, _, _ = strings.Cut(elements[0].Path, ".")
	}
	// Authors forget the derivation, or call a profile a specialization. Only
	// the type's own definition can specialize.
	if st.Base != "" && st.Kind != Logical && (st.Base == TypeURL(st.Type) || st.Derivation == "" && st.URL != TypeURL(st.Type)) {
		st.Derivation = Profile
	}
	for i := range st.Snapshot {
		e := &st.Snapshot[i]
		e.Min = max(e.Min, 0)
		if e.Max == Unstated {
			e.Max = Unbounded
		}
	}
	for _, e := range st.Differential {
		for i := range e.Constraints {
			e.Constraints[i].Source = cmp.Or(e.Constraints[i].Source, st.URL)
		}
	}
	if st.Derivation != Profile && !strings.HasPrefix(st.URL, CorePrefix) {
		st.qualifyContentReferences(st.Snapshot)
		st.qualifyContentReferences(st.Differential)
	}
	return nil
}

// qualifyContentReferences adds the URL to the references within a type that is
// not one of FHIR's own, since its name alone does not lead to it.
func (st *Structure) qualifyContentReferences(elements []Element) {
	for i, e := range elements {
		if strings.HasPrefix(e.ContentReference, "#") {
			elements[i].ContentReference = st.URL + e.ContentReference
		}
	}
}

func (o owner) elements(structure schema.Value, view string) ([]Element, error) {
	var elements []Element
	for v := range children(structure.Child(view), "element") {
		e, err := o.element(v)
		if err != nil {
			return nil, fmt.Errorf("%s.element[%d]: %w", view, len(elements), err)
		}
		elements = append(elements, e)
	}
	return elements, nil
}

func (o owner) element(v schema.Value) (Element, error) {
	var r strictReader
	base := v.Child("base")
	e := Element{
		ID:        v.ChildText("id"),
		Path:      v.ChildText("path"),
		SliceName: v.ChildText("sliceName"),
		Slicing:   r.slicing(v.Child("slicing")),

		Min:  r.number(v, "min", Unstated),
		Max:  r.number(v, "max", Unstated),
		Base: Origin{base.ChildText("path"), r.number(base, "min", 0), r.number(base, "max", 0)},

		ContentReference: v.ChildText("contentReference"),

		Fixed:     v.Child("fixed"),
		Pattern:   v.Child("pattern"),
		MinValue:  v.Child("minValue"),
		MaxValue:  v.Child("maxValue"),
		MaxLength: r.number(v, "maxLength", 0),
		Regex:     extensionText(v, CorePrefix+"regex"),
		Binding:   o.binding(&r, v.Child("binding")),

		MinLength:        extensionNumber(v, CorePrefix+"minLength"),
		MaxSize:          extensionNumber(v, CorePrefix+"maxSize"),
		MaxDecimalPlaces: extensionNumber(v, CorePrefix+"maxDecimalPlaces"),

		IsModifier:        isTrue(v, "isModifier"),
		MustSupport:       isTrue(v, "mustSupport"),
		MustHaveValue:     isTrue(v, "mustHaveValue") || extensionText(v, r5Prefix+"mustHaveValue") == "true",
		ValueAlternatives: append(texts[string](v, "valueAlternatives"), extensionTexts(v, r5Prefix+"valueAlternatives")...),
	}
	if e.Path == "" {
		return e, errors.New("it has no path")
	}
	if max(v.Member("type").Len(), v.Member("constraint").Len()) > MaxListLength {
		return e, fmt.Errorf("it has more than %d types or invariants", MaxListLength)
	}
	for t := range children(v, "type") {
		e.Types = addType(e.Types, o.elementType(t))
	}
	for c := range children(v, "constraint") {
		e.Constraints = append(e.Constraints, Constraint{
			Key:          c.ChildText("key"),
			Severity:     cmp.Or(oneOf(&r, c, "severity", SeverityError, SeverityWarning), SeverityError),
			Expression:   c.ChildText("expression"),
			Source:       c.ChildText("source"),
			Human:        c.ChildText("human"),
			BestPractice: extensionText(c, CorePrefix+"elementdefinition-bestpractice") == "true",
		})
	}
	return e, r.err
}

func (o owner) elementType(v schema.Value) Type {
	t := Type{
		Code:        strings.TrimPrefix(v.ChildText("code"), CorePrefix),
		Regex:       extensionText(v, CorePrefix+"regex"),
		Aggregation: texts[Aggregation](v, "aggregation"),
		Versioning:  Versioning(v.ChildText("versioning")),
	}
	// Before 4.0.1 a system type was a code with extensions and no value.
	name, isSystemType := strings.CutPrefix(t.Code, systemTypePrefix)
	if isSystemType || t.Code == "" && !v.Child("code").IsZero() {
		t.System = true
		t.Code = cmp.Or(
			strings.TrimPrefix(extensionText(v, CorePrefix+"structuredefinition-fhir-type"), CorePrefix),
			lowerFirst(name), "string")
	}
	for _, canonical := range texts[string](v, "targetProfile") {
		t.TargetProfiles = append(t.TargetProfiles, o.absolute(canonical))
	}
	for p := range children(v, "profile") {
		if p.Text() != "" {
			t.Profiles = append(t.Profiles, ProfileRef{o.absolute(p.Text()), extensionText(p, CorePrefix+"elementdefinition-profile-element")})
		}
	}
	return t
}

func lowerFirst(s string) string {
	n := min(len(s), 1)
	return strings.ToLower(s[:n]) + s[n:]
}

// addType appends a type, or widens the one with its code: before R4, a type
// was repeated for each of its profiles, and authors still do so.
func addType(types []Type, t Type) []Type {
	i := slices.IndexFunc(types, func(have Type) bool { return have.Code == t.Code })
	if i < 0 {
		return append(types, t)
	}
	types[i].Profiles = either(types[i].Profiles, t.Profiles)
	types[i].TargetProfiles = either(types[i].TargetProfiles, t.TargetProfiles)
	types[i].Aggregation = either(types[i].Aggregation, t.Aggregation)
	return types
}

// either joins two lists of alternatives, of which an empty one allows anything.
func either[T any](a, b []T) []T {
	if len(a) == 0 || len(b) == 0 {
		return nil
	}
	return append(a, b...)
}

func (o owner) binding(r *strictReader, v schema.Value) *Binding {
	if v.IsZero() {
		return nil
	}
	b := &Binding{
		Strength: oneOf(r, v, "strength", Required, Extensible, Preferred, Example),
		ValueSet: o.absolute(cmp.Or(
			v.ChildText("valueSet"), v.ChildText("valueSetUri"), v.Child("valueSetReference").ChildText("reference"))),
		MaxValueSet: o.absolute(extensionText(v, CorePrefix+"elementdefinition-maxValueSet")),
	}
	for a := range children(v, "additional") {
		o.addBinding(b, AdditionalBinding{Purpose: a.ChildText("purpose"), ValueSet: a.ChildText("valueSet"), Any: isTrue(a, "any")},
			slices.Collect(children(a, "usage")))
	}
	for _, url := range [...]string{r5Prefix + "binding.additional", additionalBinding} {
		for a := range extensions(v, url) {
			var contexts []schema.Value
			for usage := range extensions(a, "usage") {
				contexts = append(contexts, usage.Child("value"))
			}
			o.addBinding(b, AdditionalBinding{
				Purpose:  extensionText(a, "purpose"),
				ValueSet: extensionText(a, "valueSet"),
				Any:      extensionText(a, "any") == "true",
			}, contexts)
		}
	}
	return b
}

// addBinding files an additional binding. R5's form of a maximum goes where R4's does.
func (o owner) addBinding(b *Binding, a AdditionalBinding, contexts []schema.Value) {
	a.ValueSet, a.Limited, a.Usage = o.absolute(a.ValueSet), len(contexts) > 0, usageOf(contexts)
	if a.Purpose == "maximum" && !a.Limited && b.MaxValueSet == "" {
		b.MaxValueSet = a.ValueSet
	} else if a.ValueSet != "" {
		b.Additional = append(b.Additional, a)
	}
}

// usageOf returns nil unless there are UsageContexts, and each has the path of an
// element as its code. Others, such as a jurisdiction, are not to be seen in the data.
func usageOf(contexts []schema.Value) *Usage {
	if len(contexts) == 0 {
		return nil
	}
	usage := new(Usage)
	for _, context := range contexts {
		c := Condition{context.Child("code").ChildText("code"), context.Child("value")}
		if !strings.Contains(c.Path, ".") || c.Concept.IsZero() || c.Concept.Type().Name != "CodeableConcept" {
			return nil
		}
		usage.Conditions = append(usage.Conditions, c)
	}
	return usage
}

// A strictReader reads the values that have no meaning unless they are well
// formed, and remembers the first that is not.
type strictReader struct{ err error }

func (r *strictReader) fail(name, text, expected string) {
	if r.err == nil {
		r.err = fmt.Errorf("%s is %q, but must be %s", name, text, expected)
	}
}

func (r *strictReader) number(v schema.Value, name string, absent int) int {
	text := v.ChildText(name)
	switch {
	case text == "":
		return absent
	case text == "*" && name == "max":
		return Unbounded
	}
	n, err := strconv.ParseUint(text, 10, 31)
	if err != nil {
		r.fail(name, text, "a whole number from 0 to 2147483647")
	}
	return int(n)
}

func oneOf[T ~string](r *strictReader, v schema.Value, name string, allowed ...T) T {
	code := T(v.ChildText(name))
	if code != "" && !slices.Contains(allowed, code) {
		r.fail(name, string(code), fmt.Sprintf("one of %q", allowed))
	}
	return code
}

func (r *strictReader) slicing(v schema.Value) *Slicing {
	if v.IsZero() {
		return nil
	}
	s := &Slicing{Ordered: isTrue(v, "ordered"), Rules: cmp.Or(oneOf(r, v, "rules", Open, Closed, OpenAtEnd), Open)}
	for d := range children(v, "discriminator") {
		s.Discriminators = append(s.Discriminators, Discriminator{
			Type: cmp.Or(oneOf(r, d, "type", ByValue, ByPattern, ByExists, ByType, ByProfile, ByPosition), ByValue),
			Path: cmp.Or(d.ChildText("path"), "$this"),
		})
	}
	return s
}
