package jsonwrite

import (
	"slices"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/serialize/internal/writing"
)

// This file writes any member: choices, primitives with companions, overflow.

// A key is the name under which values of the element owner are written.
type key struct {
	owner        schema.Value
	name, suffix string
}

// members writes the members of v, and refuses two that reading would take for one.
// Overflow under the name of a field takes that field's place, and the rest comes last.
func (w *writer) members(buf []byte, v schema.Value) []byte {
	t, annex := v.Type(), v.Annex()
	var names nameSet
	for _, f := range t.Fields {
		m := v.Field(f)
		if e := annex.Find(f.Name); e != nil {
			m = withFieldValues(e, m)
		} else if !v.Has(f) {
			continue
		}
		start := len(buf)
		var k key
		buf, k = w.member(buf, v, m)
		if len(buf) > start && f.Choice {
			w.claimVariant(&names, k, f)
		} else if len(buf) > start {
			names.addField(f)
		}
	}
	for _, e := range annex.Overflow() {
		if t.Field(e.Name) != nil {
			continue
		}
		start := len(buf)
		var k key
		buf, k = w.member(buf, v, e.Member())
		if len(buf) > start {
			w.claimUnknown(&names, k)
		}
	}
	w.checkVariants(&names)
	return buf
}

// withFieldValues returns the overflow e as a member. If a program has also filled
// the field of that name, the values of both make one list.
func withFieldValues(e *schema.Entry, field schema.Member) schema.Member {
	if field.Len() == 0 {
		return e.Member()
	}
	values := slices.AppendSeq(slices.Clone(e.Values), field.Values())
	return (&schema.Entry{Name: e.Name, Field: field.Field, List: true, Values: values}).Member()
}

// member writes the values of m, and returns the key that it used.
func (w *writer) member(buf []byte, owner schema.Value, m schema.Member) ([]byte, key) {
	k := key{owner: owner, name: m.Name()}
	if m.Field != nil && m.Field.Choice {
		m, k.suffix = w.variant(m)
	}
	if m.List() {
		return w.list(buf, k, m), k
	}
	return w.single(buf, k, m.At(0)), k
}

// variant returns the values of a choice that are to be written, and their suffix.
// XML can give a choice values of several types. JSON cannot: of two variants,
// reading keeps the first.
func (w *writer) variant(m schema.Member) (schema.Member, string) {
	var first schema.Value
	mixed := false
	for i := range m.Len() {
		v := m.At(i)
		switch {
		case v.IsZero():
		case v.Type().Nested:
			w.Fail(v, writing.NestedInChoice)
		case first.IsZero():
			first = v
		case v.Suffix() != first.Suffix():
			mixed = true
		}
	}
	switch {
	case first.IsZero():
		return m, ""
	case !mixed:
		return m, first.Suffix()
	}

	// A value that holds nothing is not written, so its type does not count.
	kept := &schema.Entry{Name: m.Name()}
	for v := range m.Values() {
		if w.isBlank(v) {
			continue
		}
		if len(kept.Values) > 0 && v.Suffix() != first.Suffix() {
			w.Fail(v, "JSON cannot carry two variants of a choice: reading would keep only the first")
		}
		kept.Values = append(kept.Values, v)
		first = kept.Values[0]
	}
	kept.List = len(kept.Values) != 1
	return kept.Member(), first.Suffix()
}

// key writes k and a colon.
func (w *writer) key(buf []byte, k key) []byte {
	if isPlain(k.name) && isPlain(k.suffix) {
		buf = append(append(append(buf, '"'), k.name...), k.suffix...)
		return append(buf, `":`...)
	}
	return append(w.quote(buf, k.owner, k.name+k.suffix), ':')
}

// companionKey writes k with an underscore before it, and a colon.
func (w *writer) companionKey(buf []byte, k key) []byte {
	start := len(buf)
	return slices.Insert(w.key(buf, k), start+len(`"`), '_')
}

// single writes a member that is not a list, and its companion.
func (w *writer) single(buf []byte, k key, v schema.Value) []byte {
	start := len(buf)
	buf = w.key(buf, k)
	content := len(buf)
	buf = w.value(buf, v)
	if len(buf) == content {
		buf = buf[:start]
	}
	if !mayHaveCompanion(v) {
		return buf
	}

	start = len(buf)
	buf = w.companionKey(buf, k)
	content = len(buf)
	buf = w.object(buf, v.Holder())
	if len(buf) == content {
		return buf[:start]
	}
	w.checkCompanionName(k)
	return buf
}

