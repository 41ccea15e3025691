package xmlparse

import (
	"strings"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/parse"
	"github.com/fhirkeep/fhirkeep/internal/text/xmltoken"
)

// A slot is room for one more value under a name.
type slot struct {
	parse.Target
	member schema.Member
	index  int
}

func (s *slot) step() schema.Step { return schema.Step{Name: s.Name, Index: s.index} }

// add fills s with an empty value of its type or, if it has none, of a dynamic type.
func (r *reader) add(s *slot, dynamic func() *schema.Type) schema.Value {
	return r.AddTo(s.member, &s.Target, dynamic)
}

// irregular reads any child of o.
func (r *reader) irregular(o *object) {
	if r.holdsResource(o) {
		r.unwrappedResource(o)
		return
	}
	s := r.openSlot(o, r.localName(), r.here())
	defer r.closeSlot(o, &s)
	if s.Field != nil && s.Field.Attr && !o.holdsResources { // in an unknown resource, id is an element
		r.Report(ElementShouldHaveBeenAnAttribute, r.here(), "expected "+s.Name+" as an attribute, found an element")
	}
	r.checkOrder(o, &s)

	switch {
	case s.Field == nil && r.space() == xmltoken.XHTMLSpace && !r.hasValue():
		r.narrative(o, &s, schema.TypeFor[fhir.XHTML]())
	case s.Name == "div" && s.Suffix == "" && s.Type != nil && s.Type.Rule == rules.XHTML:
		r.checkXHTMLNamespace()
		r.narrative(o, &s, s.Type)
	default:
		r.checkNamespace(o.space)
		r.value(o, &s)
	}
}

// value reads the current element into s.
func (r *reader) value(o *object, s *slot) {
	switch {
	case s.IsResource():
		r.container(o, s)
	case s.Type != nil && s.Type.Kind == schema.Primitive, s.Type == nil && r.hasValue():
		r.primitive(o, s.step(), r.add(s, parse.DynamicPrimitive))
	case s.Type == nil:
		r.dynamicElement(s)
	default:
		r.complex(r.Add(s.member, s.Type))
	}
}

// narrative keeps the current element as text.
func (r *reader) narrative(o *object, s *slot, t *schema.Type) {
	at := r.here()
	if text := r.markup(); text != nil {
		r.setText(o, s.step(), r.Add(s.member, t), r.keep(text), at)
	}
}

// openSlot makes room in o for a value that the input calls name, reports what is
// wrong with that name, and makes the value the current element.
func (r *reader) openSlot(o *object, name string, at parse.Pos) slot {
	s := slot{Target: r.resolve(o, name)}
	s.member = r.makeRoom(o.Value, &s.Target)
	s.index = s.member.Step(s.member.Len()).Index
	r.Push(s.Name, s.index)
	if s.IsResource() && s.Field.List {
		r.SetIndex(s.index + o.emptyContainers)
	}

	f := s.Field
	if f == nil {
		r.EnterUnknown()
	} else {
		o.Seen |= f.Bit
	}

	// Mark each place of which the validator may speak when o closes.
	if r.Thorough || f == nil || f.Choice || s.Respelled || s.member.Entry != nil {
		r.Mark(&o.Object, s.Name, markIndex(s.index), at)
	}
	if s.Respelled {
		r.Mark(&o.Object, s.Name, schema.NoIndex, at)
		r.Respell(&o.Object, s.Name, strings.Clone(name), s.Name+s.Suffix)
	}
	if s.LacksSuffix() {
		r.ReportNoSuffix(ChoiceElementMustHaveSuffix, at, f)
	} else if f != nil && s.Suffix != "" && s.Type == nil {
		r.Mark(&o.Object, s.Name+s.Suffix, schema.NoIndex, at) // it may yet prove an unknown member
	}
	if f != nil && s.member.Entry != nil {
		r.Mark(&o.Object, s.Name, schema.NoIndex, at) // where one value became too many
	}
	return s
}

// markIndex returns the index under which a value is marked. A single value counts
// as item 0, which it becomes if its name comes again.
func markIndex(index int) int { return max(index, 0) }

