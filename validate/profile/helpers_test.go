package profile_test

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/internal/testing/fixture"
	"github.com/fhirkeep/fhirkeep/validate/profile"
	"github.com/fhirkeep/fhirkeep/validate/profile/r4core"
)

// newValidator returns a validator of R4 that does not see the user's package cache.
func newValidator(tb testing.TB, options ...profile.Option) *profile.Validator {
	tb.Helper()
	v, err := profile.New(r4.Model, r4core.Definitions, append([]profile.Option{profile.WithCache("")}, options...)...)
	require.NoError(tb, err)
	return v
}

func withUSCore(tb testing.TB) *profile.Validator {
	tb.Helper()
	return newValidator(tb, profile.WithPackage(fixture.Shared(tb, "corpus/hl7.fhir.us.core-3.1.0.tgz")))
}

func validateText(tb testing.TB, v *profile.Validator, resource string, profiles ...string) *profile.Result {
	tb.Helper()
	result, err := v.Validate(tb.Context(), []byte(resource), profiles...)
	require.NoError(tb, err)
	return result
}

func readFile(tb testing.TB, path string) []byte {
	tb.Helper()
	data, err := os.ReadFile(path)
	require.NoError(tb, err)
	return data
}

func errorsOf(result *profile.Result) (errors []profile.Issue) {
	for _, issue := range result.Issues {
		if issue.Severity == fhir.SeverityError || issue.Severity == fhir.SeverityFatal {
			errors = append(errors, issue)
		}
	}
	return errors
}

const (
	base = "http://example.org/"
	core = "http://hl7.org/fhir/StructureDefinition/"
)

// structure returns a profile at base+name. Each element is its id, a space and the
// rest of its JSON. The head is a type, followed by more JSON for the profile.
func structure(name, head string, elements ...string) string {
	typeName, more, _ := strings.Cut(head, " ")
	sliceNames := regexp.MustCompile(`:[^.]*`)
	differential := make([]string, len(elements))
	for i, element := range elements {
		id, rest, _ := strings.Cut(element, " ")
		if _, slice, ok := strings.Cut(id[strings.LastIndex(id, ".")+1:], ":"); ok {
			rest += `,"sliceName":"` + slice + `"`
		}
		differential[i] = fmt.Sprintf(`{"id":%q,"path":%q,%s}`, id, sliceNames.ReplaceAllString(id, ""), rest)
	}
	if !strings.Contains(more, "baseDefinition") {
		more += `"baseDefinition":"` + core + typeName + `",`
	}
	kind := "complex-type"
	if slices.Contains(r4.Model.ResourceTypes(), typeName) {
		kind = "resource"
	}
	return fmt.Sprintf(`{"resourceType":"StructureDefinition","url":%q,"type":%q,"kind":%q,"derivation":"constraint",%s"differential":{"element":[%s]}}`,
		base+name, typeName, kind, more, strings.Join(differential, ","))
}

// defining returns the options that load definitions given as JSON.
func defining(definitions ...string) (options []profile.Option) {
	for _, definition := range definitions {
		options = append(options, profile.WithReader(strings.NewReader(definition)))
	}
	return options
}

// summary lists each issue as its code, its rule if that is an invariant's key, its
// path without the root, and its severity unless that is error.
func summary(result *profile.Result) (lines []string) {
	for _, issue := range result.Issues {
		_, path, _ := strings.Cut(issue.Path, ".")
		line := string(issue.Code)
		if issue.Rule != line {
			line += " " + issue.Rule
		}
		line += " " + path
		if issue.Severity != fhir.SeverityError {
			line += " " + string(issue.Severity)
		}
		lines = append(lines, strings.Join(strings.Fields(line), " "))
	}
	return lines
}

// resource returns the JSON of a resource with the given members.
func resource(typeName string, members ...string) string {
	return "{" + strings.Join(append([]string{`"resourceType":"` + typeName + `"`}, members...), ",") + "}"
}

func patient(members ...string) string { return resource("Patient", members...) }

func observation(members ...string) string {
	return resource("Observation", append([]string{`"status":"final","code":{"text":"x"}`}, members...)...)
}

// bundle returns a Bundle with the given entries. Its kind may be followed by more JSON.
func bundle(kind string, entries ...string) string {
	kind, more, _ := strings.Cut(kind, " ")
	return resource("Bundle", more+`"type":"`+kind+`"`, `"entry":[`+strings.Join(entries, ",")+`]`)
}

func entry(fullURL, resource string, more ...string) string {
	return "{" + strings.Join(append([]string{`"fullUrl":"` + fullURL + `"`, `"resource":` + resource}, more...), ",") + "}"
}

func narrative(content string) string {
	return `"text":{"status":"generated","div":"<div xmlns='http://www.w3.org/1999/xhtml'>` + content + `</div>"}`
}
