package profile_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/validate/profile"
)

// A phaseCase is a resource and what one phase finds in it. The resource is held to
// the profile base+"p", if that is among the definitions.
type phaseCase struct {
	name        string
	definitions []string
	resource    string
	want        []string // as from summary
}

func list(items ...string) []string { return items }

var phases = []struct {
	profile.Phase
	cases []phaseCase
}{
	{profile.Structural, structuralCases},
	{profile.Cardinality, cardinalityCases},
	{profile.Primitive, primitiveCases},
	{profile.Binding, bindingCases},
	{profile.Extension, extensionCases},
	{profile.Reference, slices.Concat(referenceCases, bundleCases)},
	{profile.Constraint, constraintCases},
	{profile.Fixed, fixedCases},
	{profile.Slicing, slicingCases},
}

func (c phaseCase) validator(t *testing.T, options ...profile.Option) *profile.Validator {
	t.Helper()
	options = append(append(options, quiet), defining(c.definitions...)...)
	if slices.ContainsFunc(c.definitions, func(d string) bool { return strings.Contains(d, `"url":"`+base+`p"`) }) {
		options = append(options, profile.WithProfile(base+"p"))
	}
	return newValidator(t, options...)
}

func TestEachPhaseAlone(t *testing.T) {
	for _, phase := range phases {
		var others []profile.Phase
		for _, other := range phases {
			if other.Phase != phase.Phase {
				others = append(others, other.Phase)
			}
		}
		for _, c := range phase.cases {
			t.Run(string(phase.Phase)+"/"+c.name, func(t *testing.T) {
				result := validateText(t, c.validator(t, profile.Without(others...)), c.resource)
				assert.Equal(t, c.want, summary(result))
				for _, issue := range result.Issues {
					assert.Equal(t, phase.Phase, issue.Phase)
					assert.Positive(t, issue.Line)
				}
			})
		}
	}
}

func TestPhasesTogether(t *testing.T) {
	for _, c := range slices.Concat(togetherCases, notAtHandCases) {
		t.Run(c.name, func(t *testing.T) { assert.Equal(t, c.want, summary(validateText(t, c.validator(t), c.resource))) })
	}
}

func TestEveryCodeIsRaised(t *testing.T) {
	raised := []string{string(profile.IssueLimit), string(profile.WorkLimit)} // by the tests of the limits
	for _, phase := range phases {
		for _, c := range phase.cases {
			for _, line := range c.want {
				raised = append(raised, strings.Fields(line)[0])
			}
		}
	}
	for _, entry := range codes.Profile() {
		assert.Contains(t, raised, entry.Code)
	}
}

