package profile_test

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/fhir/r4b"
	"github.com/fhirkeep/fhirkeep/fhir/r5"
	"github.com/fhirkeep/fhirkeep/internal/testing/fixture"
	"github.com/fhirkeep/fhirkeep/validate/profile"
	"github.com/fhirkeep/fhirkeep/validate/profile/r4bcore"
	"github.com/fhirkeep/fhirkeep/validate/profile/r4core"
	"github.com/fhirkeep/fhirkeep/validate/profile/r5core"
)

// A widerCase is one of the further cases of HL7's validator suite.
type widerCase struct {
	Name, Release, File, Profile string
	Definitions                  []string
	Valid                        bool
	Errors                       []struct{ Path, Text string }
}

const (
	noMeasures     = "A MeasureReport is not checked against its Measure."
	noCompliesWith = "The extension compliesWithProfile is not checked."
)

// widerMisses are the cases that HL7's validator refuses and we pass.
var widerMisses = map[string]string{
	"cw-binding-strength-weaker:base": noCompliesWith,
	"cw-card-loosen-min:base":         noCompliesWith,
	"cw-card-widen-max:base":          noCompliesWith,
	"cw-fixed-conflicts-pattern:base": noCompliesWith,
	"cw-pattern-broader:base":         noCompliesWith,
	"cw-slice-extra-in-closed:base":   noCompliesWith,
	"cw-slice-loosen-card:base":       noCompliesWith,
	"cw-slice-open-vs-closed:base":    noCompliesWith,
	"measure-report-ihe:base":         noMeasures,
	"mr-covid-mr1:base":               noMeasures,
	"mr-single-bad-2:base":            noMeasures,
	"mr-single-not-subj-list:base":    noMeasures,
}

// widerReasons pairs the codes of our errors with words by which HL7's validator
// describes the same fault.
var widerReasons = map[fhir.IssueCode]string{
	profile.AttachmentMismatch:        "Attachment Size",
	profile.BaseConflict:              "invalid constrained type|already exists",
	profile.BindingRequired:           "value ?set|ValueSet",
	profile.BundleFullURL:             "fullUrl",
	profile.CardinalityMin:            "minimum required|requires an id",
	profile.CodeSystemCount:           "number of concepts|no content present",
	profile.CodeSystemInvalid:         "is a supplement",
	profile.CodeSystemSupplement:      "Supplements SHALL",
	profile.CodeUnknown:               "Unknown code",
	profile.ConceptMapCode:            "source code",
	profile.ContextInvalid:            "is not valid",
	profile.DifferentialInvalid:       "is for type|generating Snapshot|extension URL",
	profile.ExtensionContext:          "used at this point",
	profile.ExtensionModifierMismatch: "modifier",
	profile.FixedMismatch:             "fixed",
	profile.FormAnswerLength:          "length",
	profile.FormAnswerMediaType:       "mime type",
	profile.FormAnswerOption:          "permitted values|Option list",
	profile.FormAnswerRange:           "allowed m(in|ax)imum",
	profile.FormAnswerType:            "must be of the type",
	profile.FormAnswerUnit:            "has a unit",
	profile.FormCondition:             "enableWhen",
	profile.FormDerivation:            "found in questionnaire",
	profile.FormItemDisabled:          "not enabled",
	profile.FormItemNesting:           "should not have",
	profile.FormItemOccurs:            "number of answers",
	profile.FormItemRepeated:          "Only one response",
	profile.FormItemRequired:          "for required",
	profile.FormItemUnknown:           "not found in questionnaire",
	profile.GuideInvalid:              "canonical URL",
	profile.IDDuplicate:               "Duplicate (id|ID)",
	profile.OperationMismatch:         "operation definition",
	profile.PatternMismatch:           "fixed",
	profile.ProfileNoMatch:            "among choices",
	profile.ReferenceQuery:            "search URL",
	profile.ReferenceTargetProfile:    "among choices",
	profile.SearchParameterMismatch:   "SearchParameter",
	profile.SliceMin:                  "slice is required",
	profile.TypeInvalidBoolean:        "Boolean values",
	profile.TypeInvalidDecimal:        "decimal regex",
	profile.TypeInvalidID:             "Resource id",
	profile.TypeInvalidURI:            "UUIDs",
	profile.TypeNotAllowed:            "Unrecognized property 'value",
	profile.TypeWrongType:             "must be a JSON Array",
	profile.URINotAbsolute:            "must be a full URI",
	profile.ValueFormat:               "regex",
	profile.ValueOutOfRange:           "permitted m(in|ax)imum",
	profile.ValueSetFilter:            "value for a filter",
	profile.ValueSetSystem:            "include.system|is actually a value set",
	"JSON129":                         "duplicate",
	"PVAL104":                         "at least one valid value",
	"PVAL115":                         "txt-[12]|XHTML",
	"PVAL128":                         "Unrecognized property|Undefined element",
	"PVAL129":                         "must have some content",
	"READ101":                         "JSON|not a valid decimal",
	"READ102":                         "already specified",
	"READ103":                         "invalid XML character",
	"XML105":                          "Undefined element 'value'",
	"XML112":                          "namespace",
	"XML113":                          "Text should not be present",
}

