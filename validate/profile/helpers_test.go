package profile_test

import (
	"os"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/internal/fixture"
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
