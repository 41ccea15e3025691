//go:build !race

package spelling

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

// The race detector moves buffers from the stack to the heap.
func TestSearchDoesNotAllocate(t *testing.T) {
	names := []string{"MedicationRequest", "MedicationDispense", "MedicationStatement"}
	assert.Zero(t, testing.AllocsPerRun(10, func() { Suggest("RequestMedication", names) }))
}
