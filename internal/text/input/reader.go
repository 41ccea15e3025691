package input

import (
	"bytes"
	"io"
	"slices"
)

// maxLookahead bounds the leading white space that a Reader looks past.
const maxLookahead = 1 << 20

// A Reader is [Decode] for a stream. A fault in the data is returned as an
// [*Error]; an error of the underlying reader is returned as it is.
type Reader struct {
	lookahead
	sniffed bool
}

// NewReader returns a Reader of r. It reads nothing until it is used.
func NewReader(r io.Reader) *Reader {
	return &Reader{lookahead: lookahead{src: r}}
}

// Read yields UTF-8 without a byte order mark. It returns at least one byte or an
// error, so its callers need no guard against a source that is stuck.
func (r *Reader) Read(p []byte) (int, error) {
	r.sniff()
	return r.lookahead.Read(p)
}

// Detect is the package's [Detect] for the text that has yet to be read. It
// consumes nothing.
func (r *Reader) Detect() (Format, error) {
	r.sniff()
	enough := func(head []byte) bool {
		text := trimSpace(head)
		return len(text) >= detectWindow || startsJSON(text)
	}
	r.fill(enough)
	format, fault := Detect(r.head)
	switch {
	case fault == nil:
		return format, nil
	case r.failed() && !enough(r.head):
		return Unknown, r.err
	}
	return Unknown, fault
}

func (r *Reader) sniff() {
	if r.sniffed {
		return
	}
	r.sniffed = true
	r.fill(enoughToSniff)
	enc, fault := sniff(r.head)
	if fault != nil {
		r.lookahead = lookahead{err: fault}
		return
	}
	r.head = r.head[enc.mark:]
	if enc.decoder != nil {
		raw := r.lookahead
		r.lookahead = lookahead{src: newTranscoder(&raw, enc)}
	}
}

// A lookahead is a reader whose next bytes can be seen before they are read.
type lookahead struct {
	head []byte
	err  error // what src returned after head
	src  io.Reader
}

func (l *lookahead) failed() bool { return l.err != nil && !IsEOF(l.err) }

// fill extends head until it is enough. It waits for no more than that, so that
// the first line of a slow stream is not held back.
func (l *lookahead) fill(enough func(head []byte) bool) {
	// blank is the length of the leading white space. Scanning it after each read
	// would take quadratic time, so enough sees only its last four bytes, which are
	// what it needs to detect an encoding.
	blank := 0
	for l.err == nil && len(l.head) < maxLookahead && !enough(l.head[max(0, blank-4):]) {
		l.head = slices.Grow(l.head, bytes.MinRead)
		var n int
		n, l.err = readSome(l.src, l.head[len(l.head):cap(l.head)])
		l.head = l.head[:len(l.head)+n]
		blank = len(l.head) - len(trimSpace(l.head[blank:]))
	}
}

func (l *lookahead) Read(p []byte) (int, error) {
	switch {
	case len(l.head) > 0:
		n := copy(p, l.head)
		l.head = l.head[n:]
		return n, nil
	case l.err != nil:
		return 0, l.err
	}
	return readSome(l.src, p)
}

// readSome reads at least one byte into a p that has room, unless there is an error.
func readSome(r io.Reader, p []byte) (int, error) {
	const maxEmptyReads = 100
	for range maxEmptyReads {
		if n, err := r.Read(p); n > 0 || err != nil || len(p) == 0 {
			return n, err
		}
	}
	return 0, io.ErrNoProgress
}
