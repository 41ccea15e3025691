package main

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var longID = `{"resourceType":"Patient","id":"` + strings.Repeat("e", 70) + `"}`

func TestTypeRulesCanBeNamed(t *testing.T) {
	const wrongDate = `{"resourceType":"Patient","birthDate":"x"}`
	input := lines(longID, wrongDate)
	assert.Equal(t, []string{"-", "- PVAL124"}, pipe(input, "check", "--output=json", "--ignore", "type_invalid_id", "-").digest(t))
	assert.Equal(t, []string{"-", "- PVAL124"}, pipe(input, "check", "--output=json", "--mode", "recoverable", "--enforce", "TYPE_INVALID_DATE", "-").digest(t))
	assert.NotContains(t, pipe(wrongDate, "check", "--enforce", "TYPE_INVALID_DATE", "-").stdout, "--mode")
}

func TestTolerancesLetExactlyTheirInputPass(t *testing.T) {
	const newFault = `{"resourceType":"Patient","contact":[{"gender":"M"}]}`
	files{"in.ndjson": lines(wrongCode, longID, wrongCode), "new.json": newFault}.enter(t)
	for command, users := range map[string][]string{
		"check":    {"check", "convert --to xml", "path --mode default id", "validate"},
		"validate": {"validate"},
	} {
		draft := call(command, "--output", "tolerances", "in.ndjson")
		assert.Equal(t, exitFailed, draft.code)
		assert.Regexp(t, `(?m)^(PVAL116|BINDING_REQUIRED) +Patient.gender +# 2.*\nTYPE_INVALID_ID +Patient.id +# 1`, draft.stdout)
		assert.NotContains(t, draft.stdout, "dom-6", "a warning fails nothing")
		require.NoError(t, os.WriteFile("t.txt", []byte(draft.stdout), 0o600))

		for _, user := range users {
			got := call(strings.Fields(user + " --tolerate t.txt in.ndjson")...)
			assert.Equal(t, exitPassed, got.code, user)
			assert.NotContains(t, got.stdout+got.stderr, "matched nothing", user)
			assert.Equal(t, exitFailed, call(strings.Fields(user+" --tolerate t.txt new.json")...).code, user)
		}
	}
}

func TestTolerancesCoverAllOfALargeBundle(t *testing.T) {
	text := `{"resourceType":"Bundle","type":"batch","entry":[` + strings.Repeat(`{"fullUrl":1},`, maxBundleIssues+5) +
		`{"resource":` + wrongCode + `}]}` + strings.Repeat(" ", headSize)
	assert.Regexp(t, `(?m)^PVAL116 +Patient.gender`, pipe(text, "check", "--output", "tolerances", "-").stdout)
}

func TestUnusedRulesAreNamed(t *testing.T) {
	files{"t.txt": "PVAL116 Patient.gender\nPVAL128 Media\n", "bad.txt": "# rules\nPVAL116 a b\n"}.enter(t)
	got := pipe(wrongCode, "check", "--tolerate", "t.txt", "--output", "json", "-")
	assert.Equal(t, exitPassed, got.code)
	assert.Regexp(t, "^t.txt:2: note: the rule PVAL128 +Media matched nothing\n$", got.stderr)

	for file, want := range map[string]string{"bad.txt": "line 2", "none.txt": "none.txt"} {
		got := pipe(clean, "check", "--tolerate", file, "-")
		assert.Equal(t, exitTrouble, got.code)
		assert.Contains(t, got.stderr, want)
	}
}

func TestGuards(t *testing.T) {
	const modified = `{"resourceType":"Patient","modifierExtension":[{"url":"urn:a","valueBoolean":true}]}`
	input := lines(`{"error":"rate limited"}`, modified)
	for flags, want := range map[string][]string{
		"":                           {"-", "-"},
		"--refuse-non-fhir":          {"- READ104", "-"},
		"--refuse-unknown-modifiers": {"-", "- READ107"},
		"--known-modifier urn:b":     {"-", "- READ107"},
		"--refuse-unknown-modifiers --known-modifier urn:b --known-modifier urn:a": {"-", "-"},
	} {
		assert.Equal(t, want, pipe(input, strings.Fields("check --mode ostrich --output json - "+flags)...).digest(t), flags)
	}
}

func TestMaxExpansion(t *testing.T) {
	input := `{"resourceType":"Patient","name":[` + strings.Repeat(`{"text":"a"},`, 50_000) + `{"text":"a"}]}`
	assert.Equal(t, exitPassed, pipe(input, "check", "-").code)
	assert.Equal(t, []string{"- READ106"}, pipe(input, "check", "--output=json", "--max-expansion", "1", "-").digest(t))
}

func TestMany(t *testing.T) {
	for name, text := range map[string]string{
		"an array":       "[" + clean + "," + wrongCode + "]",
		"indented":       lines("[", indented+",", wrongCode, "]"),
		"in a row":       indented + wrongCode,
		"on one line":    clean + wrongCode,
		"in UTF-16":      inUTF16("[" + clean + "," + wrongCode + "]"),
		"a gzipped list": gzipped(t, "["+clean+","+wrongCode+"]"),
	} {
		files{"a.json": text, "a.ndjson": text}.enter(t)
		for _, file := range []string{"a.json", "a.ndjson"} {
			assert.Equal(t, []string{file, file + " PVAL116"}, call("check", "--many", "--output=json", file).digest(t), name)
			for _, command := range []string{"check", "validate"} {
				got := call(command, file)
				assert.Equal(t, exitFailed, got.code, name)
				assert.Contains(t, got.stdout, "--many reads them", name)
			}
		}
	}
	assert.NotContains(t, pipe(clean+"x", "check", "-").stdout, "--many")

	// What needs no flag is read as ever.
	assert.Equal(t, exitPassed, pipe(cleanXML, "check", "--many", "-").code)
	assert.Equal(t, []string{"-", "- READ101", "-"}, pipe(lines(clean, cutShort, clean), "check", "--many", "--output=json", "-").digest(t))
}

func TestManyOnOneLine(t *testing.T) {
	files{"a.json": "[" + clean + "," + wrongCode + "," + clean + "]"}.enter(t)
	for _, command := range []string{"check", "validate"} {
		assert.Regexp(t, `(?m)^a.json:1:73: error \w+ Patient.gender`, call(command, "--many", "a.json").stdout, command)
	}
	assert.Equal(t, lines("a.json#1: id\ta", "a.json#3: id\ta"), strings.ReplaceAll(call("path", "--many", "id", "a.json").stdout, "string", "id"))

	call("convert", "--many", "--to", "xml", "--out", "out", "a.json")
	call("convert", "--many", "--to", "json", "--out", "out", "a.json")
	assert.Equal(t, files{"a.1.xml": lines(cleanXML), "a.3.xml": lines(cleanXML), "a.ndjson": lines(clean, clean)}, filesIn(t, "out"))
}
