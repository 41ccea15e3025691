// Package parse holds what reading JSON and reading XML have in common: the
// settings, the path of the current element, the issues and their filter, the
// limits, the meaning of names, and the calls of the validator.
//
// A parser takes a [State], and calls [State.Open] and [State.Close] around the
// members of each object and [State.Push] and [State.Pop] around each complex
// value. Paths, positions and messages are built only when an issue is raised.
package parse

import (
	"sync"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/modes"
	"github.com/fhirkeep/fhirkeep/validate"
)

// The default limits.
const (
	DefaultMaxDepth  = 512
	DefaultMaxSize   = 1 << 30
	DefaultMaxIssues = 10_000
)

// DeepestLimit is the highest MaxDepth. JSON takes up to two brackets for each
// level, and what we write must stay within the 10,000 that other parsers read.
const DeepestLimit = 4000

// Config is the settings of a read, as package deserialize documents them.
type Config struct {
	Model  *schema.Model
	Filter modes.Filter
	// Validator is nil if validation is off.
	Validator validate.Validator
	Narrative validate.Narrative

	LineInfo       bool
	ResourceIssues bool
	DisallowXsi    bool

	Repair    func(typeName, path, text string) (repaired string, ok bool)
	OnIgnored func(fhir.Issue)

	MaxDepth, MaxSize, MaxIssues int
}

// DefaultConfig returns the settings that validate, ignore nothing, and have the
// default limits.
func DefaultConfig(model *fhir.Model) Config {
	return Config{
		Model:     (*schema.Model)(model),
		Validator: validate.Tags{},
		MaxDepth:  DefaultMaxDepth,
		MaxSize:   DefaultMaxSize,
		MaxIssues: DefaultMaxIssues,
	}
}

// A Pos is a place in the input. Only the parser's Locator knows what it means.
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
	// Dialect is Model.Rules().
	Dialect rules.Dialect
	// Thorough is set if every value must be marked and every object validated:
	// no value may take a parser's shortcut past [State.SetPrimitive].
	Thorough bool

	store
	path    schema.Path
	stopped bool
	scopes  []scope
	unknown int // how many unknown members enclose the current element
	nested  int // how many levels that the path does not show enclose it

	marks     []mark
	respelled []validate.Respelling
	closing   closing
	// context is what a validator gets: a fresh copy of template for each call,
	// since a State serves other Deserializers later.
	context, template validate.Context
}

var states = sync.Pool{New: func() any {
	s := new(State)
	s.template.Path = s.Path
	s.template.Report = s.reportFinding
	return s
}}

// NewState returns the state for a read. [State.Release] gives it back.
func NewState(config *Config) *State {
	s := states.Get().(*State)
	_, standard := config.Validator.(validate.Tags)
	s.Config, s.Dialect = config, config.Model.Rules()
	s.Thorough = config.LineInfo || config.Validator != nil && !standard
	s.template.Model, s.template.Narrative = (*fhir.Model)(config.Model), config.Narrative
	s.scopes = append(s.scopes, scope{})
	return s
}

// maxPooledMarks keeps a State that one odd input has bloated out of the pool.
const maxPooledMarks = 1024

// Release ends the use of s.
func (s *State) Release() {
	if cap(s.marks) > maxPooledMarks {
		return
	}
	clear(s.scopes)
	s.path, s.scopes, s.marks, s.respelled = s.path[:0], s.scopes[:0], s.marks[:0], nil
	s.Config, s.Locator, s.stopped, s.unknown, s.nested = nil, nil, false, 0, 0
	states.Put(s)
}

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

// Path returns the FHIRPath of the current element.
func (s *State) Path() string { return s.path.String() }

// EnterUnknown and LeaveUnknown go around the values of an unknown member.
func (s *State) EnterUnknown() { s.unknown++ }

// LeaveUnknown undoes the last EnterUnknown.
func (s *State) LeaveUnknown() { s.unknown-- }

// Nest and Unnest go around a level that the path does not show, such as an array
// in an array, so that it counts toward the depth of all that is in it.
func (s *State) Nest() { s.nested++ }

// Unnest undoes the last Nest.
func (s *State) Unnest() { s.nested-- }
