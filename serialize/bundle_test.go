package serialize_test

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/modes"
	"github.com/fhirkeep/fhirkeep/serialize"
)

func tempFile(t *testing.T) *os.File {
	t.Helper()
	file, err := os.Create(filepath.Join(t.TempDir(), "spool"))
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, file.Close()) })
	return file
}

var optionSets = [][]serialize.Option{
	nil,
	{serialize.Indented()},
	{serialize.Summary(serialize.SummaryTrue), serialize.Indented()},
	{serialize.Summary(serialize.SummaryCount)},
	{serialize.Elements("photo")},
}

const twoEntries = `"entry":[{"fullUrl":"u","resource":{"resourceType":"Patient","active":true,"photo":[{"title":"}]>"}]}},{"id":"e","x":[1]}]`

// pipe streams a Bundle from its text into a BundleWriter, as a converter does.
func pipe(t *testing.T, input string, newWriter func(fhir.Resource) *serialize.BundleWriter) error {
	t.Helper()
	stream := deserialize.New(r4.Model, deserialize.UsingMode(modes.Ostrich)).StreamBundle(strings.NewReader(input))
	var w *serialize.BundleWriter
	for entry, err := range stream.Entries(context.Background()) {
		require.NoError(t, err)
		if w == nil {
			w = newWriter(stream.Bundle())
		}
		require.NoError(t, w.Write(entry.Element))
	}
	if w == nil {
		w = newWriter(stream.Bundle())
	}
	return w.Close()
}

func TestBundleWriterWritesWhatTheWholeGives(t *testing.T) {
	const bundle = `"resourceType":"Bundle"`
	spool := tempFile(t)
	for input, inOrder := range map[string]bool{
		object(bundle): true,
		object(bundle, `"type":"batch","signature":{"data":"AA=="}`):                                    true,
		object(bundle, twoEntries):                                                                      true,
		object(bundle, `"x":1,"id":"b","total":[2,3]`, twoEntries, `"signature":{"data":"AA=="},"y":2`): true,
		object(bundle, `"entry":[`+strings.Repeat(`{"fullUrl":"urn:a"},`, 4000)+`{"id":"e"}]`):          true,
		`<Bundle a="b"><entry/><entry><link/></entry><entry id="e"/><entry/><c value="d"/></Bundle>`:    true,
		`<Bundle><entry/></Bundle>`:                                                                     true,
		object(twoEntries, `"id":"b","link":[{"url":"u"}]`, bundle, `"type":"batch"`):                   false,
		`<Bundle><entry id="a"/><type value="batch"/><entry id="b"/></Bundle>`:                          false,
	} {
		for _, f := range formats {
			for _, options := range optionSets {
				want, err := f.write(read(t, input), options...)
				require.NoError(t, err)
				for _, spooled := range []bool{true, !inOrder} {
					var got strings.Builder
					require.NoError(t, pipe(t, input, func(bundle fhir.Resource) *serialize.BundleWriter {
						w := f.newBundleWriter(&got, bundle, options...)
						if spooled {
							w.Spool(spool)
						}
						return w
					}))
					require.Equal(t, string(want), got.String())
				}
			}
		}
	}
}

func TestBundleWriterAppendsToTheBundlesOwnEntries(t *testing.T) {
	own := []r4.BundleEntry{{FullURL: fhir.NewURI("a")}, {FullURL: fhir.NewURI("b")}, {FullURL: fhir.NewURI("c")}}
	for _, f := range formats {
		want, err := f.write(&r4.Bundle{Entry: []r4.BundleEntry{own[0], own[2]}}, serialize.Indented())
		require.NoError(t, err)
		var got strings.Builder
		w := f.newBundleWriter(&got, &r4.Bundle{Entry: own[:1]}, serialize.Indented())
		require.NoError(t, w.Write(&own[2]))
		require.NoError(t, w.Close())
		assert.Equal(t, string(want), got.String())
		assert.Equal(t, "b", own[1].FullURL.Value())
	}
}

