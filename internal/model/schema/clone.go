package schema

import "reflect"

// Clone returns a deep copy of v. Fields that are not in the table are copied as
// by assignment. Where v contains itself, so does the copy.
func (v Value) Clone() Value {
	var c cloner
	return c.clone(v)
}

// A cloner makes one deep copy. It ends cycles in the way of a [Guard], and also
// remembers each copy, so that it can close the same cycle there.
type cloner struct {
	elements map[Value]Value
	lists    map[listID]reflect.Value
	cyclic   bool
}

// A listID identifies a slice of structs.
type listID struct {
	first Value
	len   int
}

// clone returns a deep copy of an element that its parent points to.
func (c *cloner) clone(v Value) Value {
	if v.t == nil {
		return v
	}
	if v.t.Kind == Primitive && v.Holder().IsZero() {
		return v.shallowCopy()
	}
	if duplicate, ok := c.elements[v]; ok {
		c.cyclic = true
		return duplicate
	}
	if v.t.Wrapper && v.t.goType == nil {
		return c.cloneByValue(v)
	}

	duplicate := v.shallowCopy()
	if c.elements == nil {
		c.elements = make(map[Value]Value)
	}
	c.elements[v] = duplicate
	c.unshare(duplicate)
	if !c.cyclic {
		delete(c.elements, v)
	}
	return duplicate
}

// cloneByValue copies a wrapper that an interface holds by value. No cycle can
// close at it, since it has no address.
func (c *cloner) cloneByValue(v Value) Value {
	duplicate := v.structValue()
	c.unshareWrapper(duplicate)
	return ValueOf(duplicate.Interface())
}

// unshare replaces all that the shallow copy v shares with its original.
func (c *cloner) unshare(v Value) {
	switch {
	case v.t.Kind == Primitive:
		v.primitive().companion = c.clone(v.Holder()).p
	case v.t.Wrapper:
		c.unshareWrapper(v.structValue())
	default:
		for _, f := range v.t.Fields {
			c.unshareField(v.Field(f))
		}
		if a := v.Annex(); a != nil {
			*v.annexSlot() = c.cloneAnnex(a)
		}
	}
}

func (c *cloner) unshareWrapper(wrapper reflect.Value) {
	field := embeddedElement(wrapper)
	element := elementIn(field)
	switch {
	case element.IsZero():
	case field.Kind() == reflect.Struct:
		c.unshare(element)
	default:
		field.Set(reflect.ValueOf(c.clone(element).Interface()))
	}
}

func (c *cloner) unshareField(m Member) {
	switch f := m.Field; {
	case m.Len() == 0:
		// Appending to both copies of an empty list would write to one array.
		if f.List && hasCapacity(m.slot) {
			m.clearField()
		}
	case f.storage == inline:
		c.unshare(m.At(0))
	case f.storage == inlineSlice:
		c.unshareList(m)
	case f.List:
		originals := m.all()
		m.clearField()
		for _, original := range originals {
			m.Append(c.clone(original))
		}
	default:
		m.Append(c.clone(m.At(0))) // replaces the one pointer
	}
}

// unshareList gives a slice of structs an array of its own.
func (c *cloner) unshareList(m Member) {
	list := m.Field.reflected(m.slot)
	id := listID{m.At(0), m.Len()}
	if duplicate, ok := c.lists[id]; ok {
		c.cyclic = true
		list.Set(duplicate)
		return
	}

	duplicate := reflect.MakeSlice(list.Type(), id.len, id.len)
	reflect.Copy(duplicate, list)
	list.Set(duplicate)
	if c.lists == nil {
		c.lists = make(map[listID]reflect.Value)
	}
	c.lists[id] = duplicate
	for i := range id.len {
		c.unshare(m.At(i))
	}
	if !c.cyclic {
		delete(c.lists, id)
	}
}

func (c *cloner) cloneAnnex(a *Annex) *Annex {
	duplicate := a.withoutOverflow()
	for _, e := range a.Overflow() {
		values := make([]Value, len(e.Values))
		for i, value := range e.Values {
			values[i] = c.clone(value)
		}
		duplicate.add(e.withValues(values))
	}
	return duplicate
}

// withoutOverflow returns a copy of the annex that has no entries.
func (a *Annex) withoutOverflow() *Annex {
	duplicate := *a
	duplicate.overflow, duplicate.index = nil, nil
	return &duplicate
}

// withValues returns a copy of the entry that has other values.
func (e *Entry) withValues(values []Value) *Entry {
	duplicate := *e
	duplicate.Values = values
	return &duplicate
}
