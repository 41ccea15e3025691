package deserialize_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"
	"testing"
	"testing/iotest"
	"testing/synctest"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/modes"
)

// onOneAndOnSeveralCores runs a test in a bubble, which fails if a goroutine is left.
func onOneAndOnSeveralCores(t *testing.T, test func(*testing.T, deserialize.Option)) {
	t.Helper()
	for _, workers := range []int{1, 3} {
		t.Run(fmt.Sprint(workers, " workers"), func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) { test(t, deserialize.Workers(workers)) })
		})
	}
}

// summarize returns the line, id and issues of each record, and the error.
func summarize(ctx context.Context, d *deserialize.Deserializer, r io.Reader) (records []string, last error) {
	for record, err := range d.NDJSON(ctx, r) {
		last = err
		if err != nil {
			continue
		}
		summary := fmt.Sprint(record.Line)
		if record.Resource != nil {
			summary += " " + record.Resource.ResourceID()
		}
		for _, issue := range record.Issues {
			summary += fmt.Sprintf(" %s@%d:%d", issue.Code, issue.Line, issue.Column)
		}
		records = append(records, summary)
	}
	return records, last
}

func patientLines(n int) string {
	return strings.ReplaceAll(numbered(n, patientWith(`"id":"%d"`)), "},", "}\n") + "\n"
}

func TestNDJSON(t *testing.T) {
	text := "\uFEFF" + patientWith(`"id":"a"`) + "\r\n\r\n  \n" + patientWith(`"id":"b","gender":"x"`) + "\n" +
		`{"resourceType":"Patient","id":"c"` + "\n<html><body>\n\uFEFF" + patientWith(`"id":"d"`) + "\n" +
		patientWith(`"id":"`+strings.Repeat("e", 300_000)+`"`) + "\n" + patientWith(`"id":"f"`)
	want := []string{"1 a", "4 b PVAL116@4:45", "5 c READ101@5:35", "6 READ104@6:1", "7 d", "8 READ106@8:1", "9 f"}

	var wide bytes.Buffer
	for _, unit := range utf16.Encode([]rune(text)) {
		wide.Write([]byte{byte(unit), byte(unit >> 8)})
	}
	onOneAndOnSeveralCores(t, func(t *testing.T, workers deserialize.Option) {
		t.Helper()
		d := inMode(modes.Default, workers, deserialize.MaxSize(100))
		for _, r := range []io.Reader{strings.NewReader(text), iotest.OneByteReader(strings.NewReader(text)), bytes.NewReader(wide.Bytes())} {
			records, err := summarize(t.Context(), d, r)
			require.NoError(t, err)
			assert.Equal(t, want, records)
		}
	})
}

func TestNDJSONLineLimit(t *testing.T) {
	line := patientWith(`"id":"a","name":[{"text":"` + strings.Repeat("a", 1<<20) + `"}]`)
	for limit, want := range map[int]string{0: "1 a", len(line): "1 a", len(line) - 1: "1 READ106@1:1"} {
		records, err := summarize(t.Context(), inMode(modes.Default, deserialize.MaxSize(limit)), strings.NewReader(line+"\r\n"))
		require.NoError(t, err)
		assert.Equal(t, []string{want}, records)
	}
}

func TestNDJSONKeepsOrderAndBadLines(t *testing.T) {
	const n = 30_000
	text := patientLines(n) + "oops\r\n"
	onOneAndOnSeveralCores(t, func(t *testing.T, workers deserialize.Option) {
		t.Helper()
		var records []deserialize.Record
		for record, err := range inMode(modes.Default, workers).NDJSON(t.Context(), strings.NewReader(text)) {
			require.NoError(t, err)
			records = append(records, record)
		}
		require.Len(t, records, n+1)
		for i, record := range records[:n] {
			require.Equal(t, fmt.Sprint(i), record.Resource.ResourceID())
			require.Nil(t, record.Raw)
		}
		assert.Equal(t, "oops", string(records[n].Raw))
	})
}

func TestNDJSONStops(t *testing.T) {
	text := patientLines(200_000)
	onOneAndOnSeveralCores(t, func(t *testing.T, workers deserialize.Option) {
		t.Helper()
		d, r := inMode(modes.Default, workers), strings.NewReader(text)
		for _, err := range d.NDJSON(t.Context(), r) {
			require.NoError(t, err)
			break
		}
		assert.Greater(t, r.Len(), len(text)/2)

		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		var errs []error
		for _, err := range d.NDJSON(ctx, strings.NewReader(text)) {
			errs = append(errs, err)
			cancel()
		}
		assert.Equal(t, []error{nil, context.Canceled}, errs)

		_, err := summarize(t.Context(), d, io.MultiReader(strings.NewReader(patientLines(2)), stuck{}))
		require.ErrorIs(t, err, io.ErrNoProgress)

		broken := errors.New("broken")
		records, err := summarize(t.Context(), d, io.MultiReader(strings.NewReader(patientLines(2)+`{"res`), iotest.ErrReader(broken)))
		assert.Equal(t, []string{"1 0", "2 1"}, records)
		assert.ErrorIs(t, err, broken)
	})
}

func TestFailureThatWrapsEOFIsNoEnd(t *testing.T) {
	dropped := fmt.Errorf("connection dropped: %w", io.EOF)
	after := func(text string) io.Reader { return io.MultiReader(strings.NewReader(text), iotest.ErrReader(dropped)) }
	onOneAndOnSeveralCores(t, func(t *testing.T, workers deserialize.Option) {
		t.Helper()
		records, err := summarize(t.Context(), inMode(modes.Default, workers), after(patientLines(2)+`{"res`))
		assert.Equal(t, []string{"1 0", "2 1"}, records)
		assert.ErrorIs(t, err, dropped)
	})
	for _, start := range []string{``, `{"resourceType":"Bundle","entry":[{"id"`, `<Bundle xmlns="http://hl7.org/fhir"><entry>`} {
		var errs []error
		for _, err := range inMode(modes.Default).StreamBundle(after(start)).Entries(t.Context()) {
			errs = append(errs, err)
		}
		require.Len(t, errs, 1, start)
		assert.ErrorIs(t, errs[0], dropped, start)
	}
}

func TestAnyNumberOfWorkers(t *testing.T) {
	records, err := summarize(t.Context(), inMode(modes.Default, deserialize.Workers(math.MaxInt)), strings.NewReader(patientLines(2)))
	require.NoError(t, err)
	assert.Equal(t, []string{"1 0", "2 1"}, records)
}
