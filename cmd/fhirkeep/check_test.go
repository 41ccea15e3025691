package main

import (
	"fmt"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/fhir/r5"
)

func TestSamples(t *testing.T) {
	assert.Equal(t, outcome{stdout: "3 resources in 3 files: 3 passed, 0 failed\n"},
		call("check", "--mode", "strict", sample("patient.json"), sample("patient.xml"), sample("bundle.json")))
	assert.Equal(t, outcome{stdout: "1 resource in 1 file: 1 passed, 0 failed\nTolerated 4 issues; none lost data.\n"},
		call("check", "--mode", "recoverable", sample("imperfect-patient.json")))
}

func TestTextOutput(t *testing.T) {
	files{"a.json": clean, "b.ndjson": lines(clean, wrongCode, wrongCode)}.enter(t)
	got := call("check", "a.json", "b.ndjson")
	assert.Equal(t, exitFailed, got.code)
	assert.Empty(t, got.stderr)
	assert.Regexp(t, `^b.ndjson:2:36: error PVAL116 Patient.gender: expected .* \(value: "M"\)
b.ndjson:3:36: .*

  2  PVAL116  error  \w.*

4 resources in 2 files: 2 passed, 2 failed
--mode recoverable would have kept everything, and so would the stricter --mode backwards-compatible.
$`, got.stdout)
}

func TestAdviceIsTrue(t *testing.T) {
	advice := func(input string, flags ...string) string {
		_, rest, _ := strings.Cut(pipe(input, append(flags, "check", "-")...).stdout, "--mode ")
		return strings.TrimSpace(rest)
	}
	const wrongDate = `{"resourceType":"Patient","birthDate":"x"}`
	assert.Equal(t, "recoverable would have kept everything.", advice(wrongDate))
	assert.Contains(t, advice(`{"resourceType":"Patient","name":[]}`), "stricter --mode no-overflow")
	assert.Equal(t, "recoverable would pass 1 of the 2 that failed.", advice(lines(wrongDate, twice)))
	assert.Empty(t, advice(twice))
	assert.Empty(t, advice(cutShort))
	assert.Empty(t, advice(wrongDate, "--enforce", "PVAL124"))
	assert.Empty(t, advice(lines(wrongDate, twice), "--ignore", "JSON129"))
}

func TestJSONOutput(t *testing.T) {
	files{"a.json": "{\n \"resourceType\": \"Patient\",\n  \"birthDate\": \"<30 Feb>\"\n}", "b.xml": cleanXML}.enter(t)
	got := call("check", "--output", "json", "a.json", "b.xml")
	assert.Equal(t, exitFailed, got.code)
	assert.Regexp(t, `^\{"file":"a.json","ok":false,"issues":\[\{"code":"PVAL124","rule":"TYPE_INVALID_DATE","severity":"error",`+
		`"path":"Patient.birthDate","line":3,"column":16,"message":"[^"]+","value":"<30 Feb>","type":"value"\}\]\}
\{"file":"b.xml","ok":true,"issues":\[\]\}
$`, got.stdout)
}

func TestOutcomeOutput(t *testing.T) {
	got := pipe(lines(clean, wrongCode), "check", "--fhir", "r5", "--output", "outcome", "-")
	var severities []string
	for line := range strings.Lines(got.stdout) {
		outcome, err := deserialize.DeserializeString[r5.OperationOutcome](line)
		require.NoError(t, err)
		severities = append(severities, outcome.Issue[0].Severity.String())
	}
	assert.Equal(t, []string{"information", "error"}, severities)
}

