package jsonparse

import (
	"errors"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/parse"
	"github.com/fhirkeep/fhirkeep/internal/pipeline"
)

// Workers take only the usual case: full batches of objects, each followed by a comma.
// Cutting those from the stream raises no issue, so it can run ahead of the entries
// that have been yielded. All else, such as the end of the list, is read in turn.

// batchSize is the least number of bytes in a batch.
const batchSize = 64 << 10

// A batch is some entries that follow each other.
type batch struct {
	// text starts at the delimiter before the first entry. origin and base say where that is.
	text   []byte
	origin parse.Origin
	base   parse.Pos
	// ends has the offset after each entry's comma.
	ends []int
	// firstIndex is the index of the first entry in the Bundle.
	firstIndex int
}

// A decodedEntry is an entry that a worker has read.
type decodedEntry struct {
	parse.Entry
	// stopped is set if the read cannot go on after it.
	stopped bool
}

var errNoBatch = errors.New("no full batch of entries follows")

// entriesInParallel reads and yields entries of the field f, from the cursor on, as
// long as they come in full batches.
func (b *bundleReader) entriesInParallel(f *schema.Field) {
	run := pipeline.Pipeline[batch, decodedEntry]{
		Next: b.cutBatch,
		Work: func(work *batch, emit func(decodedEntry) bool) { work.decode(b.Fork(), f, emit) },
		Emit: func(e decodedEntry) bool {
			if e.stopped {
				b.Halt() // The entry has the issue.
			}
			b.emit(e.Entry)
			return !b.Stopped()
		},
	}
	_ = run.Run(b.workers) // The only error is errNoBatch.
}

// cutBatch moves the next batch out of the stream, and returns its size.
func (b *bundleReader) cutBatch(next *batch) (int, error) {
	next.ends = next.ends[:0]
	end := b.pos
	for end < batchSize {
		frameStart := end - 1
		comma, found := b.findEntryComma(end, frameStart)
		if !found || b.overLimit(comma+1-frameStart) {
			// What was skimmed in vain is not tried again, which would be quadratic.
			b.inTurnUntil = b.at(end) + 1
			return 0, errNoBatch
		}
		end = comma + 1
		next.ends = append(next.ends, end)
	}

	next.text = append(next.text[:0], b.buf[:end]...)
	next.origin, next.base, next.firstIndex = b.Origin, b.Base, b.entries
	b.entries += len(next.ends)
	b.Data, b.pos = schema.View(b.buf[:end]), end
	b.dropFrame()
	return end, nil
}

// findEntryComma returns the offset of the comma after the object at i, if there is
// an object and nothing but a comma follows it.
func (f *framer) findEntryComma(i, frameStart int) (offset int, found bool) {
	start, found := f.findToken(i, frameStart)
	if !found || f.buf[start] != '{' {
		return 0, false
	}
	k := skimmer{pos: start}
	for !k.skim(schema.View(f.buf), f.maxBrackets()) {
		if !f.fill(frameStart) {
			return 0, false
		}
	}
	if k.depth > 0 { // It is broken, or nested too deeply.
		return 0, false
	}
	offset, found = f.findToken(k.pos, frameStart)
	return offset, found && f.buf[offset] == ','
}

// decode reads the entries of a batch with the state s, which it releases.
func (b *batch) decode(s *parse.State, f *schema.Field, emit func(decodedEntry) bool) {
	defer s.Release()
	r := newReader(s, parse.Text{Origin: b.origin, Base: b.base})
	defer r.release()

	r.pos = 1
	for i, end := range b.ends {
		// The reader sees no further than it would in turn, so it finds the same faults.
		r.Data, r.ahead = schema.View(b.text[:end]), lookahead{}
		r.BeginPart()
		r.SetIndex(b.firstIndex + i)
		r.AddInput(end - skipSpace(r.Data, r.pos))
		e := r.readEntry(f, false)
		r.SetIndex(schema.NoIndex)
		e.Index, e.Issues = b.firstIndex+i, r.EndPart()
		if !emit(decodedEntry{e, r.Stopped()}) || r.Stopped() {
			return
		}
		r.pos = end
	}
}
