package engine

import (
	"errors"
	"strings"
)

// Published invariants are tried out on HL7's validator, so their regular expressions may
// use Java's syntax. Our engines would refuse some of that, and misread the rest as plain letters.

// javaClasses has Java's escapes for sets of characters, each with the inside of an equal class.
var javaClasses = [...]struct{ escape, members string }{
	{`\h`, ` \t\x{a0}\x{1680}\x{180e}\x{2000}-\x{200a}\x{202f}\x{205f}\x{3000}`},
	{`\p{Lower}`, `a-z`},
	{`\p{Upper}`, `A-Z`},
	{`\p{Alpha}`, `a-zA-Z`},
	{`\p{Digit}`, `0-9`},
	{`\p{Alnum}`, `a-zA-Z0-9`},
	{`\p{XDigit}`, `0-9a-fA-F`},
	{`\p{Punct}`, `\x21-\x2f\x3a-\x40\x5b-\x60\x7b-\x7e`},
	{`\p{Graph}`, `\x21-\x7e`},
	{`\p{Print}`, `\x20-\x7e`},
	{`\p{ASCII}`, `\x00-\x7f`},
	{`\p{Cntrl}`, `\x00-\x1f\x7f`},
	{`\p{Blank}`, ` \t`},
	{`\p{Space}`, ` \t-\r`},
}

var errJavaSyntax = errors.New(`\H, \R and && within a class are not supported in a regular expression`)

// fromJava rewrites the escapes that only Java has. It is an error if the expression has
// something that cannot be rewritten and would be misread.
func fromJava(rest string) (string, error) {
	var text strings.Builder
	inClass := false
	for rest != "" {
		if members, after, ok := cutJavaClass(rest); ok {
			if !inClass {
				members = "[" + members + "]"
			}
			text.WriteString(members)
			rest = after
			continue
		}
		length := 1 // of what is copied as it is
		switch {
		case strings.HasPrefix(rest, `\H`), strings.HasPrefix(rest, `\R`), inClass && strings.HasPrefix(rest, "&&"):
			return "", errJavaSyntax
		case strings.HasPrefix(rest, `\p{Is`), strings.HasPrefix(rest, `\P{Is`): // a script, as in \p{IsLatin}
			text.WriteString(rest[:len(`\p{`)])
			rest, length = rest[len(`\p{Is`):], 0
		case strings.HasPrefix(rest, `\Q`):
			quoted, _, _ := strings.Cut(rest, `\E`)
			length = len(quoted)
		case rest[0] == '\\':
			length = min(2, len(rest))
		case rest[0] == '[' || rest[0] == ']':
			inClass = rest[0] == '['
		}
		text.WriteString(rest[:length])
		rest = rest[length:]
	}
	return text.String(), nil
}

// cutJavaClass returns the members of the class whose escape starts s, and what follows it.
func cutJavaClass(s string) (members, rest string, ok bool) {
	if s[0] != '\\' {
		return "", s, false
	}
	for _, class := range javaClasses {
		if rest, ok := strings.CutPrefix(s, class.escape); ok {
			return class.members, rest, true
		}
	}
	return "", s, false
}
