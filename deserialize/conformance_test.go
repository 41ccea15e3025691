package deserialize_test

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/internal/parse"
	"github.com/fhirkeep/fhirkeep/internal/testing/fixture"
	"github.com/fhirkeep/fhirkeep/jsonparse"
	"github.com/fhirkeep/fhirkeep/modes"
	"github.com/fhirkeep/fhirkeep/serialize"
)

// inMode returns a Deserializer for R4.
func inMode(mode modes.Mode, options ...deserialize.Option) *deserialize.Deserializer {
	return deserialize.New(r4.Model, append([]deserialize.Option{deserialize.UsingMode(mode)}, options...)...)
}

// asJSON returns x as compact JSON.
func asJSON(t require.TestingT, x fhir.Base) string {
	out, err := serialize.JSON(x)
	require.NoError(t, err)
	return string(out)
}

// documents returns the JSON files of an archive, with each line of NDJSON as one.
func documents(tb testing.TB, archive string) []fixture.File {
	tb.Helper()
	var files []fixture.File
	for _, file := range fixture.Archive(tb, archive) {
		if !strings.HasSuffix(file.Name, ".ndjson") {
			files = append(files, file)
			continue
		}
		for line := range bytes.Lines(file.Data) {
			files = append(files, fixture.File{Name: file.Name, Data: line})
		}
	}
	return files
}

func TestIrregularJSON(t *testing.T) {
	for _, c := range fixture.Irregular(t, "json") {
		t.Run(c.Name, func(t *testing.T) {
			_, issues, ok := inMode(modes.Default).TryDeserialize([]byte(c.Input))
			c.Check(t, c.Input, issues)
			assert.Equal(t, len(issues) == 0, ok)
			for _, issue := range issues {
				if c.Path != "" {
					assert.Equal(t, c.Path, issue.Path)
				}
				assert.Positive(t, issue.Line)
				assert.Positive(t, issue.Column)
			}

			_, strict, _ := inMode(modes.Strict).TryDeserialize([]byte(c.Input))
			assert.ElementsMatch(t, slices.Concat(fixture.Codes(issues), c.Strict), fixture.Codes(strict))

			if c.Output != "" {
				resource, err := inMode(modes.Ostrich).DeserializeString(c.Input)
				require.NoError(t, err)
				assert.Empty(t, fixture.DiffJSON([]byte(c.Output), []byte(asJSON(t, resource))))
			}
		})
	}
}

// halfTheBudget shows that the public data comes nowhere near the limit on memory.
var halfTheBudget = deserialize.MaxExpansion(parse.DefaultMaxExpansion / 2)

func TestJSONCorpus(t *testing.T) {
	for archive, count := range map[string]int{"r4-json.zip": 5298, "bundles.zip": 12, "bulk.zip": 8575} {
		t.Run(archive, func(t *testing.T) {
			t.Parallel()
			expected, files := fixture.Examples(t), documents(t, archive)
			require.Len(t, files, count)
			strict, lenient := inMode(modes.Default), inMode(modes.Recoverable, halfTheBudget)
			for _, file := range files {
				_, issues, _ := strict.TryDeserialize(file.Data)
				expected[archive+"/"+file.Name].Check(t, file.Name, issues)
				if !parse.Shortcut() {
					continue // The shortcut can hide only issues.
				}

				resource, err := lenient.Deserialize(file.Data)
				require.NoError(t, err, file.Name)
				written := []byte(asJSON(t, resource))
				assert.Empty(t, fixture.DiffJSON(file.Data, written), file.Name)
				if len(written) < len(bytes.TrimSpace(file.Data)) {
					_, err = lenient.Deserialize(written)
					require.NoError(t, err, "%s without its indentation", file.Name)
				}
			}
		})
	}
}

// TestNewerDataSurvivesAnOlderModel reads R5 with the R4 model: overflow must keep
// all that the newer release added.
func TestNewerDataSurvivesAnOlderModel(t *testing.T) {
	t.Parallel()
	var changed []string
	for _, file := range fixture.Archive(t, "r5-json.zip") {
		var ignored []fhir.Issue
		d := inMode(modes.Recoverable, halfTheBudget, deserialize.OnIgnored(func(i fhir.Issue) { ignored = append(ignored, i) }))
		resource, err := d.Deserialize(file.Data)
		require.NoError(t, err, file.Name)
		if diff := fixture.DiffJSON(file.Data, []byte(asJSON(t, resource))); diff != "" {
			// R5 made TestScript.profile a primitive, so its companion is read as the element.
			assert.Equal(t, "TestScript", resource.ResourceType(), "%s%s", file.Name, diff)
			assert.Contains(t, fixture.Codes(ignored), jsonparse.UseOfUnderscoreWithNonPrimitive, "%s%s", file.Name, diff)
			changed = append(changed, file.Name)
		}
	}
	assert.Len(t, changed, 4)
}
