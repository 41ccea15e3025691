package main

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/json"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/modes"
)

const (
	clean     = `{"resourceType":"Patient","id":"a"}`
	cleanXML  = `<Patient xmlns="http://hl7.org/fhir"><id value="a"/></Patient>`
	indented  = "{\n  \"resourceType\": \"Patient\",\n  \"id\": \"a\"\n}\n"
	wrongCode = `{"resourceType":"Patient","gender":"M"}`
	twice     = `{"resourceType":"Patient","id":"a","id":"b"}`
	cutShort  = `{"resourceType":"Pat`
	onlyR5    = `{"resourceType":"Observation","triggeredBy":[{"observation":{"display":"x"},"type":"reflex"}],"status":"final","code":{"text":"x"}}`
)

type outcome struct {
	code           int
	stdout, stderr string
}

// call runs the program with nothing on standard input.
func call(args ...string) outcome { return pipe("", args...) }

func pipe(stdin string, args ...string) outcome {
	var stdout, stderr strings.Builder
	code := run(args, strings.NewReader(stdin), &stdout, &stderr)
	return outcome{code, stdout.String(), stderr.String()}
}

// verdicts parses the output of --output json.
func (o outcome) verdicts(t *testing.T) (all []jsonVerdict) {
	t.Helper()
	for line := range strings.Lines(o.stdout) {
		var v jsonVerdict
		require.NoError(t, json.Unmarshal([]byte(line), &v), line)
		all = append(all, v)
	}
	return all
}

// digest has the name of each resource's file, followed by its codes.
func (o outcome) digest(t *testing.T) (all []string) {
	t.Helper()
	for _, v := range o.verdicts(t) {
		text := filepath.ToSlash(v.File)
		for _, issue := range v.Issues {
			text += " " + string(issue.Code)
		}
		all = append(all, text)
	}
	return all
}

type files map[string]string

// enter makes a folder with the files, and works in it for the rest of the test.
func (f files) enter(t *testing.T) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, text := range f {
		require.NoError(t, os.MkdirAll(filepath.Dir(name), 0o700))
		require.NoError(t, os.WriteFile(name, []byte(text), 0o600))
	}
}

// setHome makes a folder the user's home, and so puts the package cache there.
func setHome(t *testing.T, folder string) {
	t.Helper()
	dir, err := filepath.Abs(folder)
	require.NoError(t, err)
	t.Setenv("HOME", dir)
	t.Setenv("USERPROFILE", dir)
}

func filesIn(t *testing.T, dir string) files {
	t.Helper()
	entries, err := os.ReadDir(dir)
	require.NoError(t, err)
	found := files{}
	for _, entry := range entries {
		data, err := os.ReadFile(filepath.Join(dir, entry.Name()))
		require.NoError(t, err)
		found[entry.Name()] = string(data)
	}
	return found
}

func sample(name string) string { return filepath.Join("..", "..", "testdata", name) }

func lines(texts ...string) string { return strings.Join(texts, "\n") + "\n" }

func gzipped(t *testing.T, text string) string {
	t.Helper()
	var buffer bytes.Buffer
	w, err := gzip.NewWriterLevel(&buffer, gzip.BestSpeed)
	require.NoError(t, err)
	_, err = io.WriteString(w, text)
	require.NoError(t, err)
	require.NoError(t, w.Close())
	return buffer.String()
}

func TestWrongCalls(t *testing.T) {
	for args, want := range map[string]string{
		"":                                       "Usage:",
		"--mode strict":                          "expected a command",
		"chek a":                                 `unknown command "chek"; did you mean check?`,
		"check --many=x a":                       "--many: expected true or false",
		"check --max-compression 0 a":            "expected a whole number",
		"check --tolerate a --tolerate b c":      "expected one file",
		"check --fail-on warning a":              "--fail-on is a flag of validate, not of check",
		"validate --fail-on fatal a":             "expected error or warning",
		"convert --to xml --output tolerances a": "expected text, json or outcome",
		"completion":                             "expected bash",
		"completion tcsh":                        "tcsh",
		"fetch":                                  "expected a package",
		"fetch --registry localhost a":           "expected the URL of a registry",
		"check":                                  "expected a file",
		"check --colour a":                       "unknown flag --colour",
		"check a --mode":                         "--mode needs a value",
		"check --mode --output json a":           "--mode needs a value",
		"check --mode= a":                        "expected a value",
		"check --mode lax a":                     `syntax-only or ostrich, found "lax"`,
		"check --fhir stu3 a":                    "expected r4, r4b or r5",
		"check --output yaml a":                  "expected text, json, outcome or tolerances",
		"check --ignore PVAL116,PVAL999 a":       `unknown code "PVAL999"`,
		"check --enforce CARDINALITY_MIN a":      "only validate raises",
		"check --ignore dom-6 a":                 "unknown code",
		"check --pretty a":                       "--pretty is a flag of convert",
		"convert a":                              "needs --to",
		"convert --to csv a":                     "expected json or xml",
		"convert --to xml --pretty=very a":       "expected true or false",
		"path":                                   "expected an expression",
		"path 1 a b":                             "in quotes",
		"path --output outcome 1":                `expected text or json, found "outcome"`,
	} {
		got := call(strings.Fields(args)...)
		assert.Equal(t, exitTrouble, got.code, args)
		assert.Empty(t, got.stdout, args)
		assert.Contains(t, got.stderr, want, args)
	}
}