// closeSlot undoes openSlot, once the value has been read.
func (r *reader) closeSlot(o *object, s *slot) {
	if e := s.member.Entry; e != nil && len(e.Values) == 0 { // the input broke off
		o.Value.Delete(e.Name)
	}
	if s.Field == nil {
		r.LeaveUnknown()
	}
	r.Pop()
}

// resolve returns what name means in o. A variant of unknown type that comes a
// second time is a list, and so an unknown member.
func (r *reader) resolve(o *object, name string) parse.Target {
	target := r.Resolve(&o.Object, name, false)
	if f := target.Field; f != nil && target.Type == nil && target.Suffix != "" && o.Value.Has(f) {
		r.Resolve(&o.Object, f.Name, false) // another value of the choice sends the first to overflow
		o.previous, o.previousUnknown = nil, o.Value.Annex().Find(name)
		return parse.Target{Name: strings.Clone(name)}
	}
	return target
}

// makeRoom returns the member of v to which one more value for target can be
// added. XML shows a list only by repeating a name, so whatever comes twice is one.
func (r *reader) makeRoom(v schema.Value, target *parse.Target) schema.Member {
	f, e := target.Field, v.Annex().Find(target.Name)
	switch {
	case f != nil && (f.List || e == nil && !v.Has(f)):
		return v.Field(f)
	case f != nil:
		if e == nil {
			r.Charge(schema.EntryCost)
		}
		e = v.Spill(f)
	case e != nil:
		e.List = true
	default:
		e = &schema.Entry{Name: target.Name, List: target.Name == "modifierExtension"}
		v.Store(e)
	}
	return e.Member()
}

// checkOrder reports a child that comes too late, once for each run of its name.
// What is not known has no place in the order.
func (r *reader) checkOrder(o *object, s *slot) {
	f := s.Field
	switch {
	case f == nil:
		e := s.member.Entry
		begun := len(e.Values) > 0 && e.Values[0].Shape()&schema.AsAttribute == 0
		if begun && e != o.previousUnknown {
			r.reportLaterRun()
		}
		o.previous, o.previousUnknown = nil, e
	case f.Attr: // it should not be an element at all
	case s.Type == nil && s.Suffix != "": // it may yet prove an unknown member
		o.previous, o.previousUnknown = nil, nil
	default:
		r.checkTurn(o, f, s.index)
	}
}

// checkTurn is checkOrder for the value of the field f that has the given index.
func (r *reader) checkTurn(o *object, f *schema.Field, index int) {
	if f == o.previous {
		return
	}
	if o.furthest != nil && f.Index < o.furthest.Index {
		r.Report(ElementOutOfOrder, r.here(), "expected "+f.Name+" before "+o.furthest.Name)
	} else {
		o.furthest = f
	}
	if f.List && index > 0 && f.Bit&o.fromAttributes == 0 {
		r.reportLaterRun()
	}
	o.previous, o.previousUnknown = f, nil
}

func (r *reader) reportLaterRun() {
	r.Report(ElementNotInSequence, r.here(), "expected the repeats of an element to follow each other directly")
}

// space returns the namespace of the current element, cut to a length that makes
// it cheap to compare and to report.
func (r *reader) space() string {
	const most = 256
	space := r.tokens.Name().Space
	return space[:min(len(space), most)]
}

// checkNamespace reports an element outside FHIR's namespace, unless it shares the
// fault with its parent: one missing declaration is one issue.
func (r *reader) checkNamespace(parentSpace string) {
	switch space := r.space(); space {
	case xmltoken.FHIRSpace, parentSpace:
	case "":
		r.Report(EmptyElementNamespace, r.here(), `the element has no namespace; expected xmlns="`+xmltoken.FHIRSpace+`"`)
	default:
		r.ReportValue(IncorrectElementNamespace, r.here(), "expected the namespace "+xmltoken.FHIRSpace, space)
	}
}

func (r *reader) checkXHTMLNamespace() {
	if space := r.space(); space != xmltoken.XHTMLSpace {
		r.ReportValue(IncorrectXHTMLNamespace, r.here(), `expected the div of a narrative to have xmlns="`+xmltoken.XHTMLSpace+`"`, space)
	}
}
