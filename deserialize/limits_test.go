package deserialize_test

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/internal/testing/fixture"
	"github.com/fhirkeep/fhirkeep/modes"
)

// nest returns inner within n levels.
func nest(n int, before, inner, after string) string {
	return strings.Repeat(before, n) + inner + strings.Repeat(after, n)
}

// numbered returns n copies of format with commas between, each with its number for %d.
func numbered(n int, format string) string {
	parts := make([]string, n)
	for i := range parts {
		parts[i] = strings.ReplaceAll(format, "%d", fmt.Sprint(i))
	}
	return strings.Join(parts, ",")
}

func bundleOf(entries string) string {
	return `{"resourceType":"Bundle","type":"batch","entry":[` + entries + `]}`
}

func TestMaxDepth(t *testing.T) {
	for name, levels := range map[string]func(int) string{
		"elements": func(n int) string { return patientWith(nest(n-1, `"extension":[{"url":"u",`, `"id":"i"`, `}]`)) },
		"unknown":  func(n int) string { return patientWith(nest(n-1, `"x":{`, `"y":1`, `}`)) },
		"arrays":   func(n int) string { return patientWith(`"x":` + nest(n-1, `[`, `1`, `]`)) },
		"both": func(n int) string {
			return patientWith(nest((n-2)/4, `"x":[[[[{`, `"y":`+nest((n-2)%4+1, `[`, `1`, `]`), `}]]]]`))
		},
		"type": func(n int) string { return `{"resourceType":` + nest(n-1, `[`, `1`, `]`) + `}` },
	} {
		for limit, option := range map[int]deserialize.Option{512: deserialize.MaxDepth(0), 10: deserialize.MaxDepth(10), 4000: deserialize.MaxDepth(1e9)} {
			d := inMode(modes.Ostrich, option)
			_, err := d.DeserializeString(levels(limit))
			require.NoError(t, err, "%s, %d", name, limit)
			for _, n := range []int{limit + 1, 100_000} {
				_, err = d.DeserializeString(levels(n))
				assert.Equal(t, []fhir.IssueCode{deserialize.LimitExceeded}, fixture.Codes(failed(t, err).Issues), "%s, %d", name, n)
			}
		}
	}
}

func TestArraysInArraysCannotHideALateType(t *testing.T) {
	text := `{` + nest(3, `"x":`+strings.Repeat("[", 400)+`{`, `"y":1`, `}`+strings.Repeat("]", 400)) + `,"resourceType":"Patient"}`
	_, err := inMode(modes.Ostrich).DeserializeString(text)
	assert.True(t, failed(t, err).Has(deserialize.LimitExceeded))

	resource, err := inMode(modes.Ostrich, deserialize.MaxDepth(1201)).DeserializeString(text)
	require.NoError(t, err)
	assert.IsType(t, &r4.Patient{}, resource)
}

// endless yields spaces for ever.
type endless struct{}

func (endless) Read(p []byte) (int, error) { return copy(p, "        "), nil }

func TestMaxSize(t *testing.T) {
	text := patientWith(`"id":"p"`)
	d := inMode(modes.Ostrich, deserialize.MaxSize(len(text)))
	_, err := d.DeserializeReader(strings.NewReader(text))
	require.NoError(t, err)
	_, err = d.DeserializeString(text + " ")
	assert.True(t, failed(t, err).Has(deserialize.LimitExceeded))
	_, err = d.DeserializeReader(endless{})
	assert.True(t, failed(t, err).Has(deserialize.LimitExceeded))
}

func TestLargeAttachmentPassesByDefault(t *testing.T) {
	needShortcut(t)
	const size = 100 << 20 / 3 * 4
	binary, err := deserialize.DeserializeString[r4.Binary](`{"resourceType":"Binary","contentType":"a/b","data":"` + strings.Repeat("QUJD", size/4) + `"}`)
	require.NoError(t, err)
	assert.Equal(t, size, len(binary.Data.Value())) //nolint:testifylint // a failure of Len would print it all
}

func TestMaxIssues(t *testing.T) {
	d := inMode(modes.Default, deserialize.MaxIssues(3))
	_, issues, _ := d.TryDeserialize([]byte(patientWith(numbered(3, `"x%d":1`))))
	assert.Equal(t, "PVAL128 Patient.x0, PVAL128 Patient.x1, PVAL128 Patient.x2", brief(issues))

	text := patientWith(numbered(9, `"x%d":1`))
	resource, issues, _ := d.TryDeserialize([]byte(text))
	assert.Equal(t, "PVAL128 Patient.x0, PVAL128 Patient.x1, PVAL128 Patient.x2, READ106 Patient.x3", brief(issues))
	assert.JSONEq(t, text, asJSON(t, resource), "the data is whole")

	_, issues, _ = inMode(modes.Recoverable, deserialize.MaxIssues(3)).TryDeserialize([]byte(patientWith(numbered(9, `"x%d":null`) + `,"id":"a","id":"b"`)))
	assert.Equal(t, "JSON129 Patient.id", brief(issues), "ignored issues do not crowd out others")
}

