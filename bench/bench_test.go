package main

import (
	"testing"

	"github.com/fhirkeep/fhirkeep/validate"
)

// A reader that refused part of the made-up data would be measured on the rest.
func TestEveryReaderAcceptsTheMadeUpData(t *testing.T) {
	c, err := loadCorpus("", "")
	if err != nil {
		t.Fatal(err)
	}
	if c.skipped != 0 || len(c.xml) != len(c.lines) {
		t.Errorf("got %v and %d XML files", c, len(c.xml))
	}
	for _, resource := range append(c.resources(), linkedBundle(3)) {
		if issues := validate.Struct(resource); len(issues) > 0 {
			t.Fatal(issues)
		}
	}
}
