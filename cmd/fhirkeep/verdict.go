package main

import (
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/validate/profile"
)

// A verdict is what is reported of one resource.
type verdict struct {
	place
	ok       bool
	findings []finding
	// size is the bytes of the resource, if it has findings. It earns room in the report.
	size int64
	// unchecked is empty except in validate.
	unchecked []profile.Unchecked
}

// A finding is an issue, with what the command makes of it.
type finding struct {
	fhir.Issue
	// phase is empty except in validate.
	phase profile.Phase
	// fails is set if the issue fails its resource.
	fails bool
	// listing says whether the text report lists the issue, or only counts it.
	listing listing
}

// A listing says whether an issue is listed, or else why not.
type listing uint8

const (
	listed listing = iota
	// countedAsMinor is for a remark or a best-practice warning that fails nothing.
	countedAsMinor
	// countedAsConsequence is for an issue that only follows from a listed error.
	countedAsConsequence
)

// judge returns the verdict on a resource of so many bytes that any issue fails.
func (p place) judge(issues []fhir.Issue, size int64) verdict {
	v := verdict{place: p, ok: len(issues) == 0, size: size, findings: make([]finding, len(issues))}
	for i, issue := range issues {
		v.findings[i] = finding{Issue: issue, fails: true}
	}
	return v
}

func (it item) judge(issues []fhir.Issue) verdict { return it.place.judge(issues, int64(len(it.Raw))) }

// failure returns the verdict on a resource that was read, but on which the command
// failed. Its issue has no code, since it finds no fault with the data.
func (p place) failure(err error) verdict {
	message := err.Error()
	return p.judge([]fhir.Issue{{Severity: fhir.SeverityError, Type: "processing", Message: message}}, int64(len(message)))
}
