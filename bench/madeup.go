package main

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/serialize"
)

// madeUp returns a small bulk export, the same on every run.
func madeUp() []byte {
	random := rand.New(rand.NewPCG(1, 1))
	var out bytes.Buffer
	w := serialize.NewNDJSONWriter(&out)
	for i := range 5000 {
		var resource fhir.Resource = madeUpPatient(i)
		if i%25 != 0 {
			resource = madeUpObservation(i, fmt.Sprint("Patient/", i-i%25), random)
		}
		if err := w.Write(resource); err != nil {
			panic(err) // neither the data nor the buffer can fail
		}
	}
	if err := w.Flush(); err != nil {
		panic(err)
	}
	return out.Bytes()
}

func madeUpPatient(id int) *r4.Patient {
	name := r4.NewHumanName(fmt.Sprint("Family", id), "First", "Second")
	name.Use = fhir.NewEnum(r4.NameUseOfficial)
	p := &r4.Patient{
		Identifier: []r4.Identifier{*r4.NewIdentifier("http://example.org/record-number", fmt.Sprintf("%012d", id))},
		Name:       []r4.HumanName{*name},
		Gender:     fhir.NewEnum(r4.AdministrativeGenderUnknown),
		BirthDate:  fhir.DateOf(time.Date(1950, 1, id, 0, 0, 0, 0, time.UTC)),
	}
	p.ID = fhir.NewID(fmt.Sprint(id))
	return p
}

func madeUpObservation(id int, subject string, random *rand.Rand) *r4.Observation {
	o := &r4.Observation{
		Status:    fhir.NewEnum(r4.ObservationStatusFinal),
		Category:  []r4.CodeableConcept{*r4.NewCodeableConcept("http://terminology.hl7.org/CodeSystem/observation-category", "laboratory", "Laboratory")},
		Code:      r4.NewCodeableConcept("http://loinc.org", "2823-3", "Potassium"),
		Subject:   r4.NewReference(subject),
		Effective: new(fhir.DateTimeOf(time.Unix(1.7e9+random.Int64N(1e7), 0).UTC())),
		Value:     r4.NewQuantity(fmt.Sprintf("%.2f", 3+2*random.Float64()), "mmol/L"),
	}
	o.ID = fhir.NewID(fmt.Sprint(id))
	return o
}
