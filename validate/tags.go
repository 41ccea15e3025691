package validate

import (
	"fmt"
	"strings"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/text/spelling"
)

// Tags is the [Validator] that holds an element to its struct tags: cardinality,
// the types of choices, required codes, the rules of primitives, and no overflow.
type Tags struct{}

// Validate checks the element and its primitives, but not the complex elements in it.
func (Tags) Validate(c *Context, element fhir.Base) {
	v := schema.ValueOf(element)
	if v.IsZero() {
		return
	}
	k := checker{c, (*schema.Model)(c.Model), v}
	if v.Type().Kind == schema.Primitive {
		k.primitive(place{}, v)
	} else if !k.whole() {
		return
	}
	for _, f := range v.Type().Fields {
		k.field(f)
	}
	k.unknownMembers()
}

// A checker checks one element.
type checker struct {
	*Context
	model   *schema.Model
	element schema.Value
}

// A place is the member, and perhaps the item, that a finding is about.
type place struct {
	member string
	item   int // the index plus one, or 0 for the member as a whole
}

func (k checker) report(at place, f Finding) {
	if f.Member = at.member; at.item > 0 {
		f.Index = new(at.item - 1)
	}
	k.Report(f)
}

// whole checks the element as such, and reports whether its members are worth a look.
func (k checker) whole() bool {
	v, t := k.element, k.element.Type()
	for _, r := range k.Respelled {
		code := WrongCasedElement
		if r.Member == "" {
			code = WrongCasedResourceType
		}
		k.report(place{member: r.Member}, Finding{Code: code, Message: "expected the spelling " + r.Expected, Value: r.Found})
	}

	if bare := v.BareValue(); !bare.IsZero() {
		k.Report(Finding{
			Code: PropertyTypeMismatch, Rule: rules.WrongType, Value: bare.Text(),
			Message: fmt.Sprintf("expected an object (%s), found a %s", schema.RootName(t, v.TypeName()), bare.JSONLiteral()),
		})
		return false
	}
	switch {
	case t.Kind == schema.Resource && t.Dynamic:
		k.dynamicResource()
	case t.Kind == schema.Complex && t != schema.TypeFor[fhir.Element]() && v.IsEmpty():
		k.empty(place{})
		return false
	}
	return true
}

func (k checker) dynamicResource() {
	name, raw := k.element.TypeName(), ""
	if a := k.element.Annex(); a != nil {
		raw = a.RawType
	}
	if name == raw { // no type, or one that is no string: the parser has said so
		return
	}
	k.Report(Finding{
		Code: UnknownResourceType, Value: name,
		Message: "expected a resource type of FHIR " + k.model.Name() + spelling.Suggest(name, k.model.ResourceNames()),
	})
}

func (k checker) empty(at place) {
	k.report(at, Finding{Code: ElementCannotBeEmpty, Message: "expected a value or child elements; leave an empty element out"})
}

// field checks all that the element holds under the name of f.
func (k checker) field(f *schema.Field) {
	at := place{member: f.Name}
	typed := k.element.Field(f)
	k.values(typed)
	n := typed.Len()
	if e := k.element.Annex().Find(f.Name); e != nil {
		n += len(e.Values)
		k.misshapen(f, e)
		k.values(e.Member())
	}

	switch {
	case n == 0 && f.Min > 0:
		k.report(at, Finding{Code: MandatoryElementMustBePresent, Message: "the required element " + f.Name + " is missing"})
	case n < f.Min:
		k.report(at, Finding{Code: IncorrectCardinalityMin, Message: fmt.Sprintf("expected at least %d values, found %d", f.Min, n)})
	case n > f.Max:
		k.report(at, Finding{Code: IncorrectCardinalityMax, Message: fmt.Sprintf("expected at most %d, found %d values", f.Max, n)})
	}
}

func (k checker) misshapen(f *schema.Field, e *schema.Entry) {
	message := "expected a single value, found a list"
	switch {
	case e.Field == nil:
		message = "expected an object, found a primitive"
	case f.List:
		message = "expected a list, found a single value"
	}
	k.report(place{member: f.Name}, Finding{Code: PropertyTypeMismatch, Rule: rules.WrongType, Message: message})
}

func (k checker) values(m schema.Member) {
	f := m.Field
	if f == nil {
		return
	}
	for i := range m.Len() {
		v, at := m.At(i), place{member: f.Name}
		if m.List() {
			at.item = i + 1
		}
		if v.IsNull() {
			k.report(at, Finding{Code: RepeatingElementCannotContainNull, Message: "expected a value or extensions in each item of the list, found null"})
			continue
		}
		if f.Choice {
			k.choice(at, f, v)
		}
		if v.Type().Kind == schema.Primitive {
			k.primitive(at, v)
		}
		if f.Resource && f.Name == "contained" && v.Member("contained").Len() > 0 {
			k.report(at, Finding{Code: ContainedResourcesCannotBeNested, Message: "a contained resource cannot contain resources; move them up to its container"})
		}
	}
}

func (k checker) choice(at place, f *schema.Field, v schema.Value) {
	t := v.Type()
	if k.model.Allows(f, t) && (t.Kind == schema.Primitive || k.model.BySuffix(t.Suffix) == t || t.Base.Is(t.Name)) {
		return
	}
	expected := "one of the open types of FHIR " + k.model.Name()
	if f.Choices != nil {
		expected = "one of " + strings.Join(f.Choices, ", ")
	}
	finding := Finding{Code: ChoiceTypeNotAllowed, Rule: rules.ChoiceInvalid, Value: v.TypeName()}
	switch {
	case v.TypeName() == "":
		finding.Message = "the choice names no type; expected " + expected
	case t.Dynamic:
		finding.Message = "the choice names an unknown type; expected " + expected
	case k.model.Allows(f, t):
		finding.Rule, finding.Message = rules.NotAllowed, fmt.Sprintf("expected the %s of FHIR %s, found %T", t.Name, k.model.Name(), v.Interface())
	default:
		finding.Rule, finding.Message = rules.NotAllowed, "the type "+t.Name+" is not allowed here; expected "+expected
	}
	k.report(at, finding)
}

// maxSuggestions bounds the search for similar names within one element.
const maxSuggestions = 32

func (k checker) unknownMembers() {
	v, t := k.element, k.element.Type()
	if k.Unknown && t.Dynamic || v.Shape()&schema.AsObject != 0 {
		return // the element as a whole has been reported
	}
	for i, e := range v.Overflow() {
		if t.Field(e.Name) != nil {
			continue
		}
		finding := Finding{Code: UnknownElement, Message: "the type is unknown, and so is this element"}
		if !t.Dynamic {
			finding.Message = t.Name + " has no such element in FHIR " + k.model.Name()
			if i < maxSuggestions {
				finding.Message += spelling.Suggest(e.Name, k.model.MemberNames(t))
			}
		}
		if first := e.Values[0]; !e.List && !first.IsZero() {
			finding.Value = first.Text()
		}
		k.report(place{member: e.Name}, finding)
	}
}
