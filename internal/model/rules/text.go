package rules

import (
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/text/word"
)

// Space holds the characters that FHIR counts as white space.
const Space = " \t\r\n"

// The classes of a byte.
const (
	classSpace = 1 << iota
	classID
	classHex
	classBase64
)

// classes has the classes of each byte.
var classes = func() (table [256]uint8) {
	const digits, letters = "0123456789", "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
	for class, members := range map[uint8]string{
		classSpace:  Space,
		classID:     letters + digits + "-.",
		classHex:    digits + "abcdef",
		classBase64: letters + digits + "+/",
	} {
		for _, c := range members {
			table[c] |= class
		}
	}
	return table
}()

// span returns the length of the longest prefix of s whose bytes are in class.
func span(s string, class uint8) int {
	// Eight bytes are tested with one branch.
	rest := s
	for len(rest) >= 8 && class&classes[rest[0]]&classes[rest[1]]&classes[rest[2]]&classes[rest[3]]&
		classes[rest[4]]&classes[rest[5]]&classes[rest[6]]&classes[rest[7]] != 0 {
		rest = rest[8:]
	}
	for rest != "" && classes[rest[0]]&class != 0 {
		rest = rest[1:]
	}
	return len(s) - len(rest)
}

func hasSpace(s string) bool {
	// Most text has no byte as low as a space, which a few words show. The last word
	// may overlap the one before it.
	if len(s) >= 8 {
		low := word.Below(word.Load(s[len(s)-8:]), ' '+1)
		for rest := s; len(rest) > 8; rest = rest[8:] {
			low |= word.Below(word.Load(rest), ' '+1)
		}
		if low == 0 {
			return false
		}
	}
	for i := range len(s) {
		if classes[s[i]] == classSpace {
			return true
		}
	}
	return false
}

// isCode reports whether s is words with single white space between them. In R5, that
// must be a space.
func (d Dialect) isCode(s string) bool {
	if !hasSpace(s) {
		return s != ""
	}
	afterSpace := true
	for i := range len(s) {
		space := classes[s[i]] == classSpace
		if space && (afterSpace || d == R5 && s[i] != ' ') {
			return false
		}
		afterSpace = space
	}
	return !afterSpace
}

func isID(s string) bool { return s != "" && len(s) <= 64 && span(s, classID) == len(s) }

func isURI(s string) bool {
	switch {
	case strings.HasPrefix(s, "urn:uuid:"):
		return isUUID(s)
	case strings.HasPrefix(s, "urn:oid:"):
		return isOID(s)
	}
	return s != "" && !hasSpace(s)
}

// isCanonical is isURI, but lets a URN end in a version or a fragment.
func isCanonical(s string) bool {
	if strings.HasPrefix(s, "urn:") {
		if end := strings.IndexAny(s, "|#"); end >= 0 {
			return isURI(s[:end]) && !hasSpace(s)
		}
	}
	return isURI(s)
}

func isUUID(s string) bool {
	s, ok := strings.CutPrefix(s, "urn:uuid:")
	return ok && len(s) == 36 && s[8] == '-' && s[13] == '-' && s[18] == '-' && s[23] == '-' &&
		span(s, classHex) == 8 && span(s[9:13], classHex) == 4 && span(s[14:18], classHex) == 4 &&
		span(s[19:23], classHex) == 4 && span(s[24:], classHex) == 12
}

// isOID reports whether s is urn:oid: and two or more numbers joined by dots, of which
// the first is 0, 1 or 2.
func isOID(s string) bool {
	s, ok := strings.CutPrefix(s, "urn:oid:")
	if !ok || len(s) < 3 || s[0] < '0' || s[0] > '2' {
		return false
	}
	for s = s[1:]; s != ""; {
		n := countDigits(s[1:])
		if s[0] != '.' || n == 0 || n > 1 && s[1] == '0' {
			return false
		}
		s = s[1+n:]
	}
	return true
}

// isBase64 reports whether s is groups of four characters, of which the last may end in
// padding. R4 allows white space around the groups.
func (d Dialect) isBase64(s string) bool {
	if d == R4 {
		s = strings.Trim(s, Space)
	}
	for {
		n := word.Base64Blocks(s)
		n += span(s[n:], classBase64)
		s = s[n:]
		switch {
		case s == "":
			return n > 0 && n%4 == 0
		case s == "=" || s == "==":
			return (n+len(s))%4 == 0
		case d == R5 || n%4 != 0 || classes[s[0]] != classSpace:
			return false
		}
		s = s[span(s, classSpace):]
	}
}
