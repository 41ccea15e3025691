package profile_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/validate/profile"
)

func claiming(names ...string) string {
	return `"meta":{"profile":["` + base + strings.Join(names, `","`+base) + `"]}`
}

// prescription is a Bundle whose entries are sliced by profile: one of two kinds of
// patient, and an observation about that patient.
var prescription = list(
	structure("child", "Patient", `Patient.active "min":1`),
	structure("adult", "Patient", `Patient.identifier.value "maxLength":4`),
	structure("finding", "Observation", `Observation.subject "type":[{"code":"Reference","targetProfile":["`+base+`child","`+base+`adult"]}]`),
	structure("p", "Bundle", `Bundle.entry `+slicedBy("profile", "resource", "closed"),
		`Bundle.entry:finding "min":1`, `Bundle.entry:finding.resource `+ofProfile("finding"),
		`Bundle.entry:child "min":0`, `Bundle.entry:child.resource `+ofProfile("child"),
		`Bundle.entry:adult "min":1`, `Bundle.entry:adult.resource `+ofProfile("adult")))

func prescribedFor(patientMembers ...string) string {
	return bundle("collection",
		entry("urn:x:1", observation(claiming("finding"), subject("urn:x:2"))), entry("urn:x:2", patient(patientMembers...)))
}

const longNumber = `"identifier":[{"value":"12345"}]`

func causesOf(result *profile.Result) []string {
	var causes profile.Result
	for _, issue := range result.Issues {
		if !issue.Consequence {
			causes.Issues = append(causes.Issues, issue)
		}
	}
	return summary(&causes)
}

func TestOneWrongValueIsOneCause(t *testing.T) {
	v := newValidator(t, append(defining(prescription...), quiet)...)

	result := validateText(t, v, prescribedFor(claiming("adult"), longNumber), base+"p")
	require.Len(t, result.Issues, 6)
	assert.Equal(t, list("VALUE_TOO_LONG entry[1].resource.identifier[0].value"), causesOf(result))
	for _, issue := range result.Issues {
		assert.Contains(t, issue.Message, "expected at most 4 characters", issue.Code)
	}

	// Without the claim nothing reports the value itself, so the issue next to it is the cause.
	result = validateText(t, v, prescribedFor(longNumber), base+"p")
	assert.Len(t, causesOf(result), 1)
	assert.False(t, result.Valid())
}

func TestTheNearestProfileIsTheClaimedOne(t *testing.T) {
	v := newValidator(t, append(defining(prescription...), quiet)...)
	for claim, reason := range map[string]string{"child": "active is missing", "adult": "at most 4 characters"} {
		for _, issue := range validateText(t, v, prescribedFor(claiming(claim), longNumber), base+"p").Issues {
			if issue.Code == profile.ReferenceTargetProfile || issue.Code == profile.SliceUnmatched {
				assert.Contains(t, issue.Message, reason)
			}
		}
	}
}

func TestAMissedSliceSaysWhatItExpects(t *testing.T) {
	v := newValidator(t, append(defining(bySystem(slicedBy("value", "system", "closed"))...), quiet)...)
	result := validateText(t, v, identified("b c"), base+"p")
	require.Equal(t, list("SLICE_UNMATCHED identifier[1]", "SLICE_MIN identifier"), summary(result))
	assert.Contains(t, result.Issues[0].Message, `the nearest is a (expected "urn:x:a" at system)`)
	assert.Equal(t, list("SLICE_UNMATCHED identifier[1]"), causesOf(result))

	assert.Equal(t, list("SLICE_MIN identifier"), causesOf(validateText(t, v, identified("b"), base+"p")))
}

func TestBestPracticesAreMarked(t *testing.T) {
	v := newValidator(t, defining(structure("p", "Patient", `Patient `+invariant("p-1", "warning", "active")))...)
	marked := map[string]bool{}
	for _, issue := range validateText(t, v, patient(), base+"p").Issues {
		marked[issue.Rule] = issue.BestPractice
	}
	assert.Equal(t, map[string]bool{"dom-6": true, "p-1": false}, marked)
}

