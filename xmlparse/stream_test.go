package xmlparse_test

import (
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/parse"
	"github.com/fhirkeep/fhirkeep/internal/testing/fixture"
	"github.com/fhirkeep/fhirkeep/internal/text/input"
	"github.com/fhirkeep/fhirkeep/validate"
)

const (
	start = `<Bundle xmlns="http://hl7.org/fhir">`
	batch = `<type value="batch"/>`
	entry = `<entry><resource><Patient><id value="p"/></Patient></resource></entry>`
	end   = `</Bundle>`
)

func newState(maxSize int) *parse.State {
	return parse.NewState(&parse.Config{
		Model: (*schema.Model)(r4.Model), Validator: validate.Tags{},
		MaxDepth: parse.DefaultMaxDepth, MaxSize: maxSize, MaxIssues: parse.DefaultMaxIssues,
	})
}

func brief(issues []fhir.Issue) string {
	var list []string
	for _, issue := range issues {
		list = append(list, fmt.Sprintf("%s %s %d:%d", issue.Code, issue.Path, issue.Line, issue.Column))
	}
	return strings.Join(list, ", ")
}

// issuesOf streams src, and returns the issues of each entry and then of the Bundle.
func issuesOf(src io.Reader, maxSize int) (issues []string, err error) {
	s := newState(maxSize)
	defer s.Release()
	_, err = parse.XML.ReadBundle(s, input.NewReader(iotest.OneByteReader(src)), func(e parse.Entry) bool {
		issues = append(issues, brief(e.Issues))
		return true
	})
	return append(issues, brief(s.TakeIssues())), err
}

func TestIssuesGoToTheirEntry(t *testing.T) {
	for doc, want := range map[string][]string{
		start + batch + end: {""},
		start + "\n<total value='x'/>\n" + entry + "\n<entry/>a\n<entry pet='b'/>" + end: {
			"", "PVAL129 Bundle.entry[1] 4:1", "PVAL128 Bundle.entry[2].pet 5:8",
			"PVAL105 Bundle.type 1:1, PVAL123 Bundle.total 2:1, XML113 Bundle 4:9",
		},
		start + entry + "\n" + batch + "\n" + entry + end:                  {"", "XML116 Bundle.entry[1] 3:1", "XML109 Bundle.type 2:1"},
		start + batch + "\n<Entry id='a'/><Entry id='b'/>" + end:           {"", "", "PVAL131 Bundle.entry 2:1"},
		start + batch + entry + "\n<entry><fullUrl":                        {"", "READ102 Bundle.entry[1] 2:16", ""},
		start + batch + entry + "\n":                                       {"", "READ102 Bundle 2:1"},
		start + batch + end + "\na":                                        {"READ102  2:1"},
		`<Basic xmlns="http://hl7.org/fhir"><code id="a"/></Basic>`:        {"READ105 Basic 1:1"},
		`<?xml version="1.0" encoding="ascii"?>` + start + "\n<entry>\xE9": {"READ103 Bundle.entry[0] 2:8", ""},
	} {
		got, err := issuesOf(strings.NewReader(doc), parse.DefaultMaxSize)
		require.NoError(t, err)
		assert.Equal(t, want, got, doc)
	}
}

func TestSizeLimitIsPerEntry(t *testing.T) {
	doc := start + batch + strings.Repeat(entry, 3) + end
	got, _ := issuesOf(strings.NewReader(doc), len(entry))
	assert.Equal(t, []string{"", "", "", ""}, got)
	got, _ = issuesOf(strings.NewReader(doc), len(entry)-1)
	assert.Regexp(t, `^READ106 Bundle.entry\[0\]`, got[0])

	got, _ = issuesOf(strings.NewReader(start+batch+strings.Repeat("<a id='b'/>", 100)+end), len(entry))
	assert.Regexp(t, `^READ106 Bundle `, got[0], "the rest of the Bundle counts as one")
}

func TestFailureToReadIsNoIssue(t *testing.T) {
	broken := errors.New("broken pipe")
	got, err := issuesOf(io.MultiReader(strings.NewReader(start+entry+"<entry><request>"), iotest.ErrReader(broken)), parse.DefaultMaxSize)
	require.ErrorIs(t, err, broken)
	assert.Equal(t, []string{"", ""}, got)
}

func TestYieldEndsTheStream(t *testing.T) {
	s, calls := newState(parse.DefaultMaxSize), 0
	defer s.Release()
	_, err := parse.XML.ReadBundle(s, strings.NewReader(start+entry+entry+"<"), func(parse.Entry) bool {
		calls++
		return false
	})
	require.NoError(t, err)
	assert.Equal(t, 1, calls)
	assert.Empty(t, s.TakeIssues())
}

func TestStreamEqualsWhole(t *testing.T) {
	bundles := 0
	for _, file := range fixture.Archive(t, "r4-xml.zip") {
		if !strings.HasSuffix(file.Name, ".xml") {
			continue
		}
		text, _ := input.Decode(file.Data)
		s := newState(parse.DefaultMaxSize)
		want, ok := parse.XML.Read(s, string(text), nil).Interface().(*r4.Bundle)
		if !ok {
			continue
		}
		bundles++
		wantIssues := s.TakeIssues()

		var entries []r4.BundleEntry
		var issues []fhir.Issue
		rest, err := parse.XML.ReadBundle(s, iotest.HalfReader(strings.NewReader(string(text))), func(e parse.Entry) bool {
			entries, issues = append(entries, *e.Value.Interface().(*r4.BundleEntry)), append(issues, e.Issues...)
			return true
		})
		require.NoError(t, err)
		got := rest.Interface().(*r4.Bundle)
		got.Entry = entries
		assert.True(t, fhir.Equal(want, got), file.Name)
		assert.ElementsMatch(t, wantIssues, append(issues, s.TakeIssues()...), file.Name)
	}
	assert.Greater(t, bundles, 10)
}

func TestStreamHoldsOneEntry(t *testing.T) {
	const blocks, perBlock = 400, 100
	block := strings.Repeat(`<entry><resource><Patient><gender value="`+strings.Repeat("x", 1000)+`"/></Patient></resource></entry>`, perBlock)
	parts := []io.Reader{strings.NewReader(start + batch)}
	for range blocks {
		parts = append(parts, strings.NewReader(block))
	}
	s := newState(parse.DefaultMaxSize)
	defer s.Release()

	var stats runtime.MemStats
	var live []int64
	_, err := parse.XML.ReadBundle(s, io.MultiReader(append(parts, strings.NewReader(end))...), func(e parse.Entry) bool {
		if e.Index == 0 || e.Index == blocks*perBlock-1 {
			runtime.GC()
			runtime.ReadMemStats(&stats)
			live = append(live, int64(stats.HeapAlloc))
		}
		return len(e.Issues) == 1
	})
	require.NoError(t, err)
	require.Len(t, live, 2)
	assert.Less(t, live[1]-live[0], int64(256<<10))
}
