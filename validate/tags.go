package validate

import (
	"fmt"
	"strings"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/model/shortcut"
	"github.com/fhirkeep/fhirkeep/internal/text/spelling"
)

// BEFORE YOU ADD A RULE here or in primitive.go: while they read, the parsers call
// Tags only for an object that lacks a required member or that they have marked as
// suspect, and may tell it to skip the fields that they have checked themselves or
// that are optional and absent (see parse.Object). So a new rule is skipped during
// reading, unless both parsers take what may break it off their fast routes and mark it,
// with parse.State.Mark. The tests of package deserialize run with this shortcut and
// without it, so give the rule a test there that reads it from JSON and from XML.

// Tags is the [Validator] that holds an element to its struct tags: cardinality,
// the types of choices, required codes, the rules of primitives, and no overflow.
type Tags struct{}

// Validate checks the element and its primitives, but not the complex elements in it.
func (Tags) Validate(c *Context, element fhir.Base) {
	k := checker{Context: c}
	var sound uint64
	if parsed, ok := element.(*shortcut.Element); ok {
		k.element, k.wanted, sound = parsed.Value, parsed.Wanted, parsed.Sound
	} else {
		k.element = schema.ValueOf(element)
	}
	v := k.element
	if v.IsZero() {
		return
	}

	k.model = (*schema.Model)(c.Model)
	if v.Type().Kind == schema.Primitive {
		k.primitive(itself, v)
	} else if !k.whole() {
		return
	}
	k.fields(sound)
	k.unknownMembers()
}

// A checker checks one element.
type checker struct {
	*Context
	model   *schema.Model
	element schema.Value
	// wanted is nil if all findings are wanted.
	wanted func(code fhir.IssueCode, rule, member string) bool
}

// itself is the step for a finding about the element as a whole.
var itself = wholeMember("")

// wholeMember returns the step for a finding about a member, and not one of its items.
func wholeMember(name string) schema.Step { return schema.Step{Name: name, Index: schema.NoIndex} }

// report raises a finding about a member or one of its items. It calls message only
// if somebody will see the finding.
func (k *checker) report(at schema.Step, f Finding, message func() string) {
	f.Member = at.Name
	if k.wanted != nil && !k.wanted(f.Code, f.Rule, f.Member) {
		return
	}
	f.Message = message()
	if at.Index != schema.NoIndex {
		f.Index = new(at.Index)
	}
	k.Report(f)
}

// reportFixed is report for a finding that has its message, since that cost nothing.
func (k *checker) reportFixed(at schema.Step, f Finding) {
	k.report(at, f, func() string { return f.Message })
}

// whole checks the element as such, and reports whether its members are worth a look.
func (k *checker) whole() bool {
	v, t := k.element, k.element.Type()
	for _, r := range k.Respelled {
		code := WrongCasedElement
		if r.Member == "" {
			code = WrongCasedResourceType
		}
		k.report(wholeMember(r.Member), Finding{Code: code, Value: r.Found}, func() string {
			return "expected the spelling " + r.Expected
		})
	}

	if bare := v.BareValue(); !bare.IsZero() {
		k.report(itself, Finding{Code: PropertyTypeMismatch, Rule: rules.WrongType, Value: bare.Text()}, func() string {
			return "expected an object (" + schema.RootName(t, v.TypeName()) + "), found a " + bare.JSONLiteral().String()
		})
		return false
	}
	switch {
	case t.Kind == schema.Resource && t.Dynamic:
		k.dynamicResource()
	case t.Kind == schema.Complex && v.IsEmpty() && t != schema.TypeFor[fhir.Element]():
		// An empty companion is no fault of its own: its primitive may have a value.
		k.empty(itself)
		return false
	}
	return true
}

func (k *checker) dynamicResource() {
	name, raw := k.element.TypeName(), ""
	if a := k.element.Annex(); a != nil {
		raw = a.RawType
	}
	if name == raw {
		return // It has no type, or one that is no string, and the parser has said so.
	}
	k.report(itself, Finding{Code: UnknownResourceType, Value: name}, func() string {
		return "expected a resource type of FHIR " + k.model.Name() + spelling.Suggest(name, k.model.ResourceNames())
	})
}

func (k *checker) empty(at schema.Step) {
	k.reportFixed(at, Finding{Code: ElementCannotBeEmpty, Message: "expected a value or child elements; leave an empty element out"})
}

// fields checks all that the element holds under the names that its type knows, but
// for the fields whose bits are in sound.
func (k *checker) fields(sound uint64) {
	holder := k.element.Holder()
	if holder.IsZero() {
		return // A primitive without a companion has no members, and needs none.
	}
	// Overflow seldom has a known name, so that is looked into once for all fields.
	overflow := holder.Annex()
	if !k.hasMisshapen() {
		overflow = nil
	}
	for i, f := range holder.Type().Fields {
		// Shifting gives the field's Bit without loading the field.
		isSound := sound>>i&1 != 0
		if !isSound && (f.Min > 0 || overflow != nil || holder.Has(f)) {
			k.field(holder.Field(f), overflow.Find(f.Name))
		}
	}
}

// hasMisshapen reports whether the element's overflow has the name of a field.
func (k *checker) hasMisshapen() bool {
	for _, e := range k.element.Overflow() {
		if k.element.Type().Field(e.Name) != nil {
			return true
		}
	}
	return false
}

