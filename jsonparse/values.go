package jsonparse

import (
	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/parse"
)

// This file is the part of the plain route that reads what follows a member's
// colon. The member is the current element throughout.

// A list is the progress in the array of a member, and in those nested in it.
type list struct {
	start parse.Pos
	// items counts all that is no array, whether it is kept or skipped.
	items, nulls int
	// firstMark is the start of the range of the items' marks.
	firstMark int
	slots     slots
}

// lastIndex returns the index in the struct of the value that was added last.
func (m *member) lastIndex() int {
	if !m.into.List() {
		return schema.NoIndex
	}
	return m.into.Len() - 1
}

// value reads the value at the cursor, whatever it is.
func (r *reader) value(o *object, m *member) {
	isList := r.peek() == '['
	at := r.here()
	m.list = list{start: at, firstMark: r.MarkCount()}
	switch {
	case !isList:
		if null := r.item(o, m); null {
			r.Report(ExpectedPrimitiveNotNull, at, "expected a value, found null; leave an absent element out")
		}
	case r.open(']'):
		r.emptyArray(at)
	default:
		r.items(o, m, 0)
		r.checkNulls(m)
	}
}

// restOfList takes over from the fast loop, in an array that starts at the given
// position. Item number first is at the cursor.
func (r *reader) restOfList(o *object, op *operation, start parse.Pos, first int) {
	f := op.field
	m := member{Target: parse.Target{Name: f.Name, Field: f, Type: op.t}, into: o.Value.Field(f)}
	o.suspectField(f)
	m.list = list{start: start, items: first, firstMark: r.MarkCount()}
	r.items(o, &m, first)
	r.checkNulls(&m)
	r.noteList(o, &m)
}

// items reads an array from the item at the cursor, whose index is first, to its end.
// Arrays in it are flattened.
func (r *reader) items(o *object, m *member, first int) {
	for i, more := first, true; more; i, more = i+1, r.more(']') {
		if r.peek() != '[' {
			r.listItem(o, m, i)
		} else if r.enterNestedArray() {
			m.list.slots.enter(i)
			r.items(o, m, 0)
			m.list.slots.leave()
			r.Unnest()
		}
	}
}

// enterNestedArray passes the bracket of an array in an array, and reports whether
// items follow. If so, the caller must call Unnest after them.
func (r *reader) enterNestedArray() bool {
	at := r.here()
	if r.TooDeep(at, 1) {
		return false
	}
	r.nestedArray(at)
	if r.open(']') {
		r.emptyArray(at)
		return false
	}
	r.Nest()
	return true
}

func (r *reader) nestedArray(at parse.Pos) {
	r.Report(NestedArray, at, "expected a flat list, found an array in an array")
}

func (r *reader) emptyArray(at parse.Pos) {
	r.Report(ArraysCannotBeEmpty, at, "expected at least one item; leave an empty array out")
}

func (r *reader) onlyNulls(at parse.Pos) {
	r.Report(PrimitiveArraysOnlyNull, at, "expected at least one item that is not null; leave such an array out")
}

// listItem reads the object or literal at the cursor, which has the index i in its array.
func (r *reader) listItem(o *object, m *member, i int) {
	at, kept := r.here(), m.into.Len()
	r.SetIndex(m.list.items)
	m.list.items++
	if null := r.item(o, m); null {
		// A null keeps its slot, which the other of x and _x may fill.
		m.list.nulls++
		r.notesOf(o).hadNull = true
		r.Append(m.into, schema.Value{})
		r.Mark(&o.Object, m.Name, m.lastIndex(), at)
	}
	if m.into.Len() > kept {
		r.Charge(m.list.slots.add(kept, i))
	}
	r.SetIndex(schema.NoIndex)
}

