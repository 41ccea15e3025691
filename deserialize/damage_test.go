package deserialize_test

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/goccy/go-json/jsontext"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/testing/fixture"
	"github.com/fhirkeep/fhirkeep/modes"
	"github.com/fhirkeep/fhirkeep/validate"
)

const soundBundle = `{"resourceType":"Bundle","type":"collection","total":2,"entry":[
{"fullUrl":"urn:uuid:11111111-2222-4333-8444-555555555555","resource":{"resourceType":"Patient","id":"p",
 "contained":[{"resourceType":"Organization","id":"o","name":"Ward"}],
 "extension":[{"url":"http://example.org/a","extension":[{"url":"b","valueCoding":{"code":"c"}}]}],
 "active":true,"name":[{"family":"Aa","given":["B",null],"_given":[null,{"id":"g"}]},{"text":"Cc"}],
 "gender":"other","_gender":{"extension":[{"url":"d","valueBase64Binary":"QQ=="}]},
 "birthDate":"1970-01-02","multipleBirthInteger":2,"link":[{"other":{"reference":"#o"},"type":"refer"}]}},
{"resource":{"resourceType":"Observation","status":"final","code":{"coding":[{"system":"http://loinc.org","code":"1-8"}]},
 "effectiveInstant":"2024-01-15T10:30:00Z","valueQuantity":{"value":4.20,"comparator":"<"},
 "component":[{"code":{"text":"t"},"valueString":"s","_valueString":{"id":"v"}}]}}]}`

// A node is a JSON value that can have repeated names. It is a literal unless it
// has a bracket.
type node struct {
	name     string // within an object
	literal  string
	bracket  byte
	children []*node
}

func parseTree(t require.TestingT, text string) *node {
	decoder := jsontext.NewDecoder(strings.NewReader(text), jsontext.AllowDuplicateNames(true))
	var value func() *node
	value = func() *node {
		n := &node{bracket: byte(decoder.PeekKind())}
		if n.bracket != '{' && n.bracket != '[' {
			raw, err := decoder.ReadValue()
			require.NoError(t, err)
			return &node{literal: string(raw)}
		}
		next := func() string {
			token, err := decoder.ReadToken()
			require.NoError(t, err)
			return token.String()
		}
		for next(); byte(decoder.PeekKind()) != n.bracket+2; {
			name := ""
			if n.bracket == '{' {
				name = next()
			}
			n.children = append(n.children, value())
			n.children[len(n.children)-1].name = name
		}
		next()
		return n
	}
	return value()
}

func (n *node) String() string {
	if n.bracket == 0 {
		return n.literal
	}
	parts := make([]string, len(n.children))
	for i, child := range n.children {
		parts[i] = child.String()
		if n.bracket == '{' {
			parts[i] = strconv.Quote(child.name) + ":" + parts[i]
		}
	}
	return string(n.bracket) + strings.Join(parts, ",") + string(n.bracket+2)
}

// all returns n and its descendants.
func (n *node) all() []*node {
	nodes := []*node{n}
	for _, child := range n.children {
		nodes = append(nodes, child.all()...)
	}
	return nodes
}

// values counts the literals other than null. Case is folded, since a resource
// type is respelled.
func (n *node) values() map[string]int {
	counts := make(map[string]int)
	for _, leaf := range n.all() {
		if leaf.bracket == 0 && leaf.literal != "null" {
			counts[strings.ToLower(leaf.literal)]++
		}
	}
	return counts
}

var (
	strayValues = []string{
		`null`, `{}`, `[]`, `[null]`, `[[1],2]`, `""`, `"a b "`, `"patient"`, `0`, `-1.50`, `true`, `{"value":"v"}`, `{"id":"i"}`,
		`[{"id":"j"},null,"k"]`, `{"extension":[{"valueCode":5}]}`, `{"resourceType":"Device","contained":[{"resourceType":"Ship"}]}`,
	}
	strayNames = []string{"colour", "_colour", "value", "_value", "valueWobble", "_valueWobble", "valueAddress", "valuestring", "id", "_id", "resourceType", ""}
)

// damaged returns a sound Bundle after a few random edits.
func damaged(t *rapid.T) *node {
	root := parseTree(t, soundBundle)
	for range rapid.IntRange(1, 5).Draw(t, "edits") {
		parents := slices.DeleteFunc(root.all(), func(n *node) bool { return len(n.children) == 0 })
		parent := parents[rapid.IntRange(0, 1<<20).Draw(t, "parent")%len(parents)]
		i := rapid.IntRange(0, len(parent.children)-1).Draw(t, "child")
		child, stray := parent.children[i], parseTree(t, rapid.SampledFrom(strayValues).Draw(t, "value"))
		stray.name = child.name
		switch rapid.IntRange(0, 9).Draw(t, "edit") {
		case 0:
			parent.children = slices.Delete(parent.children, i, i+1)
		case 1:
			*child = *stray
		case 2:
			parent.children = append(parent.children, stray)
		case 3:
			stray.name = "_" + stray.name
			parent.children = slices.Insert(parent.children, i, stray)
		case 4:
			stray.name = rapid.SampledFrom(strayNames).Draw(t, "name")
			parent.children = slices.Insert(parent.children, i, stray)
		case 5:
			parent.children[i] = &node{name: child.name, bracket: '[', children: []*node{child}}
		case 6:
			if len(child.children) > 0 {
				child.children[0].name = child.name
				parent.children[i] = child.children[0]
			}
		case 7:
			child.name = strings.ToUpper(child.name)
		case 8:
			child.name = "_" + child.name
		case 9:
			slices.Reverse(parent.children)
		}
	}
	return root
}

