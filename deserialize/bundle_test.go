package deserialize_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/internal/testing/fixture"
	"github.com/fhirkeep/fhirkeep/modes"
	"github.com/fhirkeep/fhirkeep/validate"
)

func drain(ctx context.Context, stream *deserialize.BundleStream) (entries []deserialize.Entry, last error) {
	for entry, err := range stream.Entries(ctx) {
		last = err
		if err == nil {
			entries = append(entries, entry)
		}
	}
	return entries, last
}

// assertStreamsAsWhole checks that streaming gives the data and the issues, with
// their positions, that reading whole does.
func assertStreamsAsWhole(t *testing.T, text string, r io.Reader) {
	t.Helper()
	whole, wanted, _ := inMode(modes.Default).TryDeserialize([]byte(text))
	stream := inMode(modes.Default).StreamBundle(r)
	entries, err := drain(t.Context(), stream)

	var issues []fhir.Issue
	if err != nil {
		issues = failed(t, err).Issues
	}
	bundle := stream.Bundle().(*r4.Bundle)
	for i, entry := range entries {
		assert.Equal(t, i, entry.Index)
		element := entry.Element.(*r4.BundleEntry)
		assert.Equal(t, element.Resource, entry.Resource)
		for _, issue := range entry.Issues {
			assert.Contains(t, issue.Path, fmt.Sprintf("Bundle.entry[%d]", i))
		}
		bundle.Entry, issues = append(bundle.Entry, *element), append(issues, entry.Issues...)
	}
	assert.ElementsMatch(t, wanted, issues)
	assert.True(t, fhir.Equal(whole, bundle))
}

func TestStreamBundle(t *testing.T) {
	for _, text := range []string{
		soundBundle,
		`{"resourceType":"Bundle"}`,
		"\uFEFF { \"total\" : -1 ,\n \"entry\" : [ {\"resource\":{\"gender\":\"é\\\"]\",\"resourceType\":\"Patient\"}} ,\n {\"x\":1} ] , \"colour\":\"é\", \"resourceType\":\"bundle\" }\n",
		`<Bundle xmlns="http://hl7.org/fhir"><type value="x"/><entry><resource><Patient><gender value="x"/></Patient></resource></entry>` +
			`<entry><fullUrl value="u"/></entry><signature><data value="QQ=="/></signature></Bundle>`,
	} {
		assertStreamsAsWhole(t, text, iotest.OneByteReader(strings.NewReader(text)))
	}
}

func TestStreamRealBundles(t *testing.T) {
	t.Parallel()
	for _, file := range fixture.Archive(t, "bundles.zip") {
		assertStreamsAsWhole(t, string(file.Data), bytes.NewReader(file.Data))
	}
}

func TestStreamIrregularBundles(t *testing.T) {
	const entry = `{"fullUrl":"u"}`
	for _, c := range []struct {
		text    string
		entries []string // the issues of each
		bundle  string
	}{
		{bundleOf(`null,{},"x",` + entry), []string{"PVAL104 Bundle.entry[0]", "JSON120 Bundle.entry[1]", "JSON131 Bundle.entry[2], PVAL127 Bundle.entry[2]", ""}, ""},
		{bundleOf(``), nil, "JSON121 Bundle.entry"},
		{`{"type":"batch","entry":` + entry + `}`, []string{"PVAL127 Bundle.entry"}, "JSON103 Bundle"},
		{bundleOf(entry + `],"Entry":[` + entry), []string{"", ""}, "PVAL131 Bundle.entry, JSON129 Bundle.entry"},
		{bundleOf(entry) + "x", []string{""}, "READ101 "},
		{strings.TrimSuffix(bundleOf(entry), "]}"), []string{""}, "READ101 Bundle.entry"},
		{strings.TrimSuffix(bundleOf(entry+","+entry), `"}]}`), []string{"", "READ101 Bundle.entry[1].fullUrl"}, "READ101 Bundle.entry[1].fullUrl"},
		{bundleOf(entry + `,{"fullUrl":"` + strings.Repeat("u", 100) + `"},` + entry), []string{"", "READ106 Bundle.entry[1]"}, "READ106 Bundle.entry[1]"},
		{bundleOf(numbered(50, entry)), make([]string, 50), ""},
		{`{` + numbered(50, `"id":null`) + `}`, nil, "READ106 Bundle"},
		{patientWith(`"id":"p"`), nil, "READ105 Bundle"},
		{`[]`, nil, "READ104 "},
		{``, nil, "READ104 "},
	} {
		d := inMode(modes.Default, deserialize.MaxSize(100))
		if strings.Contains(c.text, `"id":null`) {
			d = inMode(modes.Ostrich, deserialize.MaxSize(100))
		}
		entries, err := drain(t.Context(), d.StreamBundle(strings.NewReader(c.text)))
		var got []string
		for _, e := range entries {
			got = append(got, brief(e.Issues))
		}
		assert.Equal(t, c.entries, got, c.text)
		if c.bundle == "" {
			assert.NoError(t, err, c.text)
		} else {
			assert.Equal(t, c.bundle, brief(failed(t, err).Issues), c.text)
		}
	}
}

