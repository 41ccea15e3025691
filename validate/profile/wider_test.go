package profile_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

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
	notChecked     = "This is not checked yet."
)

// widerMisses are the cases in which our verdict is not that of HL7's validator.
var widerMisses = map[string]string{
	"attachment-content-type-qr:base":                   notChecked,
	"bundle-conditional-reference-bad:base":             notChecked,
	"capstmt:base":                                      notChecked,
	"choice-answer-option-qr:base":                      notChecked,
	"cm:base":                                           notChecked,
	"contained-canonical-bad-2:base":                    notChecked,
	"contained-canonical-bad:base":                      notChecked,
	"cw-binding-strength-weaker:base":                   noCompliesWith,
	"cw-card-loosen-min:base":                           noCompliesWith,
	"cw-card-widen-max:base":                            noCompliesWith,
	"cw-fixed-conflicts-pattern:base":                   noCompliesWith,
	"cw-pattern-broader:base":                           noCompliesWith,
	"cw-slice-extra-in-closed:base":                     noCompliesWith,
	"cw-slice-loosen-card:base":                         noCompliesWith,
	"cw-slice-open-vs-closed:base":                      noCompliesWith,
	"date-answer-option-qr:base":                        notChecked,
	"date-invalid-type-qr:base":                         notChecked,
	"date-min-max-qr:base":                              notChecked,
	"date-time-invalid-type-qr:base":                    notChecked,
	"date-time-min-max-qr:base":                         notChecked,
	"decimal-invalid-type-qr:base":                      notChecked,
	"decimal-min-max-qr:base":                           notChecked,
	"group-required-qr:base":                            notChecked,
	"group-with-string-invalid-nesting-link-id-qr:base": notChecked,
	"group-with-string-invalid-nesting-qr:base":         notChecked,
	"group-with-string-qr:base":                         notChecked,
	"integer-answer-option-qr:base":                     notChecked,
	"integer-invalid-type-qr:base":                      notChecked,
	"invalid-link-id-qr:base":                           notChecked,
	"measure-report-ihe:base":                           noMeasures,
	"mi-use-distinct:base":                              notChecked,
	"mr-covid-mr1:base":                                 noMeasures,
	"mr-single-bad-2:base":                              noMeasures,
	"mr-single-not-subj-list:base":                      noMeasures,
	"observation-bad-profile:base":                      notChecked,
	"opdef-params:base":                                 notChecked,
	"patient-ig-bad:base":                               notChecked,
	"patient-ig-ig:base":                                notChecked,
	"profile-multiple-inv-same-key:base":                notChecked,
	"q-derived-complies:base":                           notChecked,
	"q-derived-extends:base":                            notChecked,
	"qr:base":                                           notChecked,
	"quantity-invalid-type-qr:base":                     notChecked,
	"quantity-min-max-incompat-units-qr:base":           notChecked,
	"quantity-min-max-qr:base":                          notChecked,
	"quantity-qr:base":                                  notChecked,
	"quantity-units-invalid-qr:base":                    notChecked,
	"quantity-units-not-in-value-set-qr:base":           notChecked,
	"questionnaire-enableWhen-test-invalid:base":        notChecked,
	"questionnaireResponse-enableWhen-test-nested:base": notChecked,
	"questionnaireResponse-enableWhenEx-test-fail:base": notChecked,
	"sp-diff-base:base":                                 notChecked,
	"sp-diff-type:base":                                 notChecked,
	"string-draft-downgrade-qr:base":                    notChecked,
	"string-invalid-type-qr:base":                       notChecked,
	"string-max-occurs-qr:base":                         notChecked,
	"string-min-max-length-qr:base":                     notChecked,
	"string-required-qr:base":                           notChecked,
	"supplement-2:base":                                 notChecked,
	"test-ndjson:base":                                  notChecked,
	"text-invalid-type-qr:base":                         notChecked,
	"time-invalid-type-qr:base":                         notChecked,
	"time-qr:base":                                      notChecked,
	"vs-canonical-bad-2:base":                           notChecked,
	"vs-canonical-urn:base":                             notChecked,
	"vs-filter-property-bad2:base":                      notChecked,
	"vs-filter-property-bad:base":                       notChecked,
	"vs-wrong-vs:base":                                  notChecked,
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
			result, err := c.validate(t, dir)
			agrees := err == nil && c.agreesWith(result)
			if agrees {
				agreed++
			}
			c.log(t, result, err, agrees)
			if _, listed := widerMisses[c.Name]; !listed {
				assert.True(t, agrees)
			}
		})
	}
	t.Logf("%d of %d cases agree", agreed, len(cases))
}

func (c *widerCase) validate(t *testing.T, dir string) (*profile.Result, error) {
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
	if err != nil {
		return nil, err
	}
	return v.Validate(t.Context(), readFile(t, filepath.Join(dir, c.File)))
}

// agreesWith reports whether a result has HL7's verdict. A refusal counts only if one
// of our errors is at, above or below one of HL7's.
func (c *widerCase) agreesWith(result *profile.Result) bool {
	if c.Valid {
		return result.Valid()
	}
	for _, ours := range errorsOf(result) {
		for _, theirs := range c.Errors {
			if onOneBranch(ours.Path, theirs.Path) {
				return true
			}
		}
	}
	return false
}

// pathNoise is what the two validators write differently in a path.
var pathNoise = regexp.MustCompile(`/\*.*?\*/|\.ofType\(\w+\)|\[url=.*?\]|\[x\]|\]|` + "`")

func onOneBranch(ours, theirs string) bool {
	if ours == "Resource" || theirs == "" || strings.ContainsAny(theirs[:1], "($/") {
		return true // a fault of the whole document
	}
	steps := func(path string) string {
		return strings.ReplaceAll(pathNoise.ReplaceAllString(path, ""), "[", ".") + "."
	}
	return strings.HasPrefix(steps(ours), steps(theirs)) || strings.HasPrefix(steps(theirs), steps(ours))
}

func (c *widerCase) log(t *testing.T, result *profile.Result, err error, agrees bool) {
	t.Logf("agrees: %v, %s, %s, definitions %v, profile %q", agrees, c.Release, c.File, c.Definitions, c.Profile)
	for _, theirs := range c.Errors {
		t.Logf("HL7's: %s: %s", theirs.Path, theirs.Text)
	}
	if err != nil {
		t.Logf("ours: %v", err)
		return
	}
	for _, ours := range errorsOf(result) {
		t.Logf("ours: %s: %s %s", ours.Path, ours.Code, ours.Message)
	}
}
