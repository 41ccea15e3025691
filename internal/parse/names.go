package parse

import (
	"strings"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate"
)

// A Target is what a name in the input means. Its strings do not alias the input.
type Target struct {
	// Name is the FHIR name, without the suffix of a choice.
	Name string
	// Field is nil for an unknown member.
	Field *schema.Field
	// Type is the type of the values. It is nil if they are resources or dynamic.
	Type *schema.Type
	// Suffix is what follows Name in the name of a choice, correctly spelled.
	Suffix string
	// Respelled is set if the input had the name in another letter case.
	Respelled bool
}

// IsResource reports whether the values are resources.
func (t *Target) IsResource() bool { return t.Field != nil && t.Field.Resource }

// IsDynamic reports whether only their shape tells the type of the values.
func (t *Target) IsDynamic() bool { return t.Type == nil && !t.IsResource() }

// LacksSuffix reports whether the target is a choice that names no type.
func (t *Target) LacksSuffix() bool { return t.Field != nil && t.Field.Choice && t.Suffix == "" }

// AddTo appends to m an empty value of the target's type or, if it has none, of the
// given dynamic type.
func (s *State) AddTo(m schema.Member, target *Target, dynamic func() *schema.Type) schema.Value {
	if target.Type != nil {
		return s.Add(m, target.Type)
	}
	v := s.Add(m, dynamic())
	v.SetTypeName(target.Suffix)
	return v
}

// ReportNoSuffix raises an issue for the choice f, the current element, whose name
// does not end in a type.
func (s *State) ReportNoSuffix(code fhir.IssueCode, pos Pos, f *schema.Field) {
	s.report(validate.Finding{Code: code}, pos, func() string {
		return "expected the name of the choice to end in its type, as in " + f.Name + schema.Suffix(s.Model.ChoiceTypes(f)[0])
	})
}

// DynamicElement returns the type of a complex element of unknown type.
func DynamicElement() *schema.Type { return schema.TypeFor[fhir.DynamicElement]() }

// DynamicPrimitive returns the type of a primitive of unknown type.
func DynamicPrimitive() *schema.Type { return schema.TypeFor[fhir.DynamicPrimitive]() }

// Variant returns the choice of t and the type that name spells exactly, such as
// value and Quantity for "valueQuantity", or nils.
func (s *State) Variant(t *schema.Type, name string) (*schema.Field, *schema.Type) {
	for _, f := range t.ChoiceFields() {
		if suffix, ok := strings.CutPrefix(name, f.Name); ok {
			if variant := s.Model.BySuffix(suffix); variant != nil {
				return f, variant
			}
		}
	}
	return nil, nil
}

// Resolve returns what name means among the members of v. list says whether the
// input has a list under it.
//
// A name that is a choice plus a suffix that names no type is taken for a variant
// of unknown type only while nothing speaks against it, since newer releases
// have elements such as asNeededFor beside asNeeded[x]. It is an unknown member
// if it holds a list or if the choice has another value, even a later one: then
// Resolve moves it to overflow and clears the choice's bit in o.Seen.
func (s *State) Resolve(o *Object, name string, list bool) Target {
	v := o.Value
	target := s.lookUp(v.Type(), name)
	f := target.Field
	if f == nil || !f.Choice {
		return target
	}
	held := v.Field(f).At(0)
	holdsGuess := !held.IsZero() && held.Type().Dynamic && held.Suffix() != ""
	if target.Type != nil || target.Suffix == "" {
		// This is the choice beyond doubt, so an earlier guess was wrong.
		if holdsGuess {
			o.demote(f)
		}
		return target
	}

	// The suffix names no type, so taking this for the choice is a guess.
	if list && holdsGuess && held.Suffix() == target.Suffix {
		o.demote(f) // The same name has come before, and is now known to be no variant.
	}
	hasOtherValue := !held.IsZero() && held.Suffix() != target.Suffix || v.Annex().Find(f.Name) != nil
	wasUnknown := v.Annex().Find(name) != nil
	if list || hasOtherValue || wasUnknown {
		return Target{Name: s.Keep(name)}
	}
	return target
}

// demote turns the value of the choice f, whose type is unknown, into an unknown member.
func (o *Object) demote(f *schema.Field) {
	held := o.Value.Field(f).At(0)
	unknown := &schema.Entry{Name: f.Name + held.Suffix(), Values: []schema.Value{held}}
	held.SetTypeName("")
	o.Value.Delete(f.Name)
	o.Value.Store(unknown)
	o.Seen &^= f.Bit
}

// lookUp returns what name means in the type t: a field, a variant of a choice, either
// in another letter case, a variant of unknown type, or else an unknown member.
func (s *State) lookUp(t *schema.Type, name string) Target {
	if f := t.Field(name); f != nil {
		return Target{Name: f.Name, Field: f, Type: f.Type}
	}
	if f, variant := s.Variant(t, name); f != nil {
		return Target{Name: f.Name, Field: f, Type: variant, Suffix: variant.Suffix}
	}
	if !t.Dynamic { // In a type that is not known, no spelling is known to be wrong.
		if target, ok := s.lookUpFold(t, name); ok {
			return target
		}
	}
	for _, f := range t.ChoiceFields() {
		if suffix, ok := strings.CutPrefix(name, f.Name); ok && looksLikeType(suffix) {
			return Target{Name: f.Name, Field: f, Suffix: strings.Clone(suffix)}
		}
	}
	return Target{Name: s.Keep(name)}
}

// looksLikeType reports whether a suffix could name a type that the model does not know.
func looksLikeType(suffix string) bool {
	return schema.IsIdentifier(suffix) && 'A' <= suffix[0] && suffix[0] <= 'Z'
}

// lookUpFold finds a field or a variant without regard to letter case.
func (s *State) lookUpFold(t *schema.Type, name string) (Target, bool) {
	for _, f := range t.Fields {
		if len(name) == len(f.Name) && strings.EqualFold(name, f.Name) {
			return Target{Name: f.Name, Field: f, Type: f.Type, Respelled: true}, true
		}
	}
	for _, f := range t.ChoiceFields() {
		if n := len(f.Name); len(name) > n && strings.EqualFold(name[:n], f.Name) {
			if variant := s.Model.DatatypeFold(name[n:]); variant != nil {
				return Target{Name: f.Name, Field: f, Type: variant, Suffix: variant.Suffix, Respelled: true}, true
			}
		}
	}
	return Target{}, false
}

// ResourceType returns the type of a resource that calls itself name, which is
// the model's dynamic type if the name is unknown, and whether the name has the
// wrong letter case. want is the type that the caller asked for, or nil; the
// model need not know it.
func (s *State) ResourceType(name string, want *schema.Type) (t *schema.Type, respelled bool) {
	if want != nil && !want.Dynamic && strings.EqualFold(name, want.Name) {
		return want, name != want.Name
	}
	if t := s.Model.Resource(name); t != nil {
		return t, false
	}
	if t := s.Model.ResourceFold(name); t != nil {
		return t, true
	}
	return s.Model.Dynamic(), false
}

// ReportUnexpected raises READ105 for the resource v, the current element, if
// want is set and is another type.
func (s *State) ReportUnexpected(v schema.Value, want *schema.Type, pos Pos) {
	if want == nil || want == v.Type() {
		return
	}
	describe := func(t *schema.Type) string {
		if t.Dynamic {
			return "a resource of unknown type"
		}
		return "the type " + t.Name
	}
	s.ReportValue(codes.UnexpectedResourceType, pos, "expected "+describe(want)+", found "+describe(v.Type()), v.TypeName())
}
