package deserialize_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/internal/testing/fixture"
	"github.com/fhirkeep/fhirkeep/modes"
	"github.com/fhirkeep/fhirkeep/tolerance"
	"github.com/fhirkeep/fhirkeep/validate"
)

func rulesOf(t require.TestingT, file string) *tolerance.Rules {
	rules, err := tolerance.Parse([]byte(file))
	require.NoError(t, err, file)
	return rules
}

func pathsOf(issues []fhir.Issue) (paths []string) {
	for _, issue := range issues {
		paths = append(paths, issue.Path)
	}
	return paths
}

func TestOneRuleServesEveryPlaceOfAResource(t *testing.T) {
	const patient = `{"resourceType":"Patient","id":"a_b","gender":"F","contact":[{"gender":"M"},{"gender":"F"}]}`
	const xmlPatient = `<Patient xmlns="http://hl7.org/fhir"><id value="a_b"/><gender value="F"/><contact><gender value="M"/></contact></Patient>`
	for input, want := range map[string]string{
		patient:    "Patient.gender",
		xmlPatient: "Patient.gender",
		`{"resourceType":"Bundle","type":"collection","entry":[{"resource":` + patient + `}]}`:                    "Bundle.entry[0].resource.gender",
		`{"contained":[` + patient + `],"resourceType":"Device"}`:                                                 "Device.contained[0].gender",
		`<Device xmlns="http://hl7.org/fhir"><id value="c_d"/><contained>` + xmlPatient + `</contained></Device>`: "Device.contained[0].gender",
	} {
		ignored := 0
		first, second := rulesOf(t, "PVAL116 Patient.contact.gender\nPVAL128"), rulesOf(t, "TYPE_INVALID_ID *.id")
		d := deserialize.New(r4.Model, deserialize.Tolerating(first), deserialize.Tolerating(nil), deserialize.UsingMode(modes.Default),
			deserialize.Tolerating(second), deserialize.Enforcing(validate.InvalidCodedValue), deserialize.OnIgnored(func(fhir.Issue) { ignored++ }))
		_, issues, _ := d.TryDeserialize([]byte(input))
		assert.Equal(t, []string{want}, pathsOf(issues), input)
		assert.GreaterOrEqual(t, ignored, 2, input)
		assert.Equal(t, []tolerance.Rule{{Line: 2, Name: "PVAL128"}}, first.Unused(), input)
		assert.Empty(t, second.Unused(), input)
	}
}

func TestTypeRulesCanBeNamed(t *testing.T) {
	data := []byte(patientWith(`"id":"` + strings.Repeat("a", 72) + `","birthDate":"1970-02-30"`))
	_, issues, _ := deserialize.TryDeserialize[r4.Patient](data, deserialize.Ignoring("TYPE_INVALID_ID"))
	assert.Equal(t, []string{"Patient.birthDate"}, pathsOf(issues))
	for _, mode := range []modes.Mode{modes.Recoverable, modes.Ostrich} {
		_, issues, _ = deserialize.TryDeserialize[r4.Patient](data, deserialize.UsingMode(mode), deserialize.Enforcing("TYPE_INVALID_ID"))
		assert.Equal(t, []string{"Patient.id"}, pathsOf(issues), mode)
	}
}

func TestADraftLetsExactlyItsInputPass(t *testing.T) {
	fixture.Property(t, "1000", func(t *rapid.T) {
		input := damaged(t).String()
		_, issues, _ := deserialize.New(r4.Model).TryDeserialize([]byte(input))
		var draft tolerance.Draft
		draft.Add(issues...)
		var file strings.Builder
		_, err := draft.WriteTo(&file)
		require.NoError(t, err)

		rules := rulesOf(t, file.String())
		tolerant := deserialize.New(r4.Model, deserialize.Tolerating(rules))
		_, err = tolerant.DeserializeString(input)
		require.NoError(t, err, "%s\n%s", input, &file)
		require.Empty(t, rules.Unused(), "%s\n%s", input, &file)

		// In other damaged input, a fault with a new code or in a new place still fails.
		other := []byte(damaged(t).String())
		_, all, _ := deserialize.New(r4.Model).TryDeserialize(other)
		_, left, _ := tolerant.TryDeserialize(other)
		for _, fault := range all {
			known := slices.ContainsFunc(issues, func(seen fhir.Issue) bool {
				sameKind := seen.Code == fault.Code || seen.Rule != "" && seen.Rule == fault.Rule
				return sameKind && strings.HasPrefix(fault.Place+".", seen.Place+".")
			})
			if !known {
				require.Contains(t, left, fault, "%s\n%s", other, &file)
			}
		}
	})
}

