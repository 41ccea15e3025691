// Package xmltoken is a strict pull tokenizer for XML 1.0 with namespaces.
//
// It checks everything that makes a document well-formed, and departs from the
// standard in three ways. A DOCTYPE is refused, so no entity is ever defined,
// fetched or expanded. White space may precede the XML declaration. The input
// must be UTF-8, whatever the declaration says.
//
// Time is linear in the size of the input, however that is cut into reads.
//
// Each token is scanned from one contiguous window of the input. A scan that
// runs off the end of the window changes nothing and is repeated once there is
// more, so that reading a stream shares all its code with reading a slice.
package xmltoken

import (
	"errors"
	"io"
	"math"
)

// A Kind is a kind of token.
type Kind uint8

// The kinds of token.
const (
	Done        Kind = iota // the document has ended, or [Tokenizer.Err] says why not
	Start                   // a start tag, or an empty-element tag
	End                     // an end tag; one follows each empty-element tag too
	Text                    // character data within the root element
	CDATA                   // a CDATA section
	Comment                 // a comment
	Instruction             // a processing instruction other than the XML declaration
)

// A Name is the name of an element or an attribute.
type Name struct {
	Space  string // the namespace, or "" for none
	Prefix []byte
	Local  []byte
}

// An Attr is an attribute other than a namespace declaration.
type Attr struct {
	Name
	Value  []byte // normalised, with references replaced
	Offset int64  // of the name
}

// Limits bound what a document may cost. Zero means no bound.
type Limits struct {
	Depth int // elements open at once
	Size  int // bytes since the start, or since the last call of [Tokenizer.Release]
}

// A Tokenizer reads one document. The slices that it returns are views of its
// input or of its own buffers: they must not be changed, and last until the next
// token is read.
type Tokenizer struct {
	window

	// The current token.
	start   int // its index in buf
	name    Name
	attrs   []Attr
	text    []byte // as written
	escaped bool   // text may hold references
	empty   bool   // an empty-element tag, whose End is due

	open     []element
	settled  int // how many of open have names that are no views of the window
	maxDepth int
	stage    stage
	namespaces

	scratch []byte // decoded values of the current token
	copied  int64  // bytes of declarations that Subtree has added
	err     error
}

// An element is one whose end tag is still to come.
type element struct {
	name   []byte // with its prefix
	offset int64
}

// A stage is how far through the document's grammar the tokenizer is.
type stage uint8

const (
	beforeAnything stage = iota // a declaration may still come
	beforeRoot
	rootSeen
	finished
)

// Reset makes t read data, which it neither copies nor changes. A zero Tokenizer
// is ready for Reset.
func (t *Tokenizer) Reset(data []byte, limits Limits) {
	t.reset(window{data: data, atEOF: true}, limits)
}

// ResetReader makes t read r. It holds what it has read until [Tokenizer.Release].
func (t *Tokenizer) ResetReader(r io.Reader, limits Limits) {
	t.reset(window{src: r}, limits)
}

// reset keeps modest buffers for the next document, but no view of the last.
func (t *Tokenizer) reset(w window, limits Limits) {
	*t = Tokenizer{
		window:     w,
		attrs:      recycle(t.attrs, 16),
		open:       recycle(t.open, 64),
		scratch:    recycle(t.scratch, 4096),
		namespaces: namespaces{bindings: recycle(t.bindings, 16), current: none},
		maxDepth:   orUnbounded(limits.Depth),
	}
	t.maxSize = orUnbounded(limits.Size)
	t.clip()
}

// SetMaxDepth changes the limit on depth for the tokens to come.
func (t *Tokenizer) SetMaxDepth(depth int) { t.maxDepth = orUnbounded(depth) }

// recycle returns s emptied, or nil if it has room for more than most items.
func recycle[T any](s []T, most int) []T {
	if cap(s) > most {
		return nil
	}
	clear(s[:cap(s)])
	return s[:0]
}

func orUnbounded(limit int) int {
	if limit <= 0 {
		return math.MaxInt
	}
	return limit
}

