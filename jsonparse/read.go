package jsonparse

import (
	"sync"

	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/parse"
)

// A regular member goes straight into its field (object.go). Anything else is
// read into an entry of its own, which is then merged with what the element
// holds under that name (irregular.go).

// A reader is a cursor in one JSON text, and the state of reading it.
type reader struct {
	*parse.State
	parse.Text
	pos   int
	ahead lookahead
}

var readers = sync.Pool{New: func() any { return new(reader) }}

func newReader(s *parse.State, data string, origin parse.Origin) *reader {
	r := readers.Get().(*reader)
	r.State, r.Data, r.Origin = s, data, origin
	s.Locator = &r.Text
	return r
}

func (r *reader) release() {
	*r = reader{}
	readers.Put(r)
}

// Read reads a whole JSON text as a value of type want, or as any resource if
// want is nil. The result may be a resource of another type, partial, or the zero
// Value; s then has the reason. It does not alias data.
func (internalAPI) Read(s *parse.State, data string, want *schema.Type) schema.Value {
	return read(s, data, parse.Origin{}, want)
}

// ReadLine is Read for a resource of any type that is one of many in a file, and
// starts there at origin.
func (internalAPI) ReadLine(s *parse.State, line string, origin parse.Origin) schema.Value {
	return read(s, line, origin, nil)
}

// read reads a whole JSON text that starts at origin in its file.
func read(s *parse.State, data string, origin parse.Origin, want *schema.Type) schema.Value {
	s.AddInput(len(data))
	r := newReader(s, data, origin)
	defer r.release()

	var v schema.Value
	switch c := r.peek(); {
	case want != nil && want.Kind == schema.Primitive && c != '[':
		v = r.lonePrimitive(want)
	case c != '{':
		r.failRoot()
	case want == nil || want.Kind == schema.Resource:
		v = r.resource(want, true)
	default:
		v = schema.New(want)
		r.Push(schema.RootName(want, want.Name), schema.NoIndex)
		r.element(v)
		r.Pop()
	}
	if r.peek(); r.pos < len(data) && !r.Stopped() {
		r.failAfterRoot()
	}
	return v
}

// lonePrimitive reads a primitive that has no parent to hold its companion. It
// is a literal, or an object with the literal under "value".
func (r *reader) lonePrimitive(t *schema.Type) schema.Value {
	v := schema.New(t)
	r.Push(schema.RootName(t, t.Name), schema.NoIndex)
	defer r.Pop()

	var o object
	r.Open(&o.Object, v, r.here())
	o.Suspect = true
	text, literal := "", rules.Untyped
	if r.peek() != '{' {
		text, literal, _ = r.literal()
	} else {
		o.Value = v.EnsureHolder()
		r.members(&o)
		if value := v.Member("value"); value.Len() == 1 && !value.List() && value.At(0).HasValue() && !value.At(0).HasChildren() {
			text, literal = value.At(0).Text(), value.At(0).JSONLiteral()
			v.Delete("value")
		}
		o.Value = v
	}
	if literal != rules.Untyped {
		r.SetPrimitive(&o.Object, "", schema.NoIndex, v, text, literal, o.Pos)
	}
	r.Close(&o.Object)
	return v
}
