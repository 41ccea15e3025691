package fhir_test

import (
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
)

// cycles build an element that contains itself, and holds a text somewhere.
var cycles = map[string]func(text string) fhir.Base{
	"pointer": func(text string) fhir.Base {
		reference := r4.NewReference(text)
		reference.Identifier = &r4.Identifier{Assigner: reference}
		return reference
	},
	"list": func(text string) fhir.Base {
		parameters := []r4.ParametersParameter{{}, {Name: fhir.NewString(text)}}
		parameters[0].Part, parameters[1].Part = parameters, parameters
		return &r4.Parameters{Parameter: parameters}
	},
	"primitive": func(text string) fhir.Base {
		value := new(fhir.NewString(text))
		value.SetExtensions(fhir.NewExtension("a", value), fhir.NewExtension("b", value))
		return value
	},
	"overflow": func(text string) fhir.Base {
		name := r4.NewHumanName(text)
		_ = fhir.Set(name, "unknown", &fhir.Extension{}) // an extension fits any overflow
		fhir.Get(name, "unknown")[0].(*fhir.Extension).Value = name
		return name
	},
	// There are more than 40! paths here that repeat no resource.
	"each holds all": func(text string) fhir.Base {
		all := make([]fhir.Resource, 40)
		for i := range all {
			all[i] = &r4.Patient{DomainResource: r4.DomainResource{Contained: all}}
		}
		all[len(all)-1].(*r4.Patient).ID = fhir.NewID(text)
		return all[0]
	},
}

func holdsText(x fhir.Base, text string) bool {
	for _, element := range fhir.Walk(x) {
		if primitive, ok := element.(interface{ String() string }); ok && primitive.String() == text {
			return true
		}
	}
	return false
}

func TestElementsThatContainThemselves(t *testing.T) {
	for name, build := range cycles {
		t.Run(name, func(t *testing.T) {
			x := build("a")
			assert.True(t, holdsText(x, "a"))
			assert.Less(t, len(paths(x)), 100)

			assert.True(t, fhir.Equal(x, build("a")))
			assert.False(t, fhir.Equal(x, build("b")))
			assert.NotEmpty(t, fhir.Diff(x, build("b")))

			clone := fhir.Clone(x)
			assert.True(t, fhir.Equal(x, clone))
			assert.Equal(t, paths(x), paths(clone), "the clone has the same cycles")
			fhir.ClearOverflow(clone)
			fhir.ReplaceReferences(clone, map[string]string{"a": "b"})
			fhir.DeleteFunc(clone, func(_ string, element fhir.Base) bool { return fhir.TypeName(element) == "id" })
			if resource, ok := x.(fhir.Resource); ok {
				assert.Nil(t, fhir.NewResolver(resource).Resolve(fhir.Clone(resource), "Device/d"))
			}
			assert.True(t, fhir.Equal(x, build("a")), "the clone shares nothing")
		})
	}
}

func TestRandomCycles(t *testing.T) {
	const size = 30
	build := func(seed uint64) fhir.Base {
		random := rand.New(rand.NewPCG(seed, 0))
		items := make([]r4.QuestionnaireItem, size)
		for i := range items {
			start := random.IntN(size)
			items[i].Item = items[start:min(size, start+random.IntN(5))]
			items[i].LinkID = fhir.NewString(strconv.Itoa(i))
			if i%3 == 0 {
				items[i].Prefix = fhir.NewString("drop")
			}
		}
		return &r4.Questionnaire{Item: items}
	}
	for seed := range uint64(50) {
		x := build(seed)
		require.Less(t, len(paths(x)), 20*size, "seed %d", seed)
		clone := fhir.Clone(x)
		require.True(t, fhir.Equal(x, clone), "seed %d", seed)

		fhir.DeleteFunc(clone, func(_ string, element fhir.Base) bool { return fhir.Equal(element, new(fhir.NewString("drop"))) })
		require.False(t, holdsText(clone, "drop"), "seed %d", seed)
		require.True(t, fhir.Equal(x, build(seed)), "seed %d", seed)
	}
}

func TestASharedElementIsNoCycle(t *testing.T) {
	code := r4.NewCodeableConcept("", "c", "")
	observation := &r4.Observation{Code: code, Method: code}
	assert.Subset(t, paths(observation), []string{"Observation.code.coding[0].code", "Observation.method.coding[0].code"})
	clone := fhir.Clone(observation)
	assert.NotSame(t, clone.Code, clone.Method)
}
