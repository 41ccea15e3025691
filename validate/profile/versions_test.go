package profile_test

import (
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"

	"github.com/fhirkeep/fhirkeep/validate/profile"
)

// addEdition adds one version of a guide in the manner of the German prescriptions: no
// snapshots, versions in some canonicals, and a code system and an extension that change
// from one version to the next.
func addEdition(files fstest.MapFS, version, code, place string) {
	head := func(typeName, more string) string { return typeName + ` "version":"` + version + `",` + more }
	const byType = `"slicing":{"discriminator":[{"type":"type","path":"$this"}],"rules":"closed"}`
	for i, definition := range []string{
		resource("CodeSystem", `"url":"`+base+`cs","version":"`+version+`","content":"complete","concept":[{"code":"`+code+`"}]`),
		resource("ValueSet", `"url":"`+base+`vs","version":"`+version+`","compose":{"include":[{"system":"`+base+`cs"}]}`),
		structure("kind", head("Extension", `"context":[{"type":"element","expression":"`+place+`"}],`),
			`Extension.url "fixedUri":"`+base+`kind"`, `Extension.value[x] "type":[{"code":"Coding"}],`+byType,
			`Extension.value[x]:valueCoding "min":1,"binding":{"strength":"required","valueSet":"`+base+`vs"}`),
		structure("device", head("Device", ""), place+`.extension:kind "min":1,"type":[{"code":"Extension","profile":["`+base+`kind"]}]`),
		structure("bundle", head("Bundle", ""),
			`Bundle.entry "slicing":{"discriminator":[{"type":"profile","path":"resource"}],"rules":"closed"}`, `Bundle.entry:device "min":1`,
			`Bundle.entry:device.resource "type":[{"code":"Resource","profile":["`+base+`device|`+version[:3]+`"]}]`),
	} {
		files[fmt.Sprintf("%s/package/%d.json", version, i)] = &fstest.MapFile{Data: []byte(definition)}
	}
	files[version+"/package/package.json"] = &fstest.MapFile{Data: []byte(`{"name":"Ex.Guide","version":"` + version + `","fhirVersions":["4.0.1"]}`)}
}

func TestEditionsOfAGuideSideBySide(t *testing.T) {
	files := fstest.MapFS{}
	addEdition(files, "1.0.2", "old", "Device")
	addEdition(files, "1.1.0", "new", "Device.version")
	v := newValidator(t, profile.WithFS(files), profile.Ignoring("dom-6"))

	claim := func(name, version string) string { return `"meta":{"profile":["` + base + name + "|" + version + `"]}` }
	device := func(version, code string) string {
		content := `"extension":[{"url":"` + base + `kind","valueCoding":{"system":"` + base + `cs","code":"` + code + `"}}]`
		if strings.HasPrefix(version, "1.1") {
			content = `"version":[{` + content + `,"value":"1"}]`
		}
		return resource("Device", claim("device", version), content)
	}
	for _, c := range []struct {
		version, code string
		valid         bool
	}{{"1.0.2", "old", true}, {"1.0", "old", true}, {"1.0", "new", false}, {"1.1", "new", true}, {"1.1.0", "old", false}} {
		input := bundle("collection "+claim("bundle", c.version)+",", entry("urn:oid:1.2", device(c.version, c.code)))
		result := validateText(t, v, input)
		assert.Equal(t, c.valid, result.Valid(), "%v: %v", c, result.Issues)
	}

	found := errorsOf(validateText(t, v, device("1.0", "new")))
	if assert.Len(t, found, 1) {
		assert.Contains(t, found[0].Message, base+"vs|1.0.2")
		assert.Contains(t, found[0].Message, base+"kind|1.0.2")
	}
}

func TestCanonicalsInInvariantsResolveWithinTheirPackage(t *testing.T) {
	files := fstest.MapFS{}
	addPackage := func(name, version, dependencies string, definitions ...string) {
		folder := name + version + "/package/"
		files[folder+"package.json"] = &fstest.MapFile{Data: fmt.Appendf(nil, `{"name":%q,"version":%q,"fhirVersions":["4.0.1"],"dependencies":{%s}}`,
			name, version, dependencies)}
		for i, definition := range definitions {
			files[fmt.Sprint(folder, i, ".json")] = &fstest.MapFile{Data: []byte(definition)}
		}
	}
	for version, gender := range map[string]string{"1.0.0": "male", "2.0.0": "female"} {
		addPackage("ex.library", version, "",
			resource("ValueSet", `"url":"`+base+`vs","version":"`+version+`"`,
				`"compose":{"include":[{"system":"`+genderSystem+`","concept":[{"code":"`+gender+`"}]}]}`),
			structure("one", `Patient "version":"`+version+`",`, `Patient.gender "fixedCode":"`+gender+`"`))
	}
	addPackage("ex.guide", "1.0.0", `"ex.library":"1.0.0"`, structure("p", "Patient", `Patient "constraint":[
		{"key":"a","severity":"error","expression":"gender.memberOf('`+base+`vs')"},
		{"key":"b","severity":"error","expression":"conformsTo('`+base+`one')"}]`))
	v := newValidator(t, profile.WithFS(files), profile.Ignoring("dom-6"))
	assert.Empty(t, validateText(t, v, patient(`"gender":"male"`), base+"p").Issues)
	assert.Len(t, errorsOf(validateText(t, v, patient(`"gender":"female"`), base+"p")), 2)
}
