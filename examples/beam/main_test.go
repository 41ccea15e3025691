package main

import (
	"bytes"
	"compress/gzip"
	"context"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/goccy/go-json"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/modes"
)

const (
	clean     = `{"resourceType":"Patient","id":"a"}`
	last      = `{"resourceType":"Patient","id":"z"}`
	wrongCode = `{"resourceType":"Patient","gender":"M"}`
	cutShort  = `{"resourceType":"Pat`
	notUTF8   = "{\"resourceType\":\"Patient\",\"id\":\"\xE9\"}"
)

func TestMain(m *testing.M) {
	beam.Init()
	m.Run()
}

// onEachRunner runs a test on the direct runner and on Prism.
func onEachRunner(t *testing.T, test func(t *testing.T, runner string)) {
	t.Helper()
	t.Run("direct", func(t *testing.T) { test(t, "direct") })
	t.Run("prism", func(t *testing.T) {
		interfaces, err := net.Interfaces()
		require.NoError(t, err)
		if slices.ContainsFunc(interfaces, func(i net.Interface) bool { return i.Flags&net.FlagUp != 0 && i.Flags&net.FlagLoopback == 0 }) {
			t.Skip("Prism listens on every interface, so it runs only where loopback is the only one; see README.md")
		}
		test(t, "prism")
	})
}

// exportOf writes files into a new folder, and returns a pattern for them.
func exportOf(t *testing.T, files map[string]string) string {
	t.Helper()
	dir := t.TempDir()
	for name, content := range files {
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600))
	}
	return filepath.Join(dir, "*")
}

func linesOf(t *testing.T, dir, kind string) (lines []string) {
	t.Helper()
	files, err := filepath.Glob(filepath.Join(dir, kind+"*.ndjson"))
	require.NoError(t, err)
	for _, file := range files {
		data, err := os.ReadFile(file)
		require.NoError(t, err)
		for line := range strings.Lines(string(data)) {
			lines = append(lines, strings.TrimSuffix(line, "\n"))
		}
	}
	return lines
}

func TestPipeline(t *testing.T) {
	export := exportOf(t, map[string]string{
		"a.ndjson":     "\uFEFF" + clean + "\r\n\r\n" + wrongCode + "\r\n",
		"b.ndjson":     cutShort + "\n" + notUTF8 + "\n" + last,
		"empty.ndjson": "",
	})
	onEachRunner(t, func(t *testing.T, runner string) {
		t.Helper()
		for _, test := range []struct {
			mode               modes.Mode
			accepted, rejected []string
		}{
			{modes.Default, []string{clean, last}, []string{"a.ndjson:3 PVAL116", "b.ndjson:1 READ101", "b.ndjson:2 READ103"}},
			{modes.Recoverable, []string{clean, wrongCode, last}, []string{"b.ndjson:1 READ101", "b.ndjson:2 READ103"}},
		} {
			out := t.TempDir()
			total, err := run(t.Context(), runner, export, out, test.mode)
			require.NoError(t, err)
			assert.Equal(t, tally{Accepted: int64(len(test.accepted)), Rejected: int64(len(test.rejected))}, total)
			assert.Equal(t, test.accepted, linesOf(t, out, "accepted"))

			var reasons []string
			for _, line := range linesOf(t, out, "rejected") {
				var r rejection
				require.NoError(t, json.Unmarshal([]byte(line), &r))
				assert.Contains(t, r.Text, `{"resourceType":"Pat`)
				outcome, err := deserialize.Deserialize[r4.OperationOutcome](r.Outcome)
				require.NoError(t, err)
				reasons = append(reasons, fmt.Sprintf("%s:%d %s", filepath.Base(r.File), r.Line, outcome.Issue[0].Details.Coding[0].Code.Value()))
			}
			assert.Equal(t, test.rejected, reasons)
		}
	})
}

func TestEveryLineOfGzipIsAccountedFor(t *testing.T) {
	var zipped bytes.Buffer
	var lines []string
	w := gzip.NewWriter(&zipped)
	for i := range 1000 {
		lines = append(lines, fmt.Sprintf(`{"resourceType":"Patient","id":"%d"}`, i))
		fmt.Fprintln(w, lines[i])
	}
	require.NoError(t, w.Close())

	onEachRunner(t, func(t *testing.T, runner string) {
		t.Helper()
		out := t.TempDir()
		total, err := run(t.Context(), runner, exportOf(t, map[string]string{"a.ndjson.gz": zipped.String()}), out, modes.Default)
		require.NoError(t, err)
		assert.Equal(t, tally{Accepted: 1000}, total)
		assert.Equal(t, lines, linesOf(t, out, "accepted"))

		_, err = run(t.Context(), runner, exportOf(t, map[string]string{"a.ndjson.gz": zipped.String()[:zipped.Len()/2]}), out, modes.Default)
		require.ErrorContains(t, err, "unexpected EOF")
		assert.NoFileExists(t, filepath.Join(out, summaryName))
	})
}

func TestFileThatCannotBeDecodedFailsTheJob(t *testing.T) {
	const loneSurrogate = "\xFF\xFE{\x00\x00\xD8}\x00\n\x00{\x00}\x00"
	_, err := run(t.Context(), "direct", exportOf(t, map[string]string{"a.ndjson": loneSurrogate}), t.TempDir(), modes.Default)
	assert.ErrorContains(t, err, "READ103")
}

func TestMissingInputFails(t *testing.T) {
	_, err := run(t.Context(), "direct", exportOf(t, nil), t.TempDir(), modes.Default)
	assert.ErrorContains(t, err, "no file matches")
}

func TestEarlierOutputGoes(t *testing.T) {
	out := t.TempDir()
	_, err := run(t.Context(), "direct", exportOf(t, map[string]string{"a": clean, "b": wrongCode, "c": clean}), out, modes.Default)
	require.NoError(t, err)

	_, err = run(t.Context(), "direct", filepath.Join(out, "accepted*"), out, modes.Default)
	require.ErrorContains(t, err, "would be overwritten")
	assert.Len(t, linesOf(t, out, "accepted"), 2)

	_, err = run(t.Context(), "direct", exportOf(t, map[string]string{"a": last}), out, modes.Default)
	require.NoError(t, err)
	assert.Equal(t, []string{last}, linesOf(t, out, "accepted"))
	assert.Empty(t, linesOf(t, out, "rejected"))
}

func TestRunnersWithoutAResult(t *testing.T) {
	beam.RegisterRunner("silent", func(ctx context.Context, p *beam.Pipeline) (beam.PipelineResult, error) {
		_, err := beam.Run(ctx, "direct", p)
		return nil, err
	})
	beam.RegisterRunner("idle", func(context.Context, *beam.Pipeline) (beam.PipelineResult, error) { return nil, nil })
	export := exportOf(t, map[string]string{"a": clean})

	total, err := run(t.Context(), "silent", export, t.TempDir(), modes.Default)
	require.NoError(t, err)
	assert.Equal(t, tally{Accepted: 1}, total)

	_, err = run(t.Context(), "idle", export, t.TempDir(), modes.Default)
	assert.ErrorContains(t, err, "has not finished")
}
