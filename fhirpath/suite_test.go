package fhirpath_test

import (
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/fhirpath"
	"github.com/fhirkeep/fhirkeep/internal/testing/fixture"
	"github.com/fhirkeep/fhirkeep/modes"
)

// knownFailures are the tests of HL7's suite that do not pass, each with its reason.
var knownFailures = map[string]string{
	"testPlus/testPlusDate19": "it expects 0.1 's' to add nothing to a time with milliseconds, " +
		"but the specification drops the fraction only of units above the second",
}

type suiteTest struct {
	Name       string `xml:"name,attr"`
	Input      string `xml:"inputfile,attr"`
	Predicate  bool   `xml:"predicate,attr"`
	Ordered    string `xml:"ordered,attr"`
	Expression struct {
		Invalid string `xml:"invalid,attr"`
		Text    string `xml:",chardata"`
	} `xml:"expression"`
	Outputs []struct {
		Type string `xml:"type,attr"`
		Text string `xml:",chardata"`
	} `xml:"output"`
}

func TestHL7Suite(t *testing.T) {
	var suite struct {
		Groups []struct {
			Name  string      `xml:"name,attr"`
			Tests []suiteTest `xml:"test"`
		} `xml:"group"`
	}
	inputs := map[string]fhir.Resource{}
	for _, file := range fixture.Archive(t, "fhirpath-r4.zip") {
		var err error
		if file.Name == "tests.xml" {
			err = xml.Unmarshal(file.Data, &suite)
		} else {
			inputs[file.Name], err = deserialize.New(r4.Model, deserialize.UsingMode(modes.Ostrich)).Deserialize(file.Data)
		}
		require.NoError(t, err, file.Name)
	}

	total, failed := 0, map[string]bool{}
	for _, group := range suite.Groups {
		for _, test := range group.Tests {
			total++
			name := group.Name + "/" + test.Name
			if err := test.run(t.Context(), inputs[test.Input]); err != nil {
				failed[name] = true
				assert.NotEmpty(t, knownFailures[name], "%s: %s: %v", name, test.Expression.Text, err)
			}
		}
	}
	for name := range knownFailures {
		assert.True(t, failed[name], "%s passes now: take it off the list", name)
	}
	assert.Equal(t, 935, total)
	assert.GreaterOrEqual(t, total-len(failed), 925)
	t.Logf("%d of %d pass", total-len(failed), total)
}

func (test suiteTest) run(ctx context.Context, input fhir.Resource) error {
	items, err := checkAndEvaluate(ctx, test.Expression.Text, input, fhirpath.WithConformsTo(isOfType))
	if invalid := test.Expression.Invalid; invalid != "" {
		failure, ok := errors.AsType[*fhirpath.Error](err)
		if !ok || (invalid == "syntax" && failure.Kind != fhirpath.SyntaxError) {
			return fmt.Errorf("want a %s error, got %v and %w", invalid, items, err)
		}
		return nil
	}
	if err != nil {
		return err
	}

	var got, want []string
	for _, output := range test.Outputs {
		text := output.Text
		if output.Type != "string" {
			text = strings.TrimPrefix(strings.TrimPrefix(text, "@T"), "@")
		}
		want = append(want, output.Type+" "+text)
	}
	for _, item := range items {
		typeName := item.Type()
		if len(test.Outputs) > 0 && test.Outputs[0].Type == "" {
			typeName = ""
		}
		got = append(got, typeName+" "+item.String())
	}
	if test.Predicate {
		got = []string{fmt.Sprint("boolean ", len(items) > 0)}
	}
	if test.Ordered == "false" {
		slices.Sort(got)
		slices.Sort(want)
	}
	if !slices.Equal(got, want) {
		return fmt.Errorf("got %q, want %q", got, want)
	}
	return nil
}

func checkAndEvaluate(ctx context.Context, source string, input fhir.Resource, options ...fhirpath.Option) ([]fhirpath.Item, error) {
	x, err := fhirpath.Compile(source)
	if err == nil && input != nil {
		err = x.Check(input.Model(), input.ResourceType())
	}
	if err != nil {
		return nil, err
	}
	return x.Evaluate(ctx, input, options...)
}

// isOfType stands in for a validator. The suite asks only about the definitions
// of whole resources, on valid input.
func isOfType(_ context.Context, element fhir.Base, profile string) (bool, error) {
	name := strings.TrimPrefix(profile, "http://hl7.org/fhir/StructureDefinition/")
	if r4.Model.New(name) == nil {
		return false, errors.New("unknown profile")
	}
	return fhir.TypeName(element) == name, nil
}
