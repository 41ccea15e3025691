package phases

import (
	"context"
	"slices"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/text/input"
	"github.com/fhirkeep/fhirkeep/validate"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/locate"
)

// changesShape reports whether reading may have put values elsewhere than the input has them.
// The commonest faults, an unknown member and a wrong literal, leave everything in place.
func changesShape(issue fhir.Issue) bool {
	return issue.Code != validate.UnknownElement && issue.Code != validate.LiteralInvalid
}

// locate gives the issues of the walk their lines and columns in the input. JSON in
// the shape of its struct takes a quick scan, and all else a second reading.
func (v *Validator) locate(ctx context.Context, issues []Issue, src *source) error {
	const few = 8 // Up to this many need no allocation.
	pending, paths := make([]*Issue, 0, few), make([]schema.Path, 0, few)
	for i := range issues {
		if steps := issues[i].steps; steps != nil {
			pending = append(pending, &issues[i])
			paths = append(paths, steps[1:])
		} else if issues[i].atRoot {
			pending = append(pending, &issues[i])
			paths = append(paths, nil)
		}
	}
	if len(pending) == 0 {
		return nil
	}

	text, _ := input.Decode(src.data) // A fault in the encoding is fatal, so the walk has not run.
	if format, _ := input.Detect(text); format == input.JSON && !slices.ContainsFunc(src.read, changesShape) && !v.config.mayHideShape() {
		for i, at := range locate.InJSON(make([]locate.Position, 0, few), text, schema.ValueOf(src.resource), paths) {
			pending[i].Line, pending[i].Column = at.Line, at.Column
		}
		return nil
	}

	annotated, _, err := read(ctx, v.locator, src.data)
	if err != nil {
		return err
	}
	root := schema.ValueOf(annotated)
	for i, issue := range pending {
		at := locate.InAnnotated(root, paths[i])
		issue.Line, issue.Column = at.Line, at.Column
		// Reading skips empty items, so an index in the struct may be lower than in the input.
		if inInput := locate.InputPath(root, paths[i]); !slices.Equal(inInput, paths[i]) {
			issue.Path = slices.Concat(issue.steps[:1], inInput).String()
		}
	}
	return nil
}