// TestWiderSuite holds us to the verdicts of HL7's validator. With -v it shows the
// errors of both for each case.
func TestWiderSuite(t *testing.T) {
	dir := t.TempDir()
	for _, file := range fixture.Archive(t, "validator-wider.zip") {
		path := filepath.Join(dir, file.Name)
		require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o700))
		require.NoError(t, os.WriteFile(path, file.Data, 0o600))
	}
	var cases []widerCase
	require.NoError(t, json.Unmarshal(readFile(t, filepath.Join(dir, "cases.json")), &cases))
	require.Len(t, cases, 311)

	agreed := 0
	for _, c := range cases {
		t.Run(c.Name, func(t *testing.T) {
			ours := c.errors(t, dir)
			t.Logf("%s, %s, definitions %v, profile %q", c.Release, c.File, c.Definitions, c.Profile)
			for _, theirs := range c.Errors {
				t.Logf("HL7's: %s: %s", theirs.Path, theirs.Text)
			}
			for _, issue := range ours {
				t.Logf("ours: %s: %s %s", issue.Path, issue.Code, issue.Message)
			}
			agrees := len(ours) == 0
			if !c.Valid {
				agrees = slices.ContainsFunc(ours, c.hasError)
			}
			if agrees {
				agreed++
			}
			if _, listed := widerMisses[c.Name]; listed {
				assert.Empty(t, ours, "the case is listed as one that we pass")
			} else {
				assert.True(t, agrees)
			}
		})
	}
	t.Logf("%d of %d cases agree", agreed, len(cases))
}

// errors returns the errors that we find in the case.
func (c *widerCase) errors(t *testing.T, dir string) (found []profile.Issue) {
	t.Helper()
	options := []profile.Option{profile.WithCache("")}
	for _, name := range c.Definitions {
		options = append(options, profile.WithPackage(filepath.Join(dir, name)))
	}
	if strings.Contains(c.Profile, ":") {
		options = append(options, profile.WithProfile(c.Profile))
	} else if c.Profile != "" {
		options = append(options, profile.WithProfile(filepath.Join(dir, c.Profile)))
	}
	model, definitions := r4.Model, r4core.Definitions
	switch c.Release {
	case "r4b":
		model, definitions = r4b.Model, r4bcore.Definitions
	case "r5":
		model, definitions = r5.Model, r5core.Definitions
	}
	v, err := profile.New(model, definitions, options...)
	require.NoError(t, err)
	resources := [][]byte{readFile(t, filepath.Join(dir, c.File))}
	if filepath.Ext(c.File) == ".ndjson" {
		resources = bytes.FieldsFunc(resources[0], func(r rune) bool { return r == '\n' || r == '\r' })
	}
	for _, data := range resources {
		found = append(found, errorsOf(validateText(t, v, string(data)))...)
	}
	return found
}

// hasError reports whether HL7's validator has an error for the same reason as ours,
// at, above or below the same element.
func (c *widerCase) hasError(ours profile.Issue) bool {
	reason, known := widerReasons[ours.Code]
	if ours.Code == profile.ConstraintFailed {
		reason, known = `failed: `+ours.Rule+`:|\(`+ours.Rule+`\)`, true
	}
	for _, theirs := range c.Errors {
		if known && onOneBranch(ours.Path, theirs.Path) && regexp.MustCompile(reason).MatchString(theirs.Text) {
			return true
		}
	}
	return false
}

// pathNoise is what the two validators write differently in a path.
var pathNoise = regexp.MustCompile(`/\*.*?\*/|\.ofType\(\w+\)|\[url=.*?\]|\[x\]|\]|` + "`")

func onOneBranch(ours, theirs string) bool {
	if ours == "" || ours == "Resource" || theirs == "" || strings.ContainsAny(theirs[:1], "($/") {
		return true // a fault of the whole document
	}
	steps := func(path string) string {
		return strings.ReplaceAll(pathNoise.ReplaceAllString(path, ""), "[", ".") + "."
	}
	return strings.HasPrefix(steps(ours), steps(theirs)) || strings.HasPrefix(steps(theirs), steps(ours))
}
