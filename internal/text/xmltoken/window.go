package xmltoken

import (
	"bytes"
	"io"
	"unicode/utf8"
)

const (
	// minBuffer is the size of a stream's first buffer.
	minBuffer = 32 << 10
	// eagerToken is the size up to which a partial token is scanned again after
	// every read. A longer one waits until it has doubled, which keeps time linear.
	eagerToken = 256
	// checkpointGap is the distance between remembered positions.
	checkpointGap = 256
)

// A window is the part of the input that is in memory.
type window struct {
	data    []byte
	buf     []byte // data, cut off at the size limit
	base    int64  // the offset of data[0] in the input
	pos     int    // the index of the next token
	kept    int    // the index of the first byte that has not been released
	maxSize int

	src     io.Reader // nil if data is the whole input
	atEOF   bool
	readErr error // to be reported once data is used up

	origin      position   // of data[kept]
	checkpoints []position // of one byte in every checkpointGap after it, as far as anyone has asked
}

// clip sets buf to as much of data as the limit on size allows.
func (w *window) clip() {
	w.buf = w.data[:w.kept+min(len(w.data)-w.kept, w.maxSize)]
}

// fill reads at least one more byte, or learns why there is none.
func (w *window) fill() {
	want := 1
	if partial := len(w.data) - w.pos; partial > eagerToken {
		want = partial
	}
	for want > 0 && len(w.data)-w.kept <= w.maxSize {
		if len(w.data) == cap(w.data) {
			w.grow()
		}
		n, err := w.src.Read(w.data[len(w.data):cap(w.data)])
		w.data = w.data[:len(w.data)+n]
		want -= n
		if err == io.EOF {
			w.atEOF = true
			break
		}
		if err != nil {
			w.readErr = err
			break
		}
	}
	w.clip()
}

// grow moves to a new buffer, so that views of the old one stay intact.
func (w *window) grow() {
	held := len(w.data) - w.kept
	room := max(held, minBuffer)
	if left := w.maxSize - held; left < room {
		room = left + 1 // one byte more shows that the limit is passed
	}
	w.moveTo(make([]byte, 0, held+room))
}

// moveTo drops the released bytes and copies the rest to the start of buffer.
func (w *window) moveTo(buffer []byte) {
	w.data = append(buffer, w.data[w.kept:]...)
	w.base += int64(w.kept)
	w.pos -= w.kept
	w.kept = 0
}

// Release lets go of the input up to the end of the current token, which must
// not be used afterwards, and starts the size limit afresh. Releasing between the
// records of a stream bounds its memory.
func (t *Tokenizer) Release() {
	t.origin = t.positionAt(t.pos)
	t.checkpoints = t.checkpoints[:0]
	t.kept = t.pos
	if t.src != nil && t.kept >= cap(t.data)/2 {
		// Half of the buffer is free, so what is left moves to its start. That
		// overwrites the names of the open elements, which therefore get copies.
		for i := t.settled; i < len(t.open); i++ {
			t.open[i].name = bytes.Clone(t.open[i].name)
		}
		t.settled = len(t.open)
		t.moveTo(t.data[:0])
	}
	t.start = t.pos
	t.clip()
}

// Position returns the line and column, from 1 and in characters, of an offset in
// the input. It returns zeros for an offset that was released or is yet to be read.
func (t *Tokenizer) Position(offset int64) (line, column int) {
	i := offset - t.base
	if i < int64(t.kept) || i > int64(len(t.data)) {
		return 0, 0
	}
	p := t.positionAt(int(i))
	return p.lines + 1, p.columns + 1
}

// positionAt takes constant time, amortised, in whatever order it is asked.
func (w *window) positionAt(i int) position {
	held := w.data[w.kept:i]
	whole := len(held) / checkpointGap
	for n := len(w.checkpoints); n < whole; n++ {
		w.checkpoints = append(w.checkpoints, w.checkpoint(n).after(held[n*checkpointGap:][:checkpointGap]))
	}
	return w.checkpoint(whole).after(held[whole*checkpointGap:])
}

func (w *window) checkpoint(n int) position {
	if n == 0 {
		return w.origin
	}
	return w.checkpoints[n-1]
}

// A position counts the lines and characters that precede a place in the input.
type position struct {
	lines, columns int
	afterCR        bool
}

// after returns the position that text leads to. LF, CR LF and CR each end a line.
func (p position) after(text []byte) position {
	if len(text) == 0 {
		return p
	}
	last := text[len(text)-1]
	if p.afterCR && text[0] == '\n' {
		text = text[1:] // the rest of a CR LF that has been counted
	}
	ends, lineStart := bytes.Count(text, []byte{'\n'}), 0
	if bytes.IndexByte(text, '\r') >= 0 {
		ends += bytes.Count(text, []byte{'\r'}) - bytes.Count(text, []byte("\r\n"))
	}
	if ends > 0 {
		p.lines += ends
		p.columns = 0
		lineStart = bytes.LastIndexAny(text, "\r\n") + 1
	}
	for _, c := range text[lineStart:] {
		if utf8.RuneStart(c) {
			p.columns++
		}
	}
	p.afterCR = last == '\r'
	return p
}