// Next reads the next token. After Done it returns Done again.
func (t *Tokenizer) Next() Kind { return t.next(false) }

// NextSignificant is Next for places where only elements belong. It passes over
// comments, processing instructions and the white space that precedes a token.
func (t *Tokenizer) NextSignificant() Kind {
	for {
		if kind := t.next(true); kind != Comment && kind != Instruction {
			return kind
		}
	}
}

// next reads a token. With skipBlank, it first passes over white space.
func (t *Tokenizer) next(skipBlank bool) Kind {
	if t.empty {
		t.empty = false
		t.unbind(len(t.open))
		return End
	}
	for t.stage != finished {
		if skipBlank || len(t.open) == 0 {
			t.pos = skipSpace(t.buf, t.pos)
		}
		t.start = t.pos
		kind, err := t.scan()
		switch {
		case err == nil && kind != Done:
			return kind
		case err == nil: // the declaration, which is no token
		case errors.Is(err, errShort):
			t.extend()
		default:
			t.stop(err)
		}
	}
	return Done
}

// scan reads the token at pos and moves past it.
func (t *Tokenizer) scan() (Kind, error) {
	buf, i := t.buf, t.pos
	switch {
	case i < len(buf) && buf[i] != '<':
		return Text, t.scanText()
	case i+1 >= len(buf):
		return Done, errShort
	}
	switch buf[i+1] {
	case '/':
		return End, t.scanEndTag()
	case '!':
		return t.scanBang()
	case '?':
		return t.scanInstruction()
	}
	return Start, t.scanStartTag()
}

// extend widens the window after a scan ran off its end, or else ends the document.
func (t *Tokenizer) extend() {
	switch {
	case len(t.buf) < len(t.data):
		t.stop(t.tooLarge())
	case t.readErr != nil:
		t.stop(t.readErr)
	case !t.atEOF:
		t.fill()
	case t.pos < len(t.buf) || len(t.open) > 0:
		t.stop(t.malformed(len(t.buf), "the document ends before its markup is complete; it may have been cut short"))
	case t.stage != rootSeen:
		t.stop(t.malformed(len(t.buf), "the document has no root element"))
	default:
		t.stop(nil)
	}
}

func (t *Tokenizer) stop(err error) {
	t.err, t.stage, t.empty = err, finished, false
}

// Err says why the tokens ended early: an [*Error] for a fault in the document,
// or the error of the underlying reader. It is nil otherwise.
func (t *Tokenizer) Err() error { return t.err }

// Name returns the name of the last Start.
func (t *Tokenizer) Name() *Name { return &t.name }

// Attrs returns the attributes of the current Start, in the order written.
func (t *Tokenizer) Attrs() []Attr { return t.attrs }

// Empty reports whether the current Start is an empty-element tag.
func (t *Tokenizer) Empty() bool { return t.empty }

// Text returns the content of the current Text, CDATA, Comment or Instruction,
// with line ends normalised and, in Text, references replaced.
func (t *Tokenizer) Text() []byte {
	t.scratch = appendText(t.scratch[:0], t.text, t.escaped)
	return t.scratch
}

// Offset returns the offset in the input at which the current token starts.
func (t *Tokenizer) Offset() int64 { return t.base + int64(t.start) }

// EndOffset returns the offset in the input at which the current token ends.
func (t *Tokenizer) EndOffset() int64 { return t.base + int64(t.pos) }

// Received returns how many bytes of the input have come so far.
func (t *Tokenizer) Received() int64 { return t.base + int64(len(t.data)) }

// Depth returns how many elements have had their Start but not their End.
func (t *Tokenizer) Depth() int {
	if t.empty {
		return len(t.open) + 1
	}
	return len(t.open)
}

// Skip reads up to and including the End of the innermost open element or, if none
// is open, to the end of the document.
func (t *Tokenizer) Skip() {
	for depth := t.Depth(); t.Depth() >= depth; {
		if t.next(true) == Done {
			return
		}
	}
}
