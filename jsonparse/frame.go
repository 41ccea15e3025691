package jsonparse

import (
	"errors"
	"io"
	"slices"
	"sort"
	"strings"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/parse"
	"github.com/fhirkeep/fhirkeep/internal/text/input"
)

// A framer feeds a reader from a stream, one frame at a time. Before the reader
// takes a step, the frame is extended over all that the step will look at. Like
// the lookahead, the framer follows only strings and brackets.
type framer struct {
	*reader
	src io.Reader
	// buf has the frame and what was read beyond it; backing is its memory.
	buf, backing []byte
	srcErr       error
	// failure is the error of src, once the reader has needed what it withheld.
	failure error

	// kept has the past frames of which issues may yet speak.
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

// advance starts a new frame at the last byte that the reader passed. With keep,
// positions in the old one can still be located.
func (f *framer) advance(keep bool) {
	passed := f.Data[:f.pos-1]
	if keep {
		f.kept = append(f.kept, parse.Text{Data: strings.Clone(f.Data[:f.pos]), Origin: f.Origin, Base: f.Base})
		if f.keptSize += len(passed); f.keptSize > f.MaxSize {
			f.Stop(codes.LimitExceeded, f.here(), parse.TooLarge(f.MaxSize))
		}
	}
	f.buf = f.buf[len(passed):]
	f.Text = parse.Text{Data: schema.View(f.buf[:1]), Origin: f.Origin.Advance(passed), Base: f.at(len(passed))}
	f.pos, f.ahead = 1, lookahead{}
}

// frameToken extends the frame over the next byte that is not white space.
func (f *framer) frameToken() bool {
	for i := f.pos; ; i++ {
		if i == len(f.buf) && !f.fill() {
			return f.setFrame(i)
		}
		if strings.IndexByte(rules.Space, f.buf[i]) < 0 {
			return f.setFrame(i + 1)
		}
	}
}

// frameValue extends the frame over the next name or value, and the colon, comma
// or bracket that follows it.
func (f *framer) frameValue() bool {
	depth, inString := 0, false
	for i := f.pos; ; i++ {
		if inString && i < len(f.buf) {
			i = plainEnd(schema.View(f.buf), i)
		}
		for i >= len(f.buf) {
			if !f.fill() {
				return f.setFrame(len(f.buf))
			}
		}
		switch c := f.buf[i]; {
		case c == '"':
			inString = !inString
		case inString && c == '\\':
			i++
		case inString && c < ' ', depth > 2*f.MaxDepth: // the reader will stop before it needs more
			return f.setFrame(i + 1)
		case inString:
		case c == '{' || c == '[':
			depth++
		case depth > 0 && (c == '}' || c == ']'):
			depth--
		case depth == 0 && (c == ',' || c == ':' || c == '}' || c == ']'):
			return f.setFrame(i + 1)
		}
	}
}

// frameSlack allows for the two delimiters of a frame.
const frameSlack = 2

// setFrame ends the frame, and reports whether the reader can go on.
func (f *framer) setFrame(end int) bool {
	f.Data = schema.View(f.buf[:max(end, len(f.Data))])
	if end-frameSlack > f.MaxSize {
		f.Stop(codes.LimitExceeded, f.here(), parse.TooLarge(f.MaxSize))
	}
	return !f.Stopped()
}

const readSize = 64 << 10

// fill reads more of the stream, and reports whether there was any. If the stream
// has failed, it stops the read.
func (f *framer) fill() bool {
	if len(f.buf)-frameSlack > f.MaxSize {
		return false
	}
	if f.srcErr == nil {
		f.makeRoom()
		var n int
		n, f.srcErr = f.src.Read(f.buf[len(f.buf) : len(f.buf)+readSize])
		if f.buf = f.buf[:len(f.buf)+n]; n > 0 {
			return true
		}
	}
	if fault, ok := errors.AsType[*input.Error](f.srcErr); ok {
		f.Data = schema.View(f.buf)
		f.Stop(fhir.IssueCode(fault.Code), f.at(len(f.buf)), fault.Message)
	} else if !input.IsEOF(f.srcErr) {
		f.failure = f.srcErr
		f.Halt()
	}
	return false
}

// makeRoom lets buf grow by readSize. It may move the frame, so no view of that
// may be in use.
func (f *framer) makeRoom() {
	if cap(f.buf)-len(f.buf) >= readSize {
		return
	}
	if need := 2*len(f.buf) + 2*readSize; need > cap(f.backing) || 8*need < cap(f.backing) {
		f.backing = slices.Grow([]byte(nil), need)
	}
	f.buf = append(f.backing[:0], f.buf...)
	f.Data = schema.View(f.buf[:len(f.Data)])
}
