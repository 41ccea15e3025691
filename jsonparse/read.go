package jsonparse

import (
	"sync"

	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/parse"
)

// How a member gets from bytes to its field:
//
// read starts at the root. For a resource it first finds the type (resource.go).
// The method members (object.go) then reads each member of an object in one of two ways.
//
//   - The fast loop (regular.go) takes a regular member: one that is known, comes
//     for the first time, and has a valid value of the right shape. It finds the name
//     in the type's decode program (program.go), and stores the value in its field.
//   - The plain route (member.go, values.go) takes any member. It reports what is
//     wrong, keeps all that it can, and marks the object for the validator.
//
// The plain route alone gives the same results, which a fuzz test checks. Both rest
// on cursor.go and strings.go, which know JSON and nothing of FHIR, and on package
// parse, which has the path, the issues, the limits and the memory.

// A reader is a cursor in one JSON text, and the state of reading it. Its capitalized
// methods and fields, such as Push and Data, come from package parse.
type reader struct {
	*parse.State
	parse.Text
	pos   int
	ahead lookahead
	// scratch has the text of the last string that had escapes.
	scratch []byte
	// spareNotes are those of objects that have ended.
	spareNotes []*notes
	// misses counts the fast loop's wrong predictions.
	misses uint
	// lastResource saves the search for a type that comes many times in a row.
	lastResource *program
	// entryProgram does the same for the entries of a streamed Bundle.
	entryProgram *program
}

var readers = sync.Pool{New: func() any { return new(reader) }}

// newReader returns a reader at the start of a text. release gives it back.
func newReader(s *parse.State, text parse.Text) *reader {
	r := readers.Get().(*reader)
	r.State, r.Text = s, text
	s.Locator = &r.Text
	return r
}

// maxPooledScratch keeps the room for one huge string out of the pool.
const maxPooledScratch = 64 << 10

func (r *reader) release() {
	r.State, r.Text, r.pos, r.ahead = nil, parse.Text{}, 0, lookahead{}
	if cap(r.scratch) > maxPooledScratch {
		r.scratch = nil
	}
	readers.Put(r)
}

// readDocument reads a whole JSON text as a value of type want, or as any resource if
// want is nil. The result may be a resource of another type, partial, or the zero
// Value; s then has the reason. It does not alias data.
func readDocument(s *parse.State, data string, want *schema.Type) schema.Value {
	return read(s, data, parse.Origin{}, want)
}

// readLine is readDocument for a resource of any type that is one of many in a file, and
// starts there at origin.
func readLine(s *parse.State, line string, origin parse.Origin) schema.Value {
	return read(s, line, origin, nil)
}

func read(s *parse.State, data string, origin parse.Origin, want *schema.Type) schema.Value {
	s.AddInput(len(data))
	r := newReader(s, parse.Text{Data: data, Origin: origin})
	defer r.release()

	var v schema.Value
	switch c := r.peek(); {
	case want != nil && want.Kind == schema.Primitive && c != '[':
		v = r.rootPrimitive(want)
	case c != '{':
		r.failRoot()
	case want == nil || want.Kind == schema.Resource:
		v = r.rootResource(want)
	default:
		v = r.New(want)
		r.Push(schema.RootName(want, want.Name), schema.NoIndex)
		r.element(v, r.programOf(want))
		r.Pop()
	}
	if !r.Stopped() && !r.atEnd() {
		r.failAfterRoot()
	}
	return v
}

// rootPrimitive reads a primitive that has no parent to hold its companion. It is a
// literal, or an object with the literal under "value" beside an id and extensions.
func (r *reader) rootPrimitive(t *schema.Type) schema.Value {
	v := r.New(t)
	r.Push(schema.RootName(t, t.Name), schema.NoIndex)
	defer r.Pop()

	var o object
	r.Open(&o.Object, v, r.here())
	o.Suspect = true
	var text string
	var literal rules.Literal
	if r.peek() == '{' {
		// The members go to the companion, where "value" is an unknown one.
		o.Value = v.EnsureHolder()
		r.members(&o, nil)
		o.Value = v
		text, literal = takeValue(v)
	} else {
		text, literal, _ = r.literal()
	}
	if literal != rules.Untyped {
		r.SetPrimitive(&o.Object, "", schema.NoIndex, v, text, literal, o.Pos)
	}
	r.Close(&o.Object)
	return v
}

// takeValue removes the member "value" from the overflow of v and returns it, if it
// is one literal. Otherwise the kind of literal that it returns is Untyped.
func takeValue(v schema.Value) (string, rules.Literal) {
	m := v.Member("value")
	if m.Len() != 1 || m.List() || !m.At(0).HasValue() || m.At(0).HasChildren() {
		return "", rules.Untyped
	}
	value := m.At(0)
	v.Delete("value")
	return value.Text(), value.JSONLiteral()
}