func TestEnforcingSwitchesOnOneCheck(t *testing.T) {
	type options = []deserialize.Option
	narrative := func(div string) string {
		return patientWith(`"text":{"status":"generated","div":"` + div + `"},"gender":"F","colour":1`)
	}
	active := narrative(`<div xmlns='http://www.w3.org/1999/xhtml'>a<script>b</script></div>`)
	malformed := narrative(`<div xmlns='http://www.w3.org/1999/xhtml'>a`)
	const xsi = `<Patient xmlns="http://hl7.org/fhir" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="a b"/>`
	ostrich, syntaxOnly := deserialize.UsingMode(modes.Ostrich), deserialize.UsingMode(modes.SyntaxOnly)
	own := deserialize.UsingValidator(validate.Func(func(c *validate.Context, _ fhir.Base) {
		c.Report(validate.Finding{Code: "OWN1"})
		c.Report(validate.Finding{Code: "OWN2"})
	}))
	for i, c := range []struct {
		input   string
		options options
		codes   string
	}{
		{active, options{ostrich, deserialize.Enforcing("PVAL116")}, "[PVAL116]"},
		{active, options{syntaxOnly, deserialize.Enforcing("PVAL128")}, "[PVAL128]"},
		{active, options{syntaxOnly, deserialize.Enforcing("PVAL128"), deserialize.Ignoring("PVAL128")}, "[]"},
		{active, options{deserialize.Enforcing("PVAL128"), syntaxOnly}, "[]"},
		{active, options{ostrich, deserialize.UsingValidator(nil), deserialize.Enforcing("PVAL116")}, "[]"},
		{active, options{deserialize.Enforcing("PVAL116"), deserialize.UsingValidator(nil)}, "[]"},
		{active, options{deserialize.UsingValidator(nil), ostrich, deserialize.Enforcing("PVAL116")}, "[PVAL116]"},
		{active, options{own, syntaxOnly, deserialize.Enforcing("OWN2")}, "[OWN2]"},
		{active, options{deserialize.Enforcing("PVAL115")}, "[PVAL115 PVAL116 PVAL128]"},
		{active, options{ostrich, deserialize.Enforcing("PVAL115")}, "[PVAL115]"},
		{active, options{deserialize.Enforcing("PVAL114")}, "[PVAL116 PVAL128]"},
		{malformed, options{deserialize.Enforcing("PVAL114")}, "[PVAL114 PVAL116 PVAL128]"},
		{malformed, options{deserialize.Enforcing("PVAL115")}, "[PVAL116 PVAL128]"},
		{malformed, options{deserialize.NarrativeValidation(validate.NarrativeWellFormed), deserialize.Enforcing("PVAL115")}, "[PVAL114 PVAL116 PVAL128]"},
		{xsi, nil, "[]"},
		{xsi, options{deserialize.Enforcing("XML117")}, "[XML117]"},
	} {
		// What the mode does not check is not reported as ignored either.
		onIgnored := deserialize.OnIgnored(func(issue fhir.Issue) { t.Errorf("case %d: ignored %v", i, issue) })
		_, issues, _ := deserialize.TryDeserialize[r4.Patient]([]byte(c.input), append(c.options, onIgnored)...)
		assert.Equal(t, c.codes, fmt.Sprint(fixture.Codes(issues)), "case %d", i)
	}
}