// checkNulls reports a list of nothing but nulls. Where the writer could not
// otherwise tell how they came, it gives the first null a type.
func (r *reader) checkNulls(m *member) {
	if m.list.nulls == 0 || r.Stopped() {
		return
	}
	isChoice := m.Field != nil && m.Field.Choice
	if m.list.nulls == m.list.items {
		r.onlyNulls(m.list.start)
		if isChoice || m.IsDynamic() || m.Type != nil && m.Type.Kind == schema.Primitive {
			r.typeFirstNull(m)
		}
	} else if isChoice && m.into.At(0).IsZero() {
		r.typeFirstNull(m)
	}
}

// typeFirstNull makes the null with which a list starts remember whether it came
// under x or _x, and the variant of a choice, so that both are written back.
func (r *reader) typeFirstNull(m *member) {
	if e := m.into.Entry; e != nil && m.Type != nil {
		e.Values[0] = r.New(m.Type)
	} else if e != nil {
		e.Values[0] = r.New(parse.DynamicPrimitive())
	}
	shape := schema.NullValue
	if m.companion {
		shape = schema.NullCompanion
	}
	m.into.At(0).EnsureAnnex().Shape |= shape
	r.ChargeAnnex(m.into.At(0))
}

// item reads one object or literal, and reports whether it was null instead.
func (r *reader) item(o *object, m *member) (null bool) {
	if r.peek() == '{' {
		r.objectItem(o, m)
		return false
	}
	at := r.here()
	text, literal, ok := r.literal()
	switch {
	case !ok:
	case literal == rules.Untyped:
		return true
	case m.IsResource() || m.Type != nil && m.Type.Kind != schema.Primitive:
		r.bareItem(m, text, literal, at)
	default:
		if m.companion {
			r.ReportLiteral(UnderscoreShouldBeObject, at, "expected an object with id or extension under a name with an underscore", literal, text)
		}
		v := r.AddTo(m.into, &m.Target, parse.DynamicPrimitive)
		r.SetPrimitive(&o.Object, m.Name, m.lastIndex(), v, text, literal, at)
		if m.Field != nil && m.Field.Choice && m.into.List() {
			// In a list where a choice belongs, even a valid item may be of a wrong type.
			r.Mark(&o.Object, m.Name, m.lastIndex(), at)
		}
	}
	return false
}

// bareItem keeps a literal that stands where an object belongs.
func (r *reader) bareItem(m *member, text string, literal rules.Literal, at parse.Pos) {
	v := r.AddTo(m.into, &m.Target, r.Model.Dynamic)
	if m.IsResource() {
		r.EnterResource(v, at)
		defer r.EndResource(v)
	}
	r.ReportLiteral(UnexpectedPrimitiveValueForNonPrimitive, at, "expected an object", literal, text)
	r.SetBare(v, text, literal, at)
}

// objectItem reads the object at the cursor. One that holds nothing is skipped.
func (r *reader) objectItem(o *object, m *member) {
	switch {
	case m.IsResource():
		r.addResource(o, m.into)
	case m.companion || m.Type != nil && m.Type.Kind == schema.Primitive:
		r.companionItem(o, m)
	default:
		v := r.AddTo(m.into, &m.Target, parse.DynamicElement)
		if !r.element(v, r.programOf(v.Type())) {
			m.into.RemoveLast()
		}
	}
}

// companionItem reads an object as the id and extensions of a primitive.
func (r *reader) companionItem(o *object, m *member) {
	at := r.here()
	v := r.AddTo(m.into, &m.Target, parse.DynamicPrimitive)
	if !m.companion {
		r.Report(UnexpectedObjectValueForPrimitive, at, "expected a primitive, found an object; an id and extensions belong under the name with an underscore")
		r.Mark(&o.Object, m.Name, m.lastIndex(), at)
		v.EnsureAnnex().Shape |= schema.AsObject
	}
	companion := v.EnsureHolder()
	r.ChargeElement(companion.Type())
	if r.element(companion, r.programOf(companion.Type())) {
		return
	}

	// It held nothing. In a list, it stands for a null.
	if !m.into.List() {
		m.into.RemoveLast()
		return
	}
	r.notesOf(o).hadNull = true
	if a := v.Annex(); a != nil {
		a.Shape = 0
		r.ChargeAnnex(companion)
	}
}
