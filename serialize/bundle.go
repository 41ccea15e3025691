package serialize

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/serialize/internal/subset"
	"github.com/fhirkeep/fhirkeep/serialize/internal/writing"
)

// A BundleWriter writes a Bundle one entry at a time, so that its size does not
// matter. The output is byte for byte what [JSON] or [XML] gives for the Bundle with
// those entries appended to its own. It is complete only after Close. A
// BundleWriter is not safe for concurrent use.
//
// The Bundle's elements that stand before the entries, such as type and total, are
// written with the first entry. Those that follow them, such as signature, are
// written by Close, and can be set until then. An element of the first kind that is
// set late follows the entries in JSON, and is an error in XML, whose order is
// fixed. To have it in its place in either format, use [BundleWriter.Spool].
type BundleWriter struct {
	encoder encoder
	bundle  schema.Value
	entry   *schema.Field // Bundle.entry
	bare    frame         // of a Bundle that has nothing but entries

	out   output
	spool io.ReadWriteSeeker
	// direct is the destination while out writes to the spool, and spooled the
	// number of bytes that have gone there.
	direct  io.Writer
	spooled int64

	// head is what was written before the first entry, and early has the names of
	// the Bundle's members at that time.
	head  []byte
	early map[string]bool

	// offered counts the calls of Write, and written the entries in the output.
	offered, written int
	scratch          []byte // for the text of one entry
	err              error  // ends all writing
}

// NewJSONBundleWriter returns a writer of JSON to w. bundle is a Bundle of any
// release, such as an *r4.Bundle. It is not changed.
func NewJSONBundleWriter(w io.Writer, bundle fhir.Resource, options ...Option) *BundleWriter {
	return newBundleWriter(w, schema.ValueOf(bundle), newEncoder(formatJSON, options))
}

// NewXMLBundleWriter is [NewJSONBundleWriter] for XML.
func NewXMLBundleWriter(w io.Writer, bundle fhir.Resource, options ...Option) *BundleWriter {
	return newBundleWriter(w, schema.ValueOf(bundle), newEncoder(formatXML, options))
}

func newBundleWriter(dst io.Writer, bundle schema.Value, e encoder) *BundleWriter {
	w := &BundleWriter{encoder: e, bundle: bundle, out: output{w: dst}}
	entry, err := entryField(bundle)
	if err != nil {
		w.err = e.refusal(err)
		return w
	}
	w.entry = entry
	w.bare, w.err = w.frameOf(schema.New(bundle.Type()))
	return w
}

// entryField returns the field that holds the entries of a Bundle.
func entryField(bundle schema.Value) (*schema.Field, error) {
	if bundle.IsZero() {
		return nil, errors.New("a BundleWriter needs a Bundle, found nil")
	}
	t := bundle.Type()
	if t.Err != nil {
		return nil, t.Err
	}
	if f := t.Field("entry"); t.Is("Bundle") && f != nil && writing.OpOf(f) == writing.Elements {
		return f, nil
	}
	return nil, fmt.Errorf("a BundleWriter needs a Bundle, found %T", bundle.Interface())
}

// failure returns the error that keeps w from writing, if there is one.
func (w *BundleWriter) failure() error {
	if w.err == nil && w.entry == nil {
		return errors.New("serialize: make a BundleWriter with NewJSONBundleWriter or NewXMLBundleWriter")
	}
	return w.err
}

// Spool makes the entries wait in spool, which is usually an empty temporary file,
// until Close. Only then is the Bundle looked at and anything written to the
// destination. So all of the Bundle's elements can be set late, and a Bundle that is
// given up leaves no output. Spool must be called before the first Write.
func (w *BundleWriter) Spool(spool io.ReadWriteSeeker) {
	switch {
	case w.err != nil:
	case spool == nil:
		w.err = errors.New("serialize: the spool is nil")
	case w.offered > 0 || w.spool != nil:
		w.err = errors.New("serialize: Spool must be called once, before the first Write")
	default:
		w.spool, w.direct, w.out.w = spool, w.out.w, spool
	}
}

// Write adds an entry of the Bundle's release, such as an *r4.BundleEntry. An entry
// that the format cannot carry is an error that leaves no trace in the output, and
// writing can go on; the index in its path counts the calls of Write. After any
// other error, all calls return that.
func (w *BundleWriter) Write(entry fhir.Base) error {
	if err := w.failure(); err != nil {
		return err
	}
	w.offered++
	text, err := w.entryText(schema.ValueOf(entry))
	if err != nil {
		return w.encoder.refusal(err)
	}
	if len(text) == 0 {
		return nil
	}

	start := len(w.out.buf)
	switch {
	case w.written > 0:
		w.out.buf = append(w.out.buf, w.separator()...)
	case w.spool == nil:
		w.err = w.writeHead()
	}
	if w.err != nil {
		return w.err
	}
	w.written++
	w.out.buf = append(w.out.buf, text...)
	w.spooled += int64(len(w.out.buf) - start)
	w.err = w.out.flushIfFull()
	return w.err
}

