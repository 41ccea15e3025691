package emit

import (
	"strings"
	"unicode"
)

// exported turns a FHIR name or code into part of an exported Go name:
// "fullUrl" into FullURL, "entered-in-error" into EnteredInError and "4.0.1"
// into 4_0_1.
func exported(name string) string {
	var b strings.Builder
	afterDigit := false
	for _, word := range words(name) {
		// Two numbers in a row would otherwise read as one.
		if afterDigit && unicode.IsDigit(rune(word[0])) {
			b.WriteByte('_')
		}
		b.WriteString(capitalized(word))
		afterDigit = unicode.IsDigit(rune(word[len(word)-1]))
	}
	return b.String()
}

// words splits at punctuation, and before a capital that follows a small letter.
func words(name string) []string {
	var spaced strings.Builder
	var previous rune
	for _, r := range name {
		switch {
		case r > unicode.MaxASCII || !unicode.IsLetter(r) && !unicode.IsDigit(r):
			r = ' '
		case unicode.IsUpper(r) && unicode.IsLower(previous):
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(r)
		previous = r
	}
	return strings.Fields(spaced.String())
}

// capitalized gives a word a capital, or all capitals if it is an initialism.
func capitalized(word string) string {
	switch upper := strings.ToUpper(word); upper {
	case "AIDC", "API", "CORS", "DNA", "FHIR", "HRF", "HTML", "HTTP", "ID", "IP", "JSON", "OID", "RNA",
		"SMS", "SOP", "UDI", "UID", "URI", "URL", "UUID", "XHTML", "XML":
		return upper
	case "XPATH":
		return "XPath"
	default:
		return upper[:1] + word[1:]
	}
}

// codeName returns what follows the type's name in the constant for a code.
func codeName(code string) string {
	switch code {
	case "=":
		return "Equal"
	case "!=":
		return "NotEqual"
	case "<":
		return "LessThan"
	case "<=":
		return "LessOrEqual"
	case ">":
		return "GreaterThan"
	case ">=":
		return "GreaterOrEqual"
	}
	return exported(code)
}
