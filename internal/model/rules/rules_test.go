package rules_test

import (
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/testing/fixture"
)

func TestCheck(t *testing.T) {
	const uuid = "urn:uuid:11111111-2222-4333-8444-55555555555a"
	long := strings.Repeat("é", rules.MaxStringLength)
	for _, c := range []struct {
		t      rules.Type
		text   string
		r4, r5 string // the code, or "" if the text is valid
		rule   string
	}{
		{rules.Boolean, "True", "PVAL123", "PVAL123", "TYPE_INVALID_BOOLEAN"},
		{rules.Integer, "2147483647", "", "", ""},
		{rules.Integer, "-2147483649", "PVAL123", "PVAL123", "TYPE_INVALID_INTEGER"},
		{rules.Integer, "+1", "PVAL123", "", "TYPE_INVALID_INTEGER"},
		{rules.Integer, "-0", "", "PVAL123", "TYPE_INVALID_INTEGER"},
		{rules.Integer, "01", "PVAL123", "PVAL123", "TYPE_INVALID_INTEGER"},
		{rules.Integer64, "9223372036854775807", "", "", ""},
		{rules.Integer64, "9223372036854775808", "PVAL124", "PVAL124", "TYPE_INVALID_INTEGER"},
		{rules.PositiveInt, "0", "PVAL125", "PVAL125", "TYPE_INVALID_POSITIVE_INT"},
		{rules.PositiveInt, "1.5", "PVAL123", "PVAL123", "TYPE_INVALID_POSITIVE_INT"},
		{rules.UnsignedInt, "-1", "PVAL126", "PVAL126", "TYPE_INVALID_UNSIGNED_INT"},
		{rules.Decimal, "1e", "PVAL123", "PVAL123", "TYPE_INVALID_DECIMAL"},
		{rules.Decimal, "0.12345678901234567", "", "", ""},
		{rules.Decimal, "0.123456789012345678", "", "PVAL124", "TYPE_INVALID_DECIMAL"},
		{rules.String, "", "PVAL124", "PVAL124", "TYPE_INVALID_STRING"},
		{rules.String, long, "", "", ""},
		{rules.Markdown, long + "a", "PVAL119", "PVAL119", "TYPE_STRING_TOO_LONG"},
		{rules.XHTML, long + "a", "", "", ""},
		{rules.Code, "a\tb", "", "PVAL124", "TYPE_INVALID_CODE"},
		{rules.Code, "\u00a0a", "", "", ""},
		{rules.ID, strings.Repeat("a", 64), "", "", ""},
		{rules.ID, strings.Repeat("a", 65), "PVAL124", "PVAL124", "TYPE_INVALID_ID"},
		{rules.URI, "http://example.org/{id}|1", "", "", ""},
		{rules.URI, uuid + "|1", "PVAL124", "PVAL124", "TYPE_INVALID_URI"},
		{rules.Canonical, uuid + "|1", "", "", ""},
		{rules.Canonical, "urn:oid:x|1", "PVAL124", "PVAL124", "TYPE_INVALID_URI"},
		{rules.URL, "http://example.org/a\n", "PVAL124", "PVAL124", "TYPE_INVALID_URL"},
		{rules.UUID, uuid[:44], "PVAL124", "PVAL124", "TYPE_INVALID_UUID"},
		{rules.OID, "urn:oid:3.1", "PVAL124", "PVAL124", "TYPE_INVALID_OID"},
		{rules.Date, "0000", "PVAL124", "PVAL124", "TYPE_INVALID_DATE"},
		{rules.Date, "1900-02-29", "PVAL124", "PVAL124", "TYPE_INVALID_DATE"},
		{rules.Date, "2000-02-29", "", "", ""},
		{rules.DateTime, "2024-01-15T10:30:00+14:01", "PVAL124", "PVAL124", "TYPE_INVALID_DATETIME"},
		{rules.Instant, "2024-01-15T10:30:00.1234567891Z", "", "PVAL124", "TYPE_INVALID_INSTANT"},
		{rules.Time, "10:30:00.", "PVAL124", "PVAL124", "TYPE_INVALID_TIME"},
		{rules.Base64Binary, " QUJD QQ== ", "", "PVAL120", "TYPE_INVALID_BASE64"},
		{rules.Base64Binary, "QQ==QUJD", "PVAL120", "PVAL120", "TYPE_INVALID_BASE64"},
	} {
		for dialect, code := range map[rules.Dialect]string{rules.R4: c.r4, rules.R5: c.r5} {
			fault := dialect.Check(c.t, c.text, rules.Untyped)
			if code == "" {
				assert.Nil(t, fault, "%v %.50q", c.t, c.text)
			} else if assert.NotNil(t, fault, "%v %.50q", c.t, c.text) {
				assert.Equal(t, [2]string{code, c.rule}, [2]string{fault.Code, fault.Rule}, "%v %.50q", c.t, c.text)
			}
		}
	}
}

