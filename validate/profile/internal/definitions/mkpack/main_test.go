package main

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestPacksAreCurrent(t *testing.T) {
	const moduleRoot = "../../../../.."
	for _, r := range recipes() {
		t.Run(r.folder, func(t *testing.T) {
			source := filepath.Join(moduleRoot, ".cache", "hl7", r.archive)
			if _, err := os.Stat(source); err != nil {
				t.Skip("needs HL7's packages: run scripts/fetch-definitions.sh")
			}
			built, err := r.build(source)
			require.NoError(t, err)
			embedded, err := os.ReadFile(r.packFile(moduleRoot))
			require.NoError(t, err)
			assert.True(t, bytes.Equal(built, embedded), "the pack is stale: run make generate")
		})
	}
}
