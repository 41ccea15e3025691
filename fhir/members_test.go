package fhir_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/modes"
	"github.com/fhirkeep/fhirkeep/serialize"
)

// read reads JSON whatever is wrong with it. A resource may leave out its type.
func read[T any, P deserialize.Pointer[T]](t *testing.T, text string) *T {
	t.Helper()
	x, err := deserialize.DeserializeString[T, P](text, deserialize.UsingMode(modes.Ostrich))
	require.NoError(t, err)
	return x
}

func assertJSON(t *testing.T, want string, x fhir.Base) {
	t.Helper()
	out, err := serialize.JSON(x)
	require.NoError(t, err)
	assert.JSONEq(t, want, string(out))
}

const irregular = `{"resourceType":"Patient","zoo":[{"pet":"Rex"}],"id":"p","_active":{"colour":"red"},"gender":["male"],
	"name":["A B",{"given":["C",null],"nick":"D"}],"deceasedBoolean":false,"contained":[{"resourceType":"Ship","id":"s","crew":2}]}`

func TestMembers(t *testing.T) {
	var members []string
	for m := range fhir.Members(read[r4.Patient](t, irregular)) {
		members = append(members, fmt.Sprint(m.Name, " ", fhir.TypeName(m.Values[0]), " ", m.List, m.Overflow))
	}
	assert.Equal(t, []string{
		"id id false false", "contained Ship true false", "active boolean false false", "name HumanName true false",
		"deceased boolean false false", "zoo  true true", "gender code true true",
	}, members)
}

func TestGet(t *testing.T) {
	patient := read[r4.Patient](t, irregular)
	assert.Same(t, &patient.Name[1], fhir.Get(patient, "name")[1])
	assert.Len(t, fhir.Get(&patient.Name[1], "given"), 1)
	assert.Equal(t, "male", fmt.Sprint(fhir.Get(patient, "gender")[0]))
	assert.Equal(t, "red", fhir.Get(&patient.Active, "colour")[0].(*fhir.DynamicPrimitive).Value())
	assert.Equal(t, []fhir.Base{patient.Deceased}, fhir.Get(patient, "deceased"))
	assert.Equal(t, []fhir.Base{patient.Deceased}, fhir.Get(patient, "deceasedBoolean"))
	assert.Empty(t, fhir.Get(patient, "deceasedDateTime"))
	assert.Empty(t, fhir.Get(patient.Meta, "tag"))
	assert.Empty(t, fhir.Get(nil, "id"))
}

func TestSet(t *testing.T) {
	patient := read[r4.Patient](t, `{"gender":["male"],"tags":["a"],"old":1,"deceasedBoolean":true,"active":true}`)
	name := r4.NewHumanName("A")
	require.NoError(t, fhir.Set(patient, "gender", new(fhir.NewCode("other"))))
	require.NoError(t, fhir.Set(patient, "name", name))
	require.NoError(t, fhir.Set(patient, "tags", new(fhir.NewString("b"))))
	require.NoError(t, fhir.Set(patient, "score", new(fhir.NewDecimal("1.50"))))
	require.NoError(t, fhir.Set(patient, "deceasedDateTime", new(fhir.NewDateTime("2020"))))
	require.NoError(t, fhir.Set(patient, "old"))
	require.NoError(t, fhir.Set(patient, "active"))
	name.Family = fhir.NewString("changed later")
	const want = `{"resourceType":"Patient","name":[{"family":"A"}],"gender":"other","deceasedDateTime":"2020","tags":["b"],"score":1.50}`
	assertJSON(t, want, patient)
	assert.Equal(t, r4.AdministrativeGenderOther, patient.Gender.Value())

	text := new(fhir.NewString("x"))
	require.EqualError(t, fhir.Set(patient, "gender", text), "fhir: cannot set Patient.gender: it cannot hold a *fhir.String")
	require.ErrorContains(t, fhir.Set(patient, "deceased", text, text), "does not repeat")
	require.ErrorContains(t, fhir.Set(patient, "deceased", patient), "cannot hold")
	require.ErrorContains(t, fhir.Set(patient, "contained", text), "cannot hold")
	require.ErrorContains(t, fhir.Set(patient, "name", nil), "nil")
	require.ErrorContains(t, fhir.Set(patient, "resourceType", text), "name")
	require.ErrorContains(t, fhir.Set(patient.Meta, "id", text), "nil")
	assertJSON(t, want, patient)
}

func TestClearOverflow(t *testing.T) {
	patient := read[r4.Patient](t, irregular)
	assert.True(t, patient.HasOverflow() && patient.Active.HasOverflow() && patient.Name[0].HasOverflow())
	fhir.ClearOverflow(patient)
	for path, element := range fhir.Walk(patient) {
		assert.False(t, element.HasOverflow(), path)
	}
	assert.Len(t, patient.Name, 1)
	assert.True(t, patient.Active.IsZero())
	assertJSON(t, `{"resourceType":"Patient","id":"p","contained":[{"resourceType":"Ship","id":"s"}],"name":[{"given":["C",null]}],"deceasedBoolean":false}`, patient)
}

