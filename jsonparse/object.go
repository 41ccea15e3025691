package jsonparse

import (
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/parse"
)

// An object is a JSON object that is being read, and the names that it has had.
type object struct {
	parse.Object
	typed bool // it has had its resourceType
	bare  bool // it has no members at all
	// Of the fields in Seen, companions has those that came as _x, and
	// onlyCompanions those that have not come as x.
	companions, onlyCompanions uint64
	// others has the names that have no bit, companions with their underscore.
	others map[string]bool
}

// element reads the object at the cursor into v, the current element, and
// reports whether v got any content.
func (r *reader) element(v schema.Value) bool {
	var o object
	r.Open(&o.Object, v, r.here())
	if r.members(&o); o.Suspect && v.IsEmpty() {
		r.Abandon(&o.Object) // whatever emptied it has been reported
		return false
	}
	r.Close(&o.Object)
	return true
}

// members reads the members of the object at the cursor.
func (r *reader) members(o *object) {
	if r.TooDeep(o.Pos, 0) {
		o.Suspect = true
		return
	}
	if r.open('}') {
		r.emptyObject(o)
		return
	}
	for t := o.Value.Type(); ; {
		if f := t.FieldAt(r.Data, r.pos); f != nil {
			at := r.here()
			r.pos += len(f.JSONKey)
			if read := f.Text && r.plainString(o, f) || r.regular(o, f, f.Type); !read {
				r.irregular(o, f.Name, at)
			}
		} else if name, at, ok := r.name(); ok {
			r.member(o, name, at)
		}
		if r.Stopped() {
			break
		}
		if r.pass(',') { // what more does, without a call for each member
			if r.atSpace() {
				r.skipIndent()
			}
		} else if !r.more('}') {
			break
		}
	}
	o.Suspect = o.Suspect || r.Stopped()
}

func (r *reader) emptyObject(o *object) {
	o.Suspect, o.bare = true, true
	r.Report(ObjectsCannotBeEmpty, o.Pos, "expected at least one member; leave an empty object out")
}

// member reads the value at the cursor, whose name stands at the given position.
func (r *reader) member(o *object, name string, at parse.Pos) {
	owner := o.Value.Type()
	if owner.Kind == schema.Resource && name == typeKey {
		r.typeMember(o, at)
		return
	}
	if f := owner.Field(name); f != nil {
		if !f.Choice && r.regular(o, f, f.Type) {
			return
		}
	} else if f, t := r.Variant(owner, name); f != nil && r.Model.Allows(f, t) && r.regular(o, f, t) {
		return
	}
	r.irregular(o, name, at)
}

// plainString is the shortcut for most of all data: a valid string without
// escapes, for a field f that has Text set and has not been named before.
func (r *reader) plainString(o *object, f *schema.Field) bool {
	if r.peek() != '"' || f.Bit&^o.Seen == 0 || r.Thorough {
		return false
	}
	start := r.pos + 1
	end := plainEnd(r.Data, start)
	if end >= len(r.Data) || r.Data[end] != '"' {
		return false
	}
	text := r.Data[start:end]
	if !f.Type.Accepts(r.Dialect, text) {
		return false
	}
	o.Value.SetFieldText(f, r.Keep(text))
	o.Seen |= f.Bit
	r.pos = end + 1
	return true
}

// regular reads the value at the cursor, of type t, straight into the field f.
// It declines if the field has been named before or the value has not its shape.
func (r *reader) regular(o *object, f *schema.Field, t *schema.Type) bool {
	c := r.peek()
	if f.Bit&^o.Seen == 0 || f.List != (c == '[') {
		return false
	}
	o.Seen |= f.Bit
	r.Push(f.Name, schema.NoIndex)
	if c != '{' || t == nil || t.Kind != schema.Complex || r.Thorough {
		var vs values
		vs.Name, vs.Field, vs.Type, vs.Member = f.Name, f, t, o.Value.Field(f)
		r.value(&o.Object, &vs)
	} else if !r.element(r.Add(o.Value.Field(f), t)) {
		o.Value.Field(f).RemoveLast()
		o.Suspect = true
	}
	r.Pop()
	return true
}
