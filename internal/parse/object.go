package parse

import (
	"cmp"
	"slices"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes/finding"
	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate"
)

// An Object is a resource, a complex element or the companion of a primitive
// whose members are being read.
//
// The standard validator finds nothing in an object that has all its required
// fields, and only valid values of the right shape in them. So it is called only
// for objects that are Suspect, or in which Seen lacks a required field.
type Object struct {
	Value schema.Value
	Pos   Pos
	// Seen has the Bit of each field that the input named.
	Seen uint64
	// Suspect must be set for anything irregular that the validator may object
	// to. [State.Mark] and [State.SetPrimitive] do so.
	Suspect bool

	marks, respelled int // where the object's own start
}

// A mark remembers the position of a member, or of one item of it.
type mark struct {
	step schema.Step
	pos  Pos
	// item is the index in the input, which is past that in step after a skipped item.
	item int
}

// Fallback is the index of a mark that counts only if the member has no other.
const Fallback = -2

// Open starts o, which is zero, as the object v, which is the current element.
func (s *State) Open(o *Object, v schema.Value, pos Pos) {
	o.Value, o.Pos, o.marks, o.respelled = v, pos, len(s.marks), len(s.respelled)
}

// Mark makes the object suspect, and notes where a member (with schema.NoIndex)
// or one of its items stands. The first mark for a place counts.
func (s *State) Mark(o *Object, name string, index int, pos Pos) {
	o.Suspect = true
	if s.Validator == nil {
		return
	}
	m := mark{schema.Step{Name: name, Index: index}, pos, index}
	if current := s.path[len(s.path)-1]; index >= 0 && current.Name == name {
		m.item = max(index, current.Index)
	}
	s.marks = append(s.marks, m)
}

// Respell notes that a member, or with an empty name the type of a resource,
// came in another letter case. Only the first time counts for each name. found
// must not alias the input.
func (s *State) Respell(o *Object, name, found, expected string) {
	o.Suspect = true
	if !slices.ContainsFunc(s.respelled[o.respelled:], func(r validate.Respelling) bool { return r.Member == name && r.Expected == expected }) {
		s.respelled = append(s.respelled, validate.Respelling{Member: name, Found: found, Expected: expected})
	}
}

// SetPrimitive gives v, which is at the given name and index in o and is the
// current element, its text. It offers invalid text to the Repair hook.
func (s *State) SetPrimitive(o *Object, name string, index int, v schema.Value, text string, literal rules.Literal, pos Pos) {
	t := v.Type()
	valid := t.Dynamic || (literal == rules.Untyped || literal == t.Literal) && t.Accepts(s.Dialect, text)
	if !valid && s.Repair != nil {
		if repaired, ok := s.Repair(t.Name, s.Path(), text); ok && t.Accepts(s.Dialect, repaired) {
			text, literal, valid = repaired, rules.Untyped, true
		}
	}
	v.SetText(text, literal)
	if !valid || s.Thorough || t.Rule == rules.XHTML && s.Narrative != validate.NarrativeOff {
		s.Mark(o, name, index, pos)
		s.Annotate(v, pos)
	}
}

// SetBare keeps and validates a primitive that stands for the current element, the
// resource or complex element v.
func (s *State) SetBare(v schema.Value, text string, literal rules.Literal, pos Pos) {
	v.SetBare(DynamicPrimitive(), text, literal)
	var o Object
	s.Open(&o, v, pos)
	s.validate(&o)
}

// Annotate records the position of an element, if that is asked for.
func (s *State) Annotate(v schema.Value, pos Pos) {
	if s.LineInfo {
		a := v.EnsureAnnex()
		a.Line, a.Column = s.Locator.Locate(pos)
		a.Item = s.path[len(s.path)-1].Index
	}
}

// Close ends an object and validates it.
func (s *State) Close(o *Object) {
	t := o.Value.Type()
	if o.Suspect || s.Thorough || t.Counted || o.Seen&t.Required != t.Required {
		s.validate(o)
	}
}

func (s *State) validate(o *Object) {
	s.Annotate(o.Value, o.Pos)
	if s.Validator != nil && !s.stopped {
		s.closing = closing{marks: s.marks[o.marks:], pos: o.Pos}
		s.context = s.template
		s.context.Unknown, s.context.Respelled = s.unknown > 0, s.respelled[o.respelled:]
		s.Validator.Validate(&s.context, o.Value.Interface().(fhir.Base))
		s.closing, s.context = closing{}, validate.Context{}
	}
	s.Abandon(o)
}

// Abandon ends an object without validating it.
func (s *State) Abandon(o *Object) {
	s.marks, s.respelled = s.marks[:o.marks], s.respelled[:o.respelled]
}

func (s *State) reportFinding(f validate.Finding) {
	issue := finding.New(f.Code, f.Message)
	issue.Severity, issue.Rule, issue.Value = cmp.Or(f.Severity, issue.Severity), f.Rule, f.Value
	if !s.wants(issue) {
		return
	}
	pos, index := s.closing.pos, f.Index // what is missing has no place of its own, even if it came as null
	if f.Code != validate.MandatoryElementMustBePresent {
		pos, index = s.closing.position(f.Member, f.Index)
	}
	s.raise(issue, s.path.Member(f.Member, index), pos)
}

// closing is the object that is being validated.
type closing struct {
	pos    Pos
	marks  []mark
	byStep map[schema.Step]*mark // built for the first finding
}

// position returns the best known position of a member or one of its items, and
// the index that the item had in the input.
func (c *closing) position(name string, index *int) (Pos, *int) {
	if c.byStep == nil {
		c.byStep = make(map[schema.Step]*mark, len(c.marks))
		for i := range c.marks {
			m := &c.marks[len(c.marks)-1-i]
			c.byStep[m.step] = m
		}
	}
	if index != nil {
		if m := c.byStep[schema.Step{Name: name, Index: *index}]; m != nil {
			return m.pos, &m.item
		}
	}
	for _, i := range [...]int{schema.NoIndex, Fallback, 0} {
		if m := c.byStep[schema.Step{Name: name, Index: i}]; m != nil {
			return m.pos, index
		}
	}
	return c.pos, index
}
