package snapshot_test

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"testing"

	json "github.com/goccy/go-json"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/testing/fixture"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/snapshot"
)

// exceptions are the profiles whose generated snapshot differs from the
// published one, by the last part of their URL. docs/definitions.md lists them.
var exceptions = map[string]exception{
	"clinicaldocument":            {"the slice takes the maximum of its extension, 1; the published one has *", 1},
	"elementdefinition-de":        {unrolledIdly, 8},
	"us-core-ethnicity":           {unrolledIdly, 12},
	"us-core-race":                {unrolledIdly + ", and gives each value one type slice where we narrow the choice", 23},
	"us-core-organization":        {inherited, 16},
	"us-core-practitioner":        {inherited, 8},
	"us-core-provenance":          {inherited, 7},
	"provenance-relevant-history": {inherited + ", and points a content reference at a slice", 2},
}

const (
	unrolledIdly = "the published one spells out children that the differential does not touch"
	inherited    = "the published one does not repeat in a slice what the profile says of the sliced element"
)

type exception struct {
	reason      string
	differences int
}

// TestGeneratedMatchesPublished removes the snapshot of every profile at once,
// so each is generated on top of generated bases and extensions.
func TestGeneratedMatchesPublished(t *testing.T) {
	files := append(fixture.Archive(t, "r4-json.zip"), usCoreFiles(t)...)
	published, stripped := newLoader(t), newLoader(t)
	var profiles []string
	for _, file := range files {
		bare, ok := withoutSnapshot(t, file.Data)
		if !ok {
			continue
		}
		found, err := published.AddReader(bytes.NewReader(file.Data))
		require.NoError(t, err, file.Name)
		_, err = stripped.AddReader(bytes.NewReader(bare))
		require.NoError(t, err, file.Name)
		profiles = append(profiles, found...)
	}
	require.Greater(t, len(profiles), 460)

	want, got := newStore(t, published), newStore(t, stripped)
	listed := 0
	for _, canonical := range profiles {
		wantTree, err := want.Tree(canonical)
		require.NoError(t, err)
		gotTree, err := got.Tree(canonical)
		require.NoError(t, err)
		require.Empty(t, gotTree.Structure.Snapshot)
		assert.Empty(t, gotTree.Ignored, canonical)

		url := wantTree.Structure.URL
		known, ok := exceptions[url[strings.LastIndexByte(url, '/')+1:]]
		if ok {
			listed++
		}
		if found := differences(wantTree, gotTree); len(found) != known.differences {
			t.Errorf("%s has %d differences, not %d (%s):\n%s", url, len(found), known.differences, known.reason, strings.Join(found, "\n"))
		}
	}
	assert.Equal(t, len(exceptions), listed, "an exception names no profile")
	t.Logf("%d profiles, %d exceptions", len(profiles), listed)
}

// withoutSnapshot reports false unless data is a profile that has a snapshot.
func withoutSnapshot(t *testing.T, data []byte) ([]byte, bool) {
	t.Helper()
	if !bytes.Contains(data[:min(len(data), 100)], []byte(`"StructureDefinition"`)) {
		return nil, false
	}
	var members map[string]json.RawMessage
	require.NoError(t, json.Unmarshal(bytes.TrimPrefix(data, []byte("\uFEFF")), &members))
	if string(members["derivation"]) != `"constraint"` || members["snapshot"] == nil {
		return nil, false
	}
	delete(members, "snapshot")
	bare, err := json.Marshal(members)
	require.NoError(t, err)
	return bare, true
}

func usCoreFiles(t *testing.T) []fixture.File {
	t.Helper()
	data, err := os.ReadFile(fixture.Shared(t, "corpus/hl7.fhir.us.core-3.1.0.tgz"))
	require.NoError(t, err)
	unzipped, err := gzip.NewReader(bytes.NewReader(data))
	require.NoError(t, err)
	var files []fixture.File
	for archive := tar.NewReader(unzipped); ; {
		h, err := archive.Next()
		if errors.Is(err, io.EOF) {
			return files
		}
		require.NoError(t, err)
		if strings.HasPrefix(h.Name, "package/StructureDefinition-") {
			data, err := io.ReadAll(archive)
			require.NoError(t, err)
			files = append(files, fixture.File{Name: h.Name, Data: data})
		}
	}
}

// differences compares the elements of two trees, and their order, cardinality,
// types, bindings, slicing, and fixed and pattern values.
func differences(published, generated *snapshot.Tree) []string {
	var found, wantOrder, gotOrder []string
	for want := range published.Root.All() {
		got := generated.Find(want.ID)
		if got == nil {
			found = append(found, want.ID+" is not generated")
			continue
		}
		wantOrder = append(wantOrder, want.ID)
		wantFacts, gotFacts := facts(want), facts(got)
		for i := range wantFacts {
			if wantFacts[i] != gotFacts[i] {
				found = append(found, fmt.Sprintf("%s is published with %s, generated with %s", want.ID, wantFacts[i], gotFacts[i]))
			}
		}
		if !sameValue(want.Fixed, got.Fixed) || !sameValue(want.Pattern, got.Pattern) {
			found = append(found, want.ID+" has another fixed value or pattern")
		}
	}
	for got := range generated.Root.All() {
		if published.Find(got.ID) == nil {
			found = append(found, got.ID+" is not published")
		} else {
			gotOrder = append(gotOrder, got.ID)
		}
	}
	if !assert.ObjectsAreEqual(wantOrder, gotOrder) {
		found = append(found, "the order differs")
	}
	return found
}

func facts(n *snapshot.Node) []string {
	var types []string
	for _, t := range n.Types {
		// The profiles here are copies of the built-in ones, to which a type's definition is pinned.
		types = append(types, strings.ReplaceAll(fmt.Sprint(t.Code, t.Profiles, t.TargetProfiles, t.Aggregation), "|4.0.1+core-4.0.1", ""))
	}
	var binding definitions.Binding
	if n.Binding != nil {
		binding = *n.Binding
	}
	return []string{
		fmt.Sprintf("cardinality %d..%d", n.Min, n.Max),
		fmt.Sprint("types ", types, n.ContentReference),
		fmt.Sprint("binding ", binding.Strength, " ", binding.ValueSet),
		fmt.Sprint("slicing ", n.Slicing),
	}
}

func sameValue(a, b schema.Value) bool {
	if a.IsZero() || b.IsZero() {
		return a.IsZero() == b.IsZero()
	}
	return schema.Equal(a, b)
}
