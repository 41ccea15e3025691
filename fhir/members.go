package fhir

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// A Member is the values that an element holds under one name.
type Member struct {
	// Name is the FHIR name, without the suffix of a choice.
	Name string
	// Values point into the element. The null slots of a list are left out.
	Values []Base
	// List is set if the values are a list, even of one.
	List bool
	// Overflow is set if the values are in overflow rather than in a field.
	Overflow bool
}

// Members yields all that x holds: its fields in the order of the
// specification, then its overflow in the order in which it came.
func Members(x Base) iter.Seq[Member] {
	return func(yield func(Member) bool) {
		v := handle(x)
		if v.IsZero() {
			return
		}
		for m := range v.Members() {
			member := Member{Name: m.Name(), Values: appendValues(nil, m), List: m.List(), Overflow: m.Entry != nil}
			if !yield(member) {
				return
			}
		}
	}
}

// Get returns the values that x holds under a FHIR name, in a field or in
// overflow. They point into x. A choice can be named as a whole ("value") or by
// one of its types ("valueQuantity").
func Get(x Base, name string) []Base {
	v := handle(x)
	if v.IsZero() {
		return nil
	}
	var values []Base
	if f := v.Type().Field(name); f != nil {
		values = appendValues(values, v.Field(f))
	}
	_, variants, _ := splitChoice(v, name)
	for _, variant := range variants {
		values = append(values, base(variant))
	}
	if e := v.Annex().Find(name); e != nil {
		values = appendValues(values, e.Member())
	}
	return values
}

// splitChoice finds the choice of v that has values which are written under name,
// such as "valueQuantity". It returns those apart from the choice's other values.
// Only a choice that came as a list, and so is in overflow, has several.
func splitChoice(v schema.Value, name string) (choice *schema.Field, named, others []schema.Value) {
	for _, f := range v.Type().ChoiceFields() {
		suffix, ok := strings.CutPrefix(name, f.Name)
		if !ok || suffix == "" {
			continue
		}
		values := slices.Collect(v.Field(f).Values())
		if e := v.Annex().Find(f.Name); e != nil {
			values = slices.AppendSeq(values, e.Member().Values())
		}
		for _, value := range values {
			if value.Suffix() == suffix {
				named = append(named, value)
			} else {
				others = append(others, value)
			}
		}
		if len(named) > 0 {
			return f, named, others
		}
		others = nil
	}
	return nil, nil, nil
}

func appendValues(values []Base, m schema.Member) []Base {
	for v := range m.Values() {
		if element := base(v); element != nil {
			values = append(values, element)
		}
	}
	return values
}

// Set replaces what x holds under a FHIR name, in its field and in overflow,
// with copies of the values. With no values it removes the member.
//
// Under the name of a field, the values must fit the field; a [Code] fits an
// [Enum]. Under a choice with a suffix, the value must have that type. Under any
// other name they go to overflow, as a list if there are several or if they
// replace a list. If Set fails, x is unchanged.
func Set(x Base, name string, values ...Base) error {
	v := handle(x)
	if v.IsZero() {
		return errors.New("fhir: cannot set a member of nil")
	}
	e, err := newEntry(v, name, values)
	if err != nil {
		return fmt.Errorf("fhir: cannot set %s: %w", schema.Root(v).Member(name, nil), err)
	}

	// Struct copies of x share its annex or its companion, and must not change.
	v.OwnCompanion()
	v.OwnAnnex()
	if f, _, others := splitChoice(v, name); f != nil {
		v.Delete(f.Name)
		if len(others) > 0 {
			v.Store(&schema.Entry{Name: f.Name, Field: f, List: len(others) > 1, Values: others})
		}
	}
	v.Delete(name)
	v.Delete(e.Name) // differs from name if that has the suffix of a choice
	if len(values) > 0 {
		v.Store(e)
	}
	v.DropEmptyCompanion()
	return nil
}

// newEntry returns copies of values in the form in which v stores them.
func newEntry(v schema.Value, name string, values []Base) (*schema.Entry, error) {
	t := v.Type()
	isCompanion := strings.HasPrefix(name, "_") && len(values) > 0
	isTypeName := name == "resourceType" && t.Kind == schema.Resource
	if name == "" || isCompanion || isTypeName {
		return nil, errors.New("the name is not that of an element")
	}
	copies, err := cloneAll(values)
	if err != nil {
		return nil, err
	}

	f := t.Field(name)
	if f == nil && len(copies) > 0 {
		f, err = choiceFor(t, name, copies[0])
		if err != nil {
			return nil, err
		}
	}
	if f == nil {
		if t.Err != nil {
			return nil, t.Err // the name may be that of a field whose tag is wrong
		}
		return &schema.Entry{Name: name, List: len(copies) > 1 || v.Member(name).List(), Values: copies}, nil
	}

	if len(copies) > 1 && !f.List {
		return nil, errors.New("it does not repeat")
	}
	for _, value := range copies {
		if !f.Holds(value.Type()) {
			return nil, cannotHold(value)
		}
	}
	return &schema.Entry{Name: f.Name, Field: f, List: f.List, Values: copies}, nil
}

func cloneAll(values []Base) ([]schema.Value, error) {
	copies := make([]schema.Value, len(values))
	for i, x := range values {
		value := schema.ValueOf(x)
		if value.IsZero() {
			return nil, errors.New("a value is nil")
		}
		if err := value.Type().Err; err != nil {
			return nil, err
		}
		copies[i] = value.Clone()
	}
	return copies, nil
}

// choiceFor returns the choice of t that writes value under name, or nil. It
// fails if name is that of a choice with the suffix of another type.
func choiceFor(t *schema.Type, name string, value schema.Value) (*schema.Field, error) {
	for _, f := range t.ChoiceFields() {
		suffix, ok := strings.CutPrefix(name, f.Name)
		if !ok || suffix == "" {
			continue
		}
		if suffix == value.Suffix() {
			return f, nil
		}
		hasSuffix := func(typeName string) bool { return schema.Suffix(typeName) == suffix }
		if slices.ContainsFunc(f.Choices, hasSuffix) || slices.ContainsFunc(schema.OpenTypesOfAnyRelease(), hasSuffix) {
			return nil, cannotHold(value)
		}
	}
	return nil, nil
}

func cannotHold(value schema.Value) error {
	return fmt.Errorf("it cannot hold a %T", value.Interface())
}
