package snapshot_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/fhir/r5"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/snapshot"
	"github.com/fhirkeep/fhirkeep/validate/profile/r5core"
)

// TestElementsOfR5HaveExtensionsInR4 also holds the table of facts to R5's pack.
func TestElementsOfR5HaveExtensionsInR4(t *testing.T) {
	const prefix = "http://hl7.org/fhir/5.0/StructureDefinition/extension-"
	loader, err := definitions.NewLoader(r5.Model, (*definitions.Pack)(r5core.Definitions))
	require.NoError(t, err)
	source, store := newStore(t, loader), storeOf(t)

	first, err := store.Tree(prefix + "Patient.link")
	require.NoError(t, err)
	for i, name := range r5.Model.ResourceTypes() {
		if i%2 == 1 {
			continue // Half of them fill the store several times.
		}
		resource, err := source.Type(name)
		require.NoError(t, err)
		for element := range resource.Root.All() {
			if !strings.HasPrefix(element.Base.Path, name+".") {
				continue
			}
			tree, err := store.Tree(prefix + element.ID)
			require.NoError(t, err, element.ID)
			assert.Equal(t, element.IsModifier, tree.Root.IsModifier, element.ID)
			checkContentReferences(t, store, tree)
		}
	}

	again, err := store.Tree(prefix + "Patient.link")
	require.NoError(t, err)
	assert.NotSame(t, first, again, "the store must not keep them all")
	assert.Empty(t, differences(first, again))
}

func checkContentReferences(t *testing.T, store *snapshot.Store, tree *snapshot.Tree) {
	t.Helper()
	for n := range tree.Root.All() {
		if n.ContentReference != "" {
			content, err := store.Content(n)
			require.NoError(t, err)
			assert.Equal(t, n.SliceName, content.SliceName)
		}
	}
}
