// Package values cuts a stream of JSON into the values that stand in a row or in an
// array, so that they can be parsed apart. It only matches brackets and quotes:
// whether a value is well-formed is for the parser to say.
package values

import (
	"bufio"
	"bytes"
	"io"

	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/parse"
	"github.com/fhirkeep/fhirkeep/internal/text/input"
)

// A chunk is full at chunkSize bytes or chunkItems values.
const (
	chunkSize  = 64 << 10
	chunkItems = 512
)

// A Chunk is some whole values.
type Chunk struct {
	Data  []byte
	Items []Item
}

// An Item is one value of a Chunk, or a fault between values.
type Item struct {
	// Start and End are the value's offsets in Data.
	Start, End int
	// Origin is where the item starts in the stream.
	Origin parse.Origin
	// Fault is set in place of a value.
	Fault *input.Error
}

// A position says what may come next between two values.
type position uint8

const (
	outsideArray position = iota
	afterBracket          // a value, or the end of the array
	afterComma            // a value
	afterValue            // a comma, or the end of the array
)

// A Splitter reads chunks from a stream.
type Splitter struct {
	r       *bufio.Reader
	maxSize int
	origin  parse.Origin // of the next byte
	at      position
	err     error // what ended the stream
}

// NewSplitter returns a Splitter that holds no value longer than maxSize.
func NewSplitter(r io.Reader, maxSize int) *Splitter {
	return &Splitter{r: bufio.NewReaderSize(r, chunkSize), maxSize: maxSize}
}

// Next fills c, reusing its memory. At the end it returns io.EOF; a value that
// another error cuts short is not returned.
func (s *Splitter) Next(c *Chunk) error {
	if cap(c.Data) > 8*chunkSize {
		c.Data = nil
	}
	c.Data, c.Items = c.Data[:0], c.Items[:0]
	for s.err == nil && len(c.Data) < chunkSize && len(c.Items) < chunkItems {
		if len(c.Items) > 0 && s.r.Buffered() == 0 {
			break // A slow stream must not hold back the values that have come.
		}
		s.step(c)
	}
	if len(c.Items) == 0 {
		return s.err
	}
	return nil
}

// step consumes white space, one piece of an array's punctuation, or one value.
func (s *Splitter) step(c *Chunk) {
	window := s.window()
	if len(window) == 0 {
		if input.IsEOF(s.err) && s.at != outsideArray {
			s.addFault(c, "the input ends before the ']' of its array")
		}
		return
	}
	// 0x1E stands before each value of a JSON text sequence, as jq --seq writes it.
	if rest := bytes.TrimLeft(window, " \t\r\n\x1E"); len(rest) < len(window) {
		s.consume(window[:len(window)-len(rest)])
		return
	}
	if s.at == outsideArray {
		s.stepOutside(c, window)
	} else {
		s.stepInArray(c, window)
	}
}

func (s *Splitter) stepOutside(c *Chunk, window []byte) {
	switch window[0] {
	case '{':
		s.addValue(c, new(nesting).end)
	case '[':
		s.at = afterBracket
		s.consume(window[:1])
	case ',':
		s.addFault(c, "a comma stands between resources that are not in an array")
		s.consume(window[:1])
	default:
		// The rest of the line is one bad value, after which reading can go on.
		if !s.skipByteOrderMark() {
			s.addValue(c, func(text []byte) int { return bytes.IndexAny(text, "\r\n") })
		}
	}
}

// skipByteOrderMark passes a mark, as files have that were joined end to end.
func (s *Splitter) skipByteOrderMark() bool {
	const mark = "\uFEFF"
	if first, _ := s.r.Peek(1); first[0] != mark[0] {
		return false
	}
	next, err := s.r.Peek(len(mark))
	if err != nil && !input.IsEOF(err) {
		s.err = err
	}
	if string(next) != mark {
		return false
	}
	_, _ = s.r.Discard(len(mark)) // The bytes are buffered, so this cannot fail.
	return true
}

