package fhir_test

import (
	"maps"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/serialize"
	"github.com/fhirkeep/fhirkeep/validate"
)

// These are the ways in which a struct can embed a resource and break the rules for tags.
type (
	withNote struct {
		r4.Patient
		Note string
	}
	afterNote struct {
		Note string
		r4.Patient
	}
	byPointer struct {
		*r4.Patient
		Note string
	}
	onlyPointer struct{ *r4.Patient }
	byInterface struct {
		fhir.Resource
		Note string
	}
	viaBase    struct{ withNote }
	viaPointer struct{ *afterNote }
)

var embeddings = map[string]func(*r4.Patient, string) fhir.Resource{
	"untagged field":      func(p *r4.Patient, note string) fhir.Resource { return &withNote{*p, note} },
	"late resource":       func(p *r4.Patient, note string) fhir.Resource { return &afterNote{note, *p} },
	"pointer":             func(p *r4.Patient, note string) fhir.Resource { return &byPointer{p, note} },
	"pointer, by value":   func(p *r4.Patient, note string) fhir.Resource { return byPointer{p, note} },
	"one word, by value":  func(p *r4.Patient, _ string) fhir.Resource { return onlyPointer{p} },
	"interface":           func(p *r4.Patient, note string) fhir.Resource { return &byInterface{p, note} },
	"interface, by value": func(p *r4.Patient, note string) fhir.Resource { return byInterface{p, note} },
	"unexported base":     func(p *r4.Patient, note string) fhir.Resource { return &viaBase{withNote{*p, note}} },
	"unexported pointer":  func(p *r4.Patient, note string) fhir.Resource { return &viaPointer{&afterNote{note, *p}} },
}

func paths(x fhir.Base) []string { return slices.Sorted(maps.Keys(maps.Collect(fhir.Walk(x)))) }

func TestEmbeddedResources(t *testing.T) {
	for name, embed := range embeddings {
		t.Run(name, func(t *testing.T) {
			patient := func(family, note string) fhir.Resource {
				return embed(read[r4.Patient](t, `{"id":"p","name":[{"family":"`+family+`"}],"ward":7}`), note)
			}
			x := patient("A", "")

			assert.True(t, fhir.Equal(x, patient("A", "")))
			assert.False(t, fhir.Equal(x, patient("B", "")))
			if _, hasNoNote := x.(onlyPointer); !hasNoNote {
				assert.False(t, fhir.Equal(x, patient("A", "another note")))
			}
			assert.Equal(t, `Patient.name[0].family: "A" != "B"`, fhir.Diff(x, patient("B", ""))[0].String())
			assert.Equal(t, []string{"Patient", "Patient.id", "Patient.name[0]", "Patient.name[0].family", "Patient.ward"}, paths(x))
			assert.Equal(t, "Patient", fhir.TypeName(x))
			assert.Len(t, slices.Collect(fhir.Members(x)), 3)

			clone := fhir.Clone(x)
			assert.IsType(t, x, clone)
			assert.True(t, fhir.Equal(x, clone))
			fhir.Get(clone, "name")[0].(*r4.HumanName).Family.SetText("B")
			fhir.ClearOverflow(clone)
			require.NoError(t, fhir.Set(clone, "id"))
			require.NoError(t, fhir.SetVersion(clone, "2", time.Time{}))
			assert.Equal(t, []string{"Patient", "Patient.meta", "Patient.meta.versionId", "Patient.name[0]", "Patient.name[0].family"}, paths(clone))
			assert.True(t, fhir.Equal(x, patient("A", "")), "the clone shares nothing")

			// What can fail says what is wrong with the struct, rather than leave its note out.
			_, err := serialize.JSON(x)
			require.Error(t, err)
			assert.Equal(t, validate.PropertyTypeMismatch, validate.Struct(x)[0].Code)
		})
	}
}

func TestEmbeddedResourcesInABundle(t *testing.T) {
	for name, embed := range embeddings {
		t.Run(name, func(t *testing.T) {
			x := embed(read[r4.Patient](t, `{"id":"p","ward":7,"contained":[{"resourceType":"Device","id":"d"}]}`), "")
			bundle := &r4.Bundle{Entry: []r4.BundleEntry{{Resource: x}}}

			resolver := fhir.NewResolver(bundle)
			assert.Equal(t, x, resolver.Resolve(nil, "Patient/p"))
			assert.IsType(t, &r4.Device{}, resolver.Resolve(x, "#d"))

			clone := fhir.Clone(bundle)
			assert.IsType(t, x, clone.Entry[0].Resource)
			assert.True(t, fhir.Equal(bundle, clone))
			fhir.ClearOverflow(clone)
			assert.False(t, fhir.Equal(bundle, clone))
			assert.Contains(t, paths(bundle), "Bundle.entry[0].resource.ward")
			assert.NotContains(t, paths(clone), "Bundle.entry[0].resource.ward")
		})
	}
}

func TestEmbeddedNothing(t *testing.T) {
	endless := &byInterface{}
	endless.Resource = endless
	for _, x := range []fhir.Resource{&byPointer{}, byPointer{Note: "n"}, &byInterface{}, endless} {
		assert.True(t, fhir.Equal(x, fhir.Clone(x)))
		assert.Len(t, paths(x), 1)
		assert.Empty(t, fhir.Get(x, "id"))
		require.Error(t, fhir.Set(x, "id"))
		fhir.ClearOverflow(x)
	}
}

func TestFieldsBesideAnInvalidTagStillCount(t *testing.T) {
	type permit struct {
		custom
		Issued *time.Time    `fhir:"issued"`
		Plate  []fhir.String `fhir:"plate"`
		Owner  string
	}
	x := &permit{Issued: new(time.Unix(1, 0)), Plate: []fhir.String{fhir.NewString("A")}}
	assert.Equal(t, []string{"Custom", "Custom.plate[0]"}, paths(x))
	require.ErrorContains(t, fhir.Set(x, "owner", new(fhir.NewString("B"))), "no fhir tag")

	for _, change := range []func(*permit){
		func(p *permit) { p.Plate[0].SetText("B") },
		func(p *permit) { p.Issued = new(time.Unix(2, 0)) },
		func(p *permit) { p.Owner = "B" },
	} {
		clone := fhir.Clone(x)
		assert.True(t, fhir.Equal(x, clone))
		change(clone)
		assert.False(t, fhir.Equal(x, clone))
	}
}
