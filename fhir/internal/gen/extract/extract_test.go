package extract

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func archive(t *testing.T, files map[string]string) io.Reader {
	t.Helper()
	var b bytes.Buffer
	zipped := gzip.NewWriter(&b)
	w := tar.NewWriter(zipped)
	for name, text := range files {
		require.NoError(t, w.WriteHeader(&tar.Header{Name: "package/" + name, Size: int64(len(text))}))
		_, err := io.WriteString(w, text)
		require.NoError(t, err)
	}
	require.NoError(t, w.Close())
	require.NoError(t, zipped.Close())
	return &b
}

func pet(elements string) string {
	return `{"name":"Pet","kind":"resource","baseDefinition":"http://x/Resource","snapshot":{"element":[
		{"path":"Pet","max":"*","base":{"path":"Pet"}},` + elements + `]}}`
}

func TestRelease(t *testing.T) {
	release, err := Release("R9", archive(t, map[string]string{
		"package.json":                     `{"version":"9.0.0"}`,
		"other/StructureDefinition-x.json": `not read`,
		"StructureDefinition-code.json":    `{"name":"code","kind":"primitive-type"}`,
		"StructureDefinition-cat.json":     `{"name":"Cat","kind":"resource","derivation":"constraint"}`,
		"StructureDefinition-Event.json":   `{"name":"Event","kind":"logical"}`,
		"StructureDefinition-Pet.json": pet(`
			{"path":"Pet.id","max":"1","base":{"path":"Resource.id"}},
			{"path":"Pet.tag","max":"1","base":{"path":"Pet.tag"},"type":[{"code":"http://hl7.org/fhirpath/System.String",
				"extension":[{"url":"` + fhirTypeExtension + `","valueUrl":"uri"}]}]},
			{"path":"Pet.owner[x]","min":1,"max":"1","base":{"path":"Pet.owner[x]"},"definition":"Prose.",
				"type":[{"code":"string"},{"code":"Reference","targetProfile":["http://x/Patient","http://x/Group"]}]},
			{"path":"Pet.litter","max":"*","base":{"path":"Pet.litter"},"contentReference":"http://x/Pet#Pet.young"}`),
	}))
	require.NoError(t, err)

	_, text, _ := strings.Cut(string(release.Format()), "\n")
	assert.Equal(t, `release R9 9.0.0

primitive code

resource Pet Resource
	tag 0..1 uri
	owner[x] 1..1 string|Reference(Patient,Group)
	litter 0..* #Pet.young
`, text)
}

func TestValueSets(t *testing.T) {
	for name, tc := range map[string]struct {
		compose string
		codes   []string // nil if the value set gives no enum
		err     string
	}{
		"whole system":     {compose: `"include":[{"system":"urn:animals"}]`, codes: []string{"cat", "dog", "puppy"}},
		"listed codes":     {compose: `"include":[{"system":"urn:absent","concept":[{"code":"b"},{"code":"a"}]}]`, codes: []string{"b", "a"}},
		"overlap":          {compose: `"include":[{"valueSet":["urn:dogs|1"]},{"system":"urn:animals"}]`, codes: []string{"dog", "cat", "puppy"}},
		"absent system":    {compose: `"include":[{"system":"urn:animals"},{"system":"urn:absent"}]`},
		"partial system":   {compose: `"include":[{"system":"urn:partial"}]`},
		"absent value set": {compose: `"include":[{"valueSet":["urn:absent"]}]`},
		"filter":           {compose: `"include":[{"system":"urn:animals","filter":[{}]}]`, err: "filters"},
		"exclusion":        {compose: `"include":[{"system":"urn:animals"}],"exclude":[{}]`, err: "exclusions"},
		"intersection":     {compose: `"include":[{"system":"urn:animals","valueSet":["urn:dogs"]}]`, err: "intersections"},
		"cycle":            {compose: `"include":[{"valueSet":["` + valueSetPrefix + `kind"]}]`, err: "includes itself"},
	} {
		t.Run(name, func(t *testing.T) {
			release, err := Release("R9", archive(t, map[string]string{
				"StructureDefinition-Pet.json": pet(`{"path":"Pet.kind","max":"1","base":{"path":"Pet.kind"},"type":[{"code":"code"}],
					"binding":{"strength":"required","valueSet":"` + valueSetPrefix + `kind|9.0.0"}}`),
				"ValueSet-kind.json":      `{"url":"` + valueSetPrefix + `kind","compose":{` + tc.compose + `}}`,
				"ValueSet-dogs.json":      `{"url":"urn:dogs","compose":{"include":[{"system":"urn:animals","concept":[{"code":"dog"}]}]}}`,
				"CodeSystem-partial.json": `{"url":"urn:partial","content":"fragment","concept":[{"code":"cat"}]}`,
				"CodeSystem-animals.json": `{"url":"urn:animals","content":"complete","concept":[
					{"code":"mammal","property":[{"code":"notSelectable","valueBoolean":true}],"concept":[
						{"code":"cat","property":[{"code":"notSelectable","valueBoolean":false}]},
						{"code":"dog","concept":[{"code":"puppy"}]}]}]}`,
			}))
			if tc.err != "" {
				require.ErrorContains(t, err, tc.err)
				return
			}
			require.NoError(t, err)
			var codes []string
			if set := release.Enum(release.Type("Pet").Elements[0]); set != nil {
				codes = set.Codes
			}
			assert.Equal(t, tc.codes, codes)
		})
	}
}

func TestReleaseRefuses(t *testing.T) {
	for definition, want := range map[string]string{
		`{`:                  "package/StructureDefinition-Pet.json",
		`{"kind":"logical"}`: "defines no types",
		pet(`{"path":"Pet.leg","min":2,"max":"4","base":{"path":"Pet.leg"}}`): "Pet.leg: a struct tag cannot express the cardinality 2..4",
		pet(`{"path":"Pet.leg","max":"1","base":{"path":"Pet.leg"}}`):         "Pet.leg: expected either types or a content reference",
	} {
		_, err := Release("R9", archive(t, map[string]string{"StructureDefinition-Pet.json": definition}))
		require.ErrorContains(t, err, want)
	}

	_, err := Release("R9", strings.NewReader("<html>not an archive</html>"))
	assert.ErrorIs(t, err, gzip.ErrHeader)
}
