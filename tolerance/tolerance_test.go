package tolerance_test

import (
	"encoding/binary"
	"fmt"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/tolerance"
)

const file = `# code, rule or key    where                     why
PVAL116                Patient.contact.gender    # the ward system sends letters
TYPE_INVALID_ID	*.id
dom-6#no narratives

PVAL128 Patient.` + "`a b.#\\`c`" + `
PVAL115 *.text.` + "`div`" + `
PVAL124 Observation.*.value
`

func parse(t *testing.T, text string) *tolerance.Rules {
	t.Helper()
	rules, err := tolerance.Parse([]byte(text))
	require.NoError(t, err)
	return rules
}

func TestWhatRulesCover(t *testing.T) {
	rules := parse(t, file)
	for _, c := range []struct {
		code        fhir.IssueCode
		rule, place string
		want        bool
	}{
		{"PVAL116", "", "Patient.contact.gender", true},
		{"PVAL116", "", "Patient.contact.gender.extension.value", true},
		{"PVAL116", "", "Patient.contact", false},
		{"PVAL116", "", "Patient.contact.genderIdentity", false},
		{"PVAL116", "", "Patient.gender", false},
		{"PVAL116", "", "", false},
		{"PVAL105", "", "Patient.contact.gender", false},
		{"PVAL124", "TYPE_INVALID_ID", "Device.id", true},
		{"TYPE_INVALID_ID", "", "Device.id", true},
		{"PVAL124", "TYPE_INVALID_ID", "Device.meta.id", false},
		{"PVAL124", "TYPE_INVALID_DATE", "Device.id", false},
		{"CONSTRAINT_FAILED", "dom-6", "Device", true},
		{"CONSTRAINT_FAILED", "dom-2", "Device", false},
		{"READ106", "dom-6", "Device", false},
		{"WORK_LIMIT", "dom-6", "Device", false},
		{"PVAL128", "", "Patient.`a b.#\\`c`", true},
		{"PVAL128", "", "Patient.`a b`", false},
		{"PVAL115", "", "Device.text.div", true},
		{"PVAL124", "", "Observation.component.value.unit", true},
		{"PVAL124", "", "Observation.value", false},
	} {
		assert.Equal(t, c.want, rules.Tolerates(fhir.Issue{Code: c.code, Rule: c.rule, Place: c.place}), "%v", c)
	}
}

func TestUnused(t *testing.T) {
	rules := parse(t, "PVAL116\nPVAL116 *.gender\n\nPVAL116 Patient.link\nPVAL116 *.gender\nREAD101")
	assert.Len(t, rules.Unused(), 5)
	require.False(t, rules.Tolerates(fhir.Issue{Code: "READ101"}))
	require.True(t, rules.Tolerates(fhir.Issue{Code: "PVAL116", Place: "Patient.gender"}))
	assert.Equal(t, []tolerance.Rule{{Line: 4, Name: "PVAL116", Place: "Patient.link"}, {Line: 6, Name: "READ101"}}, rules.Unused())

	var none *tolerance.Rules
	assert.False(t, none.Tolerates(fhir.Issue{Code: "PVAL116"}))
	assert.Empty(t, none.Unused())
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	wide := func(order binary.AppendByteOrder, text string) string {
		var data []byte
		for _, unit := range utf16.Encode([]rune(text)) {
			data = order.AppendUint16(data, unit)
		}
		return string(data)
	}
	want := parse(t, file).Unused()
	require.Len(t, want, 6)
	windows := strings.ReplaceAll(file, "\n", "\r\n")
	for name, saved := range map[string]string{
		"a byte order mark":      "\uFEFF" + file,
		"CRLF":                   windows,
		"CR":                     strings.ReplaceAll(file, "\n", "\r"),
		"UTF-16":                 wide(binary.LittleEndian, "\uFEFF"+windows),
		"UTF-16, big end first":  wide(binary.BigEndian, "\uFEFF"+file),
		"UTF-16 without a mark":  wide(binary.LittleEndian, file),
		"Latin-1 in a comment":   strings.Replace(file, "letters", "l\xE9tters", 1),
		"a backtick in comments": strings.Replace(file, "letters", "`letters", 1),
		"small letters":          strings.Replace(file, "PVAL116", "pval116", 1),
		"no-break spaces":        strings.Replace(file, "\t", "\u00A0", 1),
	} {
		assert.Equal(t, want, parse(t, saved).Unused(), name)
	}
}

