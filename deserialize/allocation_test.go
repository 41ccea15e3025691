//go:build !race

// The race detector makes pools drop items at random, so counts would vary.

package deserialize_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/internal/testing/fixture"
	"github.com/fhirkeep/fhirkeep/modes"
	"github.com/fhirkeep/fhirkeep/serialize"
	"github.com/fhirkeep/fhirkeep/validate"
)

// allocations returns how many a read takes, once the size of blocks has settled.
func allocations(d *deserialize.Deserializer, text string) float64 {
	data := []byte(text)
	for range 2000 {
		d.TryDeserialize(data)
	}
	return testing.AllocsPerRun(100, func() { d.TryDeserialize(data) })
}

func TestAllocations(t *testing.T) {
	needShortcut(t)
	// No other test reads many resources of this type, so its layouts are not used up.
	const text = `{"resourceType":"Person","id":"p","active":true,"name":[{"family":"A","given":["B","C"]}],"extension":[{"url":"u","valueBoolean":false}]}`
	d := inMode(modes.Default)
	assert.InDelta(t, 2, allocations(d, text), 0, "a block for the resource and its elements, and a chunk for its text")

	resource, err := d.DeserializeString(text)
	require.NoError(t, err)
	assert.InDelta(t, 1, testing.AllocsPerRun(100, func() { _, err = serialize.JSON(resource) }), 0)
	require.NoError(t, err)
}

func TestIgnoredIssuesCostNoAllocation(t *testing.T) {
	needShortcut(t)
	const faulty = `{"resourceType":"Flag","id":"not an id","status":"bad","code":{},"author":null,"category":[]}`
	d := inMode(modes.Default)
	_, issues, _ := d.TryDeserialize([]byte(faulty))
	require.Len(t, issues, 7)

	// Enforcing a code keeps the validator on.
	validating := deserialize.New(r4.Model, deserialize.UsingMode(modes.Recoverable), deserialize.Enforcing(validate.UnknownElement))
	quiet, unchecked := allocations(validating, faulty), allocations(inMode(modes.Ostrich), faulty)
	assert.InDelta(t, unchecked, quiet, 0)
	assert.LessOrEqual(t, quiet, 3.0)
}

func TestAllocationsOnABulkExport(t *testing.T) {
	needShortcut(t)
	d, lines := inMode(modes.Default), fixture.Lines(t, "bulk.zip")
	total := testing.AllocsPerRun(1, func() {
		for _, line := range lines {
			d.TryDeserialize(line)
		}
	})
	assert.Less(t, total/float64(len(lines)), 6.0)
}
