package jsonparse

import (
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/parse"
)

// This file and values.go are the plain route. This one deals with a member's name,
// and with where its values go.

// A member is one that the plain route is reading.
type member struct {
	// The Target is what its name means.
	parse.Target
	// into takes its values.
	into schema.Member
	// underscore is set if it came as _x. companion is set if it is read as the
	// companion of x, which it is not if x cannot be a primitive.
	underscore, companion bool
	// list has the progress in its array.
	list list
}

// member reads any member of o, whose name stands at the given position and whose
// value is at the cursor. spelled is the name as it came, with any underscore.
func (r *reader) member(o *object, spelled string, at parse.Pos) {
	owner := o.Value.Type()
	if owner.Kind == schema.Resource && spelled == typeKey {
		r.typeMember(o, at)
		return
	}
	isList := r.peek() == '['
	name, underscore := cutUnderscore(owner, spelled)
	m := member{Target: r.Resolve(&o.Object, name, isList), underscore: underscore, companion: underscore}
	held := o.Value.Member(m.Name) // what o has under the name so far

	r.Push(m.Name, schema.NoIndex)
	f := m.Field
	if f != nil {
		o.suspectField(f)
	}
	// A member goes straight into its field if that is empty and has the value's shape.
	fits := f != nil && !o.Has(f) && f.List == isList && !m.underscore && !m.IsDynamic()
	// A name that the fast loop would have taken needs neither a check nor a mark.
	nameIsRegular := fits && !m.Respelled && r.canBeRegular(f, m.Type)
	if !nameIsRegular || r.Thorough {
		r.checkName(o, &m, held, name, at)
	}

	switch {
	case f == nil: // An unknown member goes to overflow.
		if held.Len() > 0 && !held.List() {
			r.noteFormerVariant(o, m.Name, held.At(0))
		}
		r.EnterUnknown()
		r.readAndMerge(o, &m, held, at)
		r.LeaveUnknown()
	case fits:
		r.note(o, &m.Target, false)
		m.into = o.Value.Field(f)
		r.value(o, &m)
		r.noteList(o, &m)
	default: // It is a companion or a duplicate, or has the wrong shape or an unknown type.
		r.readAndMerge(o, &m, held, at)
	}
	r.Pop()
}

// cutUnderscore returns the name of which a member of t is the companion, if it
// is one. A name that could not itself be written is taken as it stands.
func cutUnderscore(t *schema.Type, name string) (string, bool) {
	rest, ok := strings.CutPrefix(name, "_")
	if !ok || !schema.HasCompanionName(rest) || rest == typeKey && t.Kind == schema.Resource {
		return name, false
	}
	return rest, true
}

// checkName reports what is wrong with a member's name, and marks its position.
// held is what the element has under the name so far.
func (r *reader) checkName(o *object, m *member, held schema.Member, name string, at parse.Pos) {
	// An issue points at the name if that is at fault, and otherwise at the value.
	switch {
	case m.Field == nil || m.Respelled:
		r.Mark(&o.Object, m.Name, schema.NoIndex, at)
	case m.companion:
		r.Mark(&o.Object, m.Name, parse.Fallback, r.here())
	default:
		r.Mark(&o.Object, m.Name, schema.NoIndex, r.here())
	}
	if m.Respelled {
		r.Respell(&o.Object, m.Name, strings.Clone(name), m.Name+m.Suffix)
	}
	if m.LacksSuffix() {
		r.ReportNoSuffix(ChoiceElementMustHaveSuffix, at, m.Field)
	} else if m.Field != nil && m.IsDynamic() {
		// A variant of unknown type may yet prove an unknown member.
		r.Mark(&o.Object, m.Name+m.Suffix, schema.NoIndex, at)
	}

	if m.companion && !m.takesCompanion(held) {
		m.companion = false
		r.underscoreOnObject(at)
	}
}

// takesCompanion reports whether the values of m may be primitives.
func (m *member) takesCompanion(held schema.Member) bool {
	switch {
	case m.Type != nil:
		return m.Type.Kind == schema.Primitive
	case m.IsResource():
		return false
	}
	// Of an unknown type, only a single object is surely no primitive.
	return held.Len() == 0 || held.List() || held.At(0).Type().Kind == schema.Primitive
}

func (r *reader) underscoreOnObject(at parse.Pos) {
	r.Report(UseOfUnderscoreWithNonPrimitive, at, "only a primitive has a member with an underscore; this is read as if it had none")
}

// readAndMerge reads the values of m into an entry of their own, and then merges
// that with held, which is what o has under the same name.
func (r *reader) readAndMerge(o *object, m *member, held schema.Member, at parse.Pos) {
	e := schema.NewEntry(m.Name, m.Field, r.peek() == '[')
	m.into = e.Member()
	r.value(o, m)

	duplicate := r.isDuplicate(o, m, held)
	if duplicate {
		r.duplicate(m, at)
	}
	if len(e.Values) == 0 {
		return
	}
	switch {
	case held.Len() == 0:
		r.noteList(o, m)
	case !duplicate: // These are x and _x.
		if held.List() != e.List {
			r.Report(UnderscoreArrayMismatch, at, "expected the members with and without an underscore to be both arrays, or neither")
		}
		held = r.pair(o, m, at)
		reported := m.underscore && !m.companion
		if m.IsDynamic() && !reported && pairsWithObject(held, e) {
			r.underscoreOnObject(at)
		}
	}

	loss := r.Merge(o.Value, e, at)
	switch {
	case duplicate || loss == 0:
	case loss == schema.LostValue:
		r.Report(PrimitiveValueSuppliedTwice, at, "the members with and without an underscore both give a value; the first is kept")
	default:
		r.duplicate(m, at)
	}
}

// pairsWithObject reports whether, of the members x and _x of unknown type, one has
// an object where the other has a companion.
func pairsWithObject(held schema.Member, e *schema.Entry) bool {
	for i := range min(held.Len(), len(e.Values)) {
		if a, b := held.At(i), e.Values[i]; !a.IsNull() && !b.IsNull() && a.Type().Kind != b.Type().Kind {
			return true
		}
	}
	return false
}

func (r *reader) duplicate(m *member, at parse.Pos) {
	message := "expected the member once; of two values the first is kept"
	if m.Field != nil && m.Field.Choice {
		message = "expected the choice once and in one type; of two values the first is kept"
	}
	r.Report(DuplicateProperty, at, message)
}
