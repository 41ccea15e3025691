package definitions_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
)

// richProfile uses every feature that a Structure records.
const richProfile = `{"resourceType":"StructureDefinition","url":"urn:p","version":"2","kind":"complex-type","abstract":"true",
"type":"Extension","baseDefinition":"http://hl7.org/fhir/StructureDefinition/Extension","derivation":"specialization",
"extension":[{"url":"http://hl7.org/fhir/StructureDefinition/structuredefinition-imposeProfile","valueCanonical":"urn:also"}],
"contained":[{"resourceType":"ValueSet","id":"vs","compose":{"include":[{"system":"urn:s"}]}}],
"context":[{"type":"fhirpath","expression":"Patient.name"}],"contextInvariant":["use.exists()"],
"differential":{"element":[
 {"id":"Extension.value[x]:a","path":"Extension.value[x]","sliceName":"a","min":1,"max":"*","maxLength":9,
  "base":{"path":"Extension.value[x]","min":0,"max":"1"},"isModifier":true,"mustSupport":true,"contentReference":"#Extension",
  "extension":[
   {"url":"http://hl7.org/fhir/StructureDefinition/regex","valueString":"a+"},
   {"url":"http://hl7.org/fhir/5.0/StructureDefinition/extension-ElementDefinition.mustHaveValue","valueBoolean":true},
   {"url":"http://hl7.org/fhir/5.0/StructureDefinition/extension-ElementDefinition.valueAlternatives","valueCanonical":"urn:absent"}],
  "slicing":{"discriminator":[{"type":"type","path":"$this"}],"ordered":true,"rules":"openAtEnd"},
  "type":[
   {"code":"Reference","targetProfile":["urn:a"],"aggregation":["bundled"],"versioning":"specific"},
   {"code":"Reference","targetProfile":"urn:b","aggregation":["contained"]},
   {"code":"Period","profile":["urn:c"],"_profile":[{"extension":[
     {"url":"http://hl7.org/fhir/StructureDefinition/elementdefinition-profile-element","valueString":"Period.end"}]}]},
   {"code":"http://hl7.org/fhirpath/System.String","extension":[
     {"url":"http://hl7.org/fhir/StructureDefinition/structuredefinition-fhir-type","valueUrl":"uri"},
     {"url":"http://hl7.org/fhir/StructureDefinition/regex","valueString":"b+"}]}],
  "constraint":[{"key":"k","severity":"warning","human":"Words","expression":"true","extension":[
     {"url":"http://hl7.org/fhir/StructureDefinition/elementdefinition-bestpractice","valueBoolean":true}]}],
  "binding":{"strength":"extensible","valueSet":"#vs","extension":[
   {"url":"http://hl7.org/fhir/StructureDefinition/elementdefinition-maxValueSet","valueCanonical":"urn:max"},
   {"url":"http://hl7.org/fhir/5.0/StructureDefinition/extension-ElementDefinition.binding.additional","extension":[
     {"url":"purpose","valueCode":"required"},{"url":"valueSet","valueCanonical":"urn:more"},{"url":"any","valueBoolean":true}]}]}},
 {"path":"Extension.extension","minValueDate":"2020","maxValueQuantity":{"value":1.50},
  "fixedString":"x","_fixedString":{"extension":[{"url":"urn:e","valueCoding":{"code":"c"}}]},
  "patternCodeableConcept":{"coding":[{"code":"a"},{"code":"b","userSelected":false}]}}]}}`

func TestConvertStructure(t *testing.T) {
	set := setOf(t, richProfile)
	s, err := set.Structure("urn:p")
	require.NoError(t, err)

	assert.Equal(t, definitions.Profile, s.Derivation, "only a type's own definition specializes")
	assert.True(t, s.Abstract)
	assert.Equal(t, []definitions.Context{{Type: definitions.FHIRPathContext, Expression: "Patient.name"}}, s.Contexts)
	assert.Equal(t, []string{"use.exists()"}, s.ContextInvariants)
	assert.Equal(t, []string{"urn:also"}, s.Imposes)
	assert.Equal(t, definitions.Element{
		ID: "Extension.value[x]:a", Path: "Extension.value[x]", SliceName: "a", ContentReference: "#Extension",
		Min: 1, Max: definitions.Unbounded, MaxLength: 9, Regex: "a+", Base: definitions.Origin{Path: "Extension.value[x]", Max: 1},
		IsModifier: true, MustSupport: true, MustHaveValue: true, ValueAlternatives: []string{"urn:absent"},
		Slicing: &definitions.Slicing{
			Discriminators: []definitions.Discriminator{{Type: definitions.ByType, Path: "$this"}}, Ordered: true, Rules: definitions.OpenAtEnd,
		},
		Types: []definitions.Type{
			{Code: "Reference", TargetProfiles: []string{"urn:a", "urn:b"}, Aggregation: []definitions.Aggregation{"bundled", "contained"}, Versioning: "specific"},
			{Code: "Period", Profiles: []definitions.ProfileRef{{URL: "urn:c", Element: "Period.end"}}},
			{Code: "uri", System: true, Regex: "b+"},
		},
		Constraints: []definitions.Constraint{{Key: "k", Severity: "warning", Expression: "true", Source: "urn:p", Human: "Words", BestPractice: true}},
		Binding: &definitions.Binding{
			Strength: definitions.Extensible, ValueSet: "urn:p|2#vs", MaxValueSet: "urn:max",
			Additional: []definitions.AdditionalBinding{{Purpose: "required", ValueSet: "urn:more", Any: true}},
		},
	}, s.Differential[0])

	values := s.Differential[1]
	assert.Equal(t, definitions.Unstated, values.Min)
	assert.Equal(t, definitions.Unstated, values.Max)
	assert.Equal(t, "date", values.MinValue.TypeName())
	assert.Equal(t, "1.50", values.MaxValue.ChildText("value"))
	assert.Equal(t, "x", values.Fixed.Text())
	assert.Equal(t, "a", values.Pattern.Child("coding").ChildText("code"))

	contained, err := set.ValueSet(s.Differential[0].Binding.ValueSet)
	require.NoError(t, err)
	assert.Equal(t, "urn:s", contained.Include[0].System)
}

func TestJSONAndXMLAgree(t *testing.T) {
	fromJSON, err := setOf(t, structure("urn:p", `{"id":"Patient.name","path":"Patient.name","min":1,"type":[{"code":"HumanName","profile":["urn:n"]}]}`)).Structure("urn:p")
	require.NoError(t, err)
	fromXML, err := setOf(t, `<Bundle xmlns="http://hl7.org/fhir"><entry><resource><StructureDefinition>
		<type value="Patient"/><url value="urn:p"/><baseDefinition value="http://hl7.org/fhir/StructureDefinition/Patient"/>
		<differential><element id="Patient.name"><min value="1"/><path value="Patient.name"/>
		<type><code value="HumanName"/><profile value="urn:n"/></type></element></differential>
		</StructureDefinition></resource></entry></Bundle>`).Structure("urn:p")
	require.NoError(t, err)
	assert.Equal(t, fromJSON, fromXML)
}
