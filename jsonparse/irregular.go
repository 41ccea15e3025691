package jsonparse

import (
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/parse"
)

// irregular reads any member, whose name stands at the given position: a
// companion, one that is unknown, misspelled or repeated, or one of the wrong shape.
func (r *reader) irregular(o *object, name string, at parse.Pos) {
	list := r.peek() == '['
	name, underscore := cutUnderscore(o.Value.Type(), name)
	vs := values{Target: r.Resolve(&o.Object, name, list), companion: underscore}
	e := &schema.Entry{Name: vs.Name, Field: vs.Field, List: list}
	vs.Member = e.Member()
	held := o.Value.Member(vs.Name)

	r.Push(vs.Name, schema.NoIndex)
	defer r.Pop()
	r.checkName(&o.Object, &vs, held, name, at)
	if vs.Field == nil && held.Len() > 0 && !held.List() {
		o.noteFormerVariant(vs.Name, held.At(0))
	}

	if vs.Field == nil {
		r.EnterUnknown()
		defer r.LeaveUnknown()
	}
	r.value(&o.Object, &vs)
	duplicate := o.repeats(&vs, held, underscore)
	if duplicate {
		r.Report(DuplicateProperty, at, duplicateMessage(&vs))
	}
	if len(e.Values) == 0 {
		return
	}
	if !duplicate && held.Len() > 0 && held.List() != list {
		r.Report(UnderscoreArrayMismatch, at, "expected the members with and without an underscore to be both arrays, or neither")
	}
	if !duplicate && vs.IsDynamic() && vs.companion == underscore && pairsWithObject(held, e) {
		r.underscoreOnObject(at)
	}
	switch loss := r.Merge(o.Value, e, at); {
	case duplicate || loss == 0:
	case loss == schema.LostValue:
		r.Report(PrimitiveValueSuppliedTwice, at, "the members with and without an underscore both give a value; the first is kept")
	default:
		r.Report(DuplicateProperty, at, duplicateMessage(&vs))
	}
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
func (r *reader) checkName(o *parse.Object, vs *values, held schema.Member, name string, at parse.Pos) {
	switch {
	case vs.Field == nil || vs.Respelled:
		r.Mark(o, vs.Name, schema.NoIndex, at)
	case vs.companion:
		r.Mark(o, vs.Name, parse.Fallback, r.here())
	default:
		r.Mark(o, vs.Name, schema.NoIndex, r.here())
	}
	if vs.Respelled {
		r.Respell(o, vs.Name, strings.Clone(name), vs.Name+vs.Suffix)
	}
	if vs.LacksSuffix() {
		r.Report(ChoiceElementMustHaveSuffix, at, r.SuffixExpected(vs.Field))
	} else if vs.Field != nil && vs.IsDynamic() {
		r.Mark(o, vs.Name+vs.Suffix, schema.NoIndex, at) // it may yet prove an unknown member
	}

	if vs.companion && !takesCompanion(vs, held) {
		vs.companion = false
		r.underscoreOnObject(at)
	}
}

func (r *reader) underscoreOnObject(at parse.Pos) {
	r.Report(UseOfUnderscoreWithNonPrimitive, at, "only a primitive has a member with an underscore; this is read as if it had none")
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

func takesCompanion(vs *values, held schema.Member) bool {
	switch {
	case vs.Type != nil:
		return vs.Type.Kind == schema.Primitive
	case vs.IsResource():
		return false
	}
	// Of an unknown type, only a single object is surely no primitive.
	return held.Len() == 0 || held.List() || held.At(0).Type().Kind == schema.Primitive
}

// repeats notes a member that has been read, and reports whether it is a duplicate.
// A variant of a choice that was skipped, as null is, takes the place of no other:
// some writers give every variant that is not set as null.
func (o *object) repeats(vs *values, held schema.Member, underscore bool) bool {
	f := vs.Field
	switch {
	case f == nil || !f.Choice:
		return o.note(&vs.Target, underscore)
	case vs.Member.Len() == 0:
		return false
	case held.Len() == 0:
		o.Seen &^= f.Bit
	}
	return o.note(&vs.Target, underscore) || !sameVariant(held, vs.Suffix)
}

// note records that the object has had a member, with or without an underscore,
// and reports whether it had before.
func (o *object) note(target *parse.Target, underscore bool) (duplicate bool) {
	if target.Field == nil || target.Field.Bit == 0 {
		key := target.Name
		if underscore {
			key = "_" + key
		}
		if o.others == nil {
			o.others = make(map[string]bool)
		}
		duplicate, o.others[key] = o.others[key], true
		return duplicate
	}

	bit := target.Field.Bit
	if o.Seen&bit == 0 {
		o.companions &^= bit
		o.onlyCompanions |= bit
	}
	o.Seen |= bit
	if underscore {
		duplicate = o.companions&bit != 0
		o.companions |= bit
	} else {
		duplicate = o.onlyCompanions&bit == 0
		o.onlyCompanions &^= bit
	}
	return duplicate
}

// noteFormerVariant makes up for the notes on an unknown member that was taken for
// the variant of a choice when it came. v is its first value.
func (o *object) noteFormerVariant(name string, v schema.Value) {
	if o.others[name] || o.others["_"+name] {
		return
	}
	primitive := v.Type().Kind == schema.Primitive
	if !primitive || v.HasValue() {
		o.note(&parse.Target{Name: name}, false)
	}
	if primitive && v.HasChildren() {
		o.note(&parse.Target{Name: name}, true)
	}
}

// sameVariant reports whether the values of a choice, if it has any, have a suffix.
func sameVariant(held schema.Member, suffix string) bool {
	return held.Len() == 0 || held.At(0).IsZero() || held.At(0).Suffix() == suffix
}

func duplicateMessage(vs *values) string {
	if vs.Field != nil && vs.Field.Choice {
		return "expected the choice once and in one type; of two values the first is kept"
	}
	return "expected the member once; of two values the first is kept"
}
