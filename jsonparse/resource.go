package jsonparse

import (
	"strings"

	"github.com/goccy/go-json/jsontext"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/parse"
)

const (
	typeKey       = "resourceType"
	quotedTypeKey = `"` + typeKey + `"`
)

// A statedType is what the resourceType of an object says.
type statedType struct {
	// offset is that of its value, or -1 if the object has no resourceType.
	offset int
	// name is the value, if isName says that it is a string. It may alias the input.
	name   string
	isName bool
}

// rootResource reads the object at the cursor as a resource. want is the type that
// the caller asked for, or nil.
func (r *reader) rootResource(want *schema.Type) schema.Value {
	stated := r.statedType()
	p, respelled := r.programFor(stated, want)
	if r.RefuseNonFHIR && (!stated.isName || p.t.Dynamic) {
		start := r.here()
		r.skip(1) // A fault in the grammar would be the better explanation.
		r.RefuseRoot(start)
		return schema.Value{}
	}

	v := r.newResource(p.t, stated)
	r.Push(schema.RootName(p.t, v.TypeName()), schema.NoIndex)
	var o object
	r.openResource(&o, v, stated, respelled)
	r.members(&o, p)
	r.checkTyped(&o)
	// If the read stopped before a name was found, the type may well be the right one.
	if stated.isName || !r.Stopped() {
		r.ReportUnexpected(v, want, r.at(max(stated.offset, 0)))
	}
	r.closeResource(&o)
	r.Pop()
	return v
}

// addResource reads the object at the cursor, which is the current element, as a
// resource, and appends it to a member of parent. It reports whether it did: a
// resource that has neither a type nor any content is skipped.
func (r *reader) addResource(parent *object, into schema.Member) bool {
	stated := r.statedType()
	p, respelled := r.programFor(stated, nil)
	v := r.newResource(p.t, stated)
	var o object
	r.openResource(&o, v, stated, respelled)
	r.members(&o, p)
	if !o.empty {
		r.checkTyped(&o)
	}
	r.closeResource(&o)

	if p.t.Dynamic && v.IsBlank() {
		parent.suspectField(into.Field)
		return false
	}
	r.Append(into, v)
	// The parent's validation has a rule for a contained resource that contains others.
	if name := into.Name(); name == "contained" && (r.Thorough || v.Member(name).Len() > 0) {
		parent.suspectField(into.Field)
		r.Mark(&parent.Object, name, into.Step(into.Len()-1).Index, o.Pos)
	}
	return true
}

// programFor returns the program for a resource that states a type, and whether it
// does so in the wrong letter case. want is the type that the caller asked for, or nil.
func (r *reader) programFor(stated statedType, want *schema.Type) (p *program, respelled bool) {
	last := r.lastResource
	if last != nil && last.model == r.Model && last.t.Name == stated.name && (want == nil || want == last.t) {
		return last, false
	}

	t := want
	if stated.isName {
		t, respelled = r.ResourceType(stated.name, want)
	} else if want == nil || stated.offset >= 0 {
		t = r.Model.Dynamic()
	}
	p = r.programOf(t)
	// A type that the caller named need not be the one that its name means in the model.
	if !t.Dynamic && (want == nil || r.Model.Resource(t.Name) == t) {
		r.lastResource = p
	}
	return p, respelled
}

func (r *reader) newResource(t *schema.Type, stated statedType) schema.Value {
	v := r.NewResource(t)
	if t.Dynamic {
		v.SetTypeName(r.Keep(stated.name))
	}
	return v
}

// openResource starts o as the resource v, which is the current element.
func (r *reader) openResource(o *object, v schema.Value, stated statedType, respelled bool) {
	r.EnterResource(v, r.here())
	r.Open(&o.Object, v, r.here())
	o.Suspect = v.Type().Dynamic
	if respelled {
		r.Respell(&o.Object, "", strings.Clone(stated.name), v.TypeName())
	}
}

func (r *reader) closeResource(o *object) {
	r.Close(&o.Object)
	r.EndResource(o.Value)
}

// checkTyped reports a resource that has ended without a resourceType.
func (r *reader) checkTyped(o *object) {
	if !o.typed && !r.Stopped() {
		r.Report(NoResourceTypeProperty, o.Pos, "expected a member resourceType that names the type of the resource")
	}
}

// statedType finds the resourceType of the object at the cursor, without moving.
func (r *reader) statedType() statedType {
	data := r.Data
	// Mostly it is the first member.
	first := skipSpace(data, r.pos+1)
	colon := -1
	if strings.HasPrefix(data[first:], quotedTypeKey) {
		colon = skipSpace(data, first+len(quotedTypeKey))
	}
	if byteAt(data, colon) != ':' {
		colon = r.findType(r.pos)
	}
	if colon < 0 {
		return statedType{offset: -1}
	}

	stated := statedType{offset: skipSpace(data, colon+1)}
	if byteAt(data, stated.offset) == '"' {
		if name, _, ok := r.decodeString(stated.offset); ok {
			stated.name, stated.isName = name, true
		}
	}
	return stated
}

// typeMember passes the value of a resource's resourceType, whose name stands at the
// given position. statedType has seen to a first one that is a name.
func (r *reader) typeMember(o *object, at parse.Pos) {
	first := !o.typed
	o.typed = true
	if !first {
		r.Report(DuplicateProperty, at, "resourceType is given twice; the first counts")
	}
	isString := r.peek() == '"'
	start := r.pos
	r.skip(1)
	raw := r.Data[start:r.pos]
	if first && !r.Stopped() && (!isString || raw == `""`) {
		r.keepRawType(o.Value, raw, r.at(start))
	}
}

// keepRawType keeps the JSON of a resourceType that is empty or no string, so that
// it can be written back.
func (r *reader) keepRawType(v schema.Value, raw string, pos parse.Pos) {
	compact := jsontext.Value(raw)
	if err := compact.Compact(); err == nil {
		raw = string(compact)
	}
	raw = r.Keep(raw)
	v.EnsureAnnex().RawType = raw
	if raw != `""` {
		v.SetTypeName(raw)
		r.ReportValue(ResourceTypeShouldBeString, pos, "expected a string as the value of resourceType", raw)
	}
}
