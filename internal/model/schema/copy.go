package schema

// Clone returns a deep copy of v. Fields that the tags leave out are copied
// shallowly, and an element with invalid tags is shared.
func (v Value) Clone() Value {
	if v.t == nil || v.t.Err != nil {
		return v
	}
	c := v.shallowCopy()
	c.unshare()
	return c
}

// unshare replaces all that the shallow copy v shares with its original.
func (v Value) unshare() {
	if v.t.Kind == Primitive {
		v.primitive().companion = v.Holder().Clone().p
		return
	}
	for _, f := range v.t.Fields {
		m := v.Field(f)
		if m.Len() == 0 {
			if f.List && hasCapacity(m.slot) { // appending to both would write to one array
				f.reflected(m.slot).SetZero()
			}
			continue
		}
		if f.storage == inline {
			m.At(0).unshare()
			continue
		}
		values := m.detach().Values
		f.reflected(m.slot).SetZero()
		if f.storage == inlineSlice {
			f.reflected(m.slot).Grow(len(values))
		}
		for i, value := range values {
			if f.storage == inlineSlice {
				m.Append(value)
				m.At(i).unshare()
			} else {
				m.Append(value.Clone())
			}
		}
	}
	if a := v.Annex(); a != nil {
		*v.annexSlot() = a.clone()
	}
}

func (a *Annex) clone() *Annex {
	c := *a
	c.overflow, c.index = nil, nil
	for _, e := range a.overflow {
		values := make([]Value, len(e.Values))
		for i, value := range e.Values {
			values[i] = value.Clone()
		}
		c.add(&Entry{Name: e.Name, Field: e.Field, List: e.List, Values: values})
	}
	return &c
}

// Equal reports whether two elements have the same type and the same data, text
// for text, overflow included. The order of names in overflow does not count,
// nor do positions and issues.
func Equal(a, b Value) bool {
	if a.IsNull() || b.IsNull() {
		return a.IsNull() == b.IsNull()
	}
	if a.t.Kind != b.t.Kind || a.TypeName() != b.TypeName() || a.t.Kind != Primitive && a.t != b.t {
		return false
	}
	if a.t.Kind == Primitive {
		if a.Text() != b.Text() || a.HasValue() != b.HasValue() || a.JSONLiteral() != b.JSONLiteral() {
			return false
		}
		if a.Holder().t == nil && b.Holder().t == nil {
			return true
		}
	}
	for _, f := range a.t.Fields {
		if !equalMembers(a.Field(f), b.Field(f)) {
			return false
		}
	}
	if len(a.Overflow()) != len(b.Overflow()) {
		return false
	}
	for _, e := range a.Overflow() {
		other := b.Annex().Find(e.Name)
		if other == nil || other.List != e.List || !equalMembers(e.Member(), other.Member()) {
			return false
		}
	}
	return true
}

func equalMembers(a, b Member) bool {
	n := a.Len()
	if n != b.Len() {
		return false
	}
	for i := range n {
		if !Equal(a.At(i), b.At(i)) {
			return false
		}
	}
	return true
}