var togetherCases = []phaseCase{
	{
		"issues come in the order of the phases",
		list(structure("p", "Patient", `Patient.active "fixedBoolean":true`, `Patient.name "min":1`)),
		patient(`"active":false,"gender":"m","birthDate":"2023-02-30","size":1`),
		list("PVAL128 size", "CARDINALITY_MIN name", "TYPE_INVALID_DATE birthDate", "BINDING_REQUIRED gender", "FIXED_MISMATCH active"),
	},
	{
		"a fatal issue skips the later phases", nil,
		patient(`"gender":"m","birthDate":"x","active":true,"active":false`),
		list("JSON129 active fatal"),
	},
	{
		"a profile brings its bases, and what they share is said once",
		list(
			structure("a", "Patient", `Patient.gender "min":1`, `Patient.active "fixedBoolean":true`, `Patient.identifier `+slicedBy("value", "system", "open"),
				`Patient.identifier:s "min":1`, `Patient.identifier:s.system "fixedUri":"urn:x:s"`),
			structure("p", `Patient "baseDefinition":"`+base+`a",`, `Patient.birthDate "min":1`)),
		patient(`"meta":{"profile":["` + base + `a","` + base + `p"]},"active":false`),
		list("CARDINALITY_MIN gender", "CARDINALITY_MIN birthDate", "FIXED_MISMATCH active", "SLICE_MIN identifier"),
	},
	{
		"entries and contained resources are held to what they claim",
		list(structure("a", "Patient", `Patient.gender "min":1`)),
		bundle("collection", entry("urn:x:1", observation(`"subject":{"reference":"#c"},"contained":[`+patient(`"id":"c","meta":{"profile":["`+base+`a"]}`)+`]`))),
		list("CARDINALITY_MIN entry[0].resource.contained[0].gender"),
	},
	{
		"an imposed profile applies",
		list(structure("a", "Patient", `Patient.gender "min":1`),
			structure("p", `Patient "extension":[{"url":"`+core+`structuredefinition-imposeProfile","valueCanonical":"`+base+`a"}],`, `Patient.active "max":"0"`)),
		patient(), list("CARDINALITY_MIN gender"),
	},
	{
		"the rules of a slice are for its members only",
		list(structure("p", "Patient", `Patient.identifier `+slicedBy("value", "system", "open"),
			`Patient.identifier:s "min":0`, `Patient.identifier:s.system "fixedUri":"urn:x:s"`, `Patient.identifier:s.value "min":1`)),
		patient(`"identifier":[{"system":"urn:x:t"},{"system":"urn:x:s"}]`),
		list("CARDINALITY_MIN identifier[1].value"),
	},
	{
		"an extension is held to its definition, and so are its parts", nil,
		patient(`"extension":[{"url":"` + core + `patient-animal","extension":[{"url":"breed","valueString":"x"}]}]`),
		list("TYPE_NOT_ALLOWED extension[0].extension[0].value", "SLICE_MIN extension[0].extension"),
	},
	{
		"a slice may name an older version of an extension",
		list(structure("e", `Extension "version":"1",`, `Extension.url "fixedUri":"`+base+`e"`, `Extension.value[x] "type":[{"code":"boolean"}]`),
			structure("e", `Extension "version":"2",`, `Extension.url "fixedUri":"`+base+`e"`, `Extension.value[x] "type":[{"code":"code"}]`),
			structure("p", "Patient", `Patient.extension:e "type":[{"code":"Extension","profile":["`+base+`e|1"]}]`)),
		patient(extended), nil,
	},
	{
		"the parts of a part are known too",
		list(structure("e", "Extension", `Extension.url "fixedUri":"`+base+`e"`, `Extension.extension:a "min":0`, `Extension.extension:a.url "fixedUri":"a"`,
			`Extension.extension:a.extension:b "min":0`, `Extension.extension:a.extension:b.url "fixedUri":"b"`)),
		patient(`"extension":[{"url":"` + base + `e","extension":[{"url":"a","extension":[{"url":"b","valueCode":"x"},{"url":"c","valueCode":"x"}]}]}]`),
		list("EXTENSION_URL extension[0].extension[0].extension[1].url"),
	},
	{
		"a content reference repeats the rules of its element", nil,
		resource("Questionnaire", `"status":"draft","item":[{"linkId":"1","type":"group","item":[{"linkId":"2","type":"display","required":true}]}]`),
		list("CONSTRAINT_FAILED que-6 item[0].item[0]"),
	},
	{
		"a vital sign in SNOMED CT alone lacks the prescribed code", nil,
		resource("Observation", `"status":"final","subject":{"display":"x"},"effectiveDateTime":"2020-01-01","dataAbsentReason":{"text":"x"}`,
			`"category":[{"coding":[{"system":"http://terminology.hl7.org/CodeSystem/observation-category","code":"vital-signs"}]}]`,
			`"code":{"coding":[{"system":"http://snomed.info/sct","code":"364075005"}]}`),
		list("BINDING_EXTENSIBLE code warning", "SLICE_MIN code.coding"),
	},
	{
		"a LOINC code implies the profile of its vital sign", nil,
		resource("Observation", `"status":"final","subject":{"display":"x"},"effectivePeriod":{"start":"2020-01-01"}`,
			`"code":{"coding":[{"system":"http://loinc.org","code":"8867-4"}]}`, `"valueQuantity":`+quantity(60, "/min"),
			`"component":[{"code":{"text":"flow"},"valueQuantity":`+quantity(2, "L/min")+`}]`),
		list("CARDINALITY_MIN category", "CARDINALITY_MIN value.unit", "BINDING_EXTENSIBLE component[0].value warning", "SLICE_MIN category"),
	},
}
