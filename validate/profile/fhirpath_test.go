package profile_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/fhir/r5"
	"github.com/fhirkeep/fhirkeep/fhirpath"
	"github.com/fhirkeep/fhirkeep/validate/profile"
)

func TestFHIRPathHooks(t *testing.T) {
	v := newValidator(t, append(defining(colours, structure("named", "HumanName", `HumanName.family "min":1`)),
		profile.Without(profile.Cardinality, profile.Primitive))...)
	input := validateText(t, v, patient(
		`"name":[{"family":"a"},{"text":"b"}],"birthDate":"2023-02-30","maritalStatus":{"coding":[`+blue+`,`+red+`]}`,
		`"generalPractitioner":[{"reference":"#r"}],"communication":[{"language":{"coding":[{"system":"http://loinc.org","code":"1-8"}]}}]`,
		containing(resource("RelatedPerson", `"id":"r","patient":{"reference":"#"}`)))).Resource
	evaluate := func(text string) ([]fhirpath.Item, error) {
		expression, err := fhirpath.Compile(text)
		require.NoError(t, err)
		return expression.Evaluate(t.Context(), input, fhirpath.WithMemberOf(v.MemberOf), fhirpath.WithConformsTo(v.ConformsTo))
	}

	for text, want := range map[string]string{
		"maritalStatus.memberOf('" + base + "colours')":           "true",
		"maritalStatus.coding[0].memberOf('" + base + "colours')": "false",
		"'red'.memberOf('" + base + "colours')":                   "true",
		"name[0].conformsTo('" + base + "named')":                 "true",
		"name[1].conformsTo('" + base + "named')":                 "false",
		"name[0].conformsTo('" + core + "Address')":               "false",
		"name[0].family.conformsTo('" + core + "string')":         "true",
		"birthDate.conformsTo('" + core + "date')":                "false",
		"conformsTo('" + core + "Patient')":                       "false",
		"generalPractitioner.conformsTo('" + core + "Reference')": "true",
		"contained.conformsTo('" + core + "RelatedPerson')":       "true",
		"communication.conformsTo('" + core + "BackboneElement')": "true",
	} {
		items, err := evaluate(text)
		require.NoError(t, err, text)
		require.Len(t, items, 1, text)
		assert.Equal(t, want, items[0].String(), text)
	}
	for text, want := range map[string]string{
		"conformsTo('" + base + "none')":                                                    base + "none",
		"'red'.memberOf('" + base + "none')":                                                base + "none",
		"communication.language.memberOf('http://hl7.org/fhir/ValueSet/observation-codes')": "do not tell",
	} {
		_, err := evaluate(text)
		require.ErrorContains(t, err, want, text)
	}

	for _, text := range list("conformsTo('secret'.upper())", "'red'.memberOf('secret'.upper())", "'secret'.upper().memberOf('http://hl7.org/fhir/ValueSet/observation-codes')") {
		_, err := evaluate(text)
		require.Error(t, err, text)
		assert.NotContains(t, err.Error(), "SECRET")
	}

	_, err := v.ConformsTo(t.Context(), (*r4.HumanName)(nil), base+"named")
	require.ErrorContains(t, err, "nil")
	_, err = v.ConformsTo(t.Context(), &r5.Patient{}, core+"Patient")
	require.ErrorContains(t, err, "R5")
}