// value writes what stands for v under its own name, in the shape in which it came.
func (w *writer) value(buf []byte, v schema.Value) []byte {
	switch {
	case v.IsZero():
		return buf
	case v.HasValue():
		return w.literal(buf, v)
	case v.Type().Kind == schema.Primitive && v.Shape()&schema.AsObject == 0:
		return buf
	}
	return w.element(buf, v.Holder())
}

// mayHaveCompanion reports whether v is a primitive whose id and extensions, if it
// has any, belong under its name with an underscore.
func mayHaveCompanion(v schema.Value) bool {
	if v.IsZero() || v.Type().Kind != schema.Primitive || v.Holder().IsZero() {
		return false
	}
	return v.HasValue() || v.Shape()&schema.AsObject == 0
}

func (w *writer) hasCompanion(v schema.Value) bool {
	return mayHaveCompanion(v) && !w.isBlank(v.Holder())
}

// list writes an array of values and one of companions, each padded with null,
// and each only if it has something to say.
func (w *writer) list(buf []byte, k key, m schema.Member) []byte {
	var shapes schema.Shape
	anyValue, anyCompanion := false, false
	start := len(buf)
	buf = append(w.key(buf, k), '[')
	content := len(buf)
	for i := range m.Len() {
		v, before := m.At(i), len(buf)
		if !v.IsZero() {
			shapes |= v.Shape()
		}
		companion := w.hasCompanion(v)
		anyCompanion = anyCompanion || companion
		buf = w.value(buf, v)
		if len(buf) > before {
			anyValue = true
		} else if companion || cameAsNull(k.owner, m, v) {
			buf = append(buf, "null,"...)
		}
	}

	// An array of nothing but nulls is written only if it came so, or if the nulls
	// have no other array to stand in.
	anyCompanion = anyCompanion || shapes&schema.NullCompanion != 0
	if anyCompanion && !anyValue && shapes&schema.NullValue == 0 {
		buf = buf[:content]
	}
	buf = closeOrCut(buf, start, content, ']')
	if anyCompanion {
		buf = w.companions(buf, k, m)
	}
	return buf
}

// companions writes the array of companions, with an item for each one that list wrote.
func (w *writer) companions(buf []byte, k key, m schema.Member) []byte {
	w.checkCompanionName(k)
	start := len(buf)
	buf = append(w.companionKey(buf, k), '[')
	content := len(buf)
	for i := range m.Len() {
		switch v := m.At(i); {
		case w.hasCompanion(v):
			buf = w.object(buf, v.Holder())
		case !w.isBlank(v) || cameAsNull(k.owner, m, v):
			buf = append(buf, "null,"...)
		}
	}
	return closeOrCut(buf, start, content, ']')
}

// cameAsNull reports whether v, an item of the list m of owner, is a null that was
// read. That is written back. An empty item that a program made is left out.
func cameAsNull(owner schema.Value, m schema.Member, v schema.Value) bool {
	switch {
	case !m.List() || !v.IsNull():
		return false
	case v.IsZero() && m.Entry != nil, !v.IsZero() && v.Shape() != 0:
		return true // only reading makes these
	}
	return owner.Shape()&schema.HeldNull != 0
}

// isBlank reports whether nothing would be written for v or its companion. It
// remembers its answers, since it is asked again at each level of nested companions.
func (w *writer) isBlank(v schema.Value) bool {
	switch {
	case v.IsZero():
		return true
	case v.HasValue() || v.Type().Err != nil:
		return false
	case v.Type().Kind == schema.Resource && (v.TypeName() != "" || v.Annex() != nil && v.Annex().RawType != ""):
		return false
	case !v.HasChildren():
		return true
	}
	if blank, known := w.blank[v]; known {
		return blank
	}
	if w.blank == nil {
		w.blank = make(map[schema.Value]bool)
	}
	w.blank[v] = false // for now, which ends the search if v contains itself
	for m := range v.Members() {
		for i := range m.Len() {
			if child := m.At(i); cameAsNull(v, m, child) || !w.isBlank(child) {
				return false
			}
		}
	}
	w.blank[v] = true
	return true
}
