package jsonparse

import (
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/parse"
)

// notes is what the plain route remembers of an object's members, to tell a
// duplicate from the other half of a pair x and _x, and to pair their items.
type notes struct {
	// Of the fields in Object.Seen, companions has those that came as _x, and
	// onlyCompanions those that have not come as x.
	companions, onlyCompanions uint64
	// others has the names that have no bit.
	others map[spelledName]bool
	// lists has the lists whose other half may yet come.
	lists map[string]listNote
	// hadNull is set if a list got a null slot, which may since have been filled.
	hadNull bool
}

// A spelledName is a name, and whether it came with an underscore.
type spelledName struct {
	name       string
	underscore bool
}

// notesOf returns the notes of o, which it starts if need be.
func (r *reader) notesOf(o *object) *notes {
	if o.notes != nil {
		return o.notes
	}
	if last := len(r.spareNotes) - 1; last >= 0 {
		o.notes, r.spareNotes = r.spareNotes[last], r.spareNotes[:last]
	} else {
		o.notes = &notes{others: make(map[spelledName]bool), lists: make(map[string]listNote)}
	}
	return o.notes
}

// Notes are used again, unless their maps have grown or there are enough of them.
const (
	maxSpareNames = 8
	maxSpareNotes = 16
)

// endNotes is called at the end of an object that has notes.
func (r *reader) endNotes(o *object) {
	n := o.notes
	o.notes = nil
	if n.hadNull && holdsNull(o.Value) {
		o.Value.EnsureAnnex().Shape |= schema.HeldNull
	}
	if len(n.others) <= maxSpareNames && len(n.lists) <= maxSpareNames && len(r.spareNotes) < maxSpareNotes {
		clear(n.others)
		clear(n.lists)
		*n = notes{others: n.others, lists: n.lists}
		r.spareNotes = append(r.spareNotes, n)
	}
}

// holdsNull reports whether one of the lists of v has a null slot.
func holdsNull(v schema.Value) bool {
	for m := range v.Members() {
		for i := range m.Len() {
			if item := m.At(i); m.List() && (item.IsNull() || item.Type().Kind == schema.Primitive && item.IsEmpty()) {
				return true
			}
		}
	}
	return false
}

// note records that the object has had a member, with or without an underscore,
// and reports whether it had it before.
func (r *reader) note(o *object, target *parse.Target, underscore bool) (duplicate bool) {
	n := r.notesOf(o)
	if target.Field == nil || target.Field.Bit == 0 {
		name := spelledName{target.Name, underscore}
		duplicate = n.others[name]
		n.others[name] = true
		return duplicate
	}

	// The fast loop sets only the bit in Seen. With the other two clear, that reads
	// as "came as x", which is right.
	bit := target.Field.Bit
	if o.Seen&bit == 0 {
		n.companions &^= bit
		n.onlyCompanions |= bit
	}
	o.Seen |= bit
	if underscore {
		duplicate = n.companions&bit != 0
		n.companions |= bit
	} else {
		duplicate = n.onlyCompanions&bit == 0
		n.onlyCompanions &^= bit
	}
	return duplicate
}

// noteFormerVariant makes up for the notes on an unknown member that was taken for
// the variant of a choice when it came. v is its value.
func (r *reader) noteFormerVariant(o *object, name string, v schema.Value) {
	others := r.notesOf(o).others
	plain, companion := spelledName{name, false}, spelledName{name, true}
	if others[plain] || others[companion] {
		return
	}
	primitive := v.Type().Kind == schema.Primitive
	others[plain] = !primitive || v.HasValue()
	others[companion] = primitive && v.HasChildren()
}

// isDuplicate notes the member m, which has been read, and reports whether it is a
// duplicate. held is what the object had under its name before.
func (r *reader) isDuplicate(o *object, m *member, held schema.Member) bool {
	f := m.Field
	if f == nil || !f.Choice {
		return r.note(o, &m.Target, m.underscore)
	}
	// A variant that was skipped, as null is, takes the place of no other: some
	// writers give every variant that is not set as null.
	if m.into.Len() == 0 {
		return false
	}
	if held.Len() == 0 {
		o.Seen &^= f.Bit
	}
	otherVariant := held.Len() > 0 && !held.At(0).IsZero() && held.At(0).Suffix() != m.Suffix
	return r.note(o, &m.Target, m.underscore) || otherVariant
}
