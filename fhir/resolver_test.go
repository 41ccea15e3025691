package fhir_test

import (
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
)

func TestResolver(t *testing.T) {
	bundle := read[r4.Bundle](t, `{"entry":[
		{"fullUrl":"http://a.example/fhir/Observation/o","resource":{"resourceType":"Observation","id":"o",
			"contained":[{"resourceType":"Device","id":"d"},{"resourceType":"Specimen","id":"s"}]}},
		{"fullUrl":"http://b.example/Patient/p","resource":{"resourceType":"Patient","id":"p"}},
		{"fullUrl":"http://a.example/fhir/Patient/p","resource":{"resourceType":"Patient","id":"p","meta":{"versionId":"2"}}},
		{"fullUrl":"http://a.example/fhir/Patient/p","resource":{"resourceType":"Patient","id":"p","meta":{"versionId":"1"}}},
		{"fullUrl":"urn:uuid:1","resource":{"resourceType":"Device","id":"x"}}]}`)
	entry := func(i int) fhir.Resource { return bundle.Entry[i].Resource }
	contained := entry(0).(*r4.Observation).Contained
	resolver := fhir.NewResolver(bundle)
	for _, c := range []struct {
		from      fhir.Resource
		reference string
		want      fhir.Resource
	}{
		{entry(0), "#d", contained[0]},
		{contained[0], "#s", contained[1]},
		{contained[0], "#", entry(0)},
		{entry(1), "#d", nil},
		{entry(0), "Patient/p", entry(2)},
		{contained[0], "Patient/p/_history/1", entry(3)},
		{entry(0), "Patient/p/_history/3", nil},
		{entry(0), "http://b.example/Patient/p", entry(1)},
		{entry(0), "urn:uuid:1", entry(4)},
		{entry(0), "Device/x", nil},
		{entry(4), "Observation/o#s", contained[1]},
		{nil, "Device/x", entry(4)},
		{entry(0), "", nil},
	} {
		assert.True(t, c.want == resolver.Resolve(c.from, c.reference), "%q", c.reference) //nolint:testifylint // Same refuses nil
	}
	assert.Nil(t, fhir.NewResolver(nil).Resolve(nil, "Patient/p"))
}

func TestResolveFromACopy(t *testing.T) {
	bundle := read[r4.Bundle](t, `{"entry":[
		{"fullUrl":"http://a.example/Patient/p","resource":{"resourceType":"Patient","id":"p"}},
		{"fullUrl":"http://b.example/Patient/p","resource":{"resourceType":"Patient","id":"p"}},
		{"fullUrl":"http://b.example/Flag/f","resource":{"resourceType":"Flag","id":"f","contained":[{"resourceType":"Device","id":"d"}]}},
		{"fullUrl":"http://a.example/Flag/f","resource":{"resourceType":"Flag","id":"f"}}]}`)
	resolver := fhir.NewResolver(bundle)
	onB, flag := bundle.Entry[1].Resource, bundle.Entry[2].Resource.(*r4.Flag)

	assert.Same(t, onB, resolver.Resolve(new(*flag), "Patient/p"))
	assert.Same(t, onB, resolver.Resolve(fhir.Clone(flag.Contained[0]), "Patient/p"))
	assert.Same(t, flag, resolver.Resolve(fhir.Clone(flag.Contained[0]), "#"))
	assert.Nil(t, resolver.Resolve(fhir.Clone(onB), "Flag/f"), "it equals the patients of both servers")

	changed := fhir.Clone(flag)
	changed.Language = fhir.NewCode("en")
	assert.Nil(t, resolver.Resolve(changed, "Patient/p"))
	assert.Nil(t, resolver.Resolve(changed, "#other"))
	assert.Same(t, changed, resolver.Resolve(changed, "#"))
	assert.Same(t, changed.Contained[0], resolver.Resolve(changed, "#d"))
	assert.Same(t, onB, resolver.Resolve(changed, "http://b.example/Patient/p"))

	bundle.Entry = bundle.Entry[1:3]
	assert.Same(t, onB, fhir.NewResolver(bundle).Resolve(changed, "Patient/p"), "there is only one server")
}

func TestResolveIDsThatBreakTheRule(t *testing.T) {
	for _, id := range []string{strings.Repeat("e", 70), "a_b", "a b", "é"} {
		for _, fullURL := range []string{"http://a.example/Patient/" + id, "urn:uuid:1"} {
			patient := read[r4.Patient](t, `{"id":"`+id+`","meta":{"versionId":"`+id+`"}}`)
			resolver := fhir.NewResolver(&r4.Bundle{Entry: []r4.BundleEntry{{FullURL: fhir.NewURI(fullURL), Resource: patient}}})
			for _, reference := range []string{fullURL, "Patient/" + id, "Patient/" + id + "/_history/" + id} {
				assert.Same(t, patient, resolver.Resolve(patient, reference), reference)
			}
		}
	}
}

func TestResolvingDoesNotCopyTheFullURL(t *testing.T) {
	base := "http://a.example/" + strings.Repeat("x", 1<<20)
	patient := &r4.Patient{}
	resolver := fhir.NewResolver(&r4.Bundle{Entry: []r4.BundleEntry{{FullURL: fhir.NewURI(base + "/Patient/p"), Resource: patient}}})

	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	for range 100 {
		require.Same(t, patient, resolver.Resolve(patient, "Patient/p"))
	}
	runtime.ReadMemStats(&after)
	assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(len(base)))
}

func TestResolveFromACopyOfOneAmongMany(t *testing.T) {
	patient := read[r4.Patient](t, `{"id":"p"}`)
	bundle := &r4.Bundle{Entry: []r4.BundleEntry{{FullURL: fhir.NewURI("http://a.example/Patient/p"), Resource: patient}}}
	for range 100 {
		bundle.Entry = append(bundle.Entry, r4.BundleEntry{FullURL: fhir.NewURI("http://b.example/Flag/f"), Resource: &r4.Flag{}})
	}
	assert.Nil(t, fhir.NewResolver(bundle).Resolve(&r4.Flag{}, "Patient/p"))
}

func TestZeroResolverFindsNothing(t *testing.T) {
	assert.Nil(t, new(fhir.Resolver).Resolve(&r4.Patient{}, "Patient/1"))
}
