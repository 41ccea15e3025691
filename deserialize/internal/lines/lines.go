// Package lines cuts a stream into chunks of whole lines, of any length, so that
// the chunks can be worked on apart.
package lines

import (
	"bytes"
	"io"
	"slices"

	"github.com/fhirkeep/fhirkeep/internal/text/input"
)

// ChunkSize is the size of a chunk, unless one line is longer.
const ChunkSize = 64 << 10

// ChunkLines is the most lines in a chunk. Their results may all be held at once, and
// that of a tiny line is far larger than the line.
const ChunkLines = 512

// A Chunk is some whole lines. The last line of a stream may lack its line feed.
type Chunk struct {
	Data []byte
	// First is the number of the first line, counted from 1.
	First int
	// Skipped is set if the line before First was too long and was thrown away.
	Skipped bool
}

// A Splitter reads chunks from a stream.
type Splitter struct {
	r       io.Reader
	maxLine int
	surplus []byte // whole lines that did not fit in the last chunk
	carry   []byte // the start of the line after those
	line    int
	err     error
}

// NewSplitter returns a Splitter that holds no line much longer than maxLine. It
// passes on lines that are only slightly too long.
func NewSplitter(r io.Reader, maxLine int) *Splitter {
	return &Splitter{r: r, maxLine: maxLine, line: 1}
}

// Next returns a chunk as soon as one read has completed a line. It reuses the
// memory of spare, the Data of an earlier chunk. At the end it returns io.EOF;
// a line that another error cuts short is not returned.
func (s *Splitter) Next(spare []byte) (Chunk, error) {
	if cap(spare) > 8*ChunkSize {
		spare = nil // The memory of one huge line is not kept.
	}
	if len(s.surplus) > 0 {
		first := s.line
		taken := s.take(s.surplus)
		s.surplus = s.surplus[len(taken):]
		return Chunk{Data: append(spare[:0], taken...), First: first}, nil
	}
	if s.err != nil {
		return Chunk{}, s.err
	}

	c := Chunk{Data: append(slices.Grow(spare[:0], ChunkSize), s.carry...)}
	end := s.fill(&c)
	if input.IsEOF(s.err) {
		end = len(c.Data)
	}
	if end == 0 && !c.Skipped {
		return Chunk{}, s.err
	}
	s.carry = append(s.carry[:0], c.Data[end:]...)
	c.First = s.line
	taken := s.take(c.Data[:end])
	s.surplus = bytes.Clone(c.Data[len(taken):end])
	c.Data = taken
	return c, nil
}

// take returns the first ChunkLines lines of text, and counts them as passed on.
func (s *Splitter) take(text []byte) []byte {
	if n := bytes.Count(text, []byte{'\n'}); n < ChunkLines {
		s.line += n
		return text
	}
	end := 0
	for range ChunkLines {
		end += bytes.IndexByte(text[end:], '\n') + 1
	}
	s.line += ChunkLines
	return text[:end]
}

// fill reads until c has a whole line or has lost one, and returns where its last
// whole line ends.
func (s *Splitter) fill(c *Chunk) (end int) {
	const lineEnd = len("\r\n")
	for s.err == nil {
		// So far c holds no line feed, so all of it is one line. If that is too
		// long, it is thrown away as it comes.
		if len(c.Data)-lineEnd > s.maxLine && !c.Skipped {
			c.Skipped = true
			s.line++
		}
		if c.Skipped {
			c.Data = c.Data[:0]
		}
		if len(c.Data) == cap(c.Data) {
			c.Data = slices.Grow(c.Data, len(c.Data))
		}

		start := len(c.Data)
		n, err := s.r.Read(c.Data[start:min(cap(c.Data), start+ChunkSize)])
		c.Data, s.err = c.Data[:start+n], err
		if c.Skipped {
			// The long line ends at the first line feed. What follows is kept.
			_, rest, found := bytes.Cut(c.Data, []byte{'\n'})
			c.Data = append(c.Data[:0], rest...)
			if found {
				return bytes.LastIndexByte(c.Data, '\n') + 1
			}
			continue
		}
		if last := bytes.LastIndexByte(c.Data[start:], '\n'); last >= 0 {
			return start + last + 1
		}
	}
	return 0
}
