package schema

// A Loss says what a merge had no room for.
type Loss uint8

const (
	// LostValue means that a primitive directly under the name had a value already.
	LostValue Loss = 1 << iota
	// LostContent means anything else, at any depth.
	LostContent
)

// A Merger is who asks for a merge. Nested duplicates can move the same values once
// for each level, so it is asked to pay for each move.
type Merger interface {
	// Afford counts bytes that the merge is about to allocate. If it returns false,
	// the values are dropped; the Merger then has to say so.
	Afford(bytes int64) bool
	// Merged is called when the content of one element has been added to another.
	Merged(kept, absorbed Value)
}

// Merge adds the values of e to those that v holds under the same name, item by
// item. Where two primitives both have a value, the earlier one stays. If either
// side is a list, so is the result. Merge takes e over, and its cost depends on
// the size of e alone.
func (v Value) Merge(e *Entry, merger Merger) (loss Loss) {
	m := v.Member(e.Name)
	if m.Len() == 0 {
		if merger.Afford(e.storeCost()) {
			v.Store(e)
		}
		return 0
	}
	if !merger.Afford(e.storeCost() + valueCost*int64(len(e.Values))) {
		return 0
	}
	if e.List && !m.List() {
		m = v.makeList(m)
	}

	held := m.Len()
	otherVariant := m.Field != nil && m.Field.Choice && m.suffix() != e.Member().suffix()
	for i, src := range e.Values {
		if i >= held {
			loss |= m.extend(src, otherVariant)
		} else if !src.IsZero() {
			loss |= m.mergeItem(i, src, otherVariant, merger)
		}
	}
	return loss
}

// storeCost returns the memory that the values of e take if they go to their field.
func (e *Entry) storeCost() int64 {
	if e.Field == nil {
		return 0
	}
	return e.Field.itemCost() * int64(len(e.Values))
}

// extend appends src, which may be a null slot, to the list m if that can hold it.
// otherVariant says that m is a choice and src came under another suffix.
func (m Member) extend(src Value, otherVariant bool) Loss {
	if !src.IsZero() && (otherVariant || m.Entry == nil && !m.Field.Holds(src.t)) {
		return LostContent
	}
	m.Append(src)
	return 0
}

// mergeItem merges src with value i of m.
func (m Member) mergeItem(i int, src Value, otherVariant bool, merger Merger) Loss {
	held := m.At(i)
	switch {
	case held.IsZero() && otherVariant:
		return LostContent
	case held.IsZero() && m.Entry != nil:
		m.Entry.Values[i] = src
		return 0
	case held.IsZero(): // A null in a list of resources.
		m.Field.reflected(m.slot).Index(i).Set(src.reflected().Addr())
		return 0
	case held.t.Kind != Primitive || src.t.Kind == Primitive:
		return held.absorb(src, merger)

	// From here on, an object meets a primitive.
	case m.Entry != nil && !otherVariant && !held.HasValue():
		// What seemed the companion of an unknown primitive belongs to the object.
		m.Entry.Values[i] = src
		return src.absorb(held, merger)
	case !HasCompanionName(m.Name()):
		return LostContent // JSON would have no name under which to write the object's members.
	}
	return held.absorb(src, merger)
}

// HasCompanionName reports whether "_" before a name is read as its companion in JSON.
func HasCompanionName(name string) bool { return name != "" && name[0] != '_' }

// suffix returns the suffix of a choice, which the first of its values with a type tells.
func (m Member) suffix() string {
	for i := range m.Len() {
		if v := m.At(i); !v.IsZero() {
			return v.Suffix()
		}
	}
	return ""
}

// makeList turns the single value of m into a list of one.
func (v Value) makeList(m Member) Member {
	if m.Entry == nil {
		return v.Spill(m.Field).Member()
	}
	m.Entry.List = true
	if m.Field == nil || !m.Field.List {
		return m
	}
	v.Annex().remove(m.Entry.Name)
	v.Store(m.Entry)
	return v.Field(m.Field)
}

// absorb merges src into v.
func (v Value) absorb(src Value, merger Merger) Loss {
	sameType := v.t == src.t && v.TypeName() == src.TypeName()
	loss := v.absorbValue(src, sameType)
	for m := range src.Members() {
		if !merger.Afford(EntryCost + m.detachCost()) {
			break
		}
		e := m.detach()
		if !sameType && !e.retarget(v.t) || v.clashes(e) || v.Merge(e, merger) != 0 {
			loss |= LostContent
		}
	}
	merger.Merged(v, src)
	return loss
}

// absorbValue is the part of absorb that concerns no members: the text of a
// primitive, its position, and the shape.
func (v Value) absorbValue(src Value, sameType bool) (loss Loss) {
	switch {
	case !src.HasValue():
	case v.HasValue():
		loss = LostValue
	case sameType:
		v.SetText(src.Text(), src.Literal())
	default:
		loss = LostContent
	}

	// A primitive stands where its value does, and not where its companion does.
	tookValue := src.HasValue() && loss == 0
	if from := src.Annex(); from != nil && from.Line > 0 && (tookValue || v.IsNull()) {
		to := v.EnsureAnnex()
		to.Line, to.Column = from.Line, from.Column
	}

	shape := src.Shape()
	if v.t.Kind != src.t.Kind {
		shape &= HeldNull // The others mean nothing for another kind of element.
	}
	if shape != 0 {
		v.EnsureAnnex().Shape |= shape
	}
	return loss
}

// retarget makes e, a member of another type, one of t. That works if neither type
// knows its name, or if both have it in the same form.
func (e *Entry) retarget(t *Type) bool {
	f := t.Field(e.Name)
	if f == nil || e.Field == nil {
		return f == e.Field
	}
	if f.Type == nil || f.Type != e.Field.Type || f.List != e.Field.List {
		return false
	}
	e.Field = f
	return true
}

// clashes reports whether e and a member of v would be written under one name, the
// one as the variant of a choice and the other as an unknown member.
func (v Value) clashes(e *Entry) bool {
	if e.Field != nil {
		return e.Field.Choice && e.Member().suffix() != "" && v.Annex().Find(e.Name+e.Member().suffix()) != nil
	}
	for _, f := range v.t.choices {
		if m := v.Member(f.Name); m.Len() > 0 && e.Name == f.Name+m.suffix() {
			return true
		}
	}
	return false
}

// detachCost returns the memory that detach takes for the values of m.
func (m Member) detachCost() int64 {
	if m.Entry != nil {
		return 0
	}
	return valueCost * int64(m.Len())
}

// detach returns the values of m as an entry, without copying them.
func (m Member) detach() *Entry {
	if m.Entry != nil {
		return m.Entry
	}
	e := &Entry{Name: m.Field.Name, Field: m.Field, List: m.Field.List, Values: make([]Value, m.Len())}
	for i := range e.Values {
		e.Values[i] = m.At(i)
	}
	return e
}

// SetBare keeps a primitive that stood where the complex element v belongs.
func (v Value) SetBare(primitive Value) {
	a := v.EnsureAnnex()
	a.Shape |= Bare
	a.add(&Entry{Name: "value", Values: []Value{primitive}})
}