func TestStructCopiesKeepTheirOwnOverflow(t *testing.T) {
	const text = `{"resourceType":"Patient","ward":"7b","bed":2,"active":true,"_active":{"colour":"red"}}`
	original := read[r4.Patient](t, text)

	cleared, changed := *original, *original
	fhir.ClearOverflow(&cleared)
	require.NoError(t, fhir.Set(&changed, "ward"))
	require.NoError(t, fhir.Set(&changed, "floor", new(fhir.NewInteger(3))))

	assertJSON(t, `{"resourceType":"Patient","active":true}`, &cleared)
	assertJSON(t, `{"resourceType":"Patient","bed":2,"floor":3,"active":true,"_active":{"colour":"red"}}`, &changed)
	assertJSON(t, text, original)
}

func TestCloneSharesNothing(t *testing.T) {
	original := read[r4.Patient](t, irregular)
	clone := fhir.Clone(original)
	assertJSON(t, irregular, clone)

	seen := make(map[fhir.Base]bool)
	for _, element := range fhir.Walk(original) {
		seen[element] = true
	}
	for path, element := range fhir.Walk(clone) {
		assert.False(t, seen[element], path)
	}
	fhir.ClearOverflow(clone)
	assertJSON(t, irregular, original)
	assert.Nil(t, fhir.Clone(original.Meta))
}

func TestEqual(t *testing.T) {
	variants := []string{
		`{}`, `{"value":4.2}`, `{"value":4.20}`, `{"value":"4.2"}`, `{"value":[4.2]}`, `{"value":4.2,"_value":{"id":"a"}}`,
		`{"unit":""}`, `{"x":1}`, `{"x":"1"}`, `{"x":[1]}`, `{"y":1}`, `{"x":1,"y":1}`,
	}
	for i, a := range variants {
		for j, b := range variants {
			assert.Equal(t, i == j, fhir.Equal(read[r4.Quantity](t, a), read[r4.Quantity](t, b)), "%s and %s", a, b)
		}
	}
	assert.True(t, fhir.Equal(read[r4.Quantity](t, `{"x":1,"y":2}`), read[r4.Quantity](t, `{"y":2,"x":1}`)))
	assert.False(t, fhir.Equal(&r4.Quantity{}, &r4.Age{}))
	assert.False(t, fhir.Equal(&r4.Quantity{}, nil))
}

func TestSetRefusesAVariantOfAnotherType(t *testing.T) {
	observation := read[r4.Observation](t, `{"valueString":"a"}`)
	require.EqualError(t, fhir.Set(observation, "valueString", new(fhir.NewInteger(1))),
		"fhir: cannot set Observation.valueString: it cannot hold a *fhir.Integer")
	assert.Equal(t, new(fhir.NewString("a")), observation.Value)
	assert.Error(t, fhir.Set(new(fhir.Extension), "valueCode", new(fhir.NewString("a"))))
}

func TestClearOverflowDropsWhatStoodForAResource(t *testing.T) {
	patient := read[r4.Patient](t, `{"contained":["Device/d",{"resourceType":"Device","x":1}]}`)
	fhir.ClearOverflow(patient)
	require.Len(t, patient.Contained, 1)
	assert.IsType(t, &r4.Device{}, patient.Contained[0])
}

func TestCloneSharesNoEmptyList(t *testing.T) {
	patient := &r4.Patient{Name: make([]r4.HumanName, 0, 1)}
	clone := fhir.Clone(patient)
	patient.Name = append(patient.Name, r4.HumanName{Family: fhir.NewString("A")})
	clone.Name = append(clone.Name, r4.HumanName{Family: fhir.NewString("B")})
	assert.Equal(t, "A", patient.Name[0].Family.Value())
}

func TestChoiceThatCameAsAListIsFoundByItsSuffix(t *testing.T) {
	patient := read[r4.Patient](t, `{"resourceType":"Patient","deceasedDateTime":["2020","2021"],"multipleBirthInteger":[2]}`)
	assert.Len(t, fhir.Get(patient, "deceasedDateTime"), 2)
	assert.Empty(t, fhir.Get(patient, "deceasedBoolean"))

	require.NoError(t, fhir.Set(patient, "deceasedDateTime"))
	require.NoError(t, fhir.Set(patient, "multipleBirthBoolean"))
	assertJSON(t, `{"resourceType":"Patient","multipleBirthInteger":[2]}`, patient)

	// Go code has filled the field too. Only the named type goes.
	patient.MultipleBirth = new(fhir.NewBoolean(true))
	require.NoError(t, fhir.Set(patient, "multipleBirthInteger"))
	assertJSON(t, `{"resourceType":"Patient","multipleBirthBoolean":true}`, patient)
}

func TestSetTextReplacesAValueThatCameInAnObject(t *testing.T) {
	patient := read[r4.Patient](t, `{"resourceType":"Patient","birthDate":{"value":"1970-03-04"},"gender":{"value":"male","id":"g"}}`)
	patient.BirthDate.SetText("1970")
	patient.Gender.SetText("other")
	assertJSON(t, `{"resourceType":"Patient","birthDate":"1970","gender":"other","_gender":{"id":"g"}}`, patient)
}
