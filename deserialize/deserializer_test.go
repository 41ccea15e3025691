package deserialize_test

import (
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"strings"
	"sync"
	"syscall"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/jsonparse"
	"github.com/fhirkeep/fhirkeep/modes"
	"github.com/fhirkeep/fhirkeep/validate"
)

func failed(t *testing.T, err error) *deserialize.DeserializationFailed {
	t.Helper()
	var failure *deserialize.DeserializationFailed
	require.ErrorAs(t, err, &failure)
	return failure
}

func TestFailureHasIssuesAndPartialResult(t *testing.T) {
	patient, err := deserialize.DeserializeString[r4.Patient](patientWith(`"id":"p","gender":"x"`))
	assert.Nil(t, patient)
	failure := failed(t, err)
	assert.True(t, failure.Has(validate.InvalidCodedValue))
	assert.False(t, failure.Has(validate.UnknownElement))
	assert.Equal(t, "p", failure.PartialResult.ResourceID())

	resource, err := inMode(modes.Ostrich).DeserializeString("")
	assert.Nil(t, resource)
	assert.True(t, failed(t, err).Has(deserialize.NotFHIR))
	assert.Nil(t, failed(t, err).PartialResult)
}

func TestNamedType(t *testing.T) {
	_, err := deserialize.DeserializeString[r4.Patient](`{"id":"d","resourceType":"Device"}`,
		deserialize.UsingMode(modes.Ostrich), deserialize.Ignoring(deserialize.UnexpectedResourceType))
	assert.Equal(t, "READ105 Device", brief(failed(t, err).Issues))
	assert.IsType(t, &r4.Device{}, failed(t, err).PartialResult)

	patient, issues, _ := deserialize.TryDeserialize[r4.Patient]([]byte(`{"active":true}`))
	assert.Equal(t, string(jsonparse.NoResourceTypeProperty)+" Patient", brief(issues))
	assert.True(t, patient.Active.Value())
}

func TestLoneDatatype(t *testing.T) {
	name, err := deserialize.DeserializeString[r4.HumanName](`{"family":"Aa"}`)
	require.NoError(t, err)
	assert.Equal(t, "Aa", name.Family.Value())

	_, err = deserialize.DeserializeString[r4.HumanName](`{"family":"Aa","use":"x"}`)
	assert.Equal(t, "PVAL116 HumanName.use", brief(failed(t, err).Issues))
	assert.IsType(t, name, failed(t, err).PartialDatatype)

	extension, err := deserialize.DeserializeString[fhir.Extension](`{"url":"u","valueCoding":{"code":"c"}}`)
	require.NoError(t, err)
	assert.IsType(t, &r4.Coding{}, extension.Value)

	_, err = deserialize.DeserializeString[fhir.Date](`"1970-13"`)
	assert.Equal(t, "PVAL124 date", brief(failed(t, err).Issues))
}

func TestDeserializeInto(t *testing.T) {
	d, patient := inMode(modes.Default), r4.Patient{Active: fhir.NewBoolean(true)}
	require.NoError(t, d.DeserializeInto([]byte(patientWith(`"id":"p"`)), &patient))
	assert.JSONEq(t, patientWith(`"id":"p"`), asJSON(t, &patient))
	require.Error(t, d.DeserializeInto([]byte(`{"resourceType":"Device"}`), &patient))
	assert.Zero(t, patient)
	assert.EqualError(t, d.DeserializeInto([]byte(`{}`), (*r4.Patient)(nil)), "deserialize: the target is nil")
}

func TestReader(t *testing.T) {
	patient, err := deserialize.DeserializeReader[r4.Patient](iotest.OneByteReader(strings.NewReader(patientWith(`"id":"p"`))))
	require.NoError(t, err)
	assert.Equal(t, "p", patient.ID.Value())

	broken := errors.New("broken")
	_, err = inMode(modes.Default).DeserializeReader(iotest.ErrReader(broken))
	require.ErrorIs(t, err, broken)
	assert.NotErrorAs(t, err, new(*deserialize.DeserializationFailed))
}

func TestNoModelIsNoFaultOfTheData(t *testing.T) {
	d, data := deserialize.New(nil), patientWith(`"id":"p"`)
	_, whole := d.DeserializeString(data)
	_, typed := deserialize.DeserializeString[r4.Patient](data, deserialize.UsingModel(nil))
	_, streamed := drain(t.Context(), d.StreamBundle(strings.NewReader(soundBundle)))
	errs := []error{whole, typed, streamed, d.DeserializeInto([]byte(data), new(r4.Patient))}
	for record, err := range d.NDJSON(t.Context(), strings.NewReader(data)) {
		assert.False(t, record.OK())
		errs = append(errs, err)
	}
	require.Len(t, errs, 5)
	for _, err := range errs {
		require.ErrorContains(t, err, "no model")
		assert.NotErrorAs(t, err, new(*deserialize.DeserializationFailed))
	}

	_, issues, ok := d.TryDeserialize([]byte(data))
	assert.False(t, ok)
	assert.Equal(t, "READ105 ", brief(issues))
}

