package profile

import (
	"slices"

	"github.com/fhirkeep/fhirkeep/internal/schema"
)

// locate gives the issues of the walk their lines and columns. An element that is
// absent has the position of the nearest one around it.
func (v *Validator) locate(data []byte, issues []Issue) {
	if !slices.ContainsFunc(issues, func(i Issue) bool { return i.steps != nil }) {
		return
	}
	resource, _, _ := v.locator.TryDeserialize(data)
	for i := range issues {
		if issue := &issues[i]; issue.steps != nil {
			issue.Line, issue.Column = position(schema.ValueOf(resource), issue.steps[1:])
		}
	}
}

// position follows a path through elements that were read with their positions.
func position(v schema.Value, path schema.Path) (line, column int) {
	for !v.IsZero() {
		if a := v.Annex(); a != nil && a.Line > 0 {
			line, column = a.Line, a.Column
		}
		if len(path) == 0 {
			break
		}
		m, i := v.Member(path[0].Name), max(path[0].Index, 0)
		if i >= m.Len() {
			break
		}
		v, path = m.At(i), path[1:]
	}
	return line, column
}
