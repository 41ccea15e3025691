package main

import (
	"bufio"
	"bytes"
	"io"
)

// A firstLine reads a document that may yet prove to be the first line of NDJSON,
// since that line was too long to look past. It ends with the line if a line break
// stands between '}' and '{', which cannot be in one JSON value.
type firstLine struct {
	// rest has what was not read, from the line break on.
	rest *bufio.Reader
	// last is the last byte so far that is not white space.
	last byte
	// passed is set once the line has ended, and ndjson if more lines follow.
	passed, ndjson bool
}

func newFirstLine(r io.Reader) *firstLine { return &firstLine{rest: bufio.NewReaderSize(r, 64<<10)} }

func (f *firstLine) Read(p []byte) (int, error) {
	switch {
	case f.ndjson:
		return 0, io.EOF
	case f.passed:
		return f.rest.Read(p)
	}
	ahead, err := f.rest.Peek(f.rest.Size())
	if len(ahead) == 0 {
		return 0, err
	}
	line, next, _ := bytes.Cut(ahead, []byte{'\n'})
	if len(line) == 0 {
		// All of the first line has been given out, so its line break comes next.
		f.passed = true
		f.ndjson = f.last == '}' && bytes.HasPrefix(bytes.TrimSpace(next), []byte{'{'})
		return f.Read(p)
	}
	// Give out no more than the line, so that the check above sees its end.
	n := copy(p, line)
	if text := bytes.TrimSpace(p[:n]); len(text) > 0 {
		f.last = text[len(text)-1]
	}
	return f.rest.Discard(n)
}
