package parse

import (
	"strings"
	"unicode/utf8"

	"github.com/fhirkeep/fhirkeep/internal/text/word"
)

// A Text is an input that is wholly in memory. It is the Locator of its byte offsets.
type Text struct {
	// Data may alias the caller's buffer, so no part of it may be kept as it is.
	Data string
	// Origin is where Data starts within a larger input, and Base the Pos of that.
	Origin Origin
	Base   Pos

	checkpoints []Origin // one for every checkpointGap bytes, as far as needed
}

// An Origin is the number of lines before a place, and of characters before it
// in its line.
type Origin struct{ Lines, Columns int }

// Advance returns the origin of the place after text.
func (o Origin) Advance(text string) Origin {
	if last := strings.LastIndexByte(text, '\n'); last >= 0 {
		o, text = Origin{Lines: o.Lines + strings.Count(text, "\n")}, text[last+1:]
	}
	for ; len(text) >= 8; text = text[8:] {
		o.Columns += word.RuneStarts(word.Load(text))
	}
	for i := range len(text) {
		if utf8.RuneStart(text[i]) {
			o.Columns++
		}
	}
	return o
}

const checkpointGap = 256

// Locate returns the line and column of a byte offset, in amortized constant time.
func (t *Text) Locate(pos Pos) (line, column int) {
	pos -= t.Base
	n := int(pos) / checkpointGap
	if t.checkpoints == nil {
		t.checkpoints = append(make([]Origin, 0, n+1), t.Origin)
	}
	for last := len(t.checkpoints) - 1; last < n; last++ {
		t.checkpoints = append(t.checkpoints, t.checkpoints[last].Advance(t.Data[last*checkpointGap:][:checkpointGap]))
	}
	o := t.checkpoints[n].Advance(t.Data[n*checkpointGap : pos])
	return o.Lines + 1, o.Columns + 1
}
