package facts_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/validate/profile/internal/facts"
)

func TestElements(t *testing.T) {
	r5 := facts.ReleaseOf("5.0")
	for id, path := range map[string]string{
		"Patient.deceased": "Patient.deceased[x]", "Patient.deceased[x]": "Patient.deceased[x]", "Patient.contact.name": "Patient.contact.name",
		"Patient.meta": "Resource.meta", "Age.value": "Quantity.value", "Patient.contact.id": "Element.id", "ValueSet.url": "ValueSet.url",
		"Patient.name.family": "", "Patient.name[x]": "", "Questionnaire.item.item.text": "", "Patient.": "", "Media.status": "", "": "",
	} {
		e, ok := r5.Element(id)
		assert.Equal(t, path, e.Path, id)
		assert.Equal(t, path != "", ok, id)
	}
	link, ok := facts.ReleaseOf("4.0").Element("Patient.link")
	require.True(t, ok)
	assert.True(t, link.IsModifier)
	assert.Nil(t, facts.ReleaseOf("3.0"))
}

func TestSearchParameters(t *testing.T) {
	const prefix = "http://hl7.org/fhir/SearchParameter/"
	for _, release := range facts.Numbers() {
		p, _ := facts.ReleaseOf(release).SearchParameter(prefix + "Account-status")
		assert.Equal(t, facts.SearchParameter{Type: "token", Bases: []string{"Account"}}, p)
		p, _ = facts.ReleaseOf(release).SearchParameter(prefix + "clinical-code")
		assert.Contains(t, p.Bases, "Condition")
	}
	for _, url := range []string{"Account-status", prefix, prefix + "Account", prefix + "Requirements-url"} {
		_, ok := facts.ReleaseOf("4.0").SearchParameter(url)
		assert.False(t, ok, url)
	}
}