func TestOutputCannotGarbleATerminal(t *testing.T) {
	const input = `{"resourceType":"Patient","gender":"\u001b[2J\u009b\u202e\udb40\udc41é","\u001b\n":1}`
	for _, args := range []string{"check", "check --output json", "check --output outcome", "validate", "path gender", "path $this --output json"} {
		got := pipe(input, append(strings.Fields(args), "-")...)
		assert.Contains(t, got.stdout, "é", args)
		assert.NotRegexp(t, "[\x1b\u009b\u202e\U000e0041]", got.stdout+got.stderr, args)
	}
	assert.Equal(t, "\x1b[2J\u009b\u202e\U000e0041é", pipe(input, "check", "--output", "json", "-").verdicts(t)[0].Issues[0].Value)
	assert.Equal(t, `a\xffb\t"\`, printable("a\xffb\t\"\\"))
}

func TestOneBadFileStopsNothing(t *testing.T) {
	zipped := gzipped(t, lines(clean, clean))
	files{"a.json": cutShort, "b.gz": zipped[:len(zipped)-4], "c.gz": zipped[:5], "d.json": "", "e.json": clean}.enter(t)
	got := call("check", "--output", "json", "a.json", "none.json", "b.gz", "c.gz", "d.json", "-", "-", "e.json")
	assert.Equal(t, exitTrouble, got.code)
	assert.Equal(t, []string{"a.json READ101", "b.gz", "b.gz", "d.json READ104", "- READ104", "e.json"}, got.digest(t))
	assert.Regexp(t, "^fhirkeep: none.json: .*\nfhirkeep: b.gz: the gzip .*\nfhirkeep: c.gz: the gzip .*\nfhirkeep: -: .* only once\n$", got.stderr)
}

func TestFolders(t *testing.T) {
	files{
		"in/a.JSON": clean, "in/b/c.xml.gz": gzipped(t, cleanXML), "in/d.txt": indented, "in/e": gzipped(t, cleanXML), "in/f.json": "",
		"in/README.md": `Each has a "resourceType".`, "in/.cache/g.json": "", "in/._a.json": "\x00", "empty/notes.txt": "{}",
	}.enter(t)
	assert.Equal(t, []string{"in/a.JSON", "in/b/c.xml.gz", "in/d.txt", "in/e", "in/f.json READ104"}, call("check", "--output", "json", "in").digest(t))
	assert.Contains(t, call("check", "in").stdout, "Skipped 1 file ")

	got := call("check", "empty")
	assert.Equal(t, exitTrouble, got.code)
	assert.Contains(t, got.stderr, "no FHIR files")
}

func inUTF16(text string) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune("\uFEFF" + text)) {
		data = append(data, byte(unit), byte(unit>>8))
	}
	return string(data)
}

func TestNDJSONIsToldByContent(t *testing.T) {
	const bundle, entry = `{"resourceType":"Bundle","type":"collection","entry":[`, `{"resource":` + clean + `}`
	long := clean[:len(clean)-1] + strings.Repeat(" ", headSize) + "}"
	tests := map[string]struct {
		text string
		want []string
	}{
		"lines":               {lines(clean, "", wrongCode), []string{"", " PVAL116"}},
		"UTF-16":              {inUTF16(clean + "\r\n" + clean), []string{"", ""}},
		"first line cut":      {lines(cutShort, clean), []string{" READ101", ""}},
		"last line cut":       {clean + "\n" + cutShort, []string{"", " READ101"}},
		"a heading":           {lines("export", clean, clean), []string{" READ104", "", ""}},
		"a long first line":   {lines(long, clean), []string{"", ""}},
		"a long Bundle first": {lines(bundle+strings.Repeat(entry+strings.Repeat(" ", headSize/3)+",", 4)+entry+"]}\r", "", wrongCode), []string{"", " PVAL116"}},
		"one line":            {lines(clean), []string{""}},
		"indented":            {indented, []string{""}},
		"indented and cut":    {indented[:len(indented)-3], []string{" READ101"}},
		"an entry a line":     {lines(bundle, entry+",", entry, "]}"), []string{""}},
		"leading commas":      {lines(bundle, entry, ",", entry, "]}"), []string{""}},
		"a comment first":     {"// exported\n" + indented, []string{" READ101"}},
		"an array":            {lines("[", clean+",", clean, "]"), []string{" READ104"}},
		"an error page":       {lines("<html>", "<body>Sign in</body>", "</html>"), []string{" READ104"}},
		"XML":                 {strings.ReplaceAll(cleanXML, "><", ">\n<"), []string{""}},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			files{"a.json": test.text, "a.ndjson": test.text, "a.gz": gzipped(t, test.text)}.enter(t)
			for _, file := range []string{"a.json", "a.ndjson", "a.gz", "-"} {
				var want []string
				for _, codes := range test.want {
					want = append(want, file+codes)
				}
				assert.Equal(t, want, pipe(test.text, "check", "--output", "json", file).digest(t))
			}
		})
	}
}

func TestNameSettlesWhatContentCannot(t *testing.T) {
	files{"a.json": lines(clean, "x"), "a.jsonl": lines(clean, "x"), "empty.ndjson": ""}.enter(t)
	assert.Contains(t, call("check", "empty.ndjson").stdout, "empty.ndjson: note: the file is empty\n")
	assert.Equal(t, []string{"a.json READ101", "a.jsonl", "a.jsonl READ104"}, call("check", "--output", "json", ".").digest(t))
}

func TestOrderIsKept(t *testing.T) {
	inputs, want := files{}, ""
	for i := range 30 {
		var text strings.Builder
		for j := range 1 + i%3*2000 {
			fmt.Fprintf(&text, `{"resourceType":"Patient","id":"%d-%d"}`+"\n", i, j)
		}
		inputs[fmt.Sprintf("%02d.json", i)], want = text.String(), want+text.String()
	}
	inputs.enter(t)
	got := call("convert", "--to", "json", ".")
	assert.Equal(t, exitPassed, got.code)
	assert.True(t, want == got.stdout, "the output differs") //nolint:testifylint // a diff would take minutes
}

var padding = strings.Repeat(" ", 50_000)

// large repeats an entry until the document is too large to be read whole.
func large(start, entry, end string) string {
	entry += padding + "\n"
	return start + strings.Repeat(entry, headSize/len(entry)+10) + end
}

func TestLargeDocumentsGiveTheIssuesOfAWholeRead(t *testing.T) {
	const entry, faulty = `{"resource":` + clean + `},`, `{"resource":` + wrongCode + `}`
	const start = `{"resourceType":"Bundle","type":"heap","entry":[`
	tests := map[string]struct {
		text     string
		streamed bool
	}{
		"JSON":       {large(start, entry, faulty+`],"colour":1}`), true},
		"late type":  {large(`{"entry":[`, entry, faulty+`],"resourceType":"Bundle","type":"batch"}`), true},
		"long lines": {start + entry + strings.Repeat(" ", headSize) + entry + "\n" + faulty + "]}", true},
		"malformed":  {large(start, entry, `{"resource":{"resourceType":"Patient",}}]}`), true},
		"XML": {large(`<Bundle xmlns="http://hl7.org/fhir"><type value="heap"/>`,
			"<entry><resource>"+cleanXML+"</resource></entry>", "<colour/></Bundle>"), true},
		"a List": {large(`{"entry":[`, `{"item":{"display":"x"}},`, `{"item":{"display":"x"}}],"mode":"working","resourceType":"List"}`), false},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			assert.Equal(t, test.streamed, startsBundle(t.Context(), r4.Model, []byte(test.text[:headSize])))
			_, issues, _ := deserialize.New(r4.Model).TryDeserialize([]byte(test.text))
			require.NotEmpty(t, issues)
			var want []jsonIssue
			for _, i := range issues {
				want = append(want, jsonIssue{i.Code, i.Rule, i.Severity, i.Path, i.Line, i.Column, i.Message, i.Value, i.Type, ""})
			}
			assert.Equal(t, []jsonVerdict{{File: "-", Issues: want}}, pipe(test.text, "check", "--output", "json", "-").verdicts(t))
		})
	}
}

func TestIssuesOfABundleAreCapped(t *testing.T) {
	text := `{"resourceType":"Bundle","type":"batch","entry":[` + strings.Repeat(`{"fullUrl":1},`, maxBundleIssues+5) + `{}]}`
	issues := pipe(text+strings.Repeat(" ", headSize), "check", "--output", "json", "-").verdicts(t)[0].Issues
	require.Len(t, issues, maxBundleIssues+1)
	assert.Equal(t, deserialize.LimitExceeded, issues[maxBundleIssues].Code)
	assert.Equal(t, fhir.SeverityFatal, issues[maxBundleIssues].Severity)
}

func TestReleaseHint(t *testing.T) {
	files{
		"new.json": onlyR5, "new.ndjson": lines(clean, onlyR5), "bad.ndjson": lines(onlyR5, wrongCode),
		"code.json":  `{"resourceType":"Bundle","type":"subscription-notification"}`,
		"old.json":   `{"resourceType":"Media","status":"completed","content":{"title":"x"}}`,
		"large.json": large(`{"resourceType":"Bundle","type":"batch","entry":[`, `{"resource":`+clean+`},`, `{"resource":`+onlyR5+`}]}`),
	}.enter(t)
	for _, args := range []string{
		"check new.json", "check new.ndjson", "check large.json", "check --output json new.json",
		"convert --to xml new.json", "validate new.json", "validate new.ndjson", "path --mode default id new.json",
	} {
		got := call(strings.Fields(args)...)
		assert.Equal(t, exitFailed, got.code, args)
		assert.Contains(t, got.stdout+got.stderr, "as R5; try --fhir r5\n", args)
		assert.Equal(t, exitPassed, call(strings.Fields(args+" --fhir r5")...).code, args)
	}
	assert.Contains(t, call("check", "--fhir", "R5", "old.json").stdout, "try --fhir r4 or --fhir r4b\n")
	assert.Contains(t, call("validate", "code.json").stdout, "try --fhir r5\n")
	assert.NotContains(t, call("check", "bad.ndjson").stdout, "hint")
	assert.NotContains(t, call("check", "--output", "json", "new.json").stdout, "hint")
}

func TestNoHintForWhatAnotherReleaseOnlyDrops(t *testing.T) {
	const lacksInsurance = `{"resourceType":"Claim","status":"active","type":{"text":"t"},"use":"claim","patient":{"display":"p"},"created":"2020"}`
	require.Equal(t, exitPassed, pipe(lacksInsurance, "check", "--fhir", "r5", "-").code)
	for _, command := range []string{"check", "validate"} {
		got := pipe(lacksInsurance, command, "-")
		assert.Equal(t, exitFailed, got.code)
		assert.NotContains(t, got.stdout, "hint")
	}
}

func TestOlderReleasesAreNamed(t *testing.T) {
	const order = `{"resourceType":"MedicationOrder","id":"a"}`
	for input, want := range map[string]string{
		order: "DSTU2, since no later release has the resource MedicationOrder;",
		lines(clean, `{"resourceType":"Sequence"}`):                                                 "STU3, since",
		`<ProcedureRequest xmlns="http://hl7.org/fhir"/>`:                                           "STU3 or DSTU2, since",
		`{"resourceType":"StructureDefinition","fhirVersion":"3.0.1"}`:                              "STU3, since its fhirVersion",
		`{"resourceType":"ImplementationGuide","fhirVersion":"1.0.2"}`:                              "DSTU2, since its fhirVersion",
		`{"resourceType":"Patient","contained":[` + order + `]}`:                                    "DSTU2",
		`{"resourceType":"Bundle","entry":[{"resource":` + order + `}]}`:                            "DSTU2",
		large(`{"resourceType":"Bundle","entry":[`, `{"fullUrl":"a"},`, `{"resource":`+order+`}]}`): "DSTU2",
	} {
		for _, command := range []string{"check", "validate"} {
			assert.Contains(t, pipe(input, command, "-").stdout, "-: hint: this looks like FHIR "+want, command)
		}
	}
	assert.NotContains(t, pipe(`{"resourceType":"StructureDefinition","fhirVersion":"4.0.1"}`, "check", "-").stdout, "hint")
}

func TestTheSummaryNeverDeniesALoss(t *testing.T) {
	got := pipe(lines(wrongCode, twice), "check", "--mode", "recoverable", "-")
	assert.Contains(t, got.stdout, "\nTolerated 1 issue.\n")
}

func TestALongRunIsGroupedByPlace(t *testing.T) {
	const contact = `{"resourceType":"Bundle","type":"batch","entry":[{"resource":{"resourceType":"Patient","contact":[{"gender":"M"}]}}]}`
	input := strings.Repeat(lines(contact), 3) + lines(wrongCode)
	for i := range placesShown + 2 {
		input += fmt.Sprintf(`{"resourceType":"Patient","x%02d":1}`+"\n", i)
	}
	assert.Regexp(t, `
  12  PVAL128  error  unknown element
(       1  Patient.x0\d
){10}       2  elsewhere
   4  PVAL116  error  .*
       3  Patient.contact.gender
       1  Patient.gender

16 resources`, pipe(input, "check", "-").stdout)
}

func TestTallyIsBounded(t *testing.T) {
	var counts tally
	for i := range 2 * maxTallyNames {
		counts.add(fmt.Sprint(i, strings.Repeat("é", 1000)), 1)
	}
	top, rest := counts.top(2 * maxTallyNames)
	assert.Len(t, top, maxTallyNames)
	assert.Equal(t, maxTallyNames, rest)
	assert.Regexp(t, `^0é{49}…é{50}$`, top[0].name)
}

func TestReportsStayInProportion(t *testing.T) {
	const junk = 30_000
	files{"a.ndjson": lines(clean) + strings.Repeat("x\n", junk)}.enter(t)
	for _, format := range []string{outputText, outputJSON, outputOutcome} {
		got := call("check", "--output", format, "a.ndjson")
		assert.Equal(t, exitFailed, got.code)
		assert.Less(t, strings.Count(got.stdout, "READ104"), junk, format)
		assert.Regexp(t, `Left out \d+ issues`, got.stdout[len(got.stdout)-200:]+got.stderr, format)
		switch format {
		case outputText:
			assert.Contains(t, got.stdout[len(got.stdout)-200:], fmt.Sprint(junk, " failed"))
		case outputJSON:
			assert.Equal(t, junk+1, strings.Count(got.stdout, "\n"))
			assert.Positive(t, strings.Count(got.stdout, `"ok":false,"issues":[],"omitted":1}`))
		case outputOutcome:
			assert.Equal(t, junk+1, strings.Count(got.stdout, "\n"))
			assert.Positive(t, strings.Count(got.stdout, `{"severity":"error","code":"too-costly"}`))
		}
	}
}
