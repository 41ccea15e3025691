package plan

import (
	"fmt"
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
)

func newCompiler(t *testing.T) *Compiler {
	t.Helper()
	pack, err := os.ReadFile("../../r4core/definitions.pack") // its package imports this one
	require.NoError(t, err)
	loader, err := definitions.NewLoader(r4.Model, definitions.NewPack(string(pack)))
	require.NoError(t, err)
	set, err := loader.Set()
	require.NoError(t, err)
	return NewCompiler(set, nil)
}

func (p *Plan) child(name string) *Plan {
	f := p.Type.Field(name)
	return p.Members[f.Index].Plan(f.Type)
}

func TestARecursiveTypeHasFinitelyManyPlans(t *testing.T) {
	c := newCompiler(t)
	nested := c.Root(c.model.Resource("Questionnaire")).child("item").child("item")
	assert.Same(t, nested, nested.child("item"))
}

func TestAProfileCompilesOnce(t *testing.T) {
	c := newCompiler(t)
	bp, vitalSigns := c.Definition(definitions.CorePrefix+"bp"), c.Definition(definitions.CorePrefix+"vitalsigns")
	assert.Same(t, bp, c.Definition(definitions.CorePrefix+"bp|4.0.1"))

	p := c.Root(c.model.Resource("Observation")).With(&bp.Layer)
	assert.Same(t, p, p.With(&bp.Layer))
	assert.Same(t, p, p.With(&vitalSigns.Layer), "a base adds nothing")
}

// Without tests, a slice would fall back on whole conformance, and its members'
// faults would be reported as its absence.
func TestEachCoreSliceCanBeDiscriminated(t *testing.T) {
	c, slices := newCompiler(t), 0
	for _, url := range c.set.StructureURLs() {
		d := c.Definition(url)
		require.NoError(t, d.Err)
		for n := range d.Root.All() {
			if slicing := c.slicing(family{d.root().at(n)}); slicing != nil {
				require.NoError(t, slicing.Err, url)
				for _, slice := range slicing.Slices {
					slices++
					assert.NotEmpty(t, slice.Tests, "%s %s:%s", url, n.ID, slice.Name)
				}
			}
		}
	}
	assert.Greater(t, slices, 150)
}

func TestAFullCacheIsDropped(t *testing.T) {
	c := newCompiler(t)
	c.LimitCache(1 << 20)
	bp := c.Definition(definitions.CorePrefix + "bp")
	for i := range 10_000 {
		require.True(t, c.Definition(fmt.Sprint("urn:unknown:", i)).Missing())
		require.LessOrEqual(t, c.cache.Load().size.Load(), int64(1<<20))
	}
	assert.Positive(t, c.cache.Load().generation)
	assert.Same(t, bp, c.Definition(definitions.CorePrefix+"bp"), "trials know a profile by its address")
}
