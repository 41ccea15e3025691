package jsonparse

import (
	"io"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/parse"
	"github.com/fhirkeep/fhirkeep/validate"
)

// ReadBundle reads a Bundle from src, which reads as an input.Reader does, and hands
// each entry to yield until that returns false. It holds one entry at a time. The limits on size
// and issues apply to each entry, and to the rest of the Bundle taken together.
//
// It returns the Bundle without its entries, and leaves that Bundle's issues in s.
// Until a resourceType says otherwise, the input is taken for a Bundle. The error
// is that of src. An entry that such an error cuts short is not yielded.
func (internalAPI) ReadBundle(s *parse.State, src io.Reader, yield func(parse.Entry) bool) (schema.Value, error) {
	b := &bundleReader{framer: framer{reader: &reader{State: s}, src: src}, yield: yield}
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
	b.EnterResource(bundle, b.here())
	o := new(object)
	b.Open(&o.Object, bundle, b.here())
	b.bundleMembers(o)
	b.checkTyped(o)
	b.Close(&o.Object)
	b.EndResource(bundle)
	b.Pop()
	if !b.Stopped() && b.frameToken() {
		if b.peek(); b.pos < len(b.Data) {
			b.frameValue()
			b.failAfterRoot()
		}
	}
	return bundle, b.failure
}

type bundleReader struct {
	framer
	yield   func(parse.Entry) bool
	entries int
}

func (b *bundleReader) bundleMembers(o *object) {
	if b.openFramed('}') {
		b.emptyObject(o)
		return
	}
	for more := true; more && b.frameValue(); more = !b.Stopped() && b.frameValue() && b.more('}') {
		name, at, ok := b.name()
		if name = strings.Clone(name); !ok || !b.frameToken() {
			return
		}
		switch c := b.peek(); {
		case strings.EqualFold(name, "entry") && (c == '[' || c == '{'):
			b.entryMember(o, name, at)
		case !b.frameMember():
		case name == typeKey && !o.typed:
			b.bundleType(o, at)
		default:
			b.member(o, name, at)
		}
		if !b.Stopped() {
			b.advance(true)
		}
	}
}

func (b *bundleReader) frameMember() bool {
	ok := b.frameValue()
	b.AddInput(len(b.Data))
	return ok
}

// openFramed is open for a bracket with which the frame ends.
func (b *bundleReader) openFramed(closer byte) (empty bool) {
	b.pos++
	if b.frameToken() && b.peek() == closer {
		b.pos++
		return true
	}
	return false
}

// bundleType reads the resourceType. Any other than Bundle ends the read.
func (b *bundleReader) bundleType(o *object, at parse.Pos) {
	o.typed = true
	name, want := "", o.Value.TypeName()
	if b.peek() == '"' {
		name, _ = b.text()
	}
	if !strings.EqualFold(name, want) {
		b.Stop(codes.UnexpectedResourceType, at, "expected the type Bundle, found another")
	} else if name != want {
		b.Respell(&o.Object, "", name, want)
	}
}

// entryMember reads and yields the entries at the cursor.
func (b *bundleReader) entryMember(o *object, name string, at parse.Pos) {
	vs := &values{Target: b.Resolve(&o.Object, name, true)}
	b.Push(vs.Name, schema.NoIndex)
	defer b.Pop()
	b.checkName(&o.Object, vs, schema.Member{}, name, at)
	if o.note(&vs.Target, false) {
		b.Report(DuplicateProperty, at, "expected the member once; its entries are read on")
	}

	if b.peek() == '{' {
		b.advance(true)
		b.entry(o, vs, true)
	} else {
		b.entryList(o, vs, true)
	}
}

// entryList reads and yields the items of the array at the cursor, and of those
// nested in it. The frame of the outermost has the member's name, so it is kept.
func (b *bundleReader) entryList(o *object, vs *values, outermost bool) {
	if start := b.here(); b.openFramed(']') {
		b.emptyArray(&o.Object, start)
		return
	}
	for b.advance(outermost); b.frameToken(); b.advance(false) {
		if b.peek() != '[' {
			b.entry(o, vs, false)
		} else if at := b.here(); !b.TooDeep(at, 1) {
			b.nestedArray(at)
			b.Nest()
			b.entryList(o, vs, false)
			b.Unnest()
		}
		if b.Stopped() || !b.frameToken() || !b.more(']') {
			return
		}
	}
}

// entry reads and yields one item of the list of entries, or with alone, the
// object that stands for that list.
func (b *bundleReader) entry(o *object, vs *values, alone bool) {
	read := &schema.Entry{Name: vs.Name, Field: vs.Field, List: true}
	vs.Member = read.Member()
	e := parse.Entry{Index: b.entries, Bundle: o.Value}
	b.entries++
	b.BeginPart()
	b.SetIndex(e.Index)
	framed := b.frameValue()
	b.AddInput(len(b.Data))
	b.peek()
	at := b.here()
	if framed {
		b.entryItem(vs, alone)
	}
	b.SetIndex(schema.NoIndex)
	e.Issues = b.EndPart()
	e.Line, _ = b.Locate(at)

	if len(read.Values) > 0 {
		e.Value = read.Values[0]
	} else if len(e.Issues) == 0 {
		return // the mode skips it
	}
	if b.failure != nil || !b.yield(e) {
		b.Halt()
	}
}

func (b *bundleReader) entryItem(vs *values, alone bool) {
	at := b.here()
	var list parse.Object // takes the marks, which would pile up in the Bundle
	b.Open(&list, schema.Value{}, at)
	defer b.Abandon(&list)
	if alone && b.Validator != nil {
		b.Report(validate.PropertyTypeMismatch, at, "expected a list, found a single value")
	}
	if b.item(&list, vs) && b.Validator != nil {
		b.Report(validate.RepeatingElementCannotContainNull, at, "expected an entry, found null")
	}
}
