package validate_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/fhir/r4b"
	"github.com/fhirkeep/fhirkeep/fhir/r5"
	"github.com/fhirkeep/fhirkeep/validate"
)

func brief(issues []fhir.Issue) string {
	var parts []string
	for _, issue := range issues {
		parts = append(parts, strings.TrimSpace(fmt.Sprint(issue.Code, " ", issue.Path, " ", issue.Rule)))
	}
	return strings.Join(parts, ", ")
}

func TestStruct(t *testing.T) {
	withExtension := fhir.NewDate("1970")
	withExtension.SetExtensions(fhir.Extension{Value: new(fhir.NewInteger64(1))})
	nested := &r4.Patient{}
	nested.Contained = []fhir.Resource{nil, &r4.Device{DomainResource: r4.DomainResource{Contained: []fhir.Resource{&r4.DynamicResource{Type: "Ship"}}}}}
	loop := &r4.Reference{}
	loop.Identifier = &r4.Identifier{Assigner: loop}

	for want, x := range map[string]fhir.Base{
		"": &r4.Patient{Active: fhir.NewBoolean(false), Deceased: new(fhir.NewDateTime("2020"))},
		"PVAL105 Observation.status, PVAL105 Observation.code": &r4.Observation{},
		"PVAL116 Patient.gender":                               &r4.Patient{Gender: fhir.NewEnum[r4.AdministrativeGender]("x")},
		"PVAL101 Patient.deceased TYPE_NOT_ALLOWED":            &r4.Patient{Deceased: new(fhir.NewString("x"))},
		"PVAL101 Patient.deceased TYPE_CHOICE_INVALID":         &r4.Patient{Deceased: &fhir.DynamicElement{Element: fhir.Element{ID: fhir.NewString("i")}}},
		"PVAL101 Extension.value TYPE_NOT_ALLOWED":             new(fhir.NewExtension("u", new(fhir.NewXHTML("<div/>")))),
		"PVAL129 Patient.name[0]":                              &r4.Patient{Name: []r4.HumanName{{}}},
		"PVAL104 HumanName.given[0]":                           &r4.HumanName{Given: []fhir.String{{}}},
		"PVAL123 Quantity.value TYPE_INVALID_DECIMAL":          r4.NewQuantity("1,5", "g"),
		"PVAL119 HumanName.family TYPE_STRING_TOO_LONG":        r4.NewHumanName(strings.Repeat("a", 1<<20+1)),
		"PVAL125 positiveInt TYPE_INVALID_POSITIVE_INT":        new(fhir.NewPositiveInt(0)),
		"PVAL105 Patient.birthDate.extension[0].url, PVAL101 Patient.birthDate.extension[0].value TYPE_NOT_ALLOWED": &r4.Patient{BirthDate: withExtension},
		"PVAL130 Patient.contained[1].contained[0], PVAL104 Patient.contained[0], PVAL118 Patient.contained[1]":     nested,
		"READ106 Reference": loop,
		"PVAL129":           nil,
	} {
		assert.Equal(t, want, brief(validate.Struct(x)))
	}
}

func TestUsingNarrative(t *testing.T) {
	check := func(div string, level validate.Narrative) string {
		narrative := &r4.Narrative{Status: fhir.NewEnum(r4.NarrativeStatusGenerated), Div: fhir.NewXHTML(div)}
		return brief(validate.Struct(narrative, validate.UsingNarrative(level)))
	}
	assert.Empty(t, check("<div>", validate.NarrativeOff))
	assert.Equal(t, "PVAL114 Narrative.div", check("<div>", validate.NarrativeWellFormed))
	assert.Empty(t, check("<div>a</div>", validate.NarrativeWellFormed))
	assert.Contains(t, check("<div>a</div>", validate.NarrativeFull), "PVAL115 Narrative.div")
}

func TestStructNamesPlaces(t *testing.T) {
	patient := &r4.Patient{Contact: []r4.PatientContact{{Name: &r4.HumanName{Given: []fhir.String{{}}}}}}
	patient.Contained = []fhir.Resource{&r4.Flag{Code: &r4.CodeableConcept{}}, &r4.DynamicResource{Type: "no name"}}
	bundle := &r4.Bundle{Entry: []r4.BundleEntry{{Resource: patient}}}

	var places []string
	for _, issue := range validate.Struct(bundle) {
		places = append(places, issue.Place)
	}
	assert.Equal(t, []string{
		"Flag.code", "Flag.status", "Flag.subject", "Resource", "Patient.contact.name.given", "Bundle.type",
	}, places)
}

func TestStructRefusesAnotherRelease(t *testing.T) {
	type custom struct{ r5.Basic }
	// Its extension is right in R5, so it must raise nothing more.
	newer := &r5.Patient{}
	newer.Extension = []fhir.Extension{fhir.NewExtension("u", r5.NewCoding("", "c", ""))}
	container := &r4.Patient{}
	container.Contained = []fhir.Resource{&r4b.Patient{}}
	container.Extension = newer.Extension
	bundle := &r4.Bundle{Type: fhir.NewEnum(r4.BundleTypeCollection), Entry: []r4.BundleEntry{
		{Resource: newer},
		{Resource: &custom{r5.Basic{Code: r5.NewCodeableConcept("", "c", "")}}},
		{Resource: container},
	}}

	assert.Equal(t, "PVAL130 Bundle.entry[0].resource TYPE_NOT_ALLOWED, PVAL130 Bundle.entry[1].resource TYPE_NOT_ALLOWED, "+
		"PVAL101 Bundle.entry[2].resource.extension[0].value TYPE_NOT_ALLOWED, "+
		"PVAL130 Bundle.entry[2].resource.contained[0] TYPE_NOT_ALLOWED", brief(validate.Struct(bundle)))
}

func TestStructJudgesABareExtensionByItsContent(t *testing.T) {
	check := func(values ...fhir.Datatype) string {
		root := fhir.Extension{URL: fhir.NewURI("u")}
		for _, value := range values {
			root.Extension = append(root.Extension, fhir.NewExtension("u", value))
		}
		return brief(validate.Struct(&root))
	}
	older, newer, long := r4.NewCoding("", "c", ""), r5.NewCoding("", "c", ""), new(fhir.NewInteger64(1))
	assert.Empty(t, check(long))
	assert.Empty(t, check(older))
	assert.Empty(t, check(long, newer))
	assert.Equal(t, "PVAL101 Extension.extension[0].value TYPE_NOT_ALLOWED", check(long, older))
	assert.Equal(t, "PVAL101 Extension.extension[1].value TYPE_NOT_ALLOWED", check(older, newer))
}

func TestStructEndsOnCyclesThatBranch(t *testing.T) {
	patient := &r4.Patient{}
	patient.Contained = []fhir.Resource{&r4.Flag{}, patient, patient}
	visits := 0
	count := validate.Func(func(*validate.Context, fhir.Base) { visits++ })

	assert.Equal(t, "READ106 Patient", brief(validate.Struct(patient, validate.UsingValidator(count))))
	assert.Equal(t, 1, visits)
}