var overflowCodes = []fhir.IssueCode{"PVAL116", "PVAL119", "PVAL120", "PVAL123", "PVAL124", "PVAL127", "PVAL128"}

func isFatal(issue fhir.Issue) bool    { return issue.Severity == fhir.SeverityFatal }
func isOverflow(issue fhir.Issue) bool { return slices.Contains(overflowCodes, issue.Code) }

func TestWithoutAnOverflowCodeThereIsNoOverflow(t *testing.T) {
	fixture.Property(t, "3000", func(t *rapid.T) {
		text := damaged(t).String()
		resource, issues, _ := inMode(modes.Default).TryDeserialize([]byte(text))
		if slices.ContainsFunc(issues, isOverflow) {
			return
		}
		for path, element := range fhir.Walk(resource) {
			require.False(t, element.HasOverflow(), "%s in %s", path, text)
			if p, ok := element.(interface{ HasValue() bool }); ok && p.HasValue() {
				require.NoError(t, convert(element), "%s in %s", path, text)
			}
		}
	})
}

// convert returns the error of a primitive's conversion.
func convert(element fhir.Base) (err error) {
	switch p := element.(type) {
	case *fhir.Boolean:
		_, err = p.Bool()
	case interface{ Int() (int, error) }:
		_, err = p.Int()
	case *fhir.Decimal:
		_, err = p.Rat()
	case *fhir.Date:
		_, err = p.Time()
	case *fhir.Instant:
		_, err = p.Time()
	case *fhir.Base64Binary:
		_, err = p.Bytes()
	}
	return err
}

func TestWithoutAFatalIssueNoValueIsLost(t *testing.T) {
	fixture.Property(t, "3000", func(t *rapid.T) {
		input := damaged(t)
		resource, issues, _ := inMode(modes.Default).TryDeserialize([]byte(input.String()))
		if !slices.ContainsFunc(issues, isFatal) {
			output := asJSON(t, resource)
			require.Equal(t, input.values(), parseTree(t, output).values(), "%s\n%s", input, output)
		}
	})
}

func TestVerdictsFollowFromTheTableOfModes(t *testing.T) {
	isSyntax := func(i fhir.Issue) bool { return !strings.HasPrefix(string(i.Code), "PVAL") }
	leaves := map[modes.Mode]func(fhir.Issue) bool{
		modes.Strict:      func(fhir.Issue) bool { return true },
		modes.NoOverflow:  func(i fhir.Issue) bool { return isFatal(i) || isOverflow(i) },
		modes.Recoverable: isFatal,
		modes.BackwardsCompatible: func(i fhir.Issue) bool {
			return !slices.Contains([]fhir.IssueCode{"PVAL101", "PVAL116", "PVAL128", "PVAL130", "PVAL131", "PVAL132"}, i.Code)
		},
		modes.SyntaxOnly: isSyntax,
		modes.Ostrich:    func(fhir.Issue) bool { return false },
	}
	fixture.Property(t, "1000", func(t *rapid.T) {
		data := []byte(damaged(t).String())
		want, all, _ := inMode(modes.Default).TryDeserialize(data)
		for mode, left := range leaves {
			expected := slices.DeleteFunc(slices.Clone(all), func(i fhir.Issue) bool { return !left(i) })
			got, issues, ok := inMode(mode).TryDeserialize(data)
			require.Equal(t, fmt.Sprint(expected), fmt.Sprint(issues), "%v: %s", mode, data)
			require.Equal(t, len(expected) == 0, ok)
			require.True(t, fhir.Equal(want, got), "the mode changed the data")
		}
	})
}

func TestValidatingTheStructFindsWhatReadingDid(t *testing.T) {
	fixture.Property(t, "2000", func(t *rapid.T) {
		text := damaged(t).String()
		resource, issues, _ := inMode(modes.Default).TryDeserialize([]byte(text))
		if slices.ContainsFunc(issues, func(i fhir.Issue) bool { return isFatal(i) || i.Code == "JSON120" || i.Code == "JSON133" }) {
			return // what was merged or skipped is not in the struct as it was read
		}
		issues = slices.DeleteFunc(issues, func(i fhir.Issue) bool {
			return !strings.HasPrefix(string(i.Code), "PVAL") || i.Code == validate.WrongCasedElement || i.Code == validate.WrongCasedResourceType
		})
		require.Equal(t, fixture.Codes(issues), fixture.Codes(validate.Struct(resource)), text)
	})
}
