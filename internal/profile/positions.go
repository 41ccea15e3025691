package profile

import (
	"github.com/fhirkeep/fhirkeep/internal/input"
	"github.com/fhirkeep/fhirkeep/internal/profile/locate"
	"github.com/fhirkeep/fhirkeep/internal/schema"
)

// place gives the issues of the walk their lines and columns in data, from which
// root was read. Regular JSON takes a quick scan, and all else a second reading.
func (v *Validator) place(issues []Issue, data []byte, root schema.Value, regular bool) {
	var paths []schema.Path
	for i := range issues {
		if steps := issues[i].steps; steps != nil {
			paths = append(paths, steps[1:])
		}
	}
	if paths == nil {
		return
	}
	positions := v.positions(data, root, paths, regular)
	for i := range issues {
		if issue := &issues[i]; issue.steps != nil {
			issue.Line, issue.Column, positions = positions[0].Line, positions[0].Column, positions[1:]
		}
	}
}

func (v *Validator) positions(data []byte, root schema.Value, paths []schema.Path, regular bool) []locate.Position {
	text, _ := input.Decode(data) // bad input is fatal, so the walk has not seen any
	if format, _ := input.Detect(text); format == input.JSON && regular {
		return locate.InJSON(text, root, paths)
	}
	annotated, _, _ := v.locator.TryDeserialize(data)
	positions := make([]locate.Position, len(paths))
	for i, path := range paths {
		positions[i] = locate.InAnnotated(schema.ValueOf(annotated), path)
	}
	return positions
}
