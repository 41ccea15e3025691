package deserialize_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/testing/fixture"
	"github.com/fhirkeep/fhirkeep/modes"
	"github.com/fhirkeep/fhirkeep/serialize"
)

// A hostileXML makes documents of one pattern in any size: a piece that is repeated
// in a place, which may lie deep down.
type hostileXML struct {
	root, before, after string
	// piece has # wherever its number is to stand, and @ for a name that grows with
	// the document. So may before.
	piece string
}

// xmlPlaces are a root, and the text before and after a place within it.
var xmlPlaces = [][3]string{
	{"Patient", "", ""},
	{"Patient", "<name>", "</name>"},
	{"Patient", "<gender>", "</gender>"},
	{"Patient", "<@>", "</@>"},
	{"Patient", `<text xmlns:h="urn:@"><div` + xhtmlNS + ">", "</div></text>"},
	{"Patient", `<a xmlns:h="urn:@" xmlns="urn:@">`, "</a>"},
	{"Patient", strings.Repeat(`<extension url="u">`, 500), strings.Repeat("</extension>", 500)},
	{"Patient", strings.Repeat("<extension><valueId>", 250), strings.Repeat("</valueId></extension>", 250)},
	{"Patient", strings.Repeat("<contained><Patient>", 500), strings.Repeat("</Patient></contained>", 500)},
	{"Patient", strings.Repeat("<a>", 500), strings.Repeat("</a>", 500)},
	{"StructureDefinition", "<snapshot>", "</snapshot>"},
	{"Bundle", "", ""},
	{"Bundle", "<entry>", "</entry>"},
}

var xmlPieces = []string{
	"<element/>", "<element></element>", "<Element/>", "<entry/>", "<name/>", "<given/>", "<extension/>", "<gender/>", "<value/>",
	`<given value="a"/>`, `<given value=""/>`, `<gender value=" "/>`, `<id value="a"/><active/>`, `<name id="a"/><id/>`,
	"<a/>", "<a#/>", `<a value=""/>`, `<a# b=""/>`, "<a/><b/>", "<valueA#/>", "<deceasedA#/><deceasedBoolean/>", "<valueDosage/>",
	"<contained/>", "<contained><Claim/></contained>", "<resource><Task/></resource>", "<Task/>", "<a><Task/></a>",
	"<entry><resource><Claim/></resource></entry>", "<div/>", "<p" + xhtmlNS + "/>", "<h:p/>", `<a h:b=""/>`, `<a xmlns:p#="u"/>`,
	"a<b/>", "&#1234;", "<!---->", "<![CDATA[a]]>", "<?a?>", "\r", `<p style="\6a/**/"/>`,
}

// xmlAttributes are pieces for the start tag of an element.
var xmlAttributes = []string{` a#=""`, ` xmlns:p#="u#"`, ` xmlns:p#="u" p#:a#=""`, ` xmlns:p#="u#" p#:value=""`, ` xmlns:p#="u#" p#:given=""`}

func newHostileXML(random *rand.Rand) hostileXML {
	place := xmlPlaces[random.IntN(len(xmlPlaces))]
	h := hostileXML{root: place[0], before: place[1], after: place[2]}
	if random.IntN(8) == 0 {
		h.before += []string{"<name", "<gender", "<p", "<contained"}[random.IntN(4)]
		h.piece, h.after = xmlAttributes[random.IntN(len(xmlAttributes))], "/>"+h.after
		return h
	}
	for range 1 + random.IntN(2) {
		h.piece += xmlPieces[random.IntN(len(xmlPieces))]
	}
	return h
}

// ofSize returns a document of about size bytes.
func (h hostileXML) ofSize(size int) []byte {
	long := strings.Repeat("n", size/8)
	var b strings.Builder
	b.WriteString(strings.ReplaceAll(h.before, "@", long))
	after := strings.ReplaceAll(h.after, "@", long)
	for i := 0; b.Len()+len(after) < size; i++ {
		b.WriteString(strings.ReplaceAll(h.piece, "#", fmt.Sprint(i)))
	}
	return []byte(xmlRoot(h.root, b.String()+after))
}

func (h hostileXML) String() string {
	return fmt.Sprintf("%s in %s %.60s", h.piece, h.root, h.before)
}

// TestHostileXMLCostsInProportion reads and writes documents that tempt a parser to
// take memory or steps out of proportion. A step is an issue given to a hook, or a
// byte of its path.
func TestHostileXMLCostsInProportion(t *testing.T) {
	needShortcut(t)
	const size = 64 << 10
	random := rand.New(rand.NewPCG(1, 2))
	for range 60 {
		h := newHostileXML(random)
		data := h.ofSize(size)
		steps := 0
		d := inMode(modes.Strict)
		if random.IntN(2) == 0 {
			d = inMode(modes.Ostrich, deserialize.OnIgnored(func(issue fhir.Issue) { steps += 1 + len(issue.Path) }))
		}

		var resource fhir.Resource
		assert.Less(t, allocated(func() { resource, _, _ = d.TryDeserialize(data) }), uint64(400*size), h)
		assert.Less(t, steps, 200*size, h)
		for _, write := range []func(fhir.Base, ...serialize.Option) ([]byte, error){serialize.JSON, serialize.XML} {
			var out []byte
			assert.Less(t, allocated(func() { out, _ = write(resource, serialize.Indented()) }), uint64(200*size), h)
			assert.Less(t, len(out), 40*size, h)
		}
	}
}

func TestXMLBudget(t *testing.T) {
	needShortcut(t)
	d := inMode(modes.Ostrich, expansionFor64Bits(48))
	for _, h := range []hostileXML{
		{root: "StructureDefinition", before: "<snapshot>", piece: "<element/>", after: "</snapshot>"},
		{root: "StructureDefinition", before: "<snapshot>", piece: "<element></element>", after: "</snapshot>"},
		{root: "StructureDefinition", before: "<snapshot>", piece: "<Element/>", after: "</snapshot>"},
		{root: "Patient", before: "<name", piece: ` a#=""`, after: "/>"},
		{root: "Patient", before: "<gender", piece: ` a#=""`, after: "/>"},
	} {
		data := h.ofSize(1 << 20)
		var issues []fhir.Issue
		used := allocated(func() { _, issues, _ = d.TryDeserialize(data) })
		assert.Equal(t, onlyLimitExceeded, fixture.Codes(issues), h)
		assert.Less(t, used, uint64(128<<20), h)
	}
}

// A countdown is a context that ends after it has been asked a number of times.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	c.left--
	if c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancellingStopsXML(t *testing.T) {
	needShortcut(t)
	const size = 4 << 20
	for _, h := range []hostileXML{
		{root: "Patient", before: "<name>", piece: `<given value="a"/>`, after: "</name>"},
		{root: "Patient", before: "<name>", piece: `<given value='a'/>`, after: "</name>"},
		{root: "Patient", piece: `<name><text value="a"/></name>`},
		{root: "Patient", piece: "<contained/>"},
	} {
		data := h.ofSize(size)
		var err error
		used := allocated(func() { _, err = inMode(modes.Ostrich).DeserializeContext(&countdown{t.Context(), 2}, data) })
		require.ErrorIs(t, err, context.Canceled, h)
		assert.Less(t, used, uint64(size), h)
	}
}
