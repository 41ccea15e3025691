package engine_test

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/fhir/r5"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/check"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/engine"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/testing/fixture"
	"github.com/fhirkeep/fhirkeep/modes"
)

const (
	forTheResource = "it stands on an element, but is written for the resource around that"
	belowABoolean  = "it looks for provider in the result of exists()"
)

// wrongInGuides lists the invariants of the guides that are no FHIRPath, or that name an
// element which cannot exist, by their key.
var wrongInGuides = map[string]string{
	"EOB-insurance-focal":              forTheResource,
	"EOB-vision-item-productorservice": forTheResource,
	"ipa-pat-4":                        forTheResource,
	"provenance-1":                     forTheResource,
	"us-core-3":                        forTheResource,
	"us-core-4":                        forTheResource,
	"EOB-inst-careTeam-organization":   belowABoolean,
	"EOB-inst-careTeam-practitioner":   belowABoolean,
	"EOB-pharm-careTeam-organization":  belowABoolean,
	"EOB-pharm-careTeam-practitioner":  belowABoolean,
	"EOB-prof-careTeam-practitioner":   belowABoolean,
}

// profilesIn returns the profiles of a package that have invariants.
func profilesIn(t *testing.T, archive string, model *fhir.Model) (profiles []schema.Value) {
	t.Helper()
	d := deserialize.New(model, deserialize.UsingMode(modes.Ostrich))
	data, err := os.ReadFile(archive)
	require.NoError(t, err)
	unzipped, err := gzip.NewReader(bytes.NewReader(data))
	require.NoError(t, err)
	files := tar.NewReader(unzipped)
	for {
		header, err := files.Next()
		if errors.Is(err, io.EOF) {
			return profiles
		}
		require.NoError(t, err)
		if ext := path.Ext(header.Name); ext != ".json" && ext != ".xml" {
			continue
		}
		text, err := io.ReadAll(files)
		require.NoError(t, err)
		start := max(bytes.Index(text, []byte(`"differential"`)), bytes.Index(text, []byte("<differential>")))
		if start >= 0 && bytes.Contains(text[start:], []byte("expression")) {
			resource, err := d.Deserialize(text)
			require.NoError(t, err, header.Name)
			profiles = append(profiles, schema.ValueOf(resource))
		}
	}
}

func TestInvariantsOfTheGuides(t *testing.T) {
	archives, err := filepath.Glob(filepath.Join(fixture.Shared(t, "corpus/guides"), "*.tgz"))
	require.NoError(t, err)
	failures, tried := map[string]error{}, 0
	for _, archive := range archives {
		if strings.HasPrefix(filepath.Base(archive), "hl7.terminology") {
			continue
		}
		model := r4.Model
		if strings.Contains(filepath.Base(archive), "r5-") {
			model = r5.Model
		}
		for _, profile := range profilesIn(t, archive, model) {
			for element := range profile.Child("differential").Member("element").Values() {
				for c := range element.Member("constraint").Values() {
					source, place := c.ChildText("expression"), element.ChildText("path")
					if source == "" {
						continue
					}
					tried++
					program, err := engine.CompileInvariant(source)
					if err == nil {
						err = check.Names(program, (*schema.Model)(model), place)
					}
					if err != nil {
						failures[c.ChildText("key")] = fmt.Errorf("%s: %s: %w", place, source, err)
					}
				}
			}
		}
	}
	t.Logf("%d invariants were tried", tried)
	assert.Greater(t, tried, 140)
	for name := range wrongInGuides {
		assert.Contains(t, failures, name, "it passes now: take it off the list")
	}
	for name, err := range failures {
		if wrongInGuides[name] == "" {
			t.Errorf("%s: %v", name, err)
		}
	}
}
