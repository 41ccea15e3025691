package main

import (
	"bytes"
	"fmt"
	"testing"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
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

// Each variant has the fault that its name says, and passes in its mode.
func TestVariants(t *testing.T) {
	first, _, _ := bytes.Cut(madeUp(), []byte("\n"))
	for i, want := range []string{"[PVAL128]", "[PVAL124]", "[]", "[]"} {
		v := variants[i]
		lines, err := v.apply([]line{{first, "Patient"}})
		if err != nil {
			t.Fatal(err)
		}
		text := lines[0].text
		if bytes.Equal(text, first) {
			t.Errorf("%s: nothing changed", v.label)
		}
		_, issues, _ := deserialize.TryDeserialize[r4.Patient](text)
		var codes []string
		for _, issue := range issues {
			codes = append(codes, string(issue.Code))
		}
		if got := fmt.Sprint(codes); got != want {
			t.Errorf("%s: got %s, want %s", v.label, got, want)
		}
		if _, err := deserialize.Deserialize[r4.Patient](text, deserialize.UsingMode(v.mode)); err != nil {
			t.Errorf("%s: %v", v.label, err)
		}
	}
}
