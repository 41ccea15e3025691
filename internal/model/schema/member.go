package schema

import "iter"

// A Member is the values that an element holds under one name. The zero Member
// has none.
type Member struct {
	// Field describes the name. It is nil if the element's type has no such field.
	Field *Field
	// Entry holds the values if they are in overflow rather than in the field.
	Entry *Entry

	slot address
}

// Name returns the FHIR name, without a choice's suffix.
func (m Member) Name() string {
	if m.Entry != nil {
		return m.Entry.Name
	}
	return m.Field.Name
}

// List reports whether the values are a list, as opposed to one value.
func (m Member) List() bool {
	if m.Entry != nil {
		return m.Entry.List
	}
	return m.Field != nil && m.Field.List
}

// Len returns the number of values, null slots included.
func (m Member) Len() int {
	switch {
	case m.slot != nil:
		return m.Field.count(m.slot)
	case m.Entry != nil:
		return len(m.Entry.Values)
	}
	return 0
}

// At returns value i, for i below Len. In a list it may be null; see [Value.IsNull].
func (m Member) At(i int) Value {
	if m.Entry != nil {
		return m.Entry.Values[i]
	}
	return m.Field.item(m.slot, i)
}

// Values yields the values that are not null.
func (m Member) Values() iter.Seq[Value] {
	return func(yield func(Value) bool) {
		for i := range m.Len() {
			if v := m.At(i); !v.IsNull() && !yield(v) {
				return
			}
		}
	}
}

// Add appends an empty value of type t and returns it. If m is a typed field,
// that must hold t, must be empty unless it is a list, and must not have been
// filled by other code. Adding to a list may move its earlier values.
func (m Member) Add(t *Type) Value {
	if m.Entry == nil && m.Field.Type != nil {
		return m.Field.add(m.slot)
	}
	v := New(t)
	m.Append(v)
	return v
}

// Append appends v, or a null slot if v is the zero Value, under the conditions
// of Add. A field that holds its values inline takes a shallow copy.
func (m Member) Append(v Value) {
	switch {
	case m.Entry != nil:
		m.Entry.Values = append(m.Entry.Values, v)
	case m.Field.storage != inline && m.Field.storage != inlineSlice:
		m.Field.link(m.slot, v)
	case v.t == nil:
		// An empty primitive is a null slot as it is. A struct must be marked as one.
		added := m.Field.add(m.slot)
		if added.t.Kind != Primitive {
			added.EnsureAnnex().Shape |= NullValue
		}
	default:
		m.Field.add(m.slot).Assign(v)
	}
}

// Assign makes v a shallow copy of src.
func (v Value) Assign(src Value) {
	if v.t.Kind == Primitive && !v.t.Dynamic {
		*v.primitive() = *src.primitive() // src may have another Go type
	} else {
		v.reflected().Set(src.reflected())
	}
}

// all returns the values, null slots included. They stay valid if the field is cleared.
func (m Member) all() []Value {
	values := make([]Value, m.Len())
	for i := range values {
		values[i] = m.At(i)
	}
	return values
}

// clearField empties the typed field m.
func (m Member) clearField() { m.Field.reflected(m.slot).SetZero() }

// RemoveLast takes back the value that was added last.
func (m Member) RemoveLast() {
	n := m.Len()
	switch {
	case m.Entry != nil:
		m.Entry.Values = m.Entry.Values[:n-1]
	case n > 1:
		list := m.Field.reflected(m.slot)
		list.Index(n - 1).SetZero()
		list.SetLen(n - 1)
	default:
		m.clearField()
	}
}

// Delete removes all values under a name, from the field and from overflow.
func (v Value) Delete(name string) {
	v = v.Holder()
	if v.t == nil {
		return
	}
	if f := v.t.Field(name); f != nil {
		v.Field(f).clearField()
	}
	v.Annex().remove(name)
}

// Store puts the values of e, under whose name v holds nothing yet, where they
// belong: in their field if they have its shape, or else in overflow.
func (v Value) Store(e *Entry) {
	v = v.EnsureHolder()
	if e.Field == nil || e.List != e.Field.List {
		v.addToOverflow(e)
		return
	}
	m := v.Field(e.Field)
	for _, value := range e.Values {
		m.Append(value)
	}
}

// Spill moves the values of a typed field to overflow, as a list, so that more
// can be added to them than the field has room for. It returns their entry.
func (v Value) Spill(f *Field) *Entry {
	v = v.EnsureHolder()
	e := v.Annex().Find(f.Name)
	if e == nil {
		e = &Entry{Name: f.Name, Field: f}
		v.EnsureAnnex().add(e)
	}
	e.List = true
	m := v.Field(f)
	for i := range m.Len() {
		value := m.At(i)
		if f.storage == inline { // the value is the field itself, which is cleared below
			value = value.shallowCopy()
		}
		e.Values = append(e.Values, value)
	}
	m.clearField()
	return e
}

func (v Value) shallowCopy() Value {
	c := New(v.t)
	c.Assign(v)
	return c
}