func TestResultDoesNotAliasTheInput(t *testing.T) {
	data := []byte(`{"resourceType":"Ship","id":"s","contained":[{"resourceType":7},
		{"resourceType":"patient","Gender":"x","deceasedWobble":1.50,"pet":{"name":"R\u0065x"},"name":"A"}]}`)
	resource, issues, _ := inMode(modes.Default).TryDeserialize(data)
	wanted, wantedIssues, _ := inMode(modes.Default).TryDeserialize([]byte(string(data)))
	clear(data)
	assert.Equal(t, asJSON(t, wanted), asJSON(t, resource))
	assert.Equal(t, wantedIssues, issues)
}

// TestSharedFromAColdStart runs in a process of its own, in which no field table
// has been built yet.
func TestSharedFromAColdStart(t *testing.T) {
	const child = "FHIRKEEP_COLD_START"
	if os.Getenv(child) == "" {
		command := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
		command.Env = append(os.Environ(), child+"=1")
		// Under an emulator the test cannot start itself, and goes on here.
		if out, err := command.CombinedOutput(); !errors.Is(err, syscall.ENOEXEC) {
			require.NoError(t, err, string(out))
			return
		}
	}
	d := inMode(modes.Strict)
	var group sync.WaitGroup
	for range 16 {
		group.Go(func() {
			bundle, err := d.DeserializeString(soundBundle)
			if assert.NoError(t, err) {
				assert.Contains(t, asJSON(t, bundle), "4.20")
			}
			for _, name := range r4.Model.ResourceTypes() {
				resource, _, _ := d.TryDeserialize([]byte(`{"resourceType":"` + name + `","x":1}`))
				assert.Equal(t, name, resource.ResourceType())
			}
		})
	}
	group.Wait()
}

type voyage struct {
	fhir.BackboneElement `fhir:"Ship.voyage"`

	Port []fhir.String `fhir:"port,min=2,max=3"`
}

type ship struct {
	r4.DomainResource

	Name   fhir.String   `fhir:"name,required"`
	Size   fhir.Datatype `fhir:"size,choice=integer|Quantity"`
	Voyage []voyage      `fhir:"voyage"`
	Note   string        `fhir:"-"`
}

func (*ship) ResourceType() string { return "Ship" }

func TestCustomResource(t *testing.T) {
	const text = `{"resourceType":"Ship","name":"Argo","sizeInteger":3,"voyage":[{"port":["A","B"]}]}`
	alone, err := deserialize.DeserializeString[ship](text)
	require.NoError(t, err)
	assert.JSONEq(t, text, asJSON(t, alone))

	_, err = json.Marshal(alone)
	require.ErrorContains(t, err, "serialize.JSON", "encoding/json must not write Go's field names")
	require.ErrorContains(t, json.Unmarshal([]byte(text), alone), "deserialize.Field")

	model, err := r4.Model.With(&ship{})
	require.NoError(t, err)
	nested := patientWith(`"contained":[` + text + `]`)
	patient, err := deserialize.DeserializeString[r4.Patient](nested, deserialize.UsingModel(model))
	require.NoError(t, err)
	assert.True(t, fhir.Equal(alone, patient.Contained[0]))

	_, err = deserialize.DeserializeString[r4.Patient](nested)
	assert.True(t, failed(t, err).Has(validate.UnknownResourceType), "the original model is unchanged")

	_, issues, _ := deserialize.New(model).TryDeserialize([]byte(`{"resourceType":"Ship","sizeString":"big","voyage":[{"port":["A"]},{"port":["A","B","C","D"]}]}`))
	assert.Equal(t, "PVAL105 Ship.name, PVAL101 Ship.size, PVAL102 Ship.voyage[0].port, PVAL103 Ship.voyage[1].port", brief(issues))
}

func TestEmptyText(t *testing.T) {
	_, err := deserialize.DeserializeString[fhir.String](" ")
	assert.Equal(t, deserialize.NotFHIR, failed(t, err).Issues[0].Code)

	_, err = deserialize.DeserializeString[r4.Patient](`<Patient xmlns="http://hl7.org/fhir"><active value=""/></Patient>`)
	assert.Equal(t, "1:38: error PVAL123 Patient.active: expected a boolean: true or false", failed(t, err).Issues[0].String())
}
