// Package parse holds what reading JSON and reading XML have in common: the
// settings, the path of the current element, the issues and their filter, the
// limits, the meaning of names, and the calls of the validator.
//
// A parser takes a [State]. It calls [State.Push] and [State.Pop] around each
// value, and [State.Open] and [State.Close] around the members of each object. It
// gets the memory for elements and text from the State too, which charges it to
// the budget. Paths, positions and messages are built only for an issue that
// somebody will see.
package parse

import (
	"context"
	"sync"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes/finding"
	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate"
)

// A Pos is a position in the input. Only the parser's Locator knows what it means.
type Pos int64

// A Locator turns a Pos into a line and a column, both counted from 1.
type Locator interface {
	Locate(Pos) (line, column int)
}

// A State is one read in progress.
type State struct {
	*Config
	// Locator must be set before anything is reported.
	Locator Locator
	// Progress is set by a parser that streams without knowing the size of what it
	// reads. It returns the bytes read so far, with which the budget then grows.
	Progress func() int64
	// Dialect is Model.Rules().
	Dialect rules.Dialect
	// Thorough is set if the shortcut past the validator is off: every value must
	// go through [State.SetPrimitive] and be marked, and every object is validated.
	Thorough bool

	// The Allocator makes the elements and the text of the result, and counts them.
	schema.Allocator
	budget budget
	ctx    context.Context // nil if nothing can cancel the read
	// cancelled is the error of ctx, if that has halted the read.
	cancelled error
	stopped   bool

	path      schema.Path
	resources []openResource // those that enclose the current element, the outermost first
	unknown   int            // how many unknown members enclose the current element
	nested    int            // how many levels enclose it that the path does not show

	scopes              []scope
	pathText, placeText pathText
	gaps                gaps

	// alwaysClose is set if Close has work to do for every object.
	alwaysClose bool
	marks       []mark
	respelled   []validate.Respelling
	validation  validation
	callbacks   callbacks
}

// callbacks has the methods that a validator calls. They are bound once, since
// binding a method allocates.
type callbacks struct {
	path                 func() string
	report, reportWanted func(validate.Finding)
}

var states = sync.Pool{New: func() any {
	s := new(State)
	s.callbacks = callbacks{path: s.Path, report: s.reportFinding, reportWanted: s.raiseFinding}
	s.validation.element.Wanted = func(code fhir.IssueCode, rule, member string) bool {
		return s.wantsFinding(code, "", rule, member)
	}
	return s
}}

// NewState returns the state for a read. [State.Release] gives it back.
func NewState(config *Config) *State {
	s := states.Get().(*State)
	_, standard := config.Validator.(validate.Tags)
	s.Config, s.Dialect = config, config.Model.Rules()
	s.Thorough = config.LineInfo || config.Validator != nil && !standard || shortcutOff.Load()
	s.alwaysClose = s.Thorough || config.KnownModifier != nil
	s.scopes = append(s.scopes, scope{})
	return s
}

// Fork returns a state in which another goroutine can read parts of the same
// stream, at the current element. It shares nothing that changes with s.
func (s *State) Fork() *State {
	fork := NewState(s.Config)
	fork.ctx, fork.unknown, fork.nested = s.ctx, s.unknown, s.nested
	fork.path = append(fork.path, s.path...)
	fork.resources = append(fork.resources, s.resources...)
	return fork
}

// maxPooledMarks keeps a State that one odd input has bloated out of the pool.
const maxPooledMarks = 1024

// Release ends the use of s.
func (s *State) Release() {
	if cap(s.marks) > maxPooledMarks {
		return
	}
	clear(s.scopes)
	s.path, s.resources, s.scopes, s.marks = s.path[:0], s.resources[:0], s.scopes[:0], s.marks[:0]
	s.Config, s.Locator, s.Progress, s.respelled = nil, nil, nil, nil
	s.ctx, s.cancelled, s.stopped, s.unknown, s.nested = nil, nil, false, 0, 0
	s.budget, s.gaps = budget{}, gaps{}
	s.pathText.reset()
	s.placeText.reset()
	s.Reset()
	states.Put(s)
}

// Watch makes the read halt soon after ctx has ended. A halted read raises no
// issue, so the caller must then ask [State.Cancelled] before it uses the result.
func (s *State) Watch(ctx context.Context) { s.ctx = ctx }

// Cancelled returns the error of the watched context, if that has halted the read.
func (s *State) Cancelled() error { return s.cancelled }

// Stop raises a READ issue after which the input cannot be read on. Only the
// first call counts. Objects that are still open are not validated.
func (s *State) Stop(code fhir.IssueCode, pos Pos, message string) {
	if s.stopped {
		return
	}
	s.stopped = true
	issue := finding.New(code, message)
	s.locate(&issue, s.path, pos, listed)
	s.scope().addLast(issue)
}

// Halt is Stop for a reason that is no fault of the data, so it raises no issue.
func (s *State) Halt() { s.stopped = true }

// Resume undoes a Stop within a part whose results have been thrown away.
func (s *State) Resume() { s.stopped = s.cancelled != nil }

// HasHooks reports whether the read calls any code of the user's.
func (s *State) HasHooks() bool {
	_, standard := s.Validator.(validate.Tags)
	return s.Validator != nil && !standard || s.Repair != nil || s.OnIgnored != nil || s.Tolerate != nil || s.KnownModifier != nil
}

// Stopped reports whether Stop or Halt was called.
func (s *State) Stopped() bool { return s.stopped }

// Push makes a value of the current element the current element. The first
// call names the root.
func (s *State) Push(name string, index int) {
	s.path = append(s.path, schema.Step{Name: name, Index: index})
}

// SetIndex changes the index of the last Push.
func (s *State) SetIndex(index int) { s.path[len(s.path)-1].Index = index }

// Pop undoes the last Push.
func (s *State) Pop() { s.path = s.path[:len(s.path)-1] }

// Depth returns the number of steps in the current path.
func (s *State) Depth() int { return len(s.path) }

// Path returns the FHIRPath of the current element, for a hook or a validator.
func (s *State) Path() string { return s.pathOf(s.path, passedOn) }

// EnterUnknown and LeaveUnknown go around the values of an unknown member.
// EnterUnknown also charges the member's entry in overflow.
func (s *State) EnterUnknown() {
	s.unknown++
	s.Charge(schema.EntryCost)
}

// LeaveUnknown undoes the last EnterUnknown.
func (s *State) LeaveUnknown() { s.unknown-- }

// Nest and Unnest go around a level that the path does not show, such as an array
// in an array, so that it counts toward the depth of all that is in it.
func (s *State) Nest() { s.nested++ }

// Unnest undoes the last Nest.
func (s *State) Unnest() { s.nested-- }
