package parse

import (
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// chunkSize is the most that one short string of a result can pin.
const chunkSize = 4 << 10

// A store makes lasting strings, many to one allocation. It outlives a read, so
// that no chunk is left half used. A byte that has been handed out never changes.
type store struct {
	chunk []byte
	used  int
}

// Keep returns a copy of text, which may alias the input.
func (s *store) Keep(text string) string {
	if len(text) > len(s.chunk)-s.used {
		if len(text) > chunkSize/8 {
			return strings.Clone(text)
		}
		s.chunk, s.used = make([]byte, chunkSize), 0
	}
	kept := s.chunk[s.used : s.used+len(text)]
	s.used += copy(kept, text)
	return schema.View(kept)
}
