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

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/testing/fixture"
	"github.com/fhirkeep/fhirkeep/validate/profile"
)

// An hl7Case is one case of HL7's validator suite.
type hl7Case struct {
	Name, File, Profile string
	Definitions         []string
	Valid               bool
	Errors              []struct{ Path, Text string }
}

// disagreements are the cases in which our verdict is not that of HL7's validator.
var disagreements = map[string]string{
	"resource-invalid-eid-2:base": "Its only fault is a string of over 1 MiB, which is a warning here.",
}

// reasons pairs the codes of our errors with what HL7's validator says of the same fault.
var reasons = map[fhir.IssueCode]string{
	profile.AttachmentMismatch:  "Attachment Size",
	profile.BindingRequired:     "in the value set",
	profile.BundleFullURL:       "fullUrl",
	profile.BundleLink:          "link relationship",
	profile.BundleSearchEntry:   "Search results",
	profile.CardinalityMax:      "max allowed",
	profile.CardinalityMin:      "minimum required",
	profile.DifferentialInvalid: "discriminator path",
	profile.ExtensionContext:    "used at this point",
	profile.ExtensionURL:        "Sub-extension",
	profile.FixedMismatch:       "fixed value",
	profile.NarrativeLink:       "Hyperlink",
	profile.ProfileNoMatch:      "among choices",
	profile.ReferenceAmbiguous:  "Multiple matches",
	profile.SliceMax:            "max allowed",
	profile.SliceMin:            "slice is required",
	profile.TypeInvalidBase64:   "Base64",
	profile.TypeInvalidDate:     "date format",
	profile.TypeInvalidID:       "Resource id",
	profile.TypeInvalidURI:      "cannot be empty",
	profile.TypeNotAllowed:      "but found type|is not valid - must be",
	profile.ValueOutOfRange:     "maxValue|minimum value",
	"JSON121":                   "Array cannot be empty",
	"PVAL114":                   "Invalid entity",
	"PVAL115":                   "txt-2",
	"PVAL128":                   "Unrecognized property|Undefined",
	"READ102":                   "not declared",
	"READ103":                   "\uFFFD",
	"XML113":                    "Text should not be present",
}

// sharesAReason reports whether one of our errors is also one of HL7's.
func (c *hl7Case) sharesAReason(result *profile.Result) bool {
	for _, ours := range errorsOf(result) {
		pattern, known := reasons[ours.Code]
		if ours.Code == profile.ConstraintFailed {
			pattern, known = "failed: "+ours.Rule+":", true
		}
		for _, theirs := range c.Errors {
			if known && regexp.MustCompile(pattern).MatchString(theirs.Text) {
				return true
			}
		}
	}
	return false
}

func TestAgreesWithHL7(t *testing.T) {
	dir := t.TempDir()
	for _, file := range fixture.Archive(t, "validator-r4.zip") {
		path := filepath.Join(dir, file.Name)
		require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o700))
		require.NoError(t, os.WriteFile(path, file.Data, 0o600))
	}
	var cases []hl7Case
	require.NoError(t, json.Unmarshal(readFile(t, filepath.Join(dir, "cases.json")), &cases))
	require.Len(t, cases, 189)

	for _, c := range cases {
		t.Run(c.Name, func(t *testing.T) {
			var options []profile.Option
			for _, name := range c.Definitions {
				options = append(options, profile.WithPackage(filepath.Join(dir, name)))
			}
			if c.Profile != "" && !strings.Contains(c.Profile, ":") {
				c.Profile = filepath.Join(dir, c.Profile)
			}
			if c.Profile != "" {
				options = append(options, profile.WithProfile(c.Profile))
			}
			result := validateText(t, newValidator(t, options...), string(readFile(t, filepath.Join(dir, c.File))))

			_, listed := disagreements[c.Name]
			assert.Equal(t, c.Valid != listed, result.Valid(), "ours: %q\nHL7's: %q", errorsOf(result), c.Errors)
			if !c.Valid && !listed {
				assert.True(t, c.sharesAReason(result), "ours: %q\nHL7's: %q", errorsOf(result), c.Errors)
			}
		})
	}
}