// field checks a typed field, and the entry in overflow that has its name, if any.
func (k *checker) field(typed schema.Member, misshapen *schema.Entry) {
	f := typed.Field
	k.values(typed)
	n := typed.Len()
	if misshapen != nil {
		n += len(misshapen.Values)
		k.misshapen(f, misshapen)
		k.values(misshapen.Member())
	}

	at := wholeMember(f.Name)
	switch {
	case n == 0 && f.Min > 0:
		k.report(at, Finding{Code: MandatoryElementMustBePresent}, func() string {
			return "the required element " + f.Name + " is missing"
		})
	case n < f.Min:
		k.report(at, Finding{Code: IncorrectCardinalityMin}, func() string {
			return fmt.Sprintf("expected at least %d values, found %d", f.Min, n)
		})
	case n > f.Max:
		k.report(at, Finding{Code: IncorrectCardinalityMax}, func() string {
			return fmt.Sprintf("expected at most %d, found %d values", f.Max, n)
		})
	}
}

func (k *checker) misshapen(f *schema.Field, e *schema.Entry) {
	finding := Finding{Code: PropertyTypeMismatch, Rule: rules.WrongType, Message: "expected a single value, found a list"}
	switch {
	case e.Field == nil:
		finding.Message = "expected an object, found a primitive"
	case f.List:
		finding.Message = shortcut.SingleForList
	}
	k.reportFixed(wholeMember(f.Name), finding)
}

// values checks each value of a member, as far as that is its parent's business.
func (k *checker) values(m schema.Member) {
	f := m.Field
	if f == nil {
		return
	}
	for i := range m.Len() {
		v, at := m.At(i), m.Step(i)
		if v.IsNull() {
			k.reportFixed(at, Finding{Code: RepeatingElementCannotContainNull, Message: shortcut.NullItem})
			continue
		}
		if f.Choice {
			k.choice(at, f, v)
		}
		if f.Resource {
			k.resource(at, v)
		}
		if v.Type().Kind == schema.Primitive {
			k.primitive(at, v)
		}
	}
}

// resource checks that the element may hold the resource v.
func (k *checker) resource(at schema.Step, v schema.Value) {
	if at.Name == "contained" && v.Member("contained").Len() > 0 {
		k.reportFixed(at, Finding{Code: ContainedResourcesCannotBeNested, Message: "a contained resource cannot contain resources; move them up to its container"})
	}

	// Go lets a field hold the resource of any release. A parser only makes those
	// that its model lists, so this rule needs no mark.
	if k.model.IsForeign(v.Type()) {
		k.report(at, Finding{Code: UnknownResourceType, Rule: rules.NotAllowed, Value: v.TypeName()}, func() string {
			return "expected a resource of FHIR " + k.model.Name() + ", found one of another release"
		})
	}
}

// choice checks that the choice f allows the type of v.
func (k *checker) choice(at schema.Step, f *schema.Field, v schema.Value) {
	t := v.Type()
	nameAllowed := !t.Nested && k.model.Allows(f, t)
	// A complex type must also be this release's, or a user's struct that embeds it.
	if nameAllowed && (t.Kind == schema.Primitive || k.model.BySuffix(t.Suffix) == t || t.Base.Is(t.Name)) {
		return
	}

	finding := Finding{Code: ChoiceTypeNotAllowed, Rule: rules.NotAllowed, Value: v.TypeName()}
	if t.Dynamic || v.TypeName() == "" {
		finding.Rule = rules.ChoiceInvalid
	}
	k.report(at, finding, func() string {
		expected := "one of the open types of FHIR " + k.model.Name()
		if f.Choices != nil {
			expected = "one of " + strings.Join(f.Choices, ", ")
		}
		switch {
		case v.TypeName() == "":
			return "the choice names no type; expected " + expected
		case t.Dynamic:
			return "the choice names an unknown type; expected " + expected
		case t.Nested:
			return t.Name + " is an element of another type, and no datatype; expected " + expected
		case nameAllowed:
			return fmt.Sprintf("expected the %s of FHIR %s, found %T", t.Name, k.model.Name(), v.Interface())
		}
		return "the type " + t.Name + " is not allowed here; expected " + expected
	})
}

// maxSuggestions bounds the search for similar names within one element.
const maxSuggestions = 32

func (k *checker) unknownMembers() {
	v, t := k.element, k.element.Type()
	if k.Unknown && t.Dynamic || v.Shape()&schema.AsObject != 0 {
		return // The element as a whole has been reported.
	}
	for i, e := range v.Overflow() {
		if t.Field(e.Name) != nil {
			continue
		}
		finding := Finding{Code: UnknownElement}
		if first := e.Values[0]; !e.List && !first.IsZero() {
			finding.Value = first.Text()
		}
		k.report(wholeMember(e.Name), finding, func() string {
			if t.Dynamic {
				return "the type is unknown, and so is this element"
			}
			suggestion := ""
			if i < maxSuggestions {
				suggestion = spelling.Suggest(e.Name, k.model.MemberNames(t))
			}
			return t.Name + " has no such element in FHIR " + k.model.Name() + suggestion
		})
	}
}
