package schema

import "github.com/fhirkeep/fhirkeep/internal/model/rules"

// A Loss says what a merge had no room for.
type Loss uint8

const (
	// LostValue means that a primitive directly under the name had a value already.
	LostValue Loss = 1 << iota
	// LostContent means anything else, at any depth.
	LostContent
)

// Merge adds the values of e to those that v holds under the same name, item by
// item. Where two primitives both have a value, the earlier one stays. If either
// side is a list, so is the result. Merge takes e over, and its cost depends on
// the size of e alone.
func (v Value) Merge(e *Entry) (loss Loss) {
	m := v.Member(e.Name)
	if m.Len() == 0 {
		v.Store(e)
		return 0
	}
	if e.List && !m.List() {
		m = v.makeList(m)
	}
	n, otherVariant := m.Len(), m.Field != nil && m.Field.Choice && m.suffix() != e.Member().suffix()
	for i, src := range e.Values {
		switch {
		case i >= n && m.Entry == nil && src.t != nil && !m.Field.Holds(src.t),
			otherVariant && src.t != nil && (i >= n || m.At(i).IsZero()):
			loss |= LostContent
		case i >= n:
			m.Append(src)
		case src.t == nil:
		case m.Entry != nil && !otherVariant && src.t.Kind != Primitive && m.At(i).isCompanionOnly():
			// What seemed the companion of an unknown primitive belongs to an object.
			loss |= src.absorb(m.At(i))
			m.Entry.Values[i] = src
		case !m.At(i).IsZero() && m.At(i).t.Kind == Primitive && src.t.Kind != Primitive && !HasCompanionName(e.Name):
			loss |= LostContent
		case !m.At(i).IsZero():
			loss |= m.At(i).absorb(src)
		case m.Entry != nil:
			m.Entry.Values[i] = src
		default:
			m.Field.reflected(m.slot).Index(i).Set(src.reflected().Addr())
		}
	}
	return loss
}

// HasCompanionName reports whether "_" before a name is read as its companion in JSON.
func HasCompanionName(name string) bool { return name != "" && name[0] != '_' }

// suffix returns the suffix of a choice that has values, which its first one tells.
func (m Member) suffix() string {
	if v := m.At(0); v.t != nil {
		return v.Suffix()
	}
	return ""
}

func (v Value) isCompanionOnly() bool { return v.t != nil && v.t.Kind == Primitive && !v.HasValue() }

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
func (v Value) absorb(src Value) (loss Loss) {
	sameType := v.t == src.t && v.TypeName() == src.TypeName()
	switch {
	case !src.HasValue():
	case v.HasValue():
		loss |= LostValue
	case sameType:
		v.SetText(src.Text(), src.Literal())
	default:
		loss |= LostContent
	}
	if a := src.Annex(); a != nil && a.Line > 0 && (src.HasValue() && loss == 0 || v.IsNull()) {
		v.EnsureAnnex().Line, v.Annex().Column = a.Line, a.Column // a primitive stands where its value does
	}
	if shape := src.Shape(); shape != 0 && v.t.Kind == src.t.Kind {
		v.EnsureAnnex().Shape |= shape
	}

	for m := range src.Members() {
		e := m.detach()
		// Between two types, only what both have in the same form carries over.
		if f := v.t.Field(e.Name); !sameType && (f != nil || e.Field != nil) {
			if f == nil || e.Field == nil || f.Type == nil || f.Type != e.Field.Type || f.List != e.Field.List {
				loss |= LostContent
				continue
			}
			e.Field = f
		}
		if v.clashes(e) || v.Merge(e) != 0 {
			loss |= LostContent
		}
	}
	return loss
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
// dynamic is the type of a primitive of unknown type.
func (v Value) SetBare(dynamic *Type, text string, literal rules.Literal) {
	value := New(dynamic)
	value.SetText(text, literal)
	a := v.EnsureAnnex()
	a.Shape |= Bare
	a.add(&Entry{Name: "value", Values: []Value{value}})
}
