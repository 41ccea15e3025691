package jsonread

import (
	"github.com/fhirkeep/fhirkeep/internal/parse"
	"github.com/fhirkeep/fhirkeep/internal/rules"
	"github.com/fhirkeep/fhirkeep/internal/schema"
	"github.com/fhirkeep/fhirkeep/jsonparse"
)

// An object is a JSON object that is being read, and the names that it has had.
type object struct {
	parse.Object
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
	o := object{Object: r.Open(v, r.here())}
	if r.members(&o); o.Suspect && v.IsEmpty() {
		r.Abandon(&o.Object) // whatever emptied it has been reported
		return false
	}
	r.Close(&o.Object)
	return true
}

// members reads the members of the object at the cursor, and reports whether it
// has none.
func (r *reader) members(o *object) (empty bool) {
	if r.TooDeep(o.Pos, 0) {
		o.Suspect = true
		return false
	}
	if r.open('}') {
		r.emptyObject(o)
		return true
	}
	for more := true; more; more = !r.Stopped() && r.more('}') {
		if name, at, ok := r.name(); ok {
			r.member(o, name, at)
		}
	}
	o.Suspect = o.Suspect || r.Stopped()
	return false
}

func (r *reader) emptyObject(o *object) {
	o.Suspect = true
	r.Report(jsonparse.ObjectsCannotBeEmpty, o.Pos, "expected at least one member; leave an empty object out")
}

// member reads the value at the cursor, whose name stands at the given position.
// If the name is new and exact, and the value has the shape of its field, it goes
// straight there.
func (r *reader) member(o *object, name string, at parse.Pos) {
	owner := o.Value.Type()
	f := owner.Field(name)
	var t *schema.Type
	switch {
	case f != nil:
		t = f.Type
	case owner.Kind == schema.Resource && name == typeKey:
		r.typeMember(o, at)
		return
	default:
		f, t = r.Variant(owner, name)
	}
	c := r.peek()
	if f == nil || f.Bit&^o.Seen == 0 || f.List != (c == '[') || f.Choice && (t == nil || !r.Model.Allows(f, t)) {
		r.irregular(o, name, at)
		return
	}

	o.Seen |= f.Bit
	m := o.Value.Field(f)
	if c == '"' && t != nil && t.Literal == rules.StringLiteral && t.Rule != rules.XHTML && !r.Thorough {
		r.plainString(o, m, t)
		return
	}
	r.Push(f.Name, schema.NoIndex)
	r.value(&o.Object, &values{Member: m, Target: parse.Target{Name: f.Name, Field: f, Type: t}})
	r.Pop()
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
	r.SetPrimitive(&o.Object, m.Field.Name, schema.NoIndex, v, text, rules.StringLiteral, at)
	r.Pop()
}
