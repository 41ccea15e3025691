package deserialize_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/internal/testing/fixture"
	"github.com/fhirkeep/fhirkeep/modes"
	"github.com/fhirkeep/fhirkeep/serialize"
	"github.com/fhirkeep/fhirkeep/validate"
	"github.com/fhirkeep/fhirkeep/xmlparse"
)

// FuzzXML checks that any input is read without a panic, that the shortcuts change
// nothing, that what is written as XML is well-formed, and that it settles.
func FuzzXML(f *testing.F) {
	for _, c := range xmlCases {
		f.Add([]byte(xmlPatient(c.in)))
		f.Add([]byte(`{"resourceType":"Patient",` + c.json + "}"))
	}
	f.Add([]byte(xmlRoot("Bundle", `<type value="batch"/><entry><resource><Observation><valueQuantity value="1"/></Observation></resource></entry>`)))
	f.Add([]byte(xmlPatient("\n  <name>\n    <given value=\"a\" />\n    <given value=\"b\"/>\n  </name>\n<deceasedBoolean value=\"true\"/>")))
	f.Add([]byte(`<Patient><extension><url value="u"><a>`))
	f.Fuzz(checkAnyInput)
}

// TestAnyArrangementOfXMLNames does the same with well-formed documents, which
// reach the combinations of faults that random bytes seldom do.
func TestAnyArrangementOfXMLNames(t *testing.T) {
	needShortcut(t)
	random := rand.New(rand.NewPCG(1, 2))
	for range 3000 {
		data := xmlPatient(randomElements(random, 1+random.IntN(4)))
		if !t.Run("", func(t *testing.T) { checkAnyInput(t, []byte(data)) }) {
			t.Fatal(data)
		}
	}
}

// TestStreamedXMLEqualsWhole holds a streamed Bundle to the same Bundle read whole.
func TestStreamedXMLEqualsWhole(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	d := inMode(modes.Strict)
	for range 1000 {
		data := "<" + pick("Bundle", "Bundle", "bundle") + pick(fhirNS, fhirNS, "") + pick("", "", "", ` entry="a"`, ` total="x"`) + ">"
		root := strings.FieldsFunc(data, func(r rune) bool { return strings.ContainsRune("< >", r) })[0]
		for range random.IntN(5) {
			other := randomElements(random, 2)
			data += pick("", "\n", "a") + pick(`<type value="batch"/>`, `<total value="-1"/>`, "<signature/>", other, "<entry/>",
				`<Entry id="e"/>`, `<entry xmlns="" a="b"/>`, "<entry>"+other+"</entry>", "<entry><resource/></entry>",
				"<entry><resource><Patient>"+other+"</Patient></resource></entry>")
		}
		data += "</" + root + ">"

		want, wantIssues, _ := d.TryDeserialize([]byte(data))
		stream := d.StreamBundle(iotest.OneByteReader(strings.NewReader(data)))
		var entries []r4.BundleEntry
		var issues []fhir.Issue
		for entry, err := range stream.Entries(t.Context()) {
			if err != nil {
				issues = append(issues, failed(t, err).Issues...)
				break
			}
			entries, issues = append(entries, *entry.Element.(*r4.BundleEntry)), append(issues, entry.Issues...)
		}
		got := stream.Bundle().(*r4.Bundle)
		got.Entry = append(got.Entry, entries...)
		require.True(t, fhir.Equal(want, got), data)
		require.ElementsMatch(t, wantIssues, issues, data)
	}
}

func randomElements(random *rand.Rand, depth int) string {
	pick := func(words string) string {
		list := strings.Split(words, "|")
		return list[random.IntN(len(list))]
	}
	const names = "id|url|value|Value|extension|modifierExtension|name|given|Gender|text|div|contained|Patient|device|Ship|" +
		"deceased|deceasedBoolean|deceasedQuantity|deceasedOn|deceasedAt|valueCode|valueXhtml|a|_a|resourceType"
	var b strings.Builder
	for range random.IntN(depth + 1) {
		name := pick(names)
		b.WriteString("<" + name + pick(`||||||||| xmlns=""|`+xhtmlNS))
		if attr := pick(`|||value|value|value|id|url|a|` + pick(names)); attr != "" {
			b.WriteString(" " + attr + pick(`="true"|="1"|=" a"|=""|="&lt;div/>"`))
		}
		b.WriteString(pick(`|||||||| xmlns:x="urn:x" x:` + pick("value|id|a|xmlns") + `="b"`))
		if content := pick("|||||| |a") + randomElements(random, depth-1); content != "" {
			b.WriteString(">" + content + "</" + name + ">")
		} else {
			b.WriteString(pick("/>|/>| />|></" + name + ">"))
		}
	}
	return b.String()
}

func checkAnyInput(t *testing.T, data []byte) { //nolint:thelper // it is the body of a test
	d := inMode(modes.Strict)
	// A validator of the caller's keeps the parser off all its fast routes.
	thorough := inMode(modes.Strict, deserialize.UsingValidator(validate.Func(validate.Tags{}.Validate)),
		deserialize.AnnotateLineInfo(), deserialize.AnnotateResourceParseExceptions())

	if len(data) == 0 {
		return
	}
	resource, issues, _ := d.TryDeserialize(data)
	same, sameIssues, _ := thorough.TryDeserialize(data)
	if slices.Contains(fixture.Codes(sameIssues), deserialize.LimitExceeded) {
		return // annotations count toward the budget
	}
	require.Equal(t, fixture.Codes(issues), fixture.Codes(sameIssues))
	if data[0] == '<' {
		require.Equal(t, issues, sameIssues)
	}
	if resource == nil {
		require.NotEmpty(t, issues)
		return
	}
	require.True(t, fhir.Equal(resource, same))
	if out, err := serialize.JSON(resource); err == nil {
		requireLossless(t, d, out)
	}

	// Whatever came in its proper place in XML can go back there.
	inPlace := data[0] == '<' && !slices.Contains(fixture.Codes(issues), xmlparse.AttributeShouldHaveBeenAnElement)
	first, err := serialize.XML(resource)
	if err != nil {
		require.False(t, inPlace, "%v", err)
		return
	}
	second, ok := rewriteXML(t, d, first)
	if !ok {
		return
	}
	if inPlace {
		require.Equal(t, string(first), string(second))
	} else if third, ok := rewriteXML(t, d, second); ok {
		require.Equal(t, string(second), string(third))
	}
}

// requireLossless checks that reading what the JSON writer wrote loses nothing.
func requireLossless(t *testing.T, d *deserialize.Deserializer, data []byte) {
	t.Helper()
	_, issues, _ := d.TryDeserialize(data)
	for _, issue := range issues {
		require.False(t, issue.Severity == fhir.SeverityFatal && issue.Code != deserialize.LimitExceeded, "%v in %s", issue, data)
	}
}

// rewriteXML reads what the writer wrote, and writes it again unless it is too deep.
func rewriteXML(t *testing.T, d *deserialize.Deserializer, data []byte) (out []byte, ok bool) {
	t.Helper()
	resource, issues, _ := d.TryDeserialize(data)
	raised := fixture.Codes(issues)
	require.NotContains(t, raised, deserialize.MalformedXML, "%s", data)
	require.NotContains(t, raised, deserialize.InvalidEncoding, "%s", data)
	if slices.Contains(raised, deserialize.LimitExceeded) || slices.Contains(raised, deserialize.NotFHIR) {
		return nil, false // an unknown resource may be called html
	}
	return []byte(asXML(t, resource)), true
}