func TestHelp(t *testing.T) {
	for args, want := range map[string]string{
		"--help": "[command] --help", "-h": "[command] --help", "help": "[command] --help", "help chek": "[command] --help",
		"check --mode lax -help": "streamed", "--help check --colour": "streamed",
		"help path": "FHIRPath", "path -h": "FHIRPath", "check a --help": "streamed",
		"convert --help": "--to FORMAT ", "validate --help": "name#version",
	} {
		got := call(strings.Fields(args)...)
		assert.Equal(t, exitPassed, got.code, args)
		assert.Contains(t, got.stdout, want, args)
		assert.Contains(t, got.stdout, "backwards-compatible", args)
	}
}

func TestCompletion(t *testing.T) {
	files{".fhir/packages/a.b#1.0.0/package/package.json": "{}"}.enter(t)
	setHome(t, ".")
	for args, want := range map[string]string{
		"va": "validate\t", "check --tol": "--tolerate\t", "check --mode ": "\nrecoverable\n", "convert --to ": "json\nxml\n",
		"path --fhir ": "r4\nr4b\nr5\n", "check --output ": "\ntolerances\n", "validate --fail-on ": "error\nwarning\n",
		"check --ignore JSON109,pval11": "JSON109,PVAL116\tcode is not", "check --enforce TYPE_": "TYPE_INVALID_ID\t",
		"validate --ignore BIND": "BINDING_REQUIRED\t", "validate --package a": "a.b#1.0.0\n", "check --ignore JSON109 --ig": "--ignore\t",
	} {
		assert.Contains(t, call(strings.Split("__complete "+args, " ")...).stdout, want, args)
	}
	assert.NotContains(t, call("__complete", "check", "--ignore", "").stdout, "BINDING")
	assert.NotContains(t, call("__complete", "validate", "--ignore", "").stdout, "PVAL116")
	for _, shell := range []string{"bash", "zsh", "fish", "powershell"} {
		assert.Contains(t, call("completion", shell).stdout, "__complete", shell)
	}
}

func TestFlagsStandAnywhere(t *testing.T) {
	files{"a.json": wrongCode, "--b": wrongCode}.enter(t)
	for args, want := range map[string]int{
		"check a.json":                                      exitFailed,
		"check --mode recoverable a.json":                   exitPassed,
		"check a.json --mode=recoverable":                   exitPassed,
		"--mode recoverable check a.json":                   exitPassed,
		"--mode recoverable -- check --b":                   exitPassed,
		"--pretty convert -to=XML -mode RECOVERABLE a.json": exitPassed,
		"path -1 a.json":                                    exitPassed,
		"path -summary":                                     exitPassed,
		"check -mode recoverable -- --b":                    exitPassed,
		"check a.json --ignore PVAL124,pval116 a.json":      exitPassed,
		"check --ignore PVAL116 --mode strict a.json":       exitPassed,
		"check --ignore PVAL116 --enforce PVAL116 a.json":   exitFailed,
		"check --enforce PVAL116 --ignore PVAL116 a.json":   exitPassed,
		"check --enforce PVAL116 --mode recoverable a.json": exitFailed,
	} {
		assert.Equal(t, want, call(strings.Fields(args)...).code, args)
	}
}

type failingWriter struct{ err error }

func (w failingWriter) Write([]byte) (int, error) { return 0, w.err }

// endless yields a line for ever.
type endless string

func (e endless) Read(p []byte) (int, error) {
	return copy(p, strings.Repeat(string(e), len(p)/len(e))), nil
}

