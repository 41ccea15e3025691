package deserialize_test

import (
	"flag"
	"fmt"
	"os"
	"testing"

	"github.com/fhirkeep/fhirkeep/internal/parse"
)

// TestMain runs all tests twice: with the shortcut past the validator, and without.
// A rule of package validate for which the parsers mark no object passes only the
// second time. Benchmarks and fuzzing run once.
func TestMain(m *testing.M) {
	status := m.Run()
	if status == 0 && flag.Lookup("test.bench").Value.String() == "" && flag.Lookup("test.fuzz").Value.String() == "" {
		parse.SetShortcut(false)
		status = m.Run()
		if status != 0 {
			fmt.Println("These tests pass with the shortcut past the validator, and fail without it.")
		}
	}
	os.Exit(status)
}

// needShortcut skips, in the second run, a test of what the shortcut saves.
func needShortcut(t *testing.T) {
	t.Helper()
	if !parse.Shortcut() {
		t.Skip("the shortcut past the validator is off")
	}
}
