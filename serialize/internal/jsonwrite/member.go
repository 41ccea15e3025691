package jsonwrite

import (
	"errors"
	"slices"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// This file writes any member: choices, primitives with companions, overflow.

// membersWithOverflow writes the members of v. Overflow under the name of a field
// takes that field's place; if Go code has filled the field too, they make one list.
func (w *writer) membersWithOverflow(v schema.Value) {
	t := v.Type()
	for _, f := range t.Fields {
		switch e := v.Annex().Find(f.Name); {
		case e != nil && v.Has(f):
			both := &schema.Entry{Name: f.Name, Field: f, List: true, Values: slices.Clone(e.Values)}
			both.Values = slices.AppendSeq(both.Values, v.Field(f).Values())
			w.member(v, both.Member())
		case e != nil:
			w.member(v, e.Member())
		case v.Has(f):
			w.field(v, f)
		}
	}
	for _, e := range v.Overflow() {
		if namesCompanion(t, e.Name) {
			w.fail(v, errors.New("JSON cannot carry an element whose name starts with an underscore"))
		} else if t.Field(e.Name) == nil {
			w.member(v, e.Member())
		}
	}
}

// namesCompanion reports whether JSON would take a member of t with this name,
// which only XML can give it, for the companion of another.
func namesCompanion(t *schema.Type, name string) bool {
	return len(name) > 1 && name[0] == '_' && name[1] != '_' && (name != "_resourceType" || t.Kind != schema.Resource)
}

// A key is the name under which values of the element owner are written.
type key struct {
	owner        schema.Value
	name, suffix string
}

func (w *writer) key(underscore string, k key) {
	if isPlain(k.name) && isPlain(k.suffix) {
		w.buf = append(append(append(append(append(w.buf, '"'), underscore...), k.name...), k.suffix...), `":`...)
		return
	}
	w.quote(k.owner, underscore+k.name+k.suffix)
	w.buf = append(w.buf, ':')
}

func (w *writer) member(owner schema.Value, m schema.Member) {
	k := key{owner: owner, name: m.Name()}
	choice := m.Field != nil && m.Field.Choice
	switch {
	case !m.List() && choice:
		k.suffix = m.At(0).Suffix()
		w.single(k, m.At(0))
	case !m.List():
		w.single(k, m.At(0))
	case choice:
		w.variants(k, m)
	default:
		w.list(k, m)
	}
}

// variants writes a choice that has a list of values, each type under its own name.
func (w *writer) variants(k key, m schema.Member) {
	var groups []*schema.Entry
	bySuffix := make(map[string]*schema.Entry)
	var leadingNulls []schema.Value
	for _, v := range m.Entry.Values {
		if v.IsZero() && groups == nil {
			leadingNulls = append(leadingNulls, v)
			continue
		}
		if !v.IsZero() {
			k.suffix = v.Suffix()
		}
		if bySuffix[k.suffix] == nil {
			bySuffix[k.suffix] = &schema.Entry{Name: k.suffix, List: true, Values: leadingNulls}
			groups, leadingNulls = append(groups, bySuffix[k.suffix]), nil
		}
		bySuffix[k.suffix].Values = append(bySuffix[k.suffix].Values, v)
	}
	for _, group := range groups {
		if k.suffix = group.Name; len(groups) > 1 && len(group.Values) == 1 {
			w.single(k, group.Values[0])
		} else {
			w.list(k, group.Member())
		}
	}
}

func (w *writer) single(k key, v schema.Value) {
	start := len(w.buf)
	if w.key("", k); !w.value(v) {
		w.buf = w.buf[:start]
	}
	if hasCompanion(v) {
		w.key("_", k)
		w.object(v.Holder())
	}
}

// value writes what stands for v under its plain name, if anything does.
func (w *writer) value(v schema.Value) bool {
	switch {
	case v.Type().Kind != schema.Primitive:
		return w.complex(v)
	case v.HasValue():
		w.literal(v)
		return true
	}
	return v.Shape()&schema.AsObject != 0 && w.object(v.Holder())
}

// hasCompanion reports whether anything stands for v under its name with an underscore.
func hasCompanion(v schema.Value) bool {
	return !v.IsZero() && v.Type().Kind == schema.Primitive && !v.Holder().IsZero() && !v.Holder().IsBlank() &&
		(v.HasValue() || v.Shape()&schema.AsObject == 0)
}

// list writes an array of values and one of companions, each padded with null,
// and each only if it has something to say.
func (w *writer) list(k key, m schema.Member) {
	var shapes schema.Shape
	values, companions := false, false
	start := len(w.buf)
	w.key("", k)
	w.buf = append(w.buf, '[')
	content := len(w.buf)
	for i := range m.Len() {
		v := m.At(i)
		companion := hasCompanion(v)
		companions = companions || companion
		if !v.IsZero() {
			shapes |= v.Shape()
		}
		if null := v.IsNull(); !null && w.value(v) {
			values = true
		} else if null || companion {
			w.buf = append(w.buf, "null,"...)
		}
	}
	companions = companions || shapes&schema.NullCompanion != 0
	if companions && !values && shapes&schema.NullValue == 0 {
		w.buf = w.buf[:content]
	}
	if w.close(start, content, ']'); companions {
		w.companions(k, m)
	}
}

func (w *writer) companions(k key, m schema.Member) {
	start := len(w.buf)
	w.key("_", k)
	w.buf = append(w.buf, '[')
	content := len(w.buf)
	for i := range m.Len() {
		switch v := m.At(i); {
		case hasCompanion(v):
			w.object(v.Holder())
		case v.IsNull() || !v.IsBlank():
			w.buf = append(w.buf, "null,"...)
		}
	}
	w.close(start, content, ']')
}
