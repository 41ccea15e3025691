// Package jsonwrite writes structs as FHIR JSON.
//
// Each method appends to a buffer and returns it. Every value is followed by a
// comma as it is written, and closing an object or array overwrites the last comma.
// A value that turns out to be empty is taken back by cutting the buffer, so a
// caller can tell from the length whether anything was written.
//
// There are two ways to write a member. The plain way (member.go) writes anything. The
// program of a type (program.go) writes what is regular, and is faster.
package jsonwrite

import (
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/serialize/internal/writing"
)

type writer struct {
	writing.Walk
	root schema.Value
	// blank remembers the answers of isBlank.
	blank map[schema.Value]bool
	// withoutPrograms sends every member the plain way.
	withoutPrograms bool
}

// Append appends v as compact JSON. An error is a *[writing.Error].
func Append(dst []byte, v schema.Value) ([]byte, error) {
	var w writer
	return w.document(dst, v)
}

// AppendPlainly is Append without the programs. Tests hold the two to the same result.
func AppendPlainly(dst []byte, v schema.Value) ([]byte, error) {
	w := writer{withoutPrograms: true}
	return w.document(dst, v)
}

func (w *writer) document(dst []byte, v schema.Value) ([]byte, error) {
	w.root = v
	var out []byte
	if v.Type().Kind == schema.Primitive {
		out = w.lonePrimitive(dst, v)
	} else {
		out = w.object(dst, v)
	}
	switch {
	case w.Failed():
		return dst, w.Err(v)
	case len(out) > len(dst):
		return out[:len(out)-len(",")], nil
	case v.Type().Kind == schema.Primitive:
		return append(out, "null"...), nil
	}
	return append(out, "{}"...), nil
}

// element writes a complex element or a resource in the shape in which it came.
func (w *writer) element(buf []byte, v schema.Value) []byte {
	if bare := v.BareValue(); !bare.IsZero() {
		return w.literal(buf, bare)
	}
	return w.object(buf, v)
}

// object writes a resource, a complex element or a companion.
func (w *writer) object(buf []byte, v schema.Value) []byte {
	t := v.Type()
	if t.Kind == schema.Resource {
		v.Prefetch()
	}
	if t.Err != nil {
		w.Fail(v, t.Err.Error())
	} else if p := programOf(t); p.usable && !v.HasAnnex() && !w.withoutPrograms {
		return w.run(buf, v, p)
	}
	if !w.Enter(v) {
		return buf
	}
	start := len(buf)
	buf = append(buf, '{')
	if t.Kind == schema.Resource {
		buf = w.resourceType(buf, v)
	}
	buf = w.members(buf, v)
	w.Leave()
	return closeOrCut(buf, start, start+len("{"), '}')
}

// closeOrCut ends the object or array whose content starts at content. If there is
// none, it takes back all from start on.
func closeOrCut(buf []byte, start, content int, closer byte) []byte {
	if len(buf) == content {
		return buf[:start]
	}
	buf[len(buf)-1] = closer
	return append(buf, ',')
}

func (w *writer) resourceType(buf []byte, v schema.Value) []byte {
	const key = `"resourceType":`
	name, a := v.TypeName(), v.Annex()
	switch {
	case a != nil && a.RawType != "" && (a.RawType == name || a.RawType == `""` && name == ""):
		// The type came as something other than a name, and has not been changed since.
		buf = append(append(buf, key...), a.RawType...)
	case name != "":
		buf = w.quote(append(buf, key...), v, name)
	default:
		return buf
	}
	return append(buf, ',')
}

// lonePrimitive writes a primitive that has no parent to hold its companion. If it
// has a companion, the value goes into that.
func (w *writer) lonePrimitive(buf []byte, v schema.Value) []byte {
	start := len(buf)
	if !v.Holder().IsZero() {
		buf = w.object(buf, v.Holder())
	}
	switch {
	case !v.HasValue():
		return buf
	case len(buf) == start:
		return w.literal(buf, v)
	case v.Annex().Find("value") != nil:
		w.Fail(v, nameTaken)
	}
	buf = append(buf[:len(buf)-len("},")], `,"value":`...)
	return closeOrCut(w.literal(buf, v), start, start, '}')
}
