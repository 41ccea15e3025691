package profile_test

import (
	"io/fs"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/validate/profile"
	"github.com/fhirkeep/fhirkeep/validate/profile/r4core"
)

func TestProfileByIDOrName(t *testing.T) {
	build := func(called string) (*profile.Validator, error) {
		options := defining(
			structure("a/named", `Patient "id":"by-id","name":"ByName","version":"1",`, `Patient.name "min":1`),
			structure("a/twin", "Patient", `Patient.name "min":1`), structure("b/twin", "Patient", `Patient.name "min":1`))
		return profile.New(r4.Model, r4core.Definitions, append([]profile.Option{profile.WithProfile(called)}, options...)...)
	}
	for _, called := range []string{"by-id", "ByName", "named", "by-id|1"} {
		v, err := build(called)
		require.NoError(t, err, called)
		assert.Contains(t, summary(validateText(t, v, patient())), "CARDINALITY_MIN name", called)
	}
	v, err := build("vitalsigns")
	require.NoError(t, err)
	assert.False(t, validateText(t, v, observation()).Valid())

	_, err = build("twin")
	require.ErrorContains(t, err, base+"a/twin, "+base+"b/twin")
	_, err = build("nobody")
	require.ErrorIs(t, err, fs.ErrNotExist)
}

func TestMissingBaseNamesItsPackage(t *testing.T) {
	v := newValidator(t, profile.WithFS(fstest.MapFS{
		"package/package.json": {Data: []byte(`{"name":"a","version":"1.0.0","dependencies":{"org.example":"2.0.0"}}`)},
		"package/p.json":       {Data: []byte(structure("p", `Patient "baseDefinition":"`+base+`gone",`, `Patient.name "min":1`))},
	}))
	assert.Equal(t, []string{"org.example#2.0.0"}, v.MissingPackages())
	found := errorsOf(validateText(t, v, patient(), base+"p"))
	require.Len(t, found, 1)
	assert.Contains(t, found[0].Message, "fhirkeep fetch org.example#2.0.0")
}

func TestUnusedConformanceResourceIsNoted(t *testing.T) {
	notes := newValidator(t, profile.WithReader(strings.NewReader(resource("NamingSystem")))).Notes()
	require.Len(t, notes, 1)
	assert.Equal(t, profile.NoteUnused, notes[0].Kind)
	assert.Contains(t, notes[0].Text, "NamingSystem")
}

func TestNewBindingLeavesTheMaximumToTheBase(t *testing.T) {
	v := newValidator(t, defining(structure("p", "Practitioner",
		`Practitioner.communication "binding":{"strength":"extensible","valueSet":"http://hl7.org/fhir/ValueSet/languages"}`))...)
	speaking := func(concept string) bool {
		return validateText(t, v, resource("Practitioner", `"communication":[`+concept+`]`), base+"p").Valid()
	}
	assert.True(t, speaking(`{"text":"Arabic"}`))
	assert.False(t, speaking(`{"coding":[{"system":"http://unitsofmeasure.org","code":"m"}]}`))
}
