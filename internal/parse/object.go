package parse

import (
	"slices"
	"strings"
	"sync/atomic"

	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate"
)

// An Object is a resource, a complex element or the companion of a primitive
// whose members are being read.
//
// The standard validator finds nothing in an object that has all its required
// fields, and only valid values of the right shape in them. So it is called only
// for objects that are Suspect, or in which Seen lacks a required field. This is
// the shortcut past the validator.
type Object struct {
	Value schema.Value
	Pos   Pos
	// Seen has the Bit of each field that the input named.
	Seen uint64
	// Suspect must be set for anything irregular that the validator may object
	// to. [State.Mark] and [State.SetPrimitive] do so.
	Suspect bool
	// Sound may have the Bit of fields that are optional and absent, or in which the parser
	// has found nothing but valid values of the right shape. The standard validator skips them.
	Sound uint64

	// The indexes in State.marks and State.respelled at which this object's own start.
	firstMark, firstRespelling int
}

// Has reports whether the input has named the field f. A field without a bit
// always counts as named, which keeps it off the parsers' fast routes.
func (o *Object) Has(f *schema.Field) bool { return f.Bit&^o.Seen == 0 }

// shortcutOff is set by tests alone.
var shortcutOff atomic.Bool

// SetShortcut lets tests switch the shortcut past the validator off, for all the
// reads that start afterwards, and on again. No result may depend on it.
func SetShortcut(on bool) { shortcutOff.Store(!on) }

// Shortcut reports whether the shortcut past the validator is on.
func Shortcut() bool { return !shortcutOff.Load() }

// Open starts o, which is zero, as the object v, which is the current element.
func (s *State) Open(o *Object, v schema.Value, pos Pos) {
	s.Start(o, v, pos)
	s.Poll(pos)
}

// Start is Open for the hottest callers, who must also call Poll. It is inlined. It sets
// the fields one by one, since copying an Object that was just built stalls the processor.
func (s *State) Start(o *Object, v schema.Value, pos Pos) {
	o.Value, o.Pos = v, pos
	o.firstMark, o.firstRespelling = len(s.marks), len(s.respelled)
}

// Close ends an object and validates it.
func (s *State) Close(o *Object) {
	if s.NeedsClose(o) {
		s.inspect(o)
	}
}

// NeedsClose reports whether Close has anything to do. It is inlined, and Close is not.
func (s *State) NeedsClose(o *Object) bool {
	return o.Suspect || s.alwaysClose || !o.Value.Type().Complete(o.Seen)
}

// inspect is the part of Close that most objects skip.
func (s *State) inspect(o *Object) {
	s.Annotate(o.Value, o.Pos)
	s.ChargeAnnex(o.Value)
	s.checkModifier(o.Value, o.Pos)
	mayBeInvalid := o.Suspect || s.Thorough || !o.Value.Type().Complete(o.Seen)
	if mayBeInvalid && s.Validator != nil && !s.stopped {
		s.validate(o)
	}
	s.Abandon(o)
}

// Abandon ends an object without validating it.
func (s *State) Abandon(o *Object) {
	s.marks, s.respelled = s.marks[:o.firstMark], s.respelled[:o.firstRespelling]
}

// Respell notes that a member, or with an empty name the type of a resource,
// came in another letter case. Only the first time counts for each name. found
// must not alias the input.
func (s *State) Respell(o *Object, name, found, expected string) {
	o.Suspect = true
	noted := slices.ContainsFunc(s.respelled[o.firstRespelling:], func(r validate.Respelling) bool {
		return r.Member == name && r.Expected == expected
	})
	if !noted {
		s.respelled = append(s.respelled, validate.Respelling{Member: name, Found: found, Expected: expected})
	}
}

// SetPrimitive gives v, which is at the given name and index in o and is the
// current element, its text. It offers invalid text to the Repair hook.
func (s *State) SetPrimitive(o *Object, name string, index int, v schema.Value, text string, literal rules.Literal, pos Pos) {
	t := v.Type()
	rightLiteral := literal == rules.Untyped || literal == t.Literal
	valid := t.Dynamic || rightLiteral && t.Accepts(s.Dialect, text)
	if !valid && s.Repair != nil {
		repaired, ok := s.Repair(t.Name, s.Path(), text)
		if ok && t.Accepts(s.Dialect, repaired) {
			text, literal, valid = repaired, rules.Untyped, true
		}
	}
	v.SetText(text, literal)

	checksNarrative := t.Rule == rules.XHTML && s.Narrative != validate.NarrativeOff
	if !valid || s.Thorough || checksNarrative {
		s.Mark(o, name, index, pos)
		s.Annotate(v, pos)
	}
	s.ChargeAnnex(v)
	if t.Dynamic {
		s.checkModifier(v, pos)
	}
	s.Poll(pos)
}

// SetBare keeps and validates a primitive that stands for the current element, the
// resource or complex element v.
func (s *State) SetBare(v schema.Value, text string, literal rules.Literal, pos Pos) {
	value := s.New(DynamicPrimitive())
	value.SetText(text, literal)
	s.ChargeAnnex(value)
	s.Charge(schema.EntryCost)
	v.SetBare(value)

	var o Object
	s.Open(&o, v, pos)
	o.Suspect = true
	s.Close(&o)
}

// Annotate records the position of an element, if that is asked for.
func (s *State) Annotate(v schema.Value, pos Pos) {
	if s.LineInfo {
		a := v.EnsureAnnex()
		a.Line, a.Column = s.Locator.Locate(pos)
		a.Item = s.path[len(s.path)-1].Index
	}
}

// checkModifier raises READ107 if v, the current element, is a modifier extension
// that the KnownModifier hook does not know. It goes by the name alone, in any
// letter case, so that it also finds those in elements of unknown type.
func (s *State) checkModifier(v schema.Value, pos Pos) {
	if s.KnownModifier == nil || s.stopped || len(s.path) < 2 {
		return
	}
	if !strings.EqualFold(s.path[len(s.path)-1].Name, "modifierExtension") {
		return
	}
	// Nobody can know an extension that has no url, or several.
	url := ""
	if urls := v.Member("url"); urls.Len() == 1 && !urls.At(0).IsZero() {
		url = urls.At(0).Text()
	}
	if url == "" || !s.KnownModifier(url) {
		s.ReportValue(codes.UnknownModifier, pos, "the modifier extension is not one of those that the program knows, and it may change the meaning of the data", url)
	}
}
