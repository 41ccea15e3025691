package validate_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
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
		"PVAL101 Extension.value TYPE_NOT_ALLOWED":             new(fhir.NewExtension("u", r5.NewCoding("", "another release's", ""))),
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
