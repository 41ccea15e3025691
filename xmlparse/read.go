package xmlparse

import (
	"errors"
	"sync"

	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/parse"
	"github.com/fhirkeep/fhirkeep/internal/text/xmltoken"
)

// A child that comes in its turn goes straight into its field: in one step if its
// tag is simple (simple.go), and otherwise token by token (object.go). Anything else
// has its name, place and namespace checked first (irregular.go). A [parse.Pos] is
// an offset in the input.

// A reader is the state of reading one document. Its methods that read an element
// are called at that element's Start, and return after its End.
type reader struct {
	*parse.State
	tokens xmltoken.Tokenizer
	// failure is an error of the stream, as opposed to a fault in the data.
	failure error
}

var readers = sync.Pool{New: func() any { return new(reader) }}

// readDocument reads a whole document in UTF-8 as a value of type want, or as any
// resource if want is nil. The result may be a resource of another type, partial,
// or the zero Value; s then has the reason. It does not alias data.
func readDocument(s *parse.State, data string, want *schema.Type) schema.Value {
	r := readers.Get().(*reader)
	r.State, s.Locator = s, r
	s.AddInput(len(data))
	r.tokens.Reset(schema.Bytes(data), xmltoken.Limits{})

	var v schema.Value
	if r.next() == xmltoken.Start {
		v = r.root(want)
		r.next()
	}

	r.State = nil
	r.tokens.Reset(nil, xmltoken.Limits{})
	readers.Put(r)
	return v
}

// root reads the root element. A datatype may stand alone under any name but that
// of a resource, since it is often cut from one, as in <name> or <valueQuantity>.
func (r *reader) root(want *schema.Type) schema.Value {
	if want == nil || want.Kind == schema.Resource || r.Model.Resource(r.localName()) != nil || r.isCDA() {
		return r.rootResource(want, nil)
	}
	v := r.New(want)
	r.Push(schema.RootName(want, want.Name), schema.NoIndex)
	defer r.Pop()
	if want.Kind != schema.Primitive {
		r.checkNamespace(xmltoken.FHIRSpace)
		r.complex(v)
		return v
	}

	// A lone primitive has no parent to be validated with, so it is its own object.
	var o object
	r.Open(&o.Object, v, r.here())
	o.Suspect = true
	self := schema.Step{Index: schema.NoIndex}
	if want.Rule == rules.XHTML && r.localName() == "div" {
		r.checkXHTMLNamespace()
		if text := r.markup(); text != nil {
			r.setText(&o, self, v, r.keep(text), o.Pos)
		}
	} else {
		r.checkNamespace(xmltoken.FHIRSpace)
		r.primitive(&o, self, v)
	}
	r.Close(&o.Object)
	return v
}

// next returns the next Start, End, Text or CDATA, or Done if there is none to
// be had.
func (r *reader) next() xmltoken.Kind {
	if r.Stopped() {
		return xmltoken.Done
	}
	kind := r.tokens.NextSignificant()
	if kind == xmltoken.Done {
		r.checkTokens()
	}
	if n := len(r.tokens.Attrs()); kind == xmltoken.Start && n > fewAttrs {
		r.Charge(n * attrCost)
		r.Poll(r.here())
	}
	return kind
}

// The tokenizer holds all attributes of a tag at once. For a few it uses the same
// memory again. For more, each takes attrCost in a growing list and in an index.
const (
	fewAttrs = 16
	attrCost = 300
)

// checkTokens stops the read if the tokenizer has failed.
func (r *reader) checkTokens() {
	err := r.tokens.Err()
	if err == nil {
		return
	}
	fault, ok := errors.AsType[*xmltoken.Error](err)
	if !ok {
		r.streamFailed(err)
		return
	}
	switch at := parse.Pos(fault.Offset); fault.Fault {
	case xmltoken.Malformed:
		r.Stop(codes.MalformedXML, at, fault.Message)
	case xmltoken.Encoding:
		r.Stop(codes.InvalidEncoding, at, fault.Message)
	case xmltoken.TooLarge:
		r.Stop(codes.LimitExceeded, at, fault.Message)
	case xmltoken.TooDeep:
		r.TooDeep(at, r.MaxDepth+1)
	}
}

// markup reads the current element without interpreting it, and returns it as
// text that lasts until the next token, or nil if it is incomplete. The elements
// in it count toward the limit on depth.
func (r *reader) markup() []byte {
	levelsLeft := max(0, r.MaxDepth-r.Depth()+1)
	r.tokens.SetMaxDepth(r.tokens.Depth() + levelsLeft)
	text := r.tokens.Subtree(xmltoken.FHIRSpace)
	r.tokens.SetMaxDepth(0)
	r.checkTokens()
	return text
}

// here returns the position of the current token.
func (r *reader) here() parse.Pos { return parse.Pos(r.tokens.Offset()) }

// localName returns the name of the current element. It aliases the input.
func (r *reader) localName() string { return schema.View(r.tokens.Name().Local) }

// Locate makes a reader the [parse.Locator] of its offsets.
func (r *reader) Locate(pos parse.Pos) (line, column int) { return r.tokens.Position(int64(pos)) }

// keep returns a lasting copy of a token's text.
func (r *reader) keep(text []byte) string { return r.Keep(schema.View(text)) }