func TestLinesThatAreNotUnderstood(t *testing.T) {
	for line, want := range map[string]string{
		"PVAL116 Patient.gender because":  "at most one place",
		"PVAL999":                         "no code or type rule",
		"TYPE_INVALID_IDS *.id":           "no code or type rule",
		"Patient.gender PVAL116":          "at the start of the line",
		"*.id":                            "at the start of the line",
		"PVAL116,PVAL128":                 "at the start of the line",
		"PVAL116 Patient.contact[0].name": "no indexes",
		"PVAL116 Observation.value[x]":    "without [x]",
		"PVAL116 Patient..gender":         "both sides",
		"PVAL116 Patient.":                "both sides",
		"PVAL116 .gender":                 "both sides",
		"PVAL116 Patient.gen*":            "one whole step",
		"PVAL128 Patient.`odd":            "closing backtick",
		"PVAL128 Patient.odd-name":        "backticks",
		"PVAL128 Patient.`\xFF`":          "UTF-8",
	} {
		_, err := tolerance.Parse([]byte("dom-6\r\n\r\n" + line + "\n"))
		require.ErrorContains(t, err, "line 3: ", line)
		assert.ErrorContains(t, err, want, line)
	}
}

func written(t *testing.T, draft *tolerance.Draft) string {
	t.Helper()
	var text strings.Builder
	_, err := draft.WriteTo(&text)
	require.NoError(t, err)
	return text.String()
}

func TestDraft(t *testing.T) {
	longID := fhir.Issue{Code: "PVAL124", Rule: "TYPE_INVALID_ID", Place: "Patient.id", Label: "invalid value", Value: "secret"}
	var draft tolerance.Draft
	assert.Empty(t, written(t, &draft))
	draft.Add(
		fhir.Issue{Code: "READ101", Place: "Patient.name", Label: "malformed JSON", Severity: fhir.SeverityFatal},
		fhir.Issue{Code: "JSON129", Place: "Patient.active", Label: "duplicate", Severity: fhir.SeverityFatal},
		fhir.Issue{Code: "CONSTRAINT_FAILED", Rule: "pat-1", Place: "Patient.contact"},
		fhir.Issue{Code: "PVAL123", Rule: "TYPE_INVALID_DATE", Place: "Patient.birthDate"},
		longID, longID,
	)
	assert.Equal(t, `TYPE_INVALID_ID  Patient.id         # 2 times: invalid value
JSON129          Patient.active     # 1 time: duplicate; LOSES DATA
PVAL123          Patient.birthDate  # 1 time
pat-1            Patient.contact    # 1 time
# Cannot be tolerated: READ101 (1 time: malformed JSON)
`, written(t, &draft))
}

func TestDraftIsBounded(t *testing.T) {
	var draft tolerance.Draft
	long := strings.Repeat("a", 1<<16)
	for i := range 300 {
		draft.Add(fhir.Issue{Code: "PVAL128", Place: fmt.Sprint("Patient.", long, i)})
	}
	text := written(t, &draft)
	assert.Less(t, len(text), 16<<20)
	assert.Contains(t, text[len(text)-100:], "45 issues have no rule")
}

// Whatever parses, its rules written out parse to the same rules, and each
// tolerates an issue at its own place.
func FuzzParse(f *testing.F) {
	f.Add([]byte(file))
	f.Add([]byte("\xFF\xFEa\x00 \x00`\x00"))
	f.Fuzz(func(t *testing.T, data []byte) {
		rules, err := tolerance.Parse(data)
		if err != nil {
			return
		}
		for _, rule := range rules.Unused() {
			rule.Line = 1
			assert.Equal(t, []tolerance.Rule{rule}, parse(t, "\uFEFF"+rule.String()).Unused())
			if !strings.HasPrefix(rule.Name, "READ") {
				assert.True(t, rules.Tolerates(fhir.Issue{Code: fhir.IssueCode(rule.Name), Place: rule.Place}), "%v", rule)
			}
		}
	})
}
