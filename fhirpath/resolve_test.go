package fhirpath_test

import (
	"bytes"
	"context"
	"errors"
	"log/slog"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/fhirpath"
)

func TestPlaceholders(t *testing.T) {
	const source = "subject.resolve().select(type().name & '/' & id)"
	for subject, want := range map[string][]string{
		`"reference":"Patient/1"`:                                   {"Patient/1"},
		`"reference":"Patient/long_id"`:                             {"Patient/long_id"},
		`"reference":"https://example.org/fhir/Group/1/_history/2"`: {"Group/1"},
		`"reference":"Patient?identifier=urn:a/b|1"`:                {"Patient/"},
		`"reference":"urn:x:1","type":"Device"`:                     {"Device/"},
		`"identifier":{"value":"1"},"type":"Patient"`:               {"Patient/"},
		`"reference":"Patient/1#a"`:                                 nil,
		`"reference":"Unicorn/1"`:                                   nil,
		`"display":"Patient/1"`:                                     nil,
	} {
		observation, err := deserialize.DeserializeString[r4.Observation](
			`{"resourceType":"Observation","status":"final","code":{"text":"x"},"subject":{` + subject + `}}`)
		require.NoError(t, err)
		assert.Equal(t, want, selected[string](t, source, observation, fhirpath.WithPlaceholders(r4.Model)), subject)
		assert.Empty(t, selected[string](t, source, observation), "only the option makes placeholders")
	}

	resolver := fhirpath.WithResolver(func(context.Context, string) (fhir.Resource, error) { return testPatient(t), nil })
	assert.Equal(t, []string{"Okafor"}, selected[string](t, "'Patient/1'.resolve().name.family", nil, resolver, fhirpath.WithPlaceholders(r4.Model)))
	assert.Contains(t, failure(t, "1", nil, fhirpath.WithPlaceholders(nil)).Message, "nil")
}

func TestALongServerAddressIsCharged(t *testing.T) {
	patient := &r4.Patient{GeneralPractitioner: make([]r4.Reference, 100)}
	for i := range patient.GeneralPractitioner {
		patient.GeneralPractitioner[i].Reference = fhir.NewString("Practitioner/1")
	}
	bundle := testBundle(t)
	bundle.Entry[0].FullURL = fhir.NewURI("http://example.org/" + strings.Repeat("a", 10_000) + "/Patient/1")
	bundle.Entry[0].Resource = patient
	const source = "entry[0].resource.generalPractitioner.resolve()"
	limits := fhirpath.WithLimits(fhirpath.Limits{Bytes: 100_000})
	assert.Empty(t, selected[fhirpath.Item](t, source, bundle, limits), "without a resolver, the address is not needed")
	resolver := fhirpath.WithResolver(func(context.Context, string) (fhir.Resource, error) { return nil, nil })
	assert.Equal(t, fhirpath.LimitError, failure(t, source, bundle, limits, resolver).Kind)
}

func TestAStructThatEmbedsAPointerIsRefused(t *testing.T) {
	type wrapper struct{ *r4.Patient }
	wrapped, bundle := &wrapper{testPatient(t)}, testBundle(t)
	bundle.Entry[0].Resource = wrapped
	assert.Contains(t, failure(t, "entry.resource.name", bundle).Message, "cannot be read")
	assert.Contains(t, failure(t, "%resource.name", nil, fhirpath.WithResource(wrapped)).Message, "cannot be read")
	assert.Contains(t, failure(t, "%p.name", nil, fhirpath.WithVariable("p", wrapped)).Message, "cannot hold")
}

func TestAHooksErrorNamesOnlyALiteralURL(t *testing.T) {
	refuse := fhirpath.WithMemberOf(func(context.Context, fhirpath.Item, string) (bool, error) { return false, errors.ErrUnsupported })
	require.ErrorContains(t, failure(t, "'a'.memberOf('urn:vs')", nil, refuse), "memberOf('urn:vs') failed")
	assert.ErrorContains(t, failure(t, "'a'.memberOf(name.family)", testPatient(t), refuse), "memberOf() failed")
}

func TestItemsAndErrorsLogNoData(t *testing.T) {
	patient := testPatient(t)
	item := selected[fhirpath.Item](t, "name.family", patient)[0]
	var log bytes.Buffer
	for _, handler := range []slog.Handler{slog.NewTextHandler(&log, nil), slog.NewJSONHandler(&log, nil)} {
		logger := slog.New(handler)
		logger.Info("result", "item", item)
		for _, source := range []string{"name.family + 1", "'a'.matches('(' + name.family)", "'a'.encode(name.family)", "today() + 1.toQuantity() * name.family"} {
			logger.Info("failure", "error", failure(t, source, patient))
		}
	}
	assert.Contains(t, log.String(), "item=string")
	assert.NotContains(t, log.String(), item.String())
}