func TestWhatWasNotCheckedIsSaid(t *testing.T) {
	v := newValidator(t, defining(structure("a", "Patient", `Patient `+invariant("a-1", "error", "wobble.exists()")))...)
	loinc := `{"system":"http://loinc.org","code":"1-8"}`
	result := validateText(t, v, bundle("collection",
		entry("urn:x:1", patient(claiming("a", "gone"), extended)),
		entry("urn:x:2", resource("Observation", `"status":"final","code":{"coding":[`+loinc+`,`+loinc+`]}`))))
	assert.True(t, result.Valid())
	assert.ElementsMatch(t, []profile.Unchecked{
		{Kind: profile.UncheckedProfile, Name: base + "gone", Count: 1},
		{Kind: profile.UncheckedInvariant, Name: "a-1", Count: 1},
		{Kind: profile.UncheckedExtension, Name: base + "e", Count: 1},
		{Kind: profile.UncheckedByGuides, Name: "Observation", Count: 1},
		{Kind: profile.UncheckedCodes, Name: "http://loinc.org", Count: 2},
	}, result.Unchecked)

	assert.Empty(t, validateText(t, newValidator(t), patient()).Unchecked, "without a guide, none is missed")
}

func TestMessagesNameTheVersionIfSeveralAreLoaded(t *testing.T) {
	one := structure("p", `Patient "version":"1",`, `Patient.active "min":1`)
	two := structure("p", `Patient "version":"2",`, `Patient.name "min":1`)
	message := func(definitions ...string) string {
		return errorsOf(validateText(t, newValidator(t, defining(definitions...)...), patient(), base+"p"))[0].Message
	}
	assert.Contains(t, message(one), "("+base+"p)")
	assert.Contains(t, message(one, two), "("+base+"p|2)")
}

const missingBase = `Patient "baseDefinition":"` + base + `gone",`