func (s *Splitter) stepInArray(c *Chunk, window []byte) {
	switch next := window[0]; {
	case next == ']':
		if s.at == afterComma {
			s.addFault(c, "a comma stands before the end of the array")
		}
		s.at = outsideArray
		s.consume(window[:1])
	case next == ',' && s.at == afterValue:
		s.at = afterComma
		s.consume(window[:1])
	case next == ',' || next == '}' || s.at == afterValue:
		// The brackets cannot be trusted from here on.
		s.addFault(c, "expected one comma between the items of the array; the rest of the input is not read")
		s.err = io.EOF
	case next == '{' || next == '[' || next == '"':
		s.at = afterValue
		s.addValue(c, new(nesting).end)
	default: // a number, true, false or null
		s.at = afterValue
		s.addValue(c, func(text []byte) int { return bytes.IndexAny(text, ",] \t\r\n") })
	}
}

// addValue adds the value that comes next. It passes the text to end piece by
// piece, until that returns the offset at which the value ends in place of -1.
func (s *Splitter) addValue(c *Chunk, end func(text []byte) int) {
	item := Item{Start: len(c.Data), Origin: s.origin}
	tooLarge := false
	for ended := false; !ended; {
		window := s.window()
		if len(window) == 0 {
			break
		}
		if n := end(window); n >= 0 {
			window, ended = window[:n], true
		}
		tooLarge = tooLarge || len(window) > s.maxSize-(len(c.Data)-item.Start)
		if !tooLarge {
			c.Data = append(c.Data, window...)
		}
		s.consume(window)
	}

	switch {
	case s.err != nil && !input.IsEOF(s.err):
		return
	case tooLarge:
		c.Data = c.Data[:item.Start]
		item.Fault = faultAt(item.Origin, codes.LimitExceeded, parse.TooLarge(s.maxSize))
	}
	item.End = len(c.Data)
	c.Items = append(c.Items, item)
	if s.err != nil && s.at != outsideArray {
		s.addFault(c, "the input ends before the ']' of its array")
	}
}

func (s *Splitter) addFault(c *Chunk, message string) {
	c.Items = append(c.Items, Item{Origin: s.origin, Fault: faultAt(s.origin, codes.MalformedJSON, message)})
}

func faultAt(origin parse.Origin, code, message string) *input.Error {
	return &input.Error{Code: code, Line: origin.Lines + 1, Column: origin.Columns + 1, Message: message}
}

// window returns the bytes at hand, and reads if there are none. It is empty at
// the end of the stream, and s.err then says why.
func (s *Splitter) window() []byte {
	if s.err == nil {
		_, s.err = s.r.Peek(1)
	}
	if s.err != nil {
		return nil
	}
	window, _ := s.r.Peek(s.r.Buffered())
	return window
}

// consume moves past text, which is the start of the window.
func (s *Splitter) consume(text []byte) {
	s.origin = s.origin.Advance(schema.View(text))
	_, _ = s.r.Discard(len(text)) // The bytes are buffered, so this cannot fail.
}

// A nesting follows the brackets and quotes of one object, array or string.
type nesting struct {
	depth             int
	inString, escaped bool
}

// end returns the offset in text at which the value ends, or -1 if it goes on.
func (n *nesting) end(text []byte) int {
	for i, c := range text {
		switch {
		case n.inString && c == '\n':
			// No string holds a line feed, so this line was cut short. Ending the value
			// here keeps it from swallowing the lines that follow.
			return i
		case n.escaped:
			n.escaped = false
		case n.inString:
			n.escaped = c == '\\'
			n.inString = c != '"'
		case c == '"':
			n.inString = true
		case c == '{' || c == '[':
			n.depth++
		case c == '}' || c == ']':
			n.depth--
		}
		if n.depth == 0 && !n.inString {
			return i + 1
		}
	}
	return -1
}
