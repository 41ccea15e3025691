package jsonparse

import (
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/parse"
)

// An object is a JSON object that is being read.
type object struct {
	parse.Object
	typed bool // it has had its resourceType
	empty bool // it has no members at all
	// suspectFields has the Bit of each field that the validator has to look at.
	suspectFields uint64
	// notes says how its members came, to find duplicates and pairs. It is nil until
	// the plain route has read one.
	notes *notes
}

// suspectField makes o suspect, and has the validator look at the field f.
func (o *object) suspectField(f *schema.Field) {
	o.Suspect = true
	o.suspectFields |= f.Bit
}

// element reads the object at the cursor into v, the current element, and reports
// whether v got any content. p is the program of its type.
func (r *reader) element(v schema.Value, p *program) bool {
	var o object
	r.Start(&o.Object, v, r.here())
	r.members(&o, p)
	if !r.NeedsClose(&o.Object) {
		return true // All was regular, so the shortcut past the validator applies.
	}
	if o.Suspect && v.IsEmpty() {
		r.Abandon(&o.Object) // Whatever emptied it has been reported.
		return false
	}
	r.Close(&o.Object)
	return true
}

// members reads the object at the cursor. Each member is offered to the fast loop,
// with the program p, and what that declines takes the plain route. If p is nil, or
// the shortcut past the validator is off (Thorough), all members take the plain route.
func (r *reader) members(o *object, p *program) {
	// Each object is a point at which the limits and the context can end the read.
	r.Poll(o.Pos)
	if r.TooDeep(o.Pos, 0) {
		o.Suspect = true
		return
	}
	r.pos = skipSpace(r.Data, r.pos+1)
	if byteAt(r.Data, r.pos) == '}' {
		r.pos++
		r.emptyObject(o)
		return
	}

	fast := p != nil && !r.Thorough
	for more := true; more; more = r.more('}') {
		if fast && r.regularMembers(o, p) {
			break
		}
		if name, at, ok := r.name(); ok {
			r.member(o, name, at)
		}
	}

	// What the fast loop has read from start to end needs no second look, nor does an
	// optional field that has not come.
	if fast {
		missing := o.Value.Type().Required &^ o.Seen
		o.Sound = ^(o.suspectFields | missing)
	}
	if r.Stopped() {
		o.Suspect = true
	}
	if o.notes != nil {
		r.endNotes(o)
	}
}

func (r *reader) emptyObject(o *object) {
	o.Suspect, o.empty = true, true
	r.Report(ObjectsCannotBeEmpty, o.Pos, "expected at least one member; leave an empty object out")
}
