package modes_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/codes/finding"
	"github.com/fhirkeep/fhirkeep/modes"
	"github.com/fhirkeep/fhirkeep/validate"
)

// left returns the codes of reading that a filter does not ignore.
func left(filter modes.Filter) (list []string) {
	for _, entry := range codes.Reading() {
		if !filter.Ignores(finding.New(fhir.IssueCode(entry.Code), "")) {
			list = append(list, entry.Code)
		}
	}
	return list
}

func TestWhatModesLeave(t *testing.T) {
	const (
		fatal    = "JSON129 JSON135 XML110 XML111 XML113 "
		overflow = "PVAL116 PVAL119 PVAL120 PVAL123 PVAL124 PVAL127 PVAL128 "
		read     = "READ101 READ102 READ103 READ104 READ105 READ106 READ107"
	)
	assert.Equal(t, "["+read+"]", fmt.Sprint(left(modes.Ostrich.Filter().Ignoring("READ101"))))
	assert.Equal(t, "["+fatal+read+"]", fmt.Sprint(left(modes.Recoverable.Filter())))
	assert.Equal(t, "["+fatal+overflow+read+"]", fmt.Sprint(left(modes.NoOverflow.Filter())))
	assert.Len(t, left(modes.BackwardsCompatible.Filter()), len(codes.Reading())-6)
	for _, mode := range []modes.Mode{modes.Default, modes.Strict, modes.SyntaxOnly} {
		assert.Len(t, left(mode.Filter()), len(codes.Reading()))
	}
}

func TestFiltersDoNotChange(t *testing.T) {
	first := modes.Filter{}.Ignoring(validate.UnknownElement)
	second := first.Enforcing(validate.UnknownElement)
	issue := fhir.Issue{Code: validate.UnknownElement}
	assert.True(t, first.Ignores(issue))
	assert.False(t, second.Ignores(issue))
}

func TestNames(t *testing.T) {
	for mode := modes.Default; mode <= modes.Ostrich; mode++ {
		text, err := mode.MarshalText()
		require.NoError(t, err)
		var back modes.Mode
		require.NoError(t, back.UnmarshalText(text))
		assert.Equal(t, mode, back)
	}
	assert.ErrorContains(t, new(modes.Mode).UnmarshalText([]byte("lax")), "backwards-compatible")
}

func ExampleFilter() {
	filter := modes.Recoverable.Filter().Enforcing(validate.InvalidCodedValue)
	for _, code := range []fhir.IssueCode{validate.UnknownElement, validate.InvalidCodedValue} {
		fmt.Println(code, filter.Ignores(fhir.Issue{Code: code, Severity: fhir.SeverityError}))
	}
	// Output:
	// PVAL128 true
	// PVAL116 false
}

func TestRuleCountsBeforeCode(t *testing.T) {
	id := fhir.Issue{Code: validate.LiteralInvalid, Rule: "TYPE_INVALID_ID", Severity: fhir.SeverityError}
	date := fhir.Issue{Code: validate.LiteralInvalid, Rule: "TYPE_INVALID_DATE", Severity: fhir.SeverityError}

	onlyIDs := modes.Default.Filter().Ignoring("TYPE_INVALID_ID").Enforcing(validate.LiteralInvalid)
	assert.True(t, onlyIDs.Ignores(id))
	assert.False(t, onlyIDs.Ignores(date))

	allButIDs := modes.Recoverable.Filter().Enforcing("TYPE_INVALID_ID").Ignoring(validate.LiteralInvalid)
	assert.False(t, allButIDs.Ignores(id))
	assert.True(t, allButIDs.Ignores(date))

	assert.False(t, modes.Default.Filter().Ignoring("").Ignores(fhir.Issue{Code: validate.UnknownElement}), "no rule is not the rule \"\"")
}