func allocated(f func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	f()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

// hostile has inputs of size n that tempt a parser to quadratic work.
var hostile = map[string]func(n int) string{
	"unknown members": func(n int) string { return patientWith(numbered(n, `"x%d":1`)) },
	"a fault in each entry": func(n int) string {
		return bundleOf(numbered(n, `{"resource":{"gender":"x","resourceType":"Patient"}}`))
	},
	"a bad item in a list": func(n int) string { return patientWith(`"name":[{"given":[` + numbered(n, `""`) + `]}]`) },
	"duplicates of a large member": func(n int) string {
		return patientWith(`"maritalStatus":{"coding":[` + numbered(n, `{"code":"c"}`) + `],` + numbered(n, `"x%d":1`) + `},` +
			numbered(n, `"maritalStatus":{"coding":[{"id":"i"}],"y%d":1}`))
	},
	"members that may be variants": func(n int) string { return patientWith(numbered(n, `"deceasedX%d":1,"deceasedBoolean":null`)) },
	"late types at every level": func(n int) string {
		return nest(min(n/800, 250), `{"entry":[{"resource":`, patientWith(`"name":[`+numbered(n, `{"text":"t"}`)+`]`), `}],"type":"batch","resourceType":"Bundle"}`)
	},
}

func TestMemoryIsLinear(t *testing.T) {
	needShortcut(t)
	d := inMode(modes.Default)
	for name, input := range hostile {
		small, large := []byte(input(12_500)), []byte(input(50_000))
		ratio := float64(allocated(func() { d.TryDeserialize(large) })) / float64(allocated(func() { d.TryDeserialize(small) }))
		assert.Less(t, ratio, 6.0, "%s: four times the input", name)
	}
}

// BenchmarkHostile shows that time is linear: the speed must not fall with n.
func BenchmarkHostile(b *testing.B) {
	d := inMode(modes.Recoverable, deserialize.OnIgnored(func(fhir.Issue) {}))
	for name, input := range hostile {
		for _, n := range []int{20_000, 200_000} {
			b.Run(fmt.Sprint(name, "/", n), func(b *testing.B) {
				data := []byte(input(n))
				b.SetBytes(int64(len(data)))
				for b.Loop() {
					d.TryDeserialize(data)
				}
			})
		}
	}
}

func heapInUse() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.GC() // which empties the pools
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

func TestOneEntryDoesNotPinTheBundle(t *testing.T) {
	before := heapInUse()
	bundle, err := deserialize.DeserializeString[r4.Bundle](bundleOf(numbered(10_000,
		`{"resource":{"resourceType":"Patient","id":"p%d","name":[{"text":"`+strings.Repeat("a", 2000)+`"}]}}`)))
	require.NoError(t, err)
	kept := bundle.Entry[5000].Resource
	assert.Less(t, heapInUse()-before, int64(1<<20))
	assert.Equal(t, "p5000", kept.ResourceID())
}

func TestAKeptResourcePinsNoOther(t *testing.T) {
	d, text := inMode(modes.Default), `{"resourceType":"Group","type":"person","actual":true,"name":"`+strings.Repeat("a", 200)+`","code":{"text":"t"}}`
	var kept []fhir.Resource
	before := heapInUse()
	for i := range 20_000 {
		resource, err := d.DeserializeString(text)
		require.NoError(t, err)
		if i%40 == 0 {
			kept = append(kept, resource)
		}
	}
	assert.Less(t, (heapInUse()-before)/int64(len(kept)), int64(2<<10))
	runtime.KeepAlive(kept)
}

func TestAKeptStringPinsNoResource(t *testing.T) {
	d, text := inMode(modes.Default), `{"resourceType":"Binary","id":"b","contentType":"a/b","data":"`+strings.Repeat("QUJD", 2000)+`"}`
	ids := make([]string, 500)
	before := heapInUse()
	for i := range ids {
		resource, err := d.DeserializeString(text)
		require.NoError(t, err)
		ids[i] = resource.ResourceID()
	}
	assert.Less(t, (heapInUse()-before)/int64(len(ids)), int64(1<<10))
	runtime.KeepAlive(ids)
}

func TestListsInOneBlockDoNotOverlap(t *testing.T) {
	d := inMode(modes.Default)
	const text = `{"resourceType":"RelatedPerson","patient":{"id":"p"},"name":[{"given":["a","b"]},{"given":["c"]}]}`
	for range 200 {
		resource, err := d.DeserializeString(text)
		require.NoError(t, err)
		names := resource.(*r4.RelatedPerson).Name
		names[0].Given = append(names[0].Given, fhir.NewString("appended"))
		require.Equal(t, "c", names[1].Given[0].Value())
	}
}
