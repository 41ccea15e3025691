package snapshot_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/fhir/r5"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
	"github.com/fhirkeep/fhirkeep/validate/profile/r5core"
)

const required = `"min":1`

// A generation gives the profile "p", with any that it needs, and what some of
// its elements must come to.
type generation struct {
	name     string
	profiles []string
	want     map[string]string
}

func check(t *testing.T, cases []generation) {
	t.Helper()
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			tree, err := storeOf(t, c.profiles...).Tree(testPrefix + "p")
			require.NoError(t, err)
			assert.Empty(t, tree.Ignored)
			for id, want := range c.want {
				assert.Equal(t, want, summary(tree.Find(id)), id)
			}
		})
	}
}

func TestUnrolling(t *testing.T) {
	check(t, []generation{
		{"sparse path into datatypes",
			[]string{profileOf("p", "Patient", el("Patient.identifier.type.coding.code", required))},
			map[string]string{
				"Patient.identifier":                  "0..* Identifier",
				"Patient.identifier.type.coding.code": "1..1 code",
				"Patient.identifier.period.start":     "absent",
			}},
		{"into a primitive",
			[]string{profileOf("p", "Patient", el("Patient.birthDate.value", required))},
			map[string]string{"Patient.birthDate.value": "1..1 date"}},
		{"into a type's profile",
			[]string{
				profileOf("id", "Identifier", el("Identifier.system", `"fixedUri":"urn:x"`)),
				profileOf("p", "Patient", el("Patient.identifier", typed("Identifier", "id")), el("Patient.identifier.value", required)),
			},
			map[string]string{"Patient.identifier.system": "0..1 uri =urn:x", "Patient.identifier.value": "1..1 string"}},
		{"into the type if its profile is missing",
			[]string{profileOf("p", "Patient", el("Patient.identifier", typed("Identifier", "gone")), el("Patient.identifier.value", required))},
			map[string]string{"Patient.identifier.value": "1..1 string"}},
		{"a profile joins the children that the base unrolled",
			[]string{
				profileOf("id", "Identifier", el("Identifier.system", `"fixedUri":"urn:x"`)),
				profileOf("base", "Patient", el("Patient.identifier.system", required)),
				profileOf("p", "Patient<base", el("Patient.identifier", typed("Identifier", "id"))),
			},
			map[string]string{"Patient.identifier.system": "1..1 uri =urn:x"}},
		{"into an extension",
			[]string{profileOf("p", "Patient",
				el("Patient.extension:n", `"type":[{"code":"Extension","profile":["`+definitions.CorePrefix+`patient-nationality"]}]`),
				el("Patient.extension.extension:code", required))},
			map[string]string{
				"Patient.extension":                        "0..* Extension value@url open",
				"Patient.extension:n.extension:code":       "1..1 Extension",
				"Patient.extension:n.extension:period.url": "1..1 uri =period",
			}},
		{"into an extension that holds itself",
			[]string{profileOf("p", "Extension",
				el("Extension.extension:self", typed("Extension", "p")), el("Extension.extension.value[x]", typed("string", "")))},
			map[string]string{"Extension.extension:self.value[x]": "0..1 string"}},
		{"into a content reference",
			[]string{profileOf("p", "Questionnaire", el("Questionnaire.item.text", required), el("Questionnaire.item.item.prefix", required))},
			map[string]string{
				"Questionnaire.item.item":        "0..* BackboneElement",
				"Questionnaire.item.item.prefix": "1..1 string",
				"Questionnaire.item.item.text":   "0..1 string",
				"Questionnaire.item.item.item":   "0..* #Questionnaire.item",
			}},
		{"into a nested resource",
			[]string{profileOf("p", "Bundle",
				el("Bundle.entry", slicedBy("resource", "open")), el("Bundle.entry.resource.id", required),
				el("Bundle.entry:a"), el("Bundle.entry.resource", typed("Patient", "")), el("Bundle.entry.resource.name", required))},
			map[string]string{
				"Bundle.entry.resource.name":   "absent",
				"Bundle.entry:a.resource.id":   "1..1 string",
				"Bundle.entry:a.resource.name": "1..* HumanName",
			}},
		{"into one element of a profile",
			[]string{
				profileOf("library", "Composition",
					el("Composition.section", slicedBy("title", "open")), el("Composition.section:a"), el("Composition.section.title", `"fixedString":"A"`)),
				profileOf("p", "Composition", el("Composition.section", `"type":[{"code":"BackboneElement","profile":["`+testPrefix+`library"],
					"_profile":[{"extension":[{"url":"`+definitions.CorePrefix+`elementdefinition-profile-element","valueString":"Composition.section:a"}]}]}]`)),
			},
			map[string]string{"Composition.section.title": "0..1 string =A"}},
	})
}

