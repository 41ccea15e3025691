package terminology

import (
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/fhirpath/ucum"
)

const ucumSystem = "http://unitsofmeasure.org"

// grammarOf returns the test for the codes of a system that is known without a
// CodeSystem, or nil, and whether letter case makes no difference in them.
func grammarOf(url string) (grammar func(code string) Answer, anyCase bool) {
	switch url {
	case ucumSystem:
		return func(code string) Answer { return answer(ucum.Valid(code)) }, false
	case "urn:ietf:bcp:13":
		return func(code string) Answer { return answer(isMediaType(code)) }, true
	case "urn:ietf:bcp:47":
		return func(code string) Answer { return answer(isLanguageTag(code)) }, true
	case "urn:iso:std:iso:4217":
		return currency, false
	case "urn:iso:std:iso:3166":
		return country, false
	case "urn:iso:std:iso:3166:-2":
		return subdivision, false
	}
	return nil, false
}

func isUpper(c byte) bool        { return 'A' <= c && c <= 'Z' }
func isLetter(c byte) bool       { return isUpper(c) || 'a' <= c && c <= 'z' }
func isDigit(c byte) bool        { return '0' <= c && c <= '9' }
func isAlphanumeric(c byte) bool { return isLetter(c) || isDigit(c) }

// span returns the length of the run of bytes of a class that s starts with.
func span(s string, class func(byte) bool) int {
	n := 0
	for n < len(s) && class(s[n]) {
		n++
	}
	return n
}

// consists reports whether s is from least to most bytes of a class.
func consists(s string, class func(byte) bool, least, most int) bool {
	return least <= len(s) && len(s) <= most && span(s, class) == len(s)
}

// isMediaType reports whether s is a type, a subtype and any parameters.
func isMediaType(s string) bool {
	switch s {
	case "xml", "json", "ttl":
		return true // FHIR's short names for its formats, allowed under the same binding
	}
	essence, parameters, more := strings.Cut(s, ";")
	kind, subtype, _ := strings.Cut(strings.TrimRight(essence, " \t"), "/")
	ok := isMediaName(kind) && isMediaName(subtype)
	for ok && more { // Each round reads a parameter, and the semicolon after it if there is one.
		parameters, ok = skipParameter(strings.TrimLeft(parameters, " \t"))
		parameters, more = strings.CutPrefix(strings.TrimLeft(parameters, " \t"), ";")
	}
	return ok && parameters == ""
}

func isMediaName(s string) bool { return consists(s, isTokenByte, 1, 127) }

func isTokenByte(c byte) bool {
	return isAlphanumeric(c) || strings.IndexByte("!#$%&'*+-.^_`|~", c) >= 0
}

// skipParameter returns what follows a name=value at the start of s. HTTP
// allows a parameter to be empty.
func skipParameter(s string) (rest string, ok bool) {
	n := span(s, isTokenByte)
	if n == 0 {
		return s, true
	}
	s, ok = strings.CutPrefix(s[n:], "=")
	if !ok {
		return s, false
	}
	if !strings.HasPrefix(s, `"`) {
		n = span(s, isTokenByte)
		return s[n:], n > 0
	}
	// The value is quoted, and a backslash escapes the next byte.
	for i := 1; i < len(s); i++ {
		switch s[i] {
		case '\\':
			i++
		case '"':
			return s[i+1:], true
		}
	}
	return s, false
}

// subtags is what remains to be read of a language tag.
type subtags string

// take reads the next subtag if it is from least to most bytes of a class.
func (t *subtags) take(class func(byte) bool, least, most int) bool {
	subtag, rest, _ := strings.Cut(string(*t), "-")
	if !consists(subtag, class, least, most) {
		return false
	}
	*t = subtags(rest)
	return true
}

// takeAll reads as many subtags as take accepts, and reports whether there were any.
func (t *subtags) takeAll(class func(byte) bool, least, most int) (took bool) {
	for t.take(class, least, most) {
		took = true
	}
	return took
}

// takeVariant reads the next subtag if it has 5 to 8 characters, or 4 that start with a digit.
func (t *subtags) takeVariant() bool {
	if *t != "" && isDigit((*t)[0]) {
		return t.take(isAlphanumeric, 4, 8)
	}
	return t.take(isAlphanumeric, 5, 8)
}

func isPrivateMark(c byte) bool { return c == 'x' || c == 'X' }
func isSingleton(c byte) bool   { return isAlphanumeric(c) && !isPrivateMark(c) }

// isLanguageTag reports whether s is well formed by BCP 47. It also demands a
// language of two or three letters: the grammar has room for longer ones, but
// none is registered, and "english" is a likelier find.
func isLanguageTag(s string) bool {
	if isIrregularTag(s) {
		return true
	}
	t := subtags(s)
	if t.take(isLetter, 2, 3) {
		for range 3 {
			t.take(isLetter, 3, 3) // extended language
		}
		t.take(isLetter, 4, 4) // script
		if !t.take(isLetter, 2, 2) {
			t.take(isDigit, 3, 3) // region
		}
		for t.takeVariant() {
		}
		// An extension is a single letter or digit, and at least one subtag.
		for t.take(isSingleton, 1, 1) {
			if !t.takeAll(isAlphanumeric, 2, 8) {
				return false
			}
		}
	}
	if t.take(isPrivateMark, 1, 1) && !t.takeAll(isAlphanumeric, 1, 8) {
		return false
	}
	return t == "" && s != "" && !strings.HasSuffix(s, "-")
}

// isIrregularTag tells the tags that are older than the grammar and do not fit it.
func isIrregularTag(s string) bool {
	const irregular = "en-GB-oed i-ami i-bnn i-default i-enochian i-hak i-klingon i-lux i-mingo " +
		"i-navajo i-pwn i-tao i-tay i-tsu sgn-BE-FR sgn-BE-NL sgn-CH-DE"
	for tag := range strings.SplitSeq(irregular, " ") {
		if strings.EqualFold(s, tag) {
			return true
		}
	}
	return false
}
