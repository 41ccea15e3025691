package jsonparse

import (
	"io"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/model/shortcut"
	"github.com/fhirkeep/fhirkeep/internal/parse"
	"github.com/fhirkeep/fhirkeep/validate"
)

// readBundle reads a Bundle from src, which reads as an input.Reader does, and hands
// each entry to yield until that returns false. With one worker it holds one entry at
// a time; with more it reads ahead. The limits on size, memory and issues apply to
// each entry, and to the rest of the Bundle taken together.
//
// It returns the Bundle without its entries, and leaves that Bundle's issues in s.
// Until a resourceType says otherwise, the input is taken for a Bundle. The error
// is that of src. An entry that such an error cuts short is not yielded.
func readBundle(s *parse.State, src io.Reader, workers int, yield func(parse.Entry) bool) (schema.Value, error) {
	b := &bundleReader{framer: framer{reader: &reader{State: s}, src: src}, workers: workers, yield: yield}
	s.Locator = &b.framer
	if !b.frameToken() {
		return schema.Value{}, b.failure
	}
	if b.peek() != '{' {
		b.failRoot()
		return schema.Value{}, nil
	}

	bundle := schema.New(s.Model.Resource("Bundle"))
	b.Push(bundle.TypeName(), schema.NoIndex)
	b.openResource(&b.bundle, bundle, statedType{}, false)
	b.bundleMembers()
	if b.RefuseNonFHIR && !b.bundle.typed {
		b.RefuseRoot(b.bundle.Pos)
	}
	b.checkTyped(&b.bundle)
	b.closeResource(&b.bundle)
	b.Pop()

	if !b.Stopped() && b.frameToken() && !b.atEnd() {
		b.frameValue() // The message looks at what follows.
		b.failAfterRoot()
	}
	return bundle, b.failure
}

// A bundleReader reads the root of a Bundle step by step, as its framer feeds it.
// Whatever is in the root is framed whole, and read as in any other text.
type bundleReader struct {
	framer
	bundle  object
	workers int
	yield   func(parse.Entry) bool
	// entries counts the items under "entry", and nulls those that were null.
	entries, nulls int
	// inTurnUntil is the position up to which entries are not offered to the workers.
	inTurnUntil parse.Pos
	// framedUntil is the position up to which tryUnframed makes no attempt, and lastSize
	// the size of the last entry that it has read.
	framedUntil parse.Pos
	lastSize    int
}

// bundleMembers is members for the root.
func (b *bundleReader) bundleMembers() {
	o := &b.bundle
	if b.openFramed('}') {
		if !b.RefuseNonFHIR {
			b.emptyObject(o)
		}
		return
	}
	for more := true; more; more = b.moreFramed('}') {
		b.bundleMember()
		if !b.Stopped() {
			b.keepFrame()
		}
	}
	if o.notes != nil {
		b.endNotes(o)
	}
}

// openFramed is open for a bracket with which the frame ends.
func (b *bundleReader) openFramed(closer byte) (empty bool) {
	b.pos++
	return b.frameToken() && b.pass(closer)
}

// moreFramed is more for a value with which the frame ends.
func (b *bundleReader) moreFramed(closer byte) bool {
	return !b.Stopped() && b.frameValue() && b.more(closer)
}

// frameOwn is frameValue for a name or a value that counts toward the Bundle's own budget.
func (b *bundleReader) frameOwn() bool {
	ok := !b.Stopped() && b.frameValue()
	b.AddInput(len(b.Data) - b.pos)
	return ok
}

func (b *bundleReader) bundleMember() {
	if !b.frameOwn() {
		return
	}
	name, at, ok := b.name()
	name = strings.Clone(name) // Framing the value may move the text.
	if !ok || !b.frameToken() {
		return
	}
	if c := b.peek(); (c == '[' || c == '{') && strings.EqualFold(strings.TrimPrefix(name, "_"), "entry") {
		b.entryMember(name, at)
		return
	}
	if !b.frameOwn() {
		return
	}
	if name == typeKey && !b.bundle.typed {
		b.bundleType(at)
	} else {
		b.member(&b.bundle, name, at)
	}
}

// bundleType reads the resourceType. Any other than Bundle ends the read.
func (b *bundleReader) bundleType(at parse.Pos) {
	o := &b.bundle
	o.typed = true
	name, want := "", o.Value.TypeName()
	if b.peek() == '"' {
		name, _ = b.view()
	}
	switch {
	case name == want:
	case strings.EqualFold(name, want):
		b.Respell(&o.Object, "", strings.Clone(name), want)
	case b.RefuseNonFHIR && b.Model.ResourceFold(name) == nil:
		b.RefuseRoot(o.Pos)
	default:
		b.Stop(codes.UnexpectedResourceType, at, "expected the type Bundle, found another")
	}
}

// entryMember reads and yields the entries at the cursor.
func (b *bundleReader) entryMember(spelled string, at parse.Pos) {
	o := &b.bundle
	name, underscore := cutUnderscore(o.Value.Type(), spelled)
	m := member{Target: b.Resolve(&o.Object, name, true), underscore: underscore, companion: underscore}
	b.AddInput(len(`[]`))
	b.Push(m.Name, schema.NoIndex)
	defer b.Pop()
	b.checkName(o, &m, schema.Member{}, name, at)
	// Entries that have been yielded cannot be merged with, so the later ones are appended.
	if b.note(o, &m.Target, underscore) || b.entries > 0 {
		b.Report(DuplicateProperty, at, "expected the member once; its entries are read on")
	}

	if b.peek() == '{' {
		b.keepFrame()
		b.entry(m.Field, true)
		return
	}
	start, entries, nulls := b.here(), b.entries, b.nulls
	if b.openFramed(']') {
		b.emptyArray(start)
		return
	}
	b.keepFrame()
	b.entryItems(m.Field)
	if count := b.entries - entries; count > 0 && count == b.nulls-nulls && !b.Stopped() {
		b.onlyNulls(start)
	}
}

