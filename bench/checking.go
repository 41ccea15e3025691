package main

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/fhirpath"
	"github.com/fhirkeep/fhirkeep/serialize"
	"github.com/fhirkeep/fhirkeep/validate/profile"
	"github.com/fhirkeep/fhirkeep/validate/profile/r4core"
)

func evaluating(c *corpus) ([]row, error) {
	const source = "name.where(use = 'official').given"
	patients := &corpus{lines: slices.DeleteFunc(slices.Clone(c.lines), func(l line) bool { return l.resourceType != "Patient" })}
	if len(patients.lines) == 0 {
		return nil, nil
	}
	expression := fhirpath.MustCompile(source)
	t, err := race(readAll(patients.lines), each(patients.resources(), func(patient fhir.Resource) error {
		_, err := expression.Evaluate(context.Background(), patient)
		return err
	}))
	if err != nil {
		return nil, err
	}
	n := time.Duration(len(patients.lines))
	return []row{{"Time of `" + source + "`, against reading the Patient", fmt.Sprintf("%.3f×", t[1].over(t[0])), fmt.Sprint(t[1].elapsed/n, " against ", t[0].elapsed/n)}}, nil
}

func newValidator() (*profile.Validator, error) {
	if *guidePath == "" {
		return profile.New(r4.Model, r4core.Definitions)
	}
	return profile.New(r4.Model, r4core.Definitions, profile.WithPackage(*guidePath))
}

func validating(c *corpus) ([]row, error) {
	validator, err := newValidator()
	if err != nil {
		return nil, err
	}
	t, err := race(readAll(c.lines), each(c.lines, func(l line) error {
		_, err := validator.Validate(context.Background(), l.text)
		return err
	}))
	if err != nil {
		return nil, err
	}
	rate := fmt.Sprintf("%.0f resources a second", float64(len(c.lines))/t[1].elapsed.Seconds())
	return []row{{"Time of profile validation from bytes, against reading", times(t[1].over(t[0])), rate}}, nil
}

func validatingBundles(*corpus) ([]row, error) {
	validator, err := newValidator()
	if err != nil {
		return nil, err
	}
	var passes []func() error
	for _, entries := range []int{10_000, 100_000} {
		data, err := serialize.JSON(linkedBundle(entries))
		if err != nil {
			return nil, err
		}
		passes = append(passes, func() error {
			_, err := validator.Validate(context.Background(), data)
			return err
		})
	}
	t, err := race(passes...)
	if err != nil {
		return nil, err
	}
	detail := fmt.Sprint(t[1].elapsed.Round(time.Millisecond), " against ", t[0].elapsed.Round(time.Millisecond))
	return []row{{"Time of validating 100,000 linked entries, against 10,000", times(t[1].over(t[0])), detail}}, nil
}

// linkedBundle returns a Bundle of patients, each of which refers to the next.
func linkedBundle(entries int) *r4.Bundle {
	bundle := &r4.Bundle{Type: fhir.NewEnum(r4.BundleTypeCollection)}
	for i := range entries {
		patient := madeUpPatient(i)
		patient.Link = []r4.PatientLink{{Other: r4.NewReference(fmt.Sprint("Patient/", (i+1)%entries)), Type: fhir.NewEnum[r4.LinkType]("seealso")}}
		bundle.Entry = append(bundle.Entry, r4.BundleEntry{FullURL: fhir.NewURI(fmt.Sprint("http://hospital.test/Patient/", i)), Resource: patient})
	}
	return bundle
}
