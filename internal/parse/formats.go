package parse

import (
	"io"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// JSON and XML are how package deserialize reaches the parsers, which are public
// packages and would otherwise have to export these functions. Each parser sets its
// own as the program starts, and documents them. They never change after that.
var (
	JSON struct {
		Read       Parser
		ReadLine   func(s *State, line string, origin Origin) schema.Value
		ReadBundle func(s *State, src io.Reader, workers int, yield func(Entry) bool) (schema.Value, error)
	}
	XML struct {
		Read       Parser
		ReadBundle func(s *State, src io.Reader, yield func(Entry) bool) (schema.Value, error)
	}
)
