//go:build !race

// The race detector makes pools drop items at random, so counts would vary.

package deserialize_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/modes"
	"github.com/fhirkeep/fhirkeep/serialize"
)

func TestXMLAllocations(t *testing.T) {
	needShortcut(t)
	d := inMode(modes.Default)
	data := []byte(xmlPatient(`<id value="p"/><active value="true"/><name><family value="A"/><given value="B"/></name><deceasedBoolean value="false"/>`))
	// The Patient, the name, its given names, the choice and the text, unless a block has room for them.
	assert.LessOrEqual(t, testing.AllocsPerRun(100, func() { d.TryDeserialize(data) }), 5.0)

	resource, err := d.Deserialize(data)
	require.NoError(t, err)
	assert.InDelta(t, 1, testing.AllocsPerRun(100, func() { _, err = serialize.XML(resource) }), 0)
	require.NoError(t, err)
}
