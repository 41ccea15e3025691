package phases

import (
	"context"
	"slices"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/text/input"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/locate"
)

// locate gives the issues of the walk their lines and columns in data, from which
// root was read. Regular JSON takes a quick scan, and all else a second reading.
func (v *Validator) locate(ctx context.Context, issues []Issue, data []byte, root schema.Value, regular bool) error {
	var unplaced []*Issue
	var paths []schema.Path
	for i := range issues {
		if steps := issues[i].steps; steps != nil {
			unplaced, paths = append(unplaced, &issues[i]), append(paths, steps[1:])
		}
	}
	if paths == nil {
		return nil
	}

	text, _ := input.Decode(data) // A fault in the encoding is fatal, so the walk has not run.
	if format, _ := input.Detect(text); format == input.JSON && regular {
		for i, at := range locate.InJSON(text, root, paths) {
			unplaced[i].Line, unplaced[i].Column = at.Line, at.Column
		}
		return nil
	}
	annotated, _, err := read(ctx, v.locator, data)
	if err != nil {
		return err
	}
	root = schema.ValueOf(annotated)
	for i, issue := range unplaced {
		at := locate.InAnnotated(root, paths[i])
		issue.Line, issue.Column = at.Line, at.Column
		issue.Path = slices.Concat(issue.steps[:1], locate.InputPath(root, paths[i])).String()
	}
	return nil
}
