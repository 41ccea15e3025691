package jsonparse

import (
	"strings"

	"github.com/goccy/go-json/jsontext"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/parse"
)

const typeKey = "resourceType"

// resource reads the object at the cursor as a resource. want is the type that
// the caller asked for, or nil. Unless it is the root, the resource is the
// current element already. Only the root is returned if it holds nothing.
func (r *reader) resource(want *schema.Type, root bool) schema.Value {
	start := r.here()
	name, typeAt, named := r.typeName()
	t, respelled := want, false
	if named {
		t, respelled = r.ResourceType(name, want)
	} else if want == nil || typeAt >= 0 {
		t = r.Model.Dynamic()
	}
	if root && r.RefuseNonFHIR && (!named || t.Dynamic) {
		r.skip(1) // A fault in the grammar is the better explanation.
		r.RefuseRoot(start)
		return schema.Value{}
	}
	v := r.NewResource(t)
	if t.Dynamic {
		v.SetTypeName(strings.Clone(name))
	}

	if root {
		r.Push(schema.RootName(t, v.TypeName()), schema.NoIndex)
		defer r.Pop()
	}
	r.EnterResource(v, start)
	var o object
	r.Open(&o.Object, v, start)
	o.Suspect = t.Dynamic
	if respelled {
		r.Respell(&o.Object, "", strings.Clone(name), v.TypeName())
	}
	if r.members(&o); root || !o.bare {
		r.checkTyped(&o)
	}
	if named || !r.Stopped() {
		r.ReportUnexpected(v, want, r.at(max(typeAt, 0)))
	}
	r.Close(&o.Object)
	r.EndResource(v)
	if !root && t.Dynamic && v.IsBlank() {
		return schema.Value{}
	}
	return v
}

// checkTyped reports a resource that has ended without a resourceType.
func (r *reader) checkTyped(o *object) {
	if !o.typed && !r.Stopped() {
		r.Report(NoResourceTypeProperty, o.Pos, "expected a member resourceType that names the type of the resource")
	}
}

// typeName finds the resourceType of the object at the cursor, without moving.
// It returns the offset of its value, or -1, and the name if that is a string.
// The name may alias the input.
func (r *reader) typeName() (name string, at int, ok bool) {
	start := r.pos
	defer func() { r.pos = start }()

	r.pos++
	if r.peek(); r.keyword(`"`+typeKey+`"`) && r.peek() == ':' {
		r.pos++
	} else if r.pos = r.ahead.find(r.Data, start, 2*r.MaxDepth); r.pos < 0 {
		return "", -1, false
	}
	if r.peek() != '"' {
		return "", r.pos, false
	}
	end := stringEnd(r.Data, r.pos)
	if end < 0 {
		return "", r.pos, false
	}
	name, ok = checkedText(r.Data[r.pos:end])
	return name, r.pos, ok
}

// typeMember passes the value of a resource's resourceType, which typeName has
// seen to unless it is no string.
func (r *reader) typeMember(o *object, at parse.Pos) {
	first := !o.typed
	o.typed = true
	if !first {
		r.Report(DuplicateProperty, at, "resourceType is given twice; the first counts")
	}
	isString := r.peek() == '"'
	start := r.pos
	if isString {
		r.passString()
	} else {
		r.skip(1)
	}
	if raw := r.Data[start:r.pos]; first && !r.Stopped() && (!isString || raw == `""`) {
		r.keepRawType(o.Value, raw, r.at(start))
	}
}

func (r *reader) keepRawType(v schema.Value, raw string, pos parse.Pos) {
	compact := jsontext.Value(raw)
	if err := compact.Compact(); err == nil {
		raw = string(compact)
	}
	v.EnsureAnnex().RawType = strings.Clone(raw)
	if raw != `""` {
		v.SetTypeName(v.Annex().RawType)
		r.ReportValue(ResourceTypeShouldBeString, pos, "expected a string as the value of resourceType", raw)
	}
}