// notAtHandCases are about definitions that are missing, and about slices that profiles share.
var notAtHandCases = []phaseCase{
	{
		"a slice whose profile is missing is neither too small nor too large",
		list(structure("p", "Patient", `Patient.identifier `+slicedBy("pattern", "system", "closed"),
			`Patient.identifier:a "min":1,"max":"1","type":[{"code":"Identifier","profile":["`+base+`gone"]}]`)),
		identified("a b"), list("SLICE_NOT_CHECKED identifier warning"),
	},
	{
		"nor is one without discriminators",
		list(structure("p", "Patient", `Patient.identifier "slicing":{"rules":"open"}`,
			`Patient.identifier:a "max":"1","type":[{"code":"Identifier","profile":["`+base+`gone"]}]`)),
		identified("a b"), list("PROFILE_UNKNOWN identifier[0] warning", "PROFILE_UNKNOWN identifier[1] warning", "SLICE_NOT_CHECKED identifier warning"),
	},
	{
		"reslices of an unknown extension",
		list(structure("p", "Patient", `Patient.extension:e "type":[{"code":"Extension","profile":["`+base+`e"]}]`,
			`Patient.extension:e/a "min":1,"max":"1","type":[{"code":"Extension","profile":["`+base+`a"]}]`,
			`Patient.extension:e/b "max":"1","type":[{"code":"Extension","profile":["`+base+`e"]}]`)),
		patient(`"extension":[{"url":"` + base + `e","valueBoolean":true},{"url":"` + base + `e","valueCode":"x"}]`),
		list("EXTENSION_UNKNOWN extension[0] warning", "EXTENSION_UNKNOWN extension[1] warning", "SLICE_NOT_CHECKED extension warning"),
	},
	{
		"a missing base is one error, and nothing follows from it",
		list(structure("a", missingBase, `Patient.active "min":1`),
			structure("o", "Observation", `Observation.subject "type":[{"code":"Reference","targetProfile":["`+base+`a"]}]`),
			structure("p", "Bundle", `Bundle.entry `+slicedBy("profile", "resource", "closed"),
				`Bundle.entry:o "min":1`, `Bundle.entry:o.resource `+ofProfile("o"), `Bundle.entry:a "min":0`, `Bundle.entry:a.resource `+ofProfile("a"))),
		bundle("collection", entry("urn:x:1", observation(subject("urn:x:2"))), entry("urn:x:2", patient(claiming("a"))), entry("urn:x:3", patient(claiming("a")))),
		list("DEFINITION_BROKEN entry[0].resource.subject"),
	},
	{
		"a base's slice is judged as the derived profile defines it",
		list(structure("a", "Patient", `Patient.identifier `+slicedBy("pattern", "$this", "open"), `Patient.identifier:s "min":1,"max":"1"`),
			structure("p", `Patient "baseDefinition":"`+base+`a",`, `Patient.identifier:s "patternIdentifier":{"system":"urn:x:a"}`)),
		identified("a b"), nil,
	},
	{
		"so is the slice of a type's profile",
		list(structure("a", "CodeableConcept", `CodeableConcept.coding `+slicedBy("pattern", "$this", "open"), `CodeableConcept.coding:s "min":1,"max":"1"`),
			structure("p", "Observation", `Observation.method "type":[{"code":"CodeableConcept","profile":["`+base+`a"]}]`,
				`Observation.method.coding:s "patternCoding":`+red)),
		observation(`"method":{"coding":[` + blue + `,` + red + `]}`), nil,
	},
	{
		"and a slicing within the element that a slice is of",
		list(structure("p", "Observation", `Observation.component `+slicedBy("exists", "value", "open"),
			`Observation.component.code.coding `+slicedBy("pattern", "$this", "open"), `Observation.component.code.coding:s "min":1,"max":"1"`,
			`Observation.component:c "min":1`, `Observation.component:c.code.coding:s "patternCoding":`+red, `Observation.component:c.value[x] "min":1`)),
		observation(`"component":[{"valueInteger":1,"code":{"coding":[` + blue + `,` + red + `]}}]`), nil,
	},
	{
		"unrelated profiles keep their slices apart, whatever the names",
		list(structure("a", "Patient", `Patient.identifier `+open, `Patient.identifier:a "min":1`, `Patient.identifier:a.system "fixedUri":"urn:x:other"`),
			bySystem(open)[0]),
		patient(claiming("a"), `"identifier":[{"system":"urn:x:a"}]`), list("SLICE_MIN identifier"),
	},
	{
		"a derived profile's slices go by the discriminators of the base",
		list(structure("a", "Patient", `Patient.identifier `+open),
			structure("p", `Patient "baseDefinition":"`+base+`a","snapshot":{"element":[{"id":"Patient","path":"Patient"},`+
				`{"id":"Patient.identifier","path":"Patient.identifier","max":"*"},{"id":"Patient.identifier:s","path":"Patient.identifier","sliceName":"s","max":"*"},`+
				`{"id":"Patient.identifier:s.system","path":"Patient.identifier.system","max":"1","fixedUri":"urn:x:a"},`+
				`{"id":"Patient.identifier:s.value","path":"Patient.identifier.value","min":1,"max":"1"}]},`, `Patient "min":0`)),
		identified("a"), list("CARDINALITY_MIN identifier[0].value"),
	},
	{
		"a Bundle without a type is no faulty document", nil,
		resource("Bundle", `"total":1,"entry":[`+entry("urn:x:1", patient())+`]`), list("CARDINALITY_MIN type"),
	},
	{
		"an invariant that names an impossible element is neither true nor false",
		list(structure("p", "Patient", `Patient `+invariant("p-1", "error", "nmae.empty()"), `Patient.name `+invariant("p-2", "error", "name.exists()"))),
		patient(`"name":[{"text":"x"}]`), list("CONSTRAINT_NOT_CHECKED p-1 warning", "CONSTRAINT_NOT_CHECKED p-2 name[0] warning"),
	},
	{
		"slice() selects the members of a slice",
		bySystem(open, `Patient.identifier:b.period "min":0`, `Patient.identifier:b.assigner "min":0`,
			`Patient.active `+invariant("p-1", "error", "%resource.identifier.slice('"+base+"p', 'b').count() = 2"),
			`Patient.gender `+invariant("p-2", "error", "%resource.identifier.slice('"+base+"p', 'a').count() = 2"),
			`Patient.birthDate `+invariant("p-3", "error", "%resource.identifier.slice('"+base+"gone', 'a').exists()")),
		strings.Replace(identified("a b b"), `"identifier"`, `"active":true,"gender":"male","birthDate":"2000","identifier"`, 1),
		list("CONSTRAINT_FAILED p-2 gender", "CONSTRAINT_NOT_CHECKED p-3 birthDate warning"),
	},
}