func TestBundleWriterWithElementsSetLate(t *testing.T) {
	write := func(f format, change func(*r4.Bundle), options ...serialize.Option) (string, error) {
		var out strings.Builder
		bundle := &r4.Bundle{Type: fhir.NewEnum(r4.BundleTypeSearchset)}
		w := f.newBundleWriter(&out, bundle, options...)
		require.NoError(t, w.Write(&r4.BundleEntry{FullURL: fhir.NewURI("u")}))
		change(bundle)
		err := w.Close()
		return out.String(), err
	}
	add := func(b *r4.Bundle) {
		b.Total, b.Link = fhir.NewUnsignedInt(1), []r4.BundleLink{{URL: fhir.NewURI("a,b")}}
		b.Signature = &r4.Signature{SigFormat: fhir.NewCode("c")}
	}
	got, err := write(formats["JSON"], add)
	require.NoError(t, err)
	assert.Equal(t, object(`"resourceType":"Bundle","type":"searchset","entry":[{"fullUrl":"u"}]`,
		`"total":1,"link":[{"url":"a,b"}],"signature":{"sigFormat":"c"}`), got)
	indented, err := write(formats["JSON"], add, serialize.Indented())
	require.NoError(t, err)
	assert.Equal(t, got, strings.Join(strings.Fields(indented), ""))
	assert.Contains(t, indented, "\n  ],\n  \"total\": 1,\n")

	_, err = write(formats["XML"], add)
	require.ErrorContains(t, err, "use Spool")
	_, err = write(formats["JSON"], func(b *r4.Bundle) { b.Type = fhir.NewEnum(r4.BundleTypeBatch) })
	require.ErrorContains(t, err, "use Spool")
}

func TestBundleWriterHoldsNoEntries(t *testing.T) {
	entry := &r4.BundleEntry{FullURL: fhir.NewURI(strings.Repeat("a", 1000))}
	var direct, spooled strings.Builder
	w, waiting := serialize.NewXMLBundleWriter(&direct, &r4.Bundle{}), serialize.NewXMLBundleWriter(&spooled, &r4.Bundle{})
	spool := tempFile(t)
	waiting.Spool(spool)
	for range 1000 {
		require.NoError(t, w.Write(entry))
		require.NoError(t, waiting.Write(entry))
	}
	assert.Greater(t, direct.Len(), 900_000)
	size, err := spool.Seek(0, io.SeekCurrent)
	require.NoError(t, err)
	assert.Greater(t, size, int64(900_000))
	assert.Zero(t, spooled.Len())
}

func TestBundleWriterErrors(t *testing.T) {
	good := &r4.BundleEntry{FullURL: fhir.NewURI("u")}
	for _, f := range formats {
		var out strings.Builder
		w := f.newBundleWriter(&out, &r4.Bundle{})
		require.NoError(t, w.Write(good))
		require.ErrorContains(t, w.Write(&r4.BundleEntry{Resource: &r4.Device{LotNumber: fhir.NewString("\xFF")}}), "Bundle.entry[1].resource.lotNumber: ")
		require.ErrorContains(t, w.Write(nil), "nil")
		require.ErrorContains(t, w.Write(&r4.Patient{}), "expected an entry of type *r4.BundleEntry, found *r4.Patient")
		require.NoError(t, w.Write(good))
		require.NoError(t, w.Close())
		assert.Len(t, read(t, out.String()).(*r4.Bundle).Entry, 2)
		require.ErrorContains(t, w.Write(good), "closed")
		require.ErrorContains(t, w.Close(), "closed")

		require.ErrorContains(t, f.newBundleWriter(&out, nil).Close(), "needs a Bundle")
		require.ErrorContains(t, f.newBundleWriter(&out, &r4.Patient{}).Write(good), "needs a Bundle")

		w = f.newBundleWriter(&out, &r4.Bundle{})
		require.NoError(t, w.Write(good))
		w.Spool(tempFile(t))
		require.ErrorContains(t, w.Close(), "before the first Write")

		w = f.newBundleWriter(&out, &r4.Bundle{})
		w.Spool(nil)
		require.ErrorContains(t, w.Write(good), "the spool is nil")

		broken := errors.New("broken")
		w = f.newBundleWriter(brokenWriter{broken}, &r4.Bundle{})
		require.NoError(t, w.Write(good))
		require.ErrorIs(t, w.Close(), broken)
	}
}

func TestZeroBundleWriter(t *testing.T) {
	var w serialize.BundleWriter
	require.ErrorContains(t, w.Write(&r4.BundleEntry{}), "NewJSONBundleWriter")
	require.ErrorContains(t, w.Close(), "NewJSONBundleWriter")
}
