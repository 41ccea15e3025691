package parse

import (
	"strings"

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
	if lines := strings.Count(text, "\n"); lines > 0 {
		o, text = Origin{Lines: o.Lines + lines}, text[strings.LastIndexByte(text, '\n')+1:]
	}
	o.Columns += word.CountRunes(text)
	return o
}

const checkpointGap = 256

// Locate returns the line and column of a byte offset, in amortized constant time.
func (t *Text) Locate(pos Pos) (line, column int) {
	offset := int(pos - t.Base)
	n := offset / checkpointGap
	o := t.checkpoint(n).Advance(t.Data[n*checkpointGap : offset])
	return o.Lines + 1, o.Columns + 1
}

// checkpoint returns the origin of the byte at n times checkpointGap.
func (t *Text) checkpoint(n int) Origin {
	if n == 0 {
		return t.Origin
	}
	if t.checkpoints == nil {
		t.checkpoints = append(make([]Origin, 0, n+1), t.Origin)
	}
	for last := len(t.checkpoints) - 1; last < n; last++ {
		stretch := t.Data[last*checkpointGap:][:checkpointGap]
		t.checkpoints = append(t.checkpoints, t.checkpoints[last].Advance(stretch))
	}
	return t.checkpoints[n]
}
