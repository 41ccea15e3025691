package parse

import "github.com/fhirkeep/fhirkeep/internal/model/schema"

// A mark remembers the position of a member, or of one item of it, until its
// object is validated. The validator sees only structs, which have no positions.
type mark struct {
	// step has the index of the item in the struct.
	step schema.Step
	pos  Pos
	// item is its index in the input, which differs after an item that was skipped.
	item int
}

// markCost is the memory of a mark in its growing list, and in the index of a validation.
const markCost = 160

// Fallback is the index of a mark that counts only if the member has no other.
const Fallback = -2

// Mark makes the object suspect, and notes where a member (with schema.NoIndex)
// or one of its items stands. The first mark for a member or an item counts.
func (s *State) Mark(o *Object, name string, index int, pos Pos) {
	o.Suspect = true
	s.Poll(pos)
	if s.Validator == nil {
		return
	}
	m := mark{step: schema.Step{Name: name, Index: index}, pos: pos, item: index}
	if current := s.path[len(s.path)-1]; index >= 0 && current.Name == name {
		m.item = max(index, current.Index)
	}
	s.marks = append(s.marks, m)
	if len(s.marks) > s.budget.marks {
		s.budget.marks = len(s.marks)
		s.Charge(markCost)
	}
}

// A MarkRange is the marks that were made while one member was read.
type MarkRange struct{ Start, End int }

// MarkCount returns the bound of a MarkRange that starts or ends now.
func (s *State) MarkCount() int { return len(s.marks) }

// MoveMarks follows the items of a list that have moved in the struct: item i of
// the member is now item to[i].
func (s *State) MoveMarks(marks MarkRange, to []int) {
	for i := marks.Start; i < marks.End; i++ {
		if step := &s.marks[i].step; step.Index >= 0 && step.Index < len(to) {
			step.Index = to[step.Index]
		}
	}
}

// A markIndex finds the marks of one object.
type markIndex struct {
	marks  []mark
	byStep map[schema.Step]*mark // built on first use, if there are many
}

// fewMarks is the most marks that are searched one by one.
const fewMarks = 16

// find returns the first mark for a step, or nil.
func (x *markIndex) find(step schema.Step) *mark {
	if len(x.marks) <= fewMarks {
		for i := range x.marks {
			if x.marks[i].step == step {
				return &x.marks[i]
			}
		}
		return nil
	}
	if x.byStep == nil {
		x.byStep = make(map[schema.Step]*mark, len(x.marks))
		for i := len(x.marks) - 1; i >= 0; i-- { // Backwards, so that the first wins.
			x.byStep[x.marks[i].step] = &x.marks[i]
		}
	}
	return x.byStep[step]
}

// position returns the best known position of a member or one of its items, and
// the index that the item had in the input. Without a mark, the position is otherwise.
func (x *markIndex) position(name string, index *int, otherwise Pos) (Pos, *int) {
	if index != nil {
		if m := x.find(schema.Step{Name: name, Index: *index}); m != nil {
			return m.pos, &m.item
		}
	}
	for _, i := range [...]int{schema.NoIndex, Fallback, 0} {
		if m := x.find(schema.Step{Name: name, Index: i}); m != nil {
			return m.pos, index
		}
	}
	return otherwise, index
}