func TestAStreamHasTheIssuesOfAWholeBundle(t *testing.T) {
	const entry = `{"fullUrl":1}`
	for _, entries := range []string{`{}`, entry, `[null]`, `[null,[null]]`, `[null,` + entry + `]`, `[{},[],"x"]`, `null`, `"x"`} {
		for _, mode := range []modes.Mode{modes.Default, modes.SyntaxOnly} {
			for _, name := range []string{"entry", "Entry", "_entry"} {
				text := `{"resourceType":"Bundle","type":"batch","` + name + `":` + entries + `}`
				_, wanted, _ := inMode(mode).TryDeserialize([]byte(text))
				read, err := drain(t.Context(), inMode(mode).StreamBundle(strings.NewReader(text)))
				var issues []fhir.Issue
				if err != nil {
					issues = failed(t, err).Issues
				}
				for _, e := range read {
					issues = append(issues, e.Issues...)
				}
				assert.ElementsMatch(t, strings.Split(brief(wanted), ", "), strings.Split(brief(issues), ", "), "%s in %s", text, mode)
			}
		}
	}
}

func TestWorkersDecodeTheEntriesOfABundle(t *testing.T) {
	text := bundleOf(numbered(10_000, `{"fullUrl":"u%d","x":1}`))
	// The first batch waits for a later one, which takes a second worker.
	later := make(chan struct{})
	hook := deserialize.OnIgnored(func(issue fhir.Issue) {
		switch issue.Path {
		case "Bundle.entry[0].x":
			<-later
		case "Bundle.entry[3000].x":
			close(later)
		case "Bundle.entry[6000].x":
			panic("in the hook")
		}
	})
	next := 0
	assert.PanicsWithValue(t, "in the hook", func() {
		for entry, err := range inMode(modes.Recoverable, deserialize.Workers(2), hook).StreamBundle(strings.NewReader(text)).Entries(t.Context()) {
			require.NoError(t, err)
			require.Equal(t, fmt.Sprint("u", next), entry.Element.(*r4.BundleEntry).FullURL.Value())
			next++
		}
	})
	assert.Equal(t, 6000, next)
}

func TestStreamedIndexesAreThoseOfTheInput(t *testing.T) {
	const faulty = `{"resource":{"resourceType":"Patient","gender":"F"}}`
	text := bundleOf(`{},` + faulty + `,null,[],[{},null,` + faulty + `, [ ` + faulty + ` ] ] , ` + faulty)
	d := inMode(modes.Recoverable, deserialize.Enforcing(validate.InvalidCodedValue))
	entries, err := drain(t.Context(), d.StreamBundle(strings.NewReader(text)))
	require.NoError(t, err)

	var indexes []int
	var issues []fhir.Issue
	for _, entry := range entries {
		indexes, issues = append(indexes, entry.Index), append(issues, entry.Issues...)
	}
	assert.Equal(t, []int{1, 5, 6, 7}, indexes)
	_, whole, _ := d.TryDeserialize([]byte(text))
	assert.Equal(t, whole, issues)
}

// stuck returns neither bytes nor an error.
type stuck struct{}

func (stuck) Read([]byte) (int, error) { return 0, nil }

func TestStreamBundleStops(t *testing.T) {
	d := inMode(modes.Default)
	for _, text := range []string{
		bundleOf(numbered(50_000, `{"fullUrl":"u"}`)),
		`<Bundle xmlns="http://hl7.org/fhir"><type value="batch"/>` + strings.Repeat(`<entry><fullUrl value="u"/></entry>`, 50_000) + `</Bundle>`,
	} {
		r := strings.NewReader(text)
		stream := d.StreamBundle(r)
		for _, err := range stream.Entries(t.Context()) {
			require.NoError(t, err)
			assert.Equal(t, r4.BundleTypeBatch, stream.Bundle().(*r4.Bundle).Type.Value())
			break
		}
		assert.Greater(t, r.Len(), len(text)/2)
		_, err := drain(t.Context(), stream)
		require.ErrorContains(t, err, "read already")

		ctx, cancel := context.WithCancel(t.Context())
		var errs []error
		for _, err := range d.StreamBundle(strings.NewReader(text)).Entries(ctx) {
			errs = append(errs, err)
			cancel()
		}
		cancel()
		assert.Equal(t, []error{nil, context.Canceled}, errs)

		broken := errors.New("broken")
		entries, err := drain(t.Context(), d.StreamBundle(io.MultiReader(strings.NewReader(text[:5000]), iotest.ErrReader(broken))))
		require.ErrorIs(t, err, broken)
		assert.NotErrorAs(t, err, new(*deserialize.DeserializationFailed))
		require.NotEmpty(t, entries)
		assert.True(t, entries[len(entries)-1].OK())

		_, err = drain(t.Context(), d.StreamBundle(io.MultiReader(strings.NewReader(text[:5000]), stuck{})))
		require.ErrorIs(t, err, io.ErrNoProgress)
	}
}
