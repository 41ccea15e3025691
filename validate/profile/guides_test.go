package profile_test

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	json "github.com/goccy/go-json"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/fhir/r5"
	"github.com/fhirkeep/fhirkeep/internal/testing/fixture"
	"github.com/fhirkeep/fhirkeep/validate/profile"
	"github.com/fhirkeep/fhirkeep/validate/profile/r4core"
	"github.com/fhirkeep/fhirkeep/validate/profile/r5core"
)

// A guide is a published implementation guide, as the index of the public data has it.
type guide struct {
	Packages []string // the guide itself, and then its dependencies
	Release  string
	Examples string // a folder within the first package
	// These are by the name of an example. An example is valid unless it is under Invalid,
	// or under Either, where both verdicts can be defended.
	Profiles        map[string][]string
	Invalid, Either map[string]string
}

// The set-ups in which the examples of a guide are validated.
const (
	whole       = "with its dependencies"
	crowded     = "beside US Core 7"
	alone       = "alone"
	regenerated = "with snapshots of our own"
)

// guideExceptions gives the reason for each verdict that is not the expected one, by
// package, example and set-up.
var guideExceptions = map[[3]string]string{
	{"hl7.fhir.us.core-3.1.1.tgz", "Observation-some-day-smoker.json", crowded}: "It claims its profile without a version, " +
		"which means the latest that is loaded, and US Core 7 requires an effective time.",
}

func TestExamplesOfGuides(t *testing.T) {
	var index struct{ Guides []guide }
	require.NoError(t, json.Unmarshal(readFile(t, fixture.Shared(t, "corpus/guides/index.json")), &index))
	require.NotEmpty(t, index.Guides)

	for _, g := range index.Guides {
		t.Run(g.Packages[0], func(t *testing.T) {
			t.Parallel()
			examples, stripped := g.unpack(t)
			validators := g.validators(t, stripped)
			for _, example := range examples {
				g.check(t, example, validators)
			}
		})
	}
}

func (g guide) check(t *testing.T, example fixture.File, validators map[string]*profile.Validator) {
	t.Helper()
	errorsIn := func(setUp string) []profile.Issue {
		return errorsOf(validateText(t, validators[setUp], string(example.Data), g.Profiles[example.Name]...))
	}
	expect := func(setUp string, valid bool, found []profile.Issue) {
		reason, isListed := guideExceptions[[3]string{g.Packages[0], example.Name, setUp}]
		isRight := valid == (len(found) == 0)
		assert.False(t, isRight && isListed, "%s %s is listed, but right: %s", example.Name, setUp, reason)
		if !isRight && !isListed {
			t.Errorf("%s %s has the wrong verdict:%s", example.Name, setUp, describeIssues(found))
		}
	}

	found := errorsIn(whole)
	passes := len(found) == 0
	if g.Either[example.Name] == "" {
		expect(whole, g.Invalid[example.Name] == "", found)
	}
	for _, setUp := range []string{crowded, regenerated} {
		if validators[setUp] != nil {
			expect(setUp, passes, errorsIn(setUp))
		}
	}
	if passes {
		expect(alone, true, slices.DeleteFunc(errorsIn(alone), isAboutDefinitions))
	}
}

// isAboutDefinitions tells the errors that a missing package may cause.
func isAboutDefinitions(issue profile.Issue) bool {
	return issue.Code == profile.DefinitionBroken || issue.Code == profile.ProfileUnknown
}

func describeIssues(issues []profile.Issue) string {
	var text strings.Builder
	for _, issue := range issues[:min(len(issues), 3)] {
		fmt.Fprintf(&text, "\n%s %s: %s (%s)", issue.Code, issue.Path, issue.Message, issue.Value)
	}
	return text.String()
}

// validators returns one for each set-up that applies to the guide.
func (g guide) validators(t *testing.T, stripped fstest.MapFS) map[string]*profile.Validator {
	t.Helper()
	const usCore7 = "hl7.fhir.us.core-7.0.0.tgz"
	validators := map[string]*profile.Validator{whole: g.validator(t, g.Packages), alone: g.validator(t, g.Packages[:1])}

	// The terminology takes longest to load, and the same is built in. So the other set-ups
	// do without it, apart from that of a US payer.
	isTerminology := func(name string) bool { return strings.HasPrefix(name, "hl7.terminology") }
	packages := slices.DeleteFunc(slices.Clone(g.Packages), isTerminology)
	if stripped != nil {
		validators[regenerated] = g.validator(t, packages[1:], profile.WithFS(stripped))
	}
	if strings.HasPrefix(g.Packages[0], "hl7.fhir.us.") {
		packages = slices.Clone(g.Packages)
	}
	if g.Release == "r4" && !slices.Contains(packages, usCore7) {
		validators[crowded] = g.validator(t, append(packages, usCore7))
	}
	return validators
}

func (g guide) validator(t *testing.T, packages []string, options ...profile.Option) *profile.Validator {
	t.Helper()
	for _, name := range packages {
		options = append(options, profile.WithPackage(fixture.Shared(t, "corpus/guides/"+name)))
	}
	model, core := r4.Model, r4core.Definitions
	if g.Release == "r5" {
		model, core = r5.Model, r5core.Definitions
	}
	v, err := profile.New(model, core, append(options, profile.WithCache(""))...)
	require.NoError(t, err)
	for _, note := range v.Notes() {
		assert.NotEqual(t, profile.NoteSkipped, note.Kind, note.Text)
	}
	return v
}

// unpack returns the examples of the guide, and its package without the snapshots. That is
// nil if there were none.
func (g guide) unpack(t *testing.T) (examples []fixture.File, stripped fstest.MapFS) {
	t.Helper()
	unzipped, err := gzip.NewReader(bytes.NewReader(readFile(t, fixture.Shared(t, "corpus/guides/"+g.Packages[0]))))
	require.NoError(t, err)
	files := fstest.MapFS{}
	for archive := tar.NewReader(unzipped); ; {
		h, err := archive.Next()
		if errors.Is(err, io.EOF) {
			require.NotEmpty(t, examples)
			return examples, stripped
		}
		require.NoError(t, err)
		if extension := path.Ext(h.Name); extension != ".json" && extension != ".xml" || path.Base(h.Name) == ".index.json" {
			continue
		}
		data, err := io.ReadAll(archive)
		require.NoError(t, err)

		name, isExample := strings.CutPrefix(h.Name, g.Examples)
		switch {
		case isExample:
			examples = append(examples, fixture.File{Name: name, Data: data})
		case strings.HasPrefix(h.Name, "package/StructureDefinition-") && bytes.Contains(data, []byte(`"snapshot"`)):
			// Under another name the snapshot is an unknown element, which loading passes over.
			files[h.Name], stripped = &fstest.MapFile{Data: bytes.ReplaceAll(data, []byte(`"snapshot"`), []byte(`"removed"`))}, files
		case path.Dir(h.Name) == "package":
			files[h.Name] = &fstest.MapFile{Data: data}
		}
	}
}
