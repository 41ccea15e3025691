package main

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestSamplesAreTwins(t *testing.T) {
	for from, to := range map[string]string{"json": "xml", "xml": "json"} {
		want, err := os.ReadFile(sample("patient." + to))
		require.NoError(t, err)
		assert.Equal(t, outcome{stdout: strings.ReplaceAll(string(want), "\r", "")}, call("convert", "--to", to, "--pretty", sample("patient."+from)))
	}
}

func TestModeDecidesWhatIsConverted(t *testing.T) {
	convert := func(mode string) outcome {
		return pipe(lines(clean, wrongCode, twice), "convert", "--to", "json", "--mode", mode, "-")
	}
	got := convert("default")
	assert.Equal(t, exitFailed, got.code)
	assert.Equal(t, lines(clean), got.stdout)
	assert.Contains(t, got.stderr, "-:2:36: error PVAL116")

	got = convert("recoverable")
	assert.Equal(t, exitFailed, got.code)
	assert.Equal(t, lines(clean, wrongCode), got.stdout)
	assert.Contains(t, got.stderr, "fatal JSON129")

	got = convert("ostrich")
	assert.Equal(t, exitPassed, got.code)
	assert.Equal(t, lines(clean, wrongCode, clean), got.stdout)
	assert.Contains(t, got.stderr, "warning: data was lost to 1 ignored fatal issue")
}

func TestWhatXMLCannotCarryFails(t *testing.T) {
	got := pipe(`{"resourceType":"Patient","name":[{"text":"a\u0001"}]}`, "convert", "--to", "xml", "--mode", "recoverable", "-")
	assert.Equal(t, exitFailed, got.code)
	assert.Empty(t, got.stdout)
	assert.Contains(t, got.stderr, "Patient.name[0].text")
}

func TestSeveralXMLDocumentsOnStandardOutput(t *testing.T) {
	got := pipe(lines(clean, clean, clean), "convert", "--to", "xml", "-")
	assert.Equal(t, lines(cleanXML, cleanXML, cleanXML), got.stdout)
	assert.Equal(t, 1, strings.Count(got.stderr, "--out DIR"))
}

func TestNamesOfOutputs(t *testing.T) {
	inputs := files{
		"in/a.b.xml": cleanXML, "in/deep/c.json.gz": gzipped(t, clean), "in/d": clean,
		"in/e.json": lines(clean, "", wrongCode, clean), "in/f.json": wrongCode, "in/g.ndjson": "",
	}
	json, xml := lines(clean), lines(cleanXML)
	for flags, want := range map[string]files{
		"--to json":          {"a.b.json": json, "c.json": json, "d.json": json, "e.ndjson": json + json, "g.ndjson": "", "stdin.json": json},
		"--to xml":           {"a.b.xml": xml, "c.xml": xml, "d.xml": xml, "e.1.xml": xml, "e.4.xml": xml, "stdin.xml": xml},
		"--to json --pretty": {"a.b.json": indented, "c.json": indented, "d.json": indented, "e.1.json": indented, "e.4.json": indented, "stdin.json": indented},
	} {
		inputs.enter(t)
		got := pipe(clean, strings.Fields("convert --out new/out --output json in - "+flags)...)
		assert.Equal(t, exitFailed, got.code, flags)
		assert.Len(t, got.verdicts(t), 8, flags)
		assert.Equal(t, want, filesIn(t, "new/out"), flags)
	}
}

func TestNoInputOrOutputIsReplaced(t *testing.T) {
	const other = `{"resourceType":"Parameters"}`
	files{"a.xml": cleanXML, "b.xml": cleanXML, "b.json": other, "c.json": clean, "out/a.json": other, "out/c.json": "stale", "out/d.ndjson": lines(clean, wrongCode)}.enter(t)

	got := call("convert", "--to", "json", "--out", "out/../out", "a.xml", "b.xml", "b.json", "c.json", "out/a.json", "out/d.ndjson")
	assert.Equal(t, exitTrouble, got.code)
	assert.Equal(t, files{"a.json": other, "b.json": lines(clean), "c.json": lines(clean), "d.ndjson": lines(clean, wrongCode)}, filesIn(t, "out"))
	assert.Regexp(t, `(?m)^fhirkeep: a.xml: cannot write .*a.json: it is an input$`, got.stderr)
	assert.Regexp(t, `(?m)^fhirkeep: b.json: cannot write .*b.json: it is the output for b.xml$`, got.stderr)
	assert.Contains(t, got.stderr, "d.ndjson: it is an input")
}

