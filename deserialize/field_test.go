package deserialize_test

import (
	"encoding/xml"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r5"
	"github.com/fhirkeep/fhirkeep/validate"
)

type badge struct {
	r5.DomainResource

	Door fhir.String `fhir:"door"`
}

func (*badge) ResourceType() string { return "Badge" }

type inpatient struct {
	r5.Patient

	Ward fhir.String `fhir:"ward"`
}

func TestFieldWithEncodingXML(t *testing.T) {
	const ns = ` xmlns="http://hl7.org/fhir"`
	const text = `<message>` +
		`<Badge` + ns + `><door value="3"/></Badge>` +
		`<who><Patient` + ns + `><gender value="F"/><ward value="7b"/></Patient></who>` +
		`<any><Transport` + ns + `><colour value="red"/></Transport></any>` +
		`<any><Basic` + ns + `/></any>` +
		`<name><HumanName` + ns + `><family value="A"/></HumanName></name>` +
		`</message>`
	var message struct {
		XMLName xml.Name `xml:"message"`
		Badge   deserialize.Field[*badge, recoverableR5]
		Who     deserialize.Field[*inpatient, recoverableR5]      `xml:"who"`
		Any     []deserialize.Field[fhir.Resource, recoverableR5] `xml:"any"`
		Name    deserialize.Field[*r5.HumanName, recoverableR5]   `xml:"name"`
		Absent  deserialize.Field[*badge, recoverableR5]
	}
	require.NoError(t, xml.Unmarshal([]byte(text), &message))
	assert.Equal(t, "3", message.Badge.Value.Door.Value())
	assert.Equal(t, "7b", message.Who.Value.Ward.Value())
	assert.IsType(t, &r5.Transport{}, message.Any[0].Value)

	out, err := xml.Marshal(message)
	require.NoError(t, err)
	assert.Equal(t, text, string(out))

	out, err = xml.Marshal(message.Badge)
	require.NoError(t, err)
	assert.Equal(t, `<Badge`+ns+`><door value="3"/></Badge>`, string(out))
}

func TestFieldFailsInXMLAsItsPolicySays(t *testing.T) {
	const text = `<Badge xmlns="http://hl7.org/fhir"><door value="3"/><colour value="red"/></Badge>`
	var field deserialize.Field[*badge, noRelease]
	assert.True(t, failed(t, xml.Unmarshal([]byte(text), &field)).Has(validate.UnknownElement))
	assert.Equal(t, "3", field.Value.Door.Value())
}
