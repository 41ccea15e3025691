package main

import (
	"io"
	"io/fs"
	"net/http"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/internal/testing/fixture"
	"github.com/fhirkeep/fhirkeep/internal/testing/npmtest"
)

func TestFetch(t *testing.T) {
	files{}.enter(t)
	setHome(t, ".")
	empty, registry := npmtest.Start(t), npmtest.Start(t)
	registry.Publish("a#1.0.0", npmtest.Archive(t, npmtest.Manifest("a#1.0.0", "b#2.0.0", "c#1.0.0")))
	registry.Publish("c#1.0.0", npmtest.Archive(t, npmtest.Manifest("c#1.0.0")))
	fetch := []string{"fetch", "--registry", empty.URL, "--registry", registry.URL}

	assert.Equal(t, outcome{
		code:   exitFailed,
		stdout: lines("a#1.0.0: fetched from "+registry.URL, "c#1.0.0: fetched from "+registry.URL, "3 packages: 2 fetched, 0 already in the cache, 1 missing"),
		stderr: "fhirkeep: b#2.0.0 (needed by a#1.0.0): no registry has it\n",
	}, call(append(fetch, "a")...))
	assert.Equal(t, outcome{stdout: lines("c#1.0.0: already in the cache", "1 package: 0 fetched, 1 already in the cache, 0 missing")},
		call(append(fetch, "c#1.0.0")...))

	assert.Equal(t, exitTrouble, call(append(fetch, "../a")...).code)
	registry.Handle("/d", func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusForbidden) })
	assert.Equal(t, exitTrouble, call(append(fetch, "d")...).code)

	registry.Publish("b#2.0.0", npmtest.Archive(t, npmtest.Manifest("b#2.0.0")))
	terminal := &screen{mode: fs.ModeCharDevice}
	assert.Equal(t, exitPassed, run(append(fetch, "a"), nil, io.Discard, terminal))
	assert.Regexp(t, "b#2.0.0: unpacking\r +\r$", terminal.String())
}

func TestValidateGivesTheCommandToFetch(t *testing.T) {
	files{"guide/package/package.json": npmtest.Manifest("guide#1.0.0", "a#1.0.0", "b#$(x)'").Text}.enter(t)
	setHome(t, ".")
	got := pipe(clean, "validate", "--package", "a#1.0.0", "-")
	assert.Equal(t, exitTrouble, got.code)
	assert.Contains(t, got.stderr, "fhirkeep fetch a#1.0.0\n")
	assert.Contains(t, pipe(clean, "validate", "--package", "guide", "-").stderr, `fhirkeep fetch a#1.0.0 'b#$(x)'\'''`+"\n")
}

func TestFetchAndThenValidateWithARealGuide(t *testing.T) {
	registry := npmtest.Start(t)
	for _, id := range []string{"hl7.fhir.au.core#1.1.0-preview", "hl7.fhir.au.base#5.1.0-preview", "hl7.fhir.uv.extensions.r4#5.2.0", "hl7.fhir.uv.ipa#1.0.0"} {
		archive, err := os.ReadFile(fixture.Shared(t, "corpus/guides/"+strings.Replace(id, "#", "-", 1)+".tgz"))
		require.NoError(t, err)
		registry.Publish(id, archive)
	}
	files{}.enter(t)
	setHome(t, ".")
	const example = ".fhir/packages/hl7.fhir.au.core#1.1.0-preview/package/example/Patient-banks-mia-leanne.json"
	validate := []string{"validate", "--package", "hl7.fhir.au.core#1.1.0-preview", "--profile", "au-core-patient"}
	require.Equal(t, exitTrouble, pipe(clean, append(validate, "-")...).code)

	// The public test data lacks four of the packages that the guide depends on.
	got := call("fetch", "--registry", registry.URL, "hl7.fhir.au.core")
	assert.Contains(t, got.stdout, "8 packages: 4 fetched, 0 already in the cache, 4 missing\n")
	requests := registry.Requests()

	got = call(append(validate, example)...)
	assert.Equal(t, exitPassed, got.code, got)
	got = pipe(clean, append(validate, "-")...)
	assert.Equal(t, exitFailed, got.code)
	assert.Contains(t, got.stdout, "CARDINALITY_MIN Patient.identifier")
	assert.Equal(t, requests, registry.Requests(), "validate is offline")
}