func TestChoices(t *testing.T) {
	check(t, []generation{
		{"renamed choices rule out the other types",
			[]string{profileOf("p", "Observation", el("Observation.valueQuantity.unit", required), el("Observation.valueString"))},
			map[string]string{
				"Observation.value[x]":                    "0..1 Quantity string type@$this closed",
				"Observation.value[x]:valueQuantity.unit": "1..1 string",
			}},
		{"a type slice does not",
			[]string{profileOf("p", "Patient", el("Patient.deceased[x]:deceasedBoolean", `"fixedBoolean":false`))},
			map[string]string{
				"Patient.deceased[x]":                 "0..1 boolean dateTime type@$this open",
				"Patient.deceased[x]:deceasedBoolean": "0..1 boolean =false",
			}},
		{"nor does a renamed choice whose element has its own entry",
			[]string{profileOf("p", "Patient", el("Patient.deceased[x]", required), el("Patient.deceasedBoolean"))},
			map[string]string{"Patient.deceased[x]": "1..1 boolean dateTime type@$this open"}},
		{"in a slice, a renamed choice is narrowed in place",
			[]string{profileOf("p", "Communication",
				el("Communication.payload", slicedBy("content", "closed")), el("Communication.payload:a"),
				el("Communication.payload.contentString", `"fixedString":"x"`), el("Communication.payload.content[x].id", required))},
			map[string]string{
				"Communication.payload:a.content[x]":    "1..1 string =x",
				"Communication.payload:a.content[x].id": "1..1 string",
			}},
		{"a renamed choice finds the base's slice for its type",
			[]string{
				profileOf("base", "Observation", el("Observation.value[x]:q", typed("Quantity", ""))),
				profileOf("p", "Observation<base", el("Observation.valueQuantity.code", required)),
			},
			map[string]string{"Observation.value[x]:q.code": "1..1 code", "Observation.value[x]:valueQuantity": "absent"}},
		{"a choice without its [x]",
			[]string{profileOf("p", "Patient", el("Patient.deceased", required))},
			map[string]string{"Patient.deceased[x]": "1..1 boolean dateTime"}},
	})
}

func TestRenamedChoiceInR5LeavesOtherTypes(t *testing.T) {
	loader, err := definitions.NewLoader(r5.Model, (*definitions.Pack)(r5core.Definitions))
	require.NoError(t, err)
	_, err = loader.AddReader(strings.NewReader(profileOf("p", "Patient", el("Patient.deceasedBoolean"), el("Patient.extension.valueString"))))
	require.NoError(t, err)
	tree, err := newStore(t, loader).Tree(testPrefix + "p")
	require.NoError(t, err)
	assert.Equal(t, "0..1 boolean dateTime type@$this open", summary(tree.Find("Patient.deceased[x]")))
	assert.Equal(t, "0..1 string type@$this closed", summary(tree.Find("Patient.extension.value[x]")))
}