func TestFailedOutputEndsTheRun(t *testing.T) {
	for err, want := range map[error]outcome{
		syscall.EPIPE:    {code: exitClosedPipe},
		io.ErrShortWrite: {code: exitTrouble, stderr: "fhirkeep: cannot write the output: short write\n"},
	} {
		var stderr strings.Builder
		code := run([]string{"convert", "--to", "json", "-"}, endless(clean+"\n"), failingWriter{err}, &stderr)
		assert.Equal(t, want, outcome{code: code, stderr: stderr.String()})
	}
}

func TestInterruptLeavesNoPartialFile(t *testing.T) {
	files{}.enter(t)
	synctest.Test(t, func(t *testing.T) {
		stdin, feed := io.Pipe()
		defer feed.Close()
		ctx, interrupt := context.WithCancel(t.Context())
		go func() {
			defer interrupt()
			_, _ = io.WriteString(feed, strings.Repeat(clean+strings.Repeat(" ", 1000)+"\n", 16<<10))
			synctest.Wait() // the program now waits for more
			assert.Len(t, filesIn(t, "out"), 1)
		}()
		var stdout, stderr strings.Builder
		code := runContext(ctx, []string{"convert", "--to", "json", "--out", "out", "-"}, stdin, &stdout, &stderr)
		assert.Equal(t, outcome{exitInterrupted, "", "fhirkeep: interrupted\n"}, outcome{code, stdout.String(), stderr.String()})
		assert.Empty(t, filesIn(t, "out"))
	})
}

func TestInterruptStopsTheReadingOfADocument(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	const faults = 100_000
	text := `{"resourceType":"Patient","contact":[` + strings.Repeat(`{"gender":"M"},`, faults) + `{"gender":"M"}]}`
	seen := 0
	reader := policy{mode: modes.Recoverable}.deserializer(r4.Model, deserialize.OnIgnored(func(fhir.Issue) {
		seen++
		interrupt()
		runtime.Gosched()
	}))
	resource, _ := readWhole(ctx, reader, []byte(text))
	assert.Nil(t, resource)
	assert.Less(t, seen, faults/2)
}

// A screen is a writer that may claim to be a terminal.
type screen struct {
	strings.Builder
	fs.FileInfo
	mode fs.FileMode
}

func (s *screen) Stat() (fs.FileInfo, error) { return s, nil }
func (s *screen) Mode() fs.FileMode          { return s.mode }

func TestProgressIsForLongRunsOnATerminal(t *testing.T) {
	show := func(mode fs.FileMode, duration time.Duration) string {
		stderr := &screen{mode: mode}
		synctest.Test(t, func(*testing.T) {
			var p progress
			p.bytes.Add(25e6)
			p.resources.Add(7)
			stop := p.show(newConsole(io.Discard, stderr, nil), 100e6)
			time.Sleep(duration)
			stop()
		})
		return stderr.String()
	}
	const status = "25% of 100 MB, 7 resources"
	assert.Equal(t, status+"\r"+strings.Repeat(" ", len(status))+"\r", show(fs.ModeCharDevice, progressDelay+1))
	assert.Empty(t, show(fs.ModeCharDevice, progressDelay/2))
	assert.Empty(t, show(fs.ModeNamedPipe, time.Minute))
}

func TestColourIsForTerminals(t *testing.T) {
	show := func(mode fs.FileMode, args ...string) string {
		stdout := &screen{mode: mode}
		run(append(args, "check", "-"), strings.NewReader(wrongCode), stdout, io.Discard)
		return stdout.String()
	}
	t.Setenv("TERM", "xterm")
	t.Setenv("NO_COLOR", "")
	assert.Contains(t, show(fs.ModeCharDevice), "-:1:36: \x1b[1;31merror\x1b[0m PVAL116")
	assert.NotContains(t, show(fs.ModeNamedPipe), "\x1b")
	assert.NotContains(t, show(fs.ModeCharDevice, "--output=json"), "\x1b")
	t.Setenv("NO_COLOR", "1")
	assert.Equal(t, show(fs.ModeNamedPipe), show(fs.ModeCharDevice))
}

func TestHeadroomIsForLongRunsAndYieldsToTheUser(t *testing.T) {
	t.Setenv("GOGC", "")
	t.Setenv("GOMEMLIMIT", "")
	after := func(read int64) int {
		var h headroom
		var p progress
		p.bytes.Store(read)
		h.adjust(&p)
		return len(h)
	}
	assert.Zero(t, after(1e6))
	assert.Positive(t, after(1e7))
	t.Setenv("GOMEMLIMIT", "20MiB")
	assert.Zero(t, after(1e7))
}

func TestVersion(t *testing.T) {
	got := call("--version")
	assert.Equal(t, exitPassed, got.code)
	assert.Regexp(t, `^fhirkeep \S+ go1\.\d+`, got.stdout)
}
