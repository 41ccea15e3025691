package jsonread

import (
	"github.com/fhirkeep/fhirkeep/internal/parse"
	"github.com/fhirkeep/fhirkeep/internal/rules"
	"github.com/fhirkeep/fhirkeep/internal/schema"
	"github.com/fhirkeep/fhirkeep/jsonparse"
)

// An object is a JSON object that is being read, and the names that it has had.
type object struct {
	*parse.Object
	typed bool // it has had its resourceType
	// Of the fields in Seen, companions has those that came as _x, and
	// onlyCompanions those that have not come as x.
	companions, onlyCompanions uint64
	// others has the names that have no bit, companions with their underscore.
	others map[string]bool
}

// element reads the object at the cursor into v, the current element, and
// reports whether v got any content.
func (r *reader) element(v schema.Value) bool {
	o := r.Open(v, r.here())
	if r.members(&o); o.Suspect && v.IsEmpty() {
		r.Abandon(&o) // whatever emptied it has been reported
		return false
	}
	r.Close(&o)
	return true
}

// members reads the members of the object at the cursor, and reports whether it
// has none.
func (r *reader) members(opened *parse.Object) (empty bool) {
	o := object{Object: opened}
	if r.TooDeep(o.Pos, 0) {
		o.Suspect = true
		return false
	}
	if r.open('}') {
		o.Suspect = true
		r.Report(jsonparse.ObjectsCannotBeEmpty, o.Pos, "expected at least one member; leave an empty object out")
		return true
	}

	t := o.Value.Type()
	for {
		name, at, ok := r.name()
		if !ok {
			break
		}
		f := t.Field(name)
		switch {
		case f != nil && !f.Choice && r.regular(&o, f, f.Type):
		case t.Kind == schema.Resource && name == typeKey:
			r.typeMember(&o, at)
		default:
			if f, variant := r.Variant(t, name); f == nil || !r.Model.Allows(f, variant) || !r.regular(&o, f, variant) {
				r.irregular(&o, name, at)
			}
		}
		if r.Stopped() || !r.more('}') {
			break
		}
	}
	o.Suspect = o.Suspect || r.Stopped()
	return false
}

// regular reads the value at the cursor, of type t, straight into the field f.
// It declines if the field has been named before or the value has not its shape.
func (r *reader) regular(o *object, f *schema.Field, t *schema.Type) bool {
	c := r.peek()
	if f.Bit&^o.Seen == 0 || f.List != (c == '[') {
		return false
	}
	o.Seen |= f.Bit
	m := o.Value.Field(f)
	if c == '"' && t != nil && t.Literal == rules.StringLiteral && t.Rule != rules.XHTML && !r.Thorough {
		r.plainString(o, m, t)
		return true
	}
	r.Push(f.Name, schema.NoIndex)
	r.value(&values{o: o.Object, Member: m, Target: parse.Target{Name: f.Name, Field: f, Type: t}})
	r.Pop()
	return true
}

// plainString is the shortcut for most of all data: one valid string for a field.
func (r *reader) plainString(o *object, m schema.Member, t *schema.Type) {
	at := r.here()
	text, ok := r.text()
	if !ok {
		return
	}
	v := m.Add(t)
	if t.Accepts(r.Dialect, text) {
		v.SetPlainText(text)
		return
	}
	r.Push(m.Field.Name, schema.NoIndex)
	r.SetPrimitive(o.Object, m.Field.Name, schema.NoIndex, v, text, rules.StringLiteral, at)
	r.Pop()
}