// entryText returns the text of an entry, which lasts until the next call, or nil
// if nothing of it is to be written. It writes a Bundle that has only that entry and
// takes the frame off, so that the options apply as they do to a whole Bundle.
func (w *BundleWriter) entryText(entry schema.Value) ([]byte, error) {
	switch {
	case entry.IsZero():
		return nil, errors.New("the entry is nil")
	case entry.Type() != w.entry.Type:
		return nil, fmt.Errorf("expected an entry of type %T, found %T", schema.New(w.entry.Type).Interface(), entry.Interface())
	}
	alone := schema.New(w.bundle.Type())
	alone.Field(w.entry).Append(entry)
	var err error
	w.scratch, err = w.encoder.write(emptied(w.scratch), alone)
	if fault, ok := errors.AsType[*writing.Error](err); ok && len(fault.Path) > 1 {
		fault.Path[1].Index = w.offered - 1
	}
	if err != nil || !w.bare.hasEntries {
		return nil, err
	}
	text, found := bytes.CutPrefix(w.scratch, w.bare.head)
	if !found {
		return nil, nil // the entry holds nothing
	}
	return bytes.TrimSuffix(text, w.bare.tail), nil
}

// separator returns what stands between two entries.
func (w *BundleWriter) separator() string {
	separator, level := ",", 2 // within an object and an array
	if w.encoder.format == formatXML {
		separator, level = "", 1
	}
	if w.encoder.indented {
		separator += writing.LineStart(level)
	}
	return separator
}

// writeHead writes what stands before the entries, and remembers it for tail.
func (w *BundleWriter) writeHead() error {
	f, err := w.frameOf(w.bundle)
	if err != nil {
		return err
	}
	w.head, w.early = f.head, make(map[string]bool)
	for m := range w.bundle.Members() {
		w.early[m.Name()] = true
	}
	w.out.buf = append(w.out.buf, f.head...)
	return nil
}

// Close writes the rest of the Bundle. It does not close the destination or the spool.
func (w *BundleWriter) Close() error {
	if err := w.failure(); err != nil {
		return err
	}
	w.err = w.finish()
	if w.err != nil {
		return w.err
	}
	w.err = errors.New("serialize: the BundleWriter is closed")
	return nil
}

// finish writes all that has not reached the destination yet.
func (w *BundleWriter) finish() error {
	if w.spool != nil {
		if err := w.out.flush(); err != nil {
			return err
		}
		w.out.w = w.direct
	}
	var rest []byte
	var err error
	switch {
	case w.written == 0:
		rest, err = w.encoder.append(nil, w.bundle)
	case w.spool != nil:
		rest, err = w.unspool()
	default:
		rest, err = w.tail()
	}
	if err != nil {
		return err
	}
	w.out.buf = append(w.out.buf, rest...)
	return w.out.flush()
}

// unspool writes the head and the spooled entries, and returns the tail.
func (w *BundleWriter) unspool() (tail []byte, err error) {
	f, err := w.frameOf(w.bundle)
	if err != nil {
		return nil, err
	}
	if _, err := w.spool.Seek(-w.spooled, io.SeekCurrent); err != nil {
		return nil, fmt.Errorf("serialize: rewinding the spool: %w", err)
	}
	w.out.buf = append(w.out.buf, f.head...)
	if err := w.out.flush(); err != nil {
		return nil, err
	}
	if _, err := io.CopyN(w.out.w, w.spool, w.spooled); err != nil {
		return nil, fmt.Errorf("serialize: copying the spool to the output: %w", err)
	}
	return f.tail, nil
}

// tail returns what follows the entries when the head has been written already.
func (w *BundleWriter) tail() ([]byte, error) {
	f, err := w.frameOf(w.bundle)
	if err != nil || bytes.Equal(f.head, w.head) {
		return f.tail, err
	}

	// The Bundle has changed since. JSON can make up for that if members were only added.
	isLate := func(m schema.Member) bool { return !w.early[m.Name()] && m.Field != w.entry }
	early, err := w.frameOf(subset.Filter(w.bundle, func(m schema.Member) bool { return !isLate(m) }))
	if err != nil {
		return nil, err
	}
	if w.encoder.format == formatXML || !bytes.Equal(early.head, w.head) {
		return nil, w.encoder.refusal(errors.New("an element that stands before the entries was set after the first of them; use Spool for that"))
	}
	late, err := w.frameOf(subset.Filter(w.bundle, isLate))
	if err != nil {
		return nil, err
	}
	// The late members stand in their head from its first comma, which follows
	// resourceType, to its last, which precedes entry. They go after the tail's bracket.
	members := late.head[bytes.IndexByte(late.head, ','):bytes.LastIndexByte(late.head, ',')]
	listEnd := bytes.IndexByte(f.tail, ']') + 1
	return bytes.Join([][]byte{f.tail[:listEnd], f.tail[listEnd:]}, members), nil
}