func TestUnreadableNDJSONLeavesNoFile(t *testing.T) {
	zipped := gzipped(t, lines(clean, clean))
	files{"a.ndjson.gz": zipped[:len(zipped)-4], "taken": ""}.enter(t)
	assert.Equal(t, exitTrouble, call("convert", "--to", "json", "--out", "out", "a.ndjson.gz").code)
	assert.Empty(t, filesIn(t, "out"))
	assert.Equal(t, exitTrouble, pipe(clean, "convert", "--to", "json", "--out", "taken", "-").code)
}

func TestSubsets(t *testing.T) {
	const patient = `{"resourceType":"Patient","id":"a","gender":"male","maritalStatus":{"text":"b"},"photo":[{"title":"c"}]}`
	for flags, want := range map[string][]string{
		"--summary TRUE":                            {"gender"},
		"--summary data":                            {"gender", "maritalStatus", "photo"},
		"--elements photo,gender":                   {"gender", "photo"},
		"--elements photo --elements maritalStatus": {"maritalStatus", "photo"},
	} {
		for _, format := range []string{"json", "xml"} {
			got := pipe(patient, strings.Fields("convert - --to "+format+" "+flags)...)
			assert.Equal(t, want, slices.Compact(regexp.MustCompile(`gender|maritalStatus|photo`).FindAllString(got.stdout, -1)), flags)
			assert.Contains(t, got.stdout, "SUBSETTED", flags)
		}
	}
	assert.Equal(t, exitFailed, pipe(patient, "convert", "--to", "json", "--summary", "count", "-").code)
}

func TestALargeBundleIsConvertedAsAWholeOneIs(t *testing.T) {
	const entry, last = `{"resource":` + clean + `},`, `{"fullUrl":"a"}`
	const start, control = `{"resourceType":"Bundle","type":"batch","entry":[`, `"a\u0001"`
	for name, test := range map[string]struct{ flags, text string }{
		"a signature":     {"--to json --pretty", large(start, entry, last+`],"signature":{"data":"AA=="}}`)},
		"sorted keys":     {"--to xml --pretty", large(`{"entry":[`, entry, last+`],"id":"b","resourceType":"Bundle","total":3,"type":"searchset"}`)},
		"XML":             {"--to json --summary true", large(`<Bundle xmlns="http://hl7.org/fhir"><type value="batch"/>`, "<entry><resource>"+cleanXML+"</resource></entry>", "</Bundle>")},
		"a count":         {"--to xml --summary count", large(start, entry, last+`],"total":3}`)},
		"overflow":        {"--to json", large(start, entry, `{"resource":`+wrongCode+`,"x":1},{}],"colour":[1]}`)},
		"a late loss":     {"--to json", large(start, entry, `{"resource":`+twice+`}]}`)},
		"cut short":       {"--to xml", large(start, entry, cutShort)},
		"not for XML":     {"--to xml", large(start, entry, `{"fullUrl":`+control+`}]}`)},
		"its id, for XML": {"--to xml", large(start, entry, last+`],"id":`+control+`}`)},
		"a first line":    {"--to json", strings.ReplaceAll(large(start, entry, last+"]}"), "\n", "") + "\n" + clean},
	} {
		t.Run(name, func(t *testing.T) {
			// Without its padding, the Bundle is small enough to be read whole.
			files{"large/a.json": test.text, "small/a.json": strings.ReplaceAll(test.text, padding, "")}.enter(t)
			convert := strings.Fields("convert --mode recoverable " + test.flags)
			want, got := call(append(convert, "small")...), call(append(convert, "large")...)
			assert.Equal(t, want.code, got.code)
			assert.Equal(t, want.stdout, got.stdout)

			call(append(convert, "small", "--out", "want")...)
			call(append(convert, "large", "--out", "got")...)
			assert.Equal(t, filesIn(t, "want"), filesIn(t, "got"))
		})
	}
}
