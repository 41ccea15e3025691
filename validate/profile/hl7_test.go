package profile_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/internal/fixture"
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
		})
	}
}
