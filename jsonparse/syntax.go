package jsonparse

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/model/rules"
)

// This file words the faults of JSON's grammar, each with its likely cause. No
// message quotes the input. The methods that return a bool return false, for
// their callers to pass on.

// fail stops the read at the cursor. cause is the caller's guess, which yields
// to anything that the text itself shows.
func (r *reader) fail(expected, cause string) bool {
	rest := r.Data[r.pos:]
	c, size := utf8.DecodeRuneInString(rest)
	switch {
	case !utf8.FullRuneInString(rest):
		cause = "the input ends here, so it was probably cut short"
	case c == utf8.RuneError && size == 1:
		r.Stop(codes.InvalidEncoding, r.here(), "the bytes here are not valid UTF-8; the text was probably saved in a legacy encoding such as Windows-1252, and FHIR needs UTF-8")
		return false
	case strings.HasPrefix(rest, "//") || strings.HasPrefix(rest, "/*") || c == '#':
		cause = "JSON does not allow comments"
	case c == '\'':
		cause = "JSON needs double quotes, not single ones"
	case c == '“' || c == '”' || c == '„' || c == '‘' || c == '’':
		cause = "JSON needs straight double quotes, not the curly ones of a word processor"
	case c > unicode.MaxASCII && !unicode.IsPrint(c):
		cause = "an invisible character stands here, such as a no-break space or a byte order mark"
	}
	message := "expected " + expected
	if cause != "" {
		message += ": " + cause
	}
	r.Stop(codes.MalformedJSON, r.here(), message)
	return false
}

// afterComma reports whether a comma is the last thing before the cursor.
func (r *reader) afterComma() bool {
	return strings.HasSuffix(strings.TrimRight(r.Data[:r.pos], rules.Space), ",")
}

const trailingComma = "JSON does not allow a trailing comma"

func (r *reader) failAtName() bool {
	cause := ""
	switch c := r.peek(); {
	case c == '}' && r.afterComma():
		cause = trailingComma
	case c == ',':
		cause = "there is a comma too many"
	case isLetter(c) || c == '_':
		cause = "a name needs double quotes"
	case c == '\\':
		cause = "the JSON seems to have been escaped as a string"
	}
	return r.fail("the name of a member", cause)
}

func (r *reader) failAtValue() bool {
	c, cause := r.peek(), ""
	rest := r.Data[r.pos:]
	switch {
	case strings.HasPrefix("true", rest) || strings.HasPrefix("false", rest) || strings.HasPrefix("null", rest): //nolint:gocritic // The rest is the prefix.
		// The input ends within a keyword.
		r.pos = len(r.Data)
	case c == ']' && r.afterComma():
		cause = trailingComma
	case c == '+' || c == '.':
		cause = "a number starts with a digit or a minus sign"
	case isLetter(c):
		cause = "text needs double quotes, and the only words of JSON are true, false and null, in lower case"
	}
	return r.fail("a value", cause)
}

func (r *reader) failAfterValue(closer byte) bool {
	cause := ""
	switch c := r.peek(); {
	case c == '}' || c == ']':
		cause = "the brackets do not match"
	case r.Data[r.pos-1] == '"' && c != '"':
		cause = "a quote inside a string needs a backslash before it"
	case c == '"' || c == '{' || c == '[' || isDigit(c):
		cause = "a comma is missing"
	}
	return r.fail("a comma or "+string(closer), cause)
}

func (r *reader) failInString() bool {
	if r.pos == len(r.Data) {
		return r.fail("the closing quote of a string", "")
	}
	rest, cause := r.Data[r.pos:], ""
	switch c := rest[0]; {
	case c == '\n' || c == '\r':
		cause = `a quote is missing, or a line break should be written \n`
	case c < ' ':
		cause = `a tab or other control character must be escaped, as in \t`
	case c != '\\':
		// The bytes are not UTF-8, which fail sees for itself.
	case len(rest) < len(`\uD83D\uDE00`) && strings.Trim(rest, `\u0123456789ABCDEFabcdef`) == "":
		// The input ends within the escape.
		r.pos = len(r.Data)
	case codeUnit(rest) >= 0:
		cause = "the escape is half of a surrogate pair, which is no character"
	default:
		cause = `invalid escape; a backslash itself is written \\`
	}
	return r.fail("the rest of a string", cause)
}

func (r *reader) failAfterRoot() {
	cause := "other text follows it"
	switch r.peek() {
	case '{':
		cause = "another object follows it; read several resources as NDJSON"
	case '}', ']':
		cause = "there is a closing bracket too many"
	}
	r.fail("the end of the input after the resource", cause)
}

func (r *reader) failRoot() {
	if r.peek() == '/' {
		r.fail("a JSON object at the root", "JSON does not allow comments")
		return
	}
	r.Stop(codes.NotFHIR, r.here(), "expected a JSON object at the root; to read several resources, use a Bundle or NDJSON")
}
