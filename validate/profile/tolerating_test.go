package profile_test

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/tolerance"
	"github.com/fhirkeep/fhirkeep/validate/profile"
)

func tolerating(t *testing.T, file string) profile.Option {
	t.Helper()
	rules, err := tolerance.Parse([]byte(file))
	require.NoError(t, err)
	return profile.Tolerating(rules)
}

func TestPlacesStartAtTheNearestResource(t *testing.T) {
	result := validateText(t, newValidator(t), bundle("searchset",
		entry("urn:x:1", observation(subject("#c"), containing(patient(`"id":"c","contact":[{"gender":"m","name":{"text":"x"}}],"birthDate":"x"`))))))
	var places []string
	for _, issue := range result.Issues {
		places = append(places, issue.Place)
	}
	assert.Equal(t, list("Patient.birthDate", "Patient.contact.gender", "Observation", "Observation"), places, summary(result))
}

func TestTolerating(t *testing.T) {
	faulty := patient(`"id":"a_b","gender":"m","contact":[{"gender":"m","name":{"text":"x"}}],"link":[{"type":"refer"}]`)
	all := list("CARDINALITY_MIN link[0].other", "TYPE_INVALID_ID id", "BINDING_REQUIRED gender", "BINDING_REQUIRED contact[0].gender", "CONSTRAINT_FAILED dom-6 warning")
	for rule, gone := range map[string]int{
		"PVAL105 Patient.link":                    0,
		"CARDINALITY_MIN":                         0,
		"TYPE_INVALID_ID *.id":                    1,
		"PVAL124 Patient.id":                      1,
		"PVAL116 Patient.gender":                  2,
		"BINDING_REQUIRED Patient.contact.gender": 3,
		"dom-6": 4,
	} {
		assert.Equal(t, slices.Delete(slices.Clone(all), gone, gone+1), summary(validateText(t, newValidator(t, tolerating(t, rule)), faulty)), rule)
	}
	assert.Equal(t, all, summary(validateText(t, newValidator(t, tolerating(t, "PVAL116 Observation")), faulty)))
}

func TestARuleOfReadingDoesNotTolerateWhatAProfileForbids(t *testing.T) {
	v := newValidator(t, append(defining(needsName), quiet, tolerating(t, "PVAL105"))...)
	assert.Equal(t, list("CARDINALITY_MIN name"), summary(validateText(t, v, patient(), base+"p")))
}

func TestNestedContainedResourcesAreToleratedByEitherName(t *testing.T) {
	nested := observation(subject("#c"), containing(patient(`"id":"c"`, linkTo("#d"), containing(patient(`"id":"d"`)))))
	assert.Equal(t, list("CONSTRAINT_FAILED dom-2"), summary(validateText(t, newValidator(t, quiet), nested)))
	for _, rule := range list("dom-2 Observation", "PVAL118 Patient.contained") {
		assert.Empty(t, summary(validateText(t, newValidator(t, quiet, tolerating(t, rule)), nested)), rule)
	}
}

func TestWhatIsToleratedKeepsNoValueOutOfItsSlice(t *testing.T) {
	v := newValidator(t, append(defining(prescription...), quiet, tolerating(t, "VALUE_TOO_LONG Patient.identifier\nTYPE_INVALID_ID *.id"))...)
	assert.Empty(t, summary(validateText(t, v, prescribedFor(`"id":"a_b"`, longNumber), base+"p")))

	// The fault elsewhere makes trials look for what reading has found.
	stray := strings.Replace(prescribedFor(`"id":"a_b"`), `"type"`, `"timestamp":"x","type"`, 1)
	assert.Equal(t, list("TYPE_INVALID_INSTANT timestamp"), summary(validateText(t, v, stray, base+"p")))
	assert.Equal(t, list("TYPE_INVALID_DATE entry[1].resource.birthDate"), causesOf(validateText(t, v, prescribedFor(`"birthDate":"x"`), base+"p")))

	v = newValidator(t, append(defining(addressChoice...), quiet, tolerating(t, "CARDINALITY_MIN Patient.address"))...)
	assert.Empty(t, summary(validateText(t, v, patient(`"address":[{"text":"x"}]`), base+"p")))
}

func TestADraftOfTheIssuesLetsEachCasePass(t *testing.T) {
	for _, c := range allCases() {
		var draft tolerance.Draft
		before := validateText(t, c.validator(t), c.resource)
		for _, issue := range before.Issues {
			draft.Add(issue.Issue)
		}
		var file bytes.Buffer
		_, err := draft.WriteTo(&file)
		require.NoError(t, err)
		// Tolerating a fault can let a value into a slice, whose rules are then new faults.
		for _, issue := range validateText(t, c.validator(t, tolerating(t, file.String())), c.resource).Issues {
			if !strings.HasPrefix(string(issue.Code), "READ") {
				assert.NotContains(t, before.Issues, issue, c.name)
			}
		}
	}
}