// entryItems reads and yields the items of an array, and of those nested in it.
func (b *bundleReader) entryItems(f *schema.Field) {
	for more := true; more; more = b.moreFramed(']') {
		b.dropFrame()
		if b.workers > 1 && b.here() >= b.inTurnUntil {
			b.entriesInParallel(f)
		}
		if b.Stopped() || !b.frameToken() {
			return
		}
		if b.peek() == '[' {
			b.nestedEntries(f)
		} else {
			b.entry(f, false)
		}
	}
}

func (b *bundleReader) nestedEntries(f *schema.Field) {
	at := b.here()
	if b.TooDeep(at, 1) {
		return
	}
	b.AddInput(len(`[]`))
	b.nestedArray(at)
	if b.openFramed(']') {
		b.emptyArray(at)
		return
	}
	b.Nest()
	b.entryItems(f)
	b.Unnest()
}

// entry reads and yields one item of the list of entries or, with alone, the object
// that stands for that list.
func (b *bundleReader) entry(f *schema.Field, alone bool) {
	index := b.entries
	b.entries++
	if !alone {
		b.SetIndex(index)
	}
	e, ok := b.tryUnframed(f, alone)
	if !ok {
		b.BeginPart()
		b.frameValue()
		b.AddInput(len(b.Data) - b.pos)
		if strings.HasPrefix(b.Data[b.pos:], "null") {
			b.nulls++
		}
		e = b.readEntry(f, alone)
		e.Issues = b.EndPart()
	}
	b.SetIndex(schema.NoIndex)
	e.Index = index
	b.emit(e)
}

// tryUnframed reads the entry at the cursor without first finding its end, in the hope
// that all of it is in the buffer. If it is not, or a limit is near, the attempt is
// undone. Hooks would notice that, so with any of them it is not made.
func (b *bundleReader) tryUnframed(f *schema.Field, alone bool) (e parse.Entry, ok bool) {
	if b.HasHooks() || b.Stopped() || b.peek() != '{' || b.here() < b.framedUntil {
		return e, false
	}
	frame, start := b.Data, b.pos
	b.Data = schema.View(b.buf)
	b.BeginPart()
	b.AddInput(len(b.Data) - start)
	b.ForbidBlocks()
	b.AllowBlocks(b.lastSize) // The entry is more likely to be like the last than to fill the buffer.
	e = b.readEntry(f, alone)

	end := skipSpace(b.Data, b.pos) + 1
	delimiter := byteAt(b.Data, end-1)
	ok = !b.Stopped() && (delimiter == ',' || delimiter == ']') && !b.overLimit(end) && b.WithinBudget(end-start)
	e.Issues = b.EndPart()
	// A search for a missing resourceType may have run far ahead, and would do so again.
	b.framedUntil = b.at(b.ahead.nextKey)
	if !ok {
		b.Data, b.pos, b.ahead = frame, start, lookahead{}
		b.Resume()
		return parse.Entry{}, false
	}
	b.Data, b.lastSize = b.Data[:end], end-start
	return e, true
}

// emit yields an entry, unless it held nothing and its issues are ignored.
func (b *bundleReader) emit(e parse.Entry) {
	if e.Value.IsZero() && len(e.Issues) == 0 {
		return
	}
	e.Bundle = b.bundle.Value
	if b.failure != nil || !b.yield(e) {
		b.Halt()
	}
}

// readEntry reads a value of the field f, which is at the cursor. It is the current
// element, and the current part of the stream.
func (r *reader) readEntry(f *schema.Field, alone bool) (e parse.Entry) {
	isObject := r.peek() == '{'
	at := r.here()
	e.Line, _ = r.Locator.Locate(at)
	if r.Stopped() {
		return e
	}

	null := false
	if isObject {
		if r.entryProgram == nil || r.entryProgram.t != f.Type || r.entryProgram.model != r.Model {
			r.entryProgram = r.programOf(f.Type)
		}
		if v := r.New(f.Type); r.element(v, r.entryProgram) {
			e.Value = v
		}
	} else {
		e.Value, null = r.literalEntry(f)
	}

	// In a whole Bundle, the validator finds these two when the Bundle closes.
	if r.Validator != nil && null {
		r.Report(validate.RepeatingElementCannotContainNull, at, shortcut.NullItem)
	}
	if r.Validator != nil && alone && !e.Value.IsZero() && !r.Stopped() {
		r.ReportFinding(validate.Finding{Code: validate.PropertyTypeMismatch, Rule: rules.WrongType, Message: shortcut.SingleForList}, at)
	}
	return e
}

// literalEntry reads a literal that stands for an entry.
func (r *reader) literalEntry(f *schema.Field) (v schema.Value, null bool) {
	read := &schema.Entry{Name: f.Name, Field: f, List: true}
	m := member{Target: parse.Target{Name: f.Name, Field: f, Type: f.Type}, into: read.Member()}
	null = r.item(new(object), &m) // A literal for an element leaves no mark on its parent.
	if len(read.Values) > 0 {
		v = read.Values[0]
	}
	return v, null
}
