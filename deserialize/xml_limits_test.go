package deserialize_test

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/internal/testing/fixture"
	"github.com/fhirkeep/fhirkeep/modes"
)

var onlyLimitExceeded = []fhir.IssueCode{deserialize.LimitExceeded}

func nestedXML(open, closing string, n int) string {
	return strings.Repeat(open, n) + strings.Repeat(closing, n)
}

func TestXMLDepthLimit(t *testing.T) {
	const limit = 20
	// Each function returns content that makes a Patient n levels deep.
	for name, content := range map[string]func(n int) string{
		"extensions": func(n int) string { return nestedXML(`<extension url="u">`, "</extension>", n-1) },
		"unknown":    func(n int) string { return nestedXML(`<a>`, "</a>", n-1) },
		"primitives": func(n int) string { return nestedXML(`<a value="b">`, "</a>", n) },
		"values":     func(n int) string { return "<active>" + nestedXML(`<value>`, "</value>", n-1) + "</active>" },
		"values and extensions": func(n int) string {
			return "<active>" + strings.Repeat("<value>", n/2) + nestedXML("<extension>", "</extension>", n-n/2-2) +
				strings.Repeat("</value>", n/2) + "</active>"
		},
		"resources":  func(n int) string { return nestedXML(`<contained><Patient>`, "</Patient></contained>", n-1) },
		"containers": func(n int) string { return nestedXML(`<a><Patient>`, "</Patient></a>", n-1) },
		"narrative":  func(n int) string { return xmlNarrative(nestedXML(`<div>`, "</div>", n-1)) },
		"lost":       func(n int) string { return "<contained><Group/>" + nestedXML(`<a>`, "</a>", n) + "</contained>" },
	} {
		d := inMode(modes.Ostrich, deserialize.MaxDepth(limit))
		_, issues, _ := d.TryDeserialize([]byte(xmlPatient(content(limit))))
		assert.Empty(t, issues, name)
		_, issues, _ = d.TryDeserialize([]byte(xmlPatient(content(limit + 1))))
		assert.Equal(t, onlyLimitExceeded, fixture.Codes(issues), name)

		_, issues, _ = inMode(modes.Ostrich).TryDeserialize([]byte(xmlPatient(content(100_000))))
		assert.Equal(t, onlyLimitExceeded, fixture.Codes(issues), name)
	}
}

func TestXMLSizeLimit(t *testing.T) {
	data := []byte(xmlPatient(`<id value="p"/>`))
	_, issues, _ := inMode(modes.Default, deserialize.MaxSize(len(data))).TryDeserialize(data)
	assert.Empty(t, issues)
	_, issues, _ = inMode(modes.Default, deserialize.MaxSize(len(data)-1)).TryDeserialize(data)
	assert.Equal(t, onlyLimitExceeded, fixture.Codes(issues))
}

func TestXMLIssueLimit(t *testing.T) {
	data := []byte(xmlPatient(strings.Repeat(`<name id=" a"/>`, 3)))
	_, issues, _ := inMode(modes.Default, deserialize.MaxIssues(3)).TryDeserialize(data)
	assert.NotContains(t, fixture.Codes(issues), deserialize.LimitExceeded)
	p, issues, _ := deserialize.TryDeserialize[r4.Patient](data, deserialize.MaxIssues(2))
	assert.Contains(t, fixture.Codes(issues), deserialize.LimitExceeded)
	assert.Len(t, p.Name, 3)
}

func TestXMLLargeAttachment(t *testing.T) {
	needShortcut(t)
	const size = 100 << 20
	data := xmlRoot("Binary", `<contentType value="image/png"/><data value="`+strings.Repeat("AAAA", size/4)+`"/>`)
	binary, err := deserialize.DeserializeString[r4.Binary](data)
	require.NoError(t, err)
	assert.Len(t, asXML(t, binary), len(data))
}

// Each of these would take minutes if anything were quadratic.
func TestHostileXMLTakesLinearTime(t *testing.T) {
	needShortcut(t)
	const n = 80_000
	numbered := func(format string) string {
		var b strings.Builder
		for i := range n {
			fmt.Fprintf(&b, format, i)
		}
		return b.String()
	}
	for name, content := range map[string]string{
		"unknown elements":    numbered(`<a%d value="b"/>`),
		"unknown attributes":  "<name" + numbered(` a%d="b"`) + "/>",
		"unknown variants":    numbered(`<deceasedA%d value="b"/>`),
		"one value, repeated": strings.Repeat(`<gender value="x"/>`, n),
		"faults in each item": strings.Repeat(`<name><use value="x"/></name>a<link/>`, n/2),
	} {
		ignored := 0
		d := inMode(modes.Default, deserialize.AcceptUnknownMembers(), deserialize.MaxExpansion(1000),
			deserialize.OnIgnored(func(fhir.Issue) { ignored++ }))
		resource, issues, _ := d.TryDeserialize([]byte(xmlPatient(content)))
		assert.Greater(t, ignored+len(issues), 10_000, name)
		assert.Greater(t, len(asXML(t, resource)), n, name)
	}
}

func TestOneXMLEntryDoesNotPinTheInput(t *testing.T) {
	needShortcut(t)
	const entry = `<entry><resource><Patient><name><text value="%s"/></name></Patient></resource></entry>`
	live := func() int64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	before := live()
	bundle, err := deserialize.DeserializeString[r4.Bundle](xmlRoot("Bundle",
		`<type value="batch"/>`+strings.Repeat(fmt.Sprintf(entry, strings.Repeat("a", 1000)), 20_000)))
	require.NoError(t, err)
	kept := bundle.Entry[10_000].Resource
	assert.Less(t, live()-before, int64(2<<20))
	runtime.KeepAlive(kept)
}
