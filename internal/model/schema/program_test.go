package schema

import (
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestAllGoroutinesGetOneProgram(t *testing.T) {
	table := &Type{Name: "Patient"}
	compile := func(t *Type) *string { return new(t.Name) }

	var got [8]*string
	var group sync.WaitGroup
	for i := range got {
		group.Go(func() { got[i] = Program(table, ReadJSON, compile) })
	}
	group.Wait()

	for _, program := range got {
		assert.Same(t, got[0], program)
	}
	assert.Equal(t, "Patient", *got[0])
	assert.NotSame(t, got[0], Program(table, WriteJSON, compile), "each purpose has its own")
}

func TestModelProgramIsCompiledOnce(t *testing.T) {
	model, calls := NewModel(Release{Name: "R4"}), 0
	compile := func(m *Model) *string {
		calls++
		return new(m.Name())
	}
	first := ModelProgram(model, ReadJSON, compile)
	assert.Same(t, first, ModelProgram(model, ReadJSON, compile))
	assert.Equal(t, 1, calls)
}
