package jsonparse

import (
	"encoding/binary"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/parse"
)

// The items of x and _x belong together if they stand in the same slot of their
// arrays. Reading skips some items and flattens nested arrays, so in such a list the
// slot of each value is noted, and the two lists are lined up before they are merged.

// A slot is where a value stood in the input: its index in the member's array, then
// that in the array nested there, and so on, each as four bytes. Zeros at the end are
// cut off, so that "a" and ["a"] pair alike. Slots sort as the input does.
type slot string

func slotOf(outer []byte, index int) slot {
	indexes := binary.BigEndian.AppendUint32(outer, uint32(index))
	return slot(strings.TrimRight(string(indexes), "\x00"))
}

// slots has the slots of the values of one list.
type slots struct {
	// all is nil as long as value i stands at index i of the member's own array.
	all []slot
	// outer has the indexes of the arrays that enclose the one being read.
	outer []byte
}

// enter and leave go around the array at index i of the one being read.
func (s *slots) enter(i int) { s.outer = binary.BigEndian.AppendUint32(s.outer, uint32(i)) }
func (s *slots) leave()      { s.outer = s.outer[:len(s.outer)-4] }

// slotCost is the memory of a slot in a list that grows, beyond the enclosing indexes.
const slotCost = 48

// add notes that value number n came at index i of the array being read. It returns
// the memory that this took.
func (s *slots) add(n, i int) (cost int) {
	if s.all == nil && len(s.outer) == 0 && n == i {
		return 0
	}
	noted := len(s.all)
	s.all = append(s.of(n), slotOf(s.outer, i))
	return (len(s.all)-noted)*slotCost + len(s.outer)
}

// of returns the slots of a list that has n values.
func (s *slots) of(n int) []slot {
	if s.all != nil {
		return s.all
	}
	all := make([]slot, n)
	for i := range all {
		all[i] = slotOf(nil, i)
	}
	return all
}

// A listNote is what pair needs to know of the first of x and _x.
type listNote struct {
	slots slots
	marks parse.MarkRange
}

// noteList remembers the member m, which has just been read, if it is a list.
func (r *reader) noteList(o *object, m *member) {
	if m.into.List() && m.into.Len() > 0 {
		r.Charge(schema.EntryCost)
		r.notesOf(o).lists[m.Name] = listNote{m.list.slots, parse.MarkRange{Start: m.list.firstMark, End: r.MarkCount()}}
	}
}

// pair lines up the entry of m, the second of x and _x, with the values that o holds
// from the first, so that a merge item by item joins the right ones. It returns what
// o holds then.
func (r *reader) pair(o *object, m *member, at parse.Pos) schema.Member {
	held, e := o.Value.Member(m.Name), m.into.Entry
	first := r.notesOf(o).lists[m.Name]
	delete(o.notes.lists, m.Name) // Whatever comes under the name now is a duplicate.
	if first.slots.all == nil && m.list.slots.all == nil || r.Stopped() {
		return held
	}

	// A single value counts as a list of one. Merging in an empty list makes it so.
	e.List = true
	r.Merge(o.Value, &schema.Entry{Name: m.Name, Field: m.Field, List: true}, at)
	held = o.Value.Member(m.Name)

	// Each slot that either has used gets an index. Its value is that of the first if
	// there is one, and e keeps only the values that have a partner.
	firstTo, secondTo, count := lineUp(first.slots.of(held.Len()), m.list.slots.of(len(e.Values)))
	values, partners := make([]schema.Value, count), make([]schema.Value, count)
	for i, to := range firstTo {
		values[to] = held.At(i)
	}
	for i, to := range secondTo {
		if values[to].IsZero() {
			values[to] = e.Values[i]
		} else {
			partners[to] = e.Values[i]
		}
	}
	e.Values = partners
	r.MoveMarks(first.marks, firstTo)
	r.MoveMarks(parse.MarkRange{Start: m.list.firstMark, End: r.MarkCount()}, secondTo)

	if held.Entry != nil {
		held.Entry.Values = values
		return held
	}
	o.Value.Delete(m.Name)
	r.Merge(o.Value, &schema.Entry{Name: m.Name, Field: m.Field, List: true, Values: values}, at)
	return o.Value.Member(m.Name)
}

// lineUp numbers the slots that are in either of two sorted lists, in order. It
// returns the number of each slot of a and of b, and how many there are in all.
func lineUp(a, b []slot) (aTo, bTo []int, count int) {
	for ; len(a) > 0 || len(b) > 0; count++ {
		inA := len(b) == 0 || len(a) > 0 && a[0] <= b[0]
		inB := len(a) == 0 || len(b) > 0 && b[0] <= a[0]
		if inA {
			aTo, a = append(aTo, count), a[1:]
		}
		if inB {
			bTo, b = append(bTo, count), b[1:]
		}
	}
	return aTo, bTo, count
}