func TestSlices(t *testing.T) {
	base := profileOf("base", "Patient",
		el("Patient.telecom", required, slicedBy("system", "open")),
		el("Patient.telecom:phone"), el("Patient.telecom.system", `"fixedCode":"phone"`),
		el("Patient.telecom:email"), el("Patient.telecom.system", `"fixedCode":"email"`))
	check(t, []generation{
		{"without ids, order decides",
			[]string{base, profileOf("p", "Patient<base", el("Patient.telecom:email"), el("Patient.telecom.value", required))},
			map[string]string{
				"Patient.telecom":              "1..* ContactPoint value@system open",
				"Patient.telecom:phone":        "0..* ContactPoint",
				"Patient.telecom:phone.value":  "0..1 string",
				"Patient.telecom:email.value":  "1..1 string",
				"Patient.telecom:email.system": "0..1 code =email",
			}},
		{"an inherited slice takes over a slicing that was stated later",
			[]string{base, profileOf("p", "Patient<base", el("Patient.telecom.value", slicedBy("id", "open")), el("Patient.telecom:email"), el("Patient.telecom.value:a"))},
			map[string]string{"Patient.telecom:email.value": "0..1 string value@id open", "Patient.telecom:email.value:a": "0..1 string"}},
		{"ids lead into slices that have no entry",
			[]string{base, profileOf("p", "Patient<base",
				el("Patient.telecom.use", `"id":"Patient.telecom:phone.use"`, required),
				el("Patient.telecom.rank", `"id":"Patient.telecom:email.rank"`, required))},
			map[string]string{
				"Patient.telecom.use":        "absent",
				"Patient.telecom:phone.use":  "1..1 code",
				"Patient.telecom:phone.rank": "0..1 positiveInt",
				"Patient.telecom:email.rank": "1..1 positiveInt",
			}},
		{"order overrules a careless id",
			[]string{base, profileOf("p", "Patient<base", el("Patient.telecom:fax"),
				el("Patient.telecom.use", `"id":"Patient.telecom.use"`, required),
				el("Patient.telecom.rank", `"id":"Patient.telecom:facs.rank"`, required))},
			map[string]string{"Patient.telecom:fax.use": "1..1 code", "Patient.telecom:fax.rank": "1..1 positiveInt"}},
		{"reslices",
			[]string{base, profileOf("p", "Patient<base",
				el("Patient.telecom:phone", slicedBy("use", "closed")),
				el("Patient.telecom:phone/home", required), el("Patient.telecom.use", `"fixedCode":"home"`),
				el("Patient.telecom:email/any"))},
			map[string]string{
				"Patient.telecom:phone":             "0..* ContactPoint value@use closed",
				"Patient.telecom:phone/home":        "1..* ContactPoint",
				"Patient.telecom:phone/home.system": "0..1 code =phone",
				"Patient.telecom:phone.use":         "0..1 code",
				"Patient.telecom:email":             "0..* ContactPoint value@system open",
			}},
		{"closing the base's slicing keeps its discriminators",
			[]string{base, profileOf("p", "Patient<base", el("Patient.telecom", `"slicing":{"rules":"closed"}`))},
			map[string]string{"Patient.telecom": "1..* ContactPoint value@system closed"}},
		{"slices without a slicing",
			[]string{profileOf("p", "Patient", el("Patient.name:a", required), el("Patient.name:b"))},
			map[string]string{"Patient.name": "0..* HumanName open", "Patient.name:a": "1..* HumanName"}},
		{"one name without a slicing labels the element",
			[]string{profileOf("p", "Patient", el("Patient.name:a", required))},
			map[string]string{"Patient.name": "absent", "Patient.name:a": "1..* HumanName"}},
		{"slices without names",
			[]string{profileOf("p", "Patient", el("Patient.name", slicedBy("use", "open")),
				el("Patient.name", required), el("Patient.name", `"id":"Patient.name:b"`))},
			map[string]string{"Patient.name:slice@1": "1..* HumanName", "Patient.name:b": "0..* HumanName"}},
		{"the slicing on the first slice",
			[]string{profileOf("p", "Patient", el("Patient.name.given:a", slicedBy("$this", "closed"), `"fixedString":"A"`))},
			map[string]string{"Patient.name.given": "0..* string value@$this closed", "Patient.name.given:a": "0..* string =A"}},
		{"a name on the slicing",
			[]string{profileOf("p", "Patient", el("Patient.name:all", slicedBy("use", "open")), el("Patient.name:a"))},
			map[string]string{"Patient.name": "0..* HumanName value@use open", "Patient.name:all": "absent"}},
	})
}