func TestWrongKindOfLiteral(t *testing.T) {
	assert.Equal(t, "PVAL123", rules.R5.Check(rules.Integer64, "1", rules.NumberLiteral).Code)
	assert.Equal(t, "PVAL123", rules.R4.Check(rules.Integer, "", rules.StringLiteral).Code)
	assert.Equal(t, "PVAL124", rules.R4.Check(rules.Date, "", rules.StringLiteral).Code)
}

// TestAgainstPatterns holds the fast routines to plain patterns, on text that is
// valid or one edit away from it.
func TestAgainstPatterns(t *testing.T) {
	const (
		day   = `[0-9]{4}-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])`
		date  = `[0-9]{4}(-(0[1-9]|1[0-2]))?|` + day
		clock = `([01][0-9]|2[0-3]):[0-5][0-9]:([0-5][0-9]|60)(\.[0-9]+)?`
		stamp = day + `T` + clock + `(Z|[+-]((0[0-9]|1[0-3]):[0-5][0-9]|14:00))`
		b64   = `[A-Za-z0-9+/]`
	)
	for kind, pattern := range map[rules.Type]string{
		rules.Decimal: `-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?`,
		rules.Code:    `[^ \t\r\n]+([ \t\r\n][^ \t\r\n]+)*`,
		rules.ID:      `[A-Za-z0-9.-]{1,64}`,
		rules.URL:     `[^ \t\r\n]+`,
		rules.OID:     `urn:oid:[0-2](\.(0|[1-9][0-9]*))+`,
		rules.UUID:    `urn:uuid:[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}`,
		rules.Date:    date, rules.DateTime: date + `|` + stamp, rules.Instant: stamp, rules.Time: clock,
		rules.Base64Binary: `[ \t\r\n]*(` + b64 + `{4}[ \t\r\n]*)*` + b64 + `{2}(` + b64 + `{2}|` + b64 + `=|==)[ \t\r\n]*`,
	} {
		t.Run(kind.String(), func(t *testing.T) {
			whole := regexp.MustCompile(`^(` + pattern + `)$`)
			fixture.Property(t, "2000", func(t *rapid.T) {
				text := rapid.StringMatching(pattern).Draw(t, "text")
				at := rapid.IntRange(0, len(text)).Draw(t, "at")
				cut := min(len(text), at+rapid.IntRange(0, 1).Draw(t, "cut"))
				text = text[:at] + rapid.StringMatching(`[ \n0-9aAgTZe=:.+/_-]?`).Draw(t, "insert") + text[cut:]

				want := whole.MatchString(text)
				if want && (kind == rules.Date || kind == rules.DateTime || kind == rules.Instant) {
					n := min(len(text), len(time.DateOnly))
					_, err := time.Parse(time.DateOnly[:n], text[:n])
					want = err == nil && text[:4] != "0000"
				}
				require.Equal(t, want, rules.R4.Valid(kind, text), "%q", text)
			})
		})
	}
}
