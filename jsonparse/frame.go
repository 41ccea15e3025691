package jsonparse

import (
	"errors"
	"io"
	"slices"
	"sort"
	"strings"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/parse"
	"github.com/fhirkeep/fhirkeep/internal/text/input"
)

// A framer feeds a reader from a stream. The frame is the part of the stream that
// the reader has as its text. Before the reader takes a step, the frame is extended
// over all that the step will look at; after it, a new frame may be started.
type framer struct {
	*reader
	src io.Reader
	// buf has the frame and what was read beyond it; backing is its memory.
	buf, backing []byte
	srcErr       error
	// failure is the error of src, once the reader has needed what it withheld.
	failure error

	// kept has the past frames into which issues may yet point.
	kept     []parse.Text
	keptSize int
}

// Locate makes a framer the [parse.Locator] of the whole stream.
func (f *framer) Locate(pos parse.Pos) (line, column int) {
	if pos >= f.Base {
		return f.Text.Locate(pos)
	}
	after := sort.Search(len(f.kept), func(i int) bool { return f.kept[i].Base > pos })
	return f.kept[after-1].Locate(pos)
}

// keptFrameCost is the memory of a kept frame, beyond its text, in a list that grows.
const keptFrameCost = 160

// keepFrame is dropFrame for a frame whose positions must still be found later.
func (f *framer) keepFrame() {
	f.kept = append(f.kept, parse.Text{Data: strings.Clone(f.Data[:f.pos]), Origin: f.Origin, Base: f.Base})
	f.Charge(keptFrameCost)
	f.keptSize += f.pos - 1
	if f.keptSize > f.MaxSize {
		f.tooLarge()
	}
	f.dropFrame()
}

// dropFrame starts a new frame at the last byte that the reader passed, which the
// messages about faults look back at.
func (f *framer) dropFrame() {
	passed := f.Data[:f.pos-1]
	f.buf = f.buf[len(passed):]
	f.Text = parse.Text{Data: schema.View(f.buf[:1]), Origin: f.Origin.Advance(passed), Base: f.at(len(passed))}
	f.pos, f.ahead = 1, lookahead{}
}

func (f *framer) tooLarge() { f.Stop(codes.LimitExceeded, f.here(), parse.TooLarge(f.MaxSize)) }

// frameToken extends the frame over the next byte that is not white space. It reports
// whether the reader can go on, as frameValue does.
func (f *framer) frameToken() bool {
	next, found := f.findToken(f.pos, 0)
	return f.setFrame(next+1, found)
}

// frameValue extends the frame over the next name or value, and the colon, comma or
// bracket that follows it.
func (f *framer) frameValue() bool {
	delimiter, found := f.findDelimiter(f.pos, 0)
	return f.setFrame(delimiter+1, found)
}

// setFrame extends the frame to end if that was found, and otherwise over all that
// could be read.
func (f *framer) setFrame(end int, found bool) bool {
	if !found {
		end = len(f.buf)
	}
	f.Data = schema.View(f.buf[:max(end, len(f.Data))])
	if f.overLimit(end) {
		f.tooLarge()
	} else if !found {
		f.checkSource()
	}
	return !f.Stopped()
}

// overLimit reports whether a frame of some size is too large. Its first and its last
// byte are delimiters, which do not count.
func (f *framer) overLimit(size int) bool { return size-2 > f.MaxSize }

// checkSource stops the read if the stream has ended in anything but its orderly end.
func (f *framer) checkSource() {
	if fault, ok := errors.AsType[*input.Error](f.srcErr); ok {
		f.Stop(fhir.IssueCode(fault.Code), f.at(len(f.buf)), fault.Message)
	} else if !input.IsEOF(f.srcErr) {
		f.failure = f.srcErr
		f.Halt()
	}
}

// The methods from here on raise no issue and leave the frame as it is. Their offsets
// are in buf. They read more of the stream as they need it, and give up where that
// ends or a frame from frameStart on would be too large.

// findToken returns the offset of the first byte from i on that is not white space.
func (f *framer) findToken(i, frameStart int) (offset int, found bool) {
	for {
		i = skipSpace(schema.View(f.buf), i)
		if i < len(f.buf) {
			return i, true
		}
		if !f.fill(frameStart) {
			return i, false
		}
	}
}

// findDelimiter returns the offset of the colon, comma or closing bracket that follows
// the name or value at i. If the reader is sure to stop before that, it may return the
// offset of the last byte that the reader will need.
func (f *framer) findDelimiter(i, frameStart int) (offset int, found bool) {
	k := skimmer{pos: i}
	for {
		if k.pos >= len(f.buf) {
			if !f.fill(frameStart) {
				return k.pos, false
			}
			continue
		}

		switch c := f.buf[k.pos]; {
		case k.depth > 0:
			k.skim(schema.View(f.buf), f.maxBrackets())
		case !k.inString && (c == ',' || c == ':' || c == '}' || c == ']'):
			return k.pos, true
		default:
			k.skimByte(c)
		}
		if k.broken || k.depth > f.maxBrackets() {
			return k.pos - 1, true
		}
	}
}

const readSize = 64 << 10

// fill reads more of the stream, and reports whether there was any.
func (f *framer) fill(frameStart int) bool {
	if f.srcErr != nil || f.overLimit(len(f.buf)-frameStart) {
		return false
	}
	f.makeRoom()
	var n int
	n, f.srcErr = f.src.Read(f.buf[len(f.buf) : len(f.buf)+readSize])
	f.buf = f.buf[:len(f.buf)+n]
	return n > 0
}

// makeRoom lets buf grow by readSize. It may move the frame, so no view of that
// may be in use.
func (f *framer) makeRoom() {
	if cap(f.buf)-len(f.buf) >= readSize {
		return
	}
	// The memory is replaced if it is too small, or far too large after one huge entry.
	if need := 2*len(f.buf) + 2*readSize; need > cap(f.backing) || 8*need < cap(f.backing) {
		f.backing = slices.Grow([]byte(nil), need)
	}
	f.buf = append(f.backing[:0], f.buf...)
	f.Data = schema.View(f.buf[:len(f.Data)])
}
