package tolerance

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/text/input"
)

// Parse reads a tolerance file, in UTF-8, UTF-16 or UTF-32 and with any kind of
// line ending. The error gives the number of the first line that it cannot understand.
func Parse(file []byte) (*Rules, error) {
	text, fault := input.DecodeText(file)
	if fault != nil {
		return nil, fmt.Errorf("tolerance: line %d: %s", fault.Line, fault.Message)
	}
	rules := &Rules{byName: make(map[string]*node)}
	lineFeeds := strings.NewReplacer("\r\n", "\n", "\r", "\n")
	number := 0
	for line := range strings.Lines(lineFeeds.Replace(string(text))) {
		number++
		rule, err := parseLine(line)
		if err != nil {
			return nil, fmt.Errorf("tolerance: line %d: %w", number, err)
		}
		if rule.Name != "" {
			rule.Line = number
			rules.add(rule)
		}
	}
	return rules, nil
}

// parseLine returns the zero Rule for a line that has none.
func parseLine(line string) (Rule, error) {
	fields := fieldsOf(line)
	switch {
	case len(fields) == 0:
		return Rule{}, nil
	case len(fields) > 2:
		return Rule{}, errors.New("expected a code and at most one place; start a comment with #")
	case !utf8.ValidString(strings.Join(fields, " ")):
		return Rule{}, errors.New("the bytes are not valid UTF-8; save the file as UTF-8")
	}
	rule := Rule{Name: fields[0]}
	if entry, known := codes.Lookup(strings.ToUpper(rule.Name)); known {
		rule.Name = entry.Code // As on the command line, the letter case of a code does not count.
	}
	if len(fields) == 2 {
		rule.Place = fields[1]
	}
	if err := checkName(rule.Name); err != nil {
		return Rule{}, err
	}
	return rule, checkPlace(rule.Place)
}

// fieldsOf returns the words of a line that stand before its comment.
func fieldsOf(line string) []string {
	// Files that were joined end to end have byte order marks in the middle.
	isGap := func(r rune) bool { return unicode.IsSpace(r) || r == '\uFEFF' }
	line = line[:indexOutside(line, func(r rune) bool { return r == '#' })]
	var fields []string
	for {
		line = strings.TrimFunc(line, isGap)
		if line == "" {
			return fields
		}
		end := indexOutside(line, isGap)
		fields = append(fields, line[:end])
		line = line[end:]
	}
}

// ourCode matches the names that only the catalogue may use.
var ourCode = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)^((JSON|XML|PVAL|READ)[0-9]+$|TYPE_)`)
})

// checkName says why a rule cannot have a name. A name that the catalogue lacks
// is taken for the key of an invariant or a code of the user's, unless it is
// plainly a slip.
func checkName(name string) error {
	_, known := codes.Lookup(name)
	switch {
	case known:
		return nil
	case ourCode().MatchString(name):
		return fmt.Errorf("there is no code or type rule %.40q", name)
	case !isName(name) || looksLikePlace(name):
		return fmt.Errorf("expected a code, a type rule or the key of an invariant at the start of the line, found %.40q", name)
	}
	return nil
}

// isName reports whether text has only the characters of codes and keys.
func isName(text string) bool {
	return text != "" && !slices.ContainsFunc([]rune(text), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("-_.:/", r)
	})
}

// looksLikePlace recognises a line that starts with its place, such as
// "Patient.gender". The keys that have a dot also have a hyphen or a digit.
func looksLikePlace(name string) bool {
	first, _ := utf8.DecodeRuneInString(name)
	return unicode.IsUpper(first) && strings.Contains(name, ".") && !strings.ContainsAny(name, "-_0123456789")
}
