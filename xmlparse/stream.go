package xmlparse

import (
	"errors"
	"io"
	"strings"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/parse"
	"github.com/fhirkeep/fhirkeep/internal/text/input"
	"github.com/fhirkeep/fhirkeep/internal/text/xmltoken"
)

// readBundle reads a Bundle from src, which yields UTF-8 as an [input.Reader]
// does, and hands each entry to yield until that returns false. It holds one
// entry at a time. The limits on size and issues apply to each entry, and to the
// rest of the Bundle taken together.
//
// It returns the Bundle without its entries, and leaves that Bundle's issues in s.
// As with readDocument, the result may be another resource, partial, or the zero Value.
// The error is that of src. An entry that such an error cuts short is not yielded.
func readBundle(s *parse.State, src io.Reader, yield func(parse.Entry) bool) (schema.Value, error) {
	st := &stream{reader: reader{State: s}, yield: yield, pinned: make(map[parse.Pos]location)}
	s.Locator, s.Progress = st, st.tokens.EndOffset
	st.tokens.ResetReader(src, xmltoken.Limits{Size: s.MaxSize})

	var v schema.Value
	if st.next() == xmltoken.Start {
		st.pin()
		v = st.rootResource(s.Model.Resource("Bundle"), st)
		st.next()
	}
	return v, st.failure
}

// A stream is a reader that lets go of the input after each child of the root.
type stream struct {
	reader
	yield func(parse.Entry) bool
	// entries is the index of the next entry.
	entries int
	// released is the offset up to which the input was let go, and kept how much of
	// that lay outside entries.
	released, kept int64
	// respelled is set once an entry has had its name in the wrong letter case.
	respelled bool
	// pinned has the lines and columns of the root's members, whose input is gone by
	// the time that the root is validated.
	pinned map[parse.Pos]location
}

type location struct{ line, column int }

// pinCost is the memory of a location in its growing map.
const pinCost = 64

// Locate makes a stream the [parse.Locator] of its offsets.
func (s *stream) Locate(pos parse.Pos) (line, column int) {
	if at, ok := s.pinned[pos]; ok {
		return at.line, at.column
	}
	return s.reader.Locate(pos)
}

// pin remembers where the current element and its attributes are.
func (s *stream) pin() {
	add := func(pos parse.Pos) {
		line, column := s.reader.Locate(pos)
		s.pinned[pos] = location{line, column}
		s.Charge(pinCost)
	}
	add(s.here())
	for _, attr := range s.tokens.Attrs() {
		add(parse.Pos(attr.Offset))
	}
}

// children reads the rest of the root, o.
func (s *stream) children(o *object) {
	var f *schema.Field
	if t := o.Value.Type(); t.Name == "Bundle" {
		f = t.Field("entry")
	}
	if f != nil {
		s.entries = o.Value.Field(f).Len() // an attribute may have stood for one
	}
	s.release(true)
	for s.nextChild() {
		isEntry := f != nil && strings.EqualFold(s.localName(), f.Name)
		if isEntry {
			s.entry(o, f)
		} else {
			s.pin()
			s.child(o)
		}
		s.release(!isEntry)
	}
}

// release lets go of the input read so far, whose data was either kept or yielded.
func (s *stream) release(kept bool) {
	end := s.tokens.EndOffset()
	if kept {
		s.kept += end - s.released
	}
	if s.kept > int64(s.MaxSize) {
		s.Stop(codes.LimitExceeded, parse.Pos(end), parse.TooLarge(s.MaxSize))
	}
	s.released = end
	s.tokens.Release()
}

// entry reads and yields a value of the field f of o.
func (s *stream) entry(o *object, f *schema.Field) {
	if name := s.localName(); name != f.Name && !s.respelled {
		s.respelled = true
		s.pin()
		s.Mark(&o.Object, f.Name, schema.NoIndex, s.here())
		s.Respell(&o.Object, f.Name, strings.Clone(name), f.Name)
	}
	e := parse.Entry{Index: s.entries, Bundle: o.Value}
	e.Line, _ = s.reader.Locate(s.here())
	s.entries++

	s.BeginPart()
	e.Value = s.New(f.Type)
	s.Push(f.Name, e.Index)
	s.checkTurn(o, f, e.Index)
	s.checkNamespace(o.space)
	s.complex(e.Value)
	s.Pop()
	e.Issues = s.EndPart()

	if s.failure == nil && s.Cancelled() == nil && !s.yield(e) {
		s.Halt()
	}
}

// streamFailed stops the read for an error that the tokenizer's source returned.
func (r *reader) streamFailed(err error) {
	if fault, ok := errors.AsType[*input.Error](err); ok {
		r.Stop(fhir.IssueCode(fault.Code), parse.Pos(r.tokens.Received()), fault.Message)
		return
	}
	r.failure = err
	r.Halt()
}