func TestRulesAccumulate(t *testing.T) {
	store := storeOf(t, profileOf("p", "Patient",
		el("Patient.gender", `"binding":{"strength":"required"}`, `"maxLength":4`,
			`"constraint":[{"key":"p-1","severity":"warning","human":"Short","expression":"true"}]`),
		el("Patient.managingOrganization", `"type":[{"code":"Reference","aggregation":["bundled"]}]`)))
	tree, err := store.Tree(testPrefix + "p")
	require.NoError(t, err)

	gender := tree.Find("Patient.gender")
	assert.Equal(t, "http://hl7.org/fhir/ValueSet/administrative-gender|4.0.1", gender.Binding.ValueSet)
	assert.Equal(t, 4, gender.MaxLength)
	require.Len(t, gender.Constraints, 2)
	assert.Equal(t, definitions.Constraint{Key: "p-1", Severity: "warning", Human: "Short", Expression: "true", Source: testPrefix + "p"}, gender.Constraints[1])
	assert.Equal(t, []definitions.Type{{
		Code: "Reference", TargetProfiles: []string{definitions.CorePrefix + "Organization"}, Aggregation: []definitions.Aggregation{"bundled"},
	}}, tree.Find("Patient.managingOrganization").Types)

	core, err := store.Type("Patient")
	require.NoError(t, err)
	assert.Len(t, core.Find("Patient.gender").Constraints, 1, "the base must stay as it was")
}

func TestSpecialization(t *testing.T) {
	store := storeOf(t, `{"resourceType":"StructureDefinition","url":"http://example.org/Pet","type":"Pet","kind":"resource",
		"baseDefinition":"http://hl7.org/fhir/StructureDefinition/DomainResource","derivation":"specialization","differential":{"element":[
		{"path":"Pet"},
		{"path":"Pet.trick","min":1,"max":"*","type":[{"code":"BackboneElement"}]},
		{"path":"Pet.trick.name","min":0,"max":"1","type":[{"code":"string"}]},
		{"path":"Pet.trick.then","min":0,"max":"1","contentReference":"#Pet.trick"}]}}`)
	tree, err := store.Tree("http://example.org/Pet")
	require.NoError(t, err)
	content, err := store.Content(tree.Find("Pet.trick.then"))
	require.NoError(t, err)
	assert.Same(t, tree.Find("Pet.trick"), content)
	assert.Equal(t, "0..1 Meta", summary(tree.Find("Pet.meta")))
	assert.Equal(t, "0..* Extension", summary(tree.Find("Pet.trick.modifierExtension")))
	assert.Equal(t, definitions.Origin{Path: "Pet.trick.name", Max: 1}, tree.Find("Pet.trick.name").Base)
}

func TestUnknownPathsAreIgnored(t *testing.T) {
	tree, err := storeOf(t, profileOf("p", "Patient",
		el("Patient.dateOfBirth", required), el("Patient.name.first.x"), el("Person.name"), el("Patient.deceasedString"), el("Patient.active", required),
	)).Tree(testPrefix + "p")
	require.NoError(t, err)
	assert.Equal(t, []string{"Patient.dateOfBirth", "Patient.name.first.x", "Person.name", "Patient.deceasedString"}, tree.Ignored)
	assert.Equal(t, "1..1 boolean", summary(tree.Find("Patient.active")))
}

func TestSlicesThatNeedNoDiscriminator(t *testing.T) {
	const bare = `"slicing":{"rules":"open"}`
	check(t, []generation{
		{"types tell the slices of a choice apart",
			[]string{profileOf("p", "Observation", el("Observation.effective[x]", bare, typed("Period", "")), el("Observation.effective[x]:when", typed("Period", "")))},
			map[string]string{"Observation.effective[x]": "0..1 Period type@$this open"}},
		{"unless two have one type",
			[]string{profileOf("p", "Observation", el("Observation.effective[x]", bare, typed("Period", "")),
				el("Observation.effective[x]:a", typed("Period", "")), el("Observation.effective[x]:b", typed("Period", "")))},
			map[string]string{"Observation.effective[x]": "0..1 Period open"}},
		{"URLs tell extensions apart",
			[]string{profileOf("p", "Patient", el("Patient.extension", bare), el("Patient.extension:a"))},
			map[string]string{"Patient.extension": "0..* Extension value@url open"}},
		{"a named type slice of an extension's value rules out other types",
			[]string{profileOf("p", "Extension", el("Extension.valueString:valueString"))},
			map[string]string{"Extension.value[x]": "0..1 string type@$this closed"}},
		{"also by the name of the choice",
			[]string{profileOf("p", "Extension", el("Extension.value[x]:valueString"), el("Extension.value[x]:other", typed("code", "")))},
			map[string]string{"Extension.value[x]": "0..1 code string type@$this closed"}},
	})
}
