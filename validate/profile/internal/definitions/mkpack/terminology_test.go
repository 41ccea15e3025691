package main

import (
	"archive/tar"
	"compress/gzip"
	"encoding/json"
	"errors"
	"io"
	"os"
	"path"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/internal/testing/fixture"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/terminology"
	"github.com/fhirkeep/fhirkeep/validate/profile/r4core"
)

// An attribution is what a resource says of who owns it.
type attribution struct{ ResourceType, URL, Publisher, Copyright string }

func attributions(t *testing.T, archive string) (all []attribution) {
	t.Helper()
	file, err := os.Open(archive)
	require.NoError(t, err)
	defer file.Close()
	unzipped, err := gzip.NewReader(file)
	require.NoError(t, err)
	members := tar.NewReader(unzipped)
	for {
		header, err := members.Next()
		if errors.Is(err, io.EOF) {
			return all
		}
		require.NoError(t, err)
		if dir, name := path.Split(header.Name); dir == "package/" && (strings.HasPrefix(name, "CodeSystem-") || strings.HasPrefix(name, "ValueSet-")) {
			var a attribution
			require.NoError(t, json.NewDecoder(members).Decode(&a), name)
			all = append(all, a)
		}
	}
}

func TestTerminologyPackHoldsOnlyWhatHL7Owns(t *testing.T) {
	archive := fixture.Shared(t, "corpus/guides/hl7.terminology.r4-7.0.1.tgz")
	data, err := os.ReadFile("../../terminology/definitions.pack")
	require.NoError(t, err)
	pack := definitions.NewPack(string(data))

	loader, err := definitions.NewLoader(r4.Model, (*definitions.Pack)(r4core.Definitions))
	require.NoError(t, err)
	set, err := loader.Set()
	require.NoError(t, err)
	catalog := terminology.NewCatalog(set, nil)

	isHL7 := regexp.MustCompile(`^$|^HL7|^Health Level|^FHIR Project`)
	isFree := regexp.MustCompile(`^$|under the CC0 designation|creative commons public domain`)
	held := map[string]int{}
	for _, a := range attributions(t, archive) {
		system, err := pack.CodeSystem(a.URL)
		require.NoError(t, err)
		valueSet, err := pack.ValueSet(a.URL)
		require.NoError(t, err)
		if system == nil && valueSet == nil {
			continue
		}
		held[a.ResourceType]++
		assert.Regexp(t, isHL7, a.Publisher, a.URL)
		assert.Regexp(t, isFree, a.Copyright, a.URL)
		if valueSet != nil {
			require.NoError(t, catalog.ValueSet(a.URL).Err())
		}
	}
	assert.Equal(t, map[string]int{"CodeSystem": 881, "ValueSet": 2442}, held)
}
