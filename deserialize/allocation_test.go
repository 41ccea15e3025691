//go:build !race

// The race detector makes pools drop items at random, so counts would vary.

package deserialize_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/internal/testing/fixture"
	"github.com/fhirkeep/fhirkeep/modes"
	"github.com/fhirkeep/fhirkeep/serialize"
)

func TestAllocations(t *testing.T) {
	d, data := inMode(modes.Default), []byte(patientWith(`"id":"p","active":true,"name":[{"family":"A","given":["B"]}],"deceasedBoolean":false`))
	// The Patient, the name, its given names and the choice. Text takes a chunk now and then.
	assert.InDelta(t, 4, testing.AllocsPerRun(100, func() { d.TryDeserialize(data) }), 0)

	resource, err := d.Deserialize(data)
	require.NoError(t, err)
	assert.InDelta(t, 1, testing.AllocsPerRun(100, func() { _, err = serialize.JSON(resource) }), 0)
	require.NoError(t, err)
}

func TestAllocationsOnABulkExport(t *testing.T) {
	d, lines := inMode(modes.Default), fixture.Lines(t, "bulk.zip")
	total := testing.AllocsPerRun(1, func() {
		for _, line := range lines {
			d.TryDeserialize(line)
		}
	})
	assert.Less(t, total/float64(len(lines)), 14.5)
}
