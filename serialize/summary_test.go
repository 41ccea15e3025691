package serialize_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/serialize"
)

// object returns a JSON object with members. In them, TAG stands for the tag of a
// subset, and META for a meta with nothing but that tag.
func object(members ...string) string {
	const tag = `{"system":"http://terminology.hl7.org/CodeSystem/v3-ObservationValue","code":"SUBSETTED"}`
	return strings.NewReplacer("TAG", tag, "META", `"meta":{"tag":[`+tag+`]}`).Replace("{" + strings.Join(members, ",") + "}")
}

// requireSubset checks what both formats write of a resource, and that it stays unchanged.
func requireSubset(t *testing.T, input, want string, options ...serialize.Option) {
	t.Helper()
	resource := read(t, input)
	got, err := serialize.JSON(resource, options...)
	require.NoError(t, err)
	require.Equal(t, want, string(got))

	wantXML, err := serialize.XML(read(t, want))
	require.NoError(t, err)
	got, err = serialize.XML(resource, options...)
	require.NoError(t, err)
	require.Equal(t, string(wantXML), string(got))
	require.True(t, fhir.Equal(resource, read(t, input)))
}

func TestSubsetsOfAResource(t *testing.T) {
	const (
		start     = `"resourceType":"Observation","id":"o"`
		meta      = `"meta":{"tag":[{"code":"a"}]}`
		tagged    = `"meta":{"tag":[{"code":"a"},TAG]}`
		rules     = `"implicitRules":"urn:a"`
		text      = `"text":{"status":"generated","div":"<div xmlns=\"http://www.w3.org/1999/xhtml\">a</div>"}`
		contained = `"contained":[{"resourceType":"Device",` + text + `}]`
		extension = `"extension":[{"url":"u","valueAttachment":{"data":"AA==","x":1}}]`
		modifier  = `"modifierExtension":[{"url":"m","valueAttachment":{"data":"AA=="}}]`
		status    = `"status":"final","_status":{"id":"s",` + extension + `}`
		code      = `"code":{"id":"c",` + extension + `,"text":"c","x":1}`
		typedCode = `"code":{"id":"c",` + extension + `,"text":"c"}`
		value     = `"valueSampledData":{"period":1,"data":"2","x":1}`
		note      = `"note":[{"text":"n"}]`
		component = `"component":[{` + modifier + `,"code":{"text":"c"},"interpretation":[{"text":"i"}]},{"interpretation":[{"text":"i"}]}]`
		unknown   = `"colour":"red"`
	)
	whole := object(start, meta, rules, text, contained, extension, modifier, status, code, value, note, component, unknown)
	for name, c := range map[string]struct {
		options []serialize.Option
		want    string
	}{
		"true": {
			[]serialize.Option{serialize.Summary(serialize.SummaryTrue)},
			object(start, tagged, rules, modifier, status, `"code":{"text":"c"}`, `"valueSampledData":{"period":1}`,
				`"component":[{`+modifier+`,"code":{"text":"c"}}]`),
		},
		"text": {[]serialize.Option{serialize.Summary(serialize.SummaryText)}, object(start, tagged, text, modifier, status, typedCode)},
		"data": {
			[]serialize.Option{serialize.Summary(serialize.SummaryData)},
			object(start, tagged, rules, contained, extension, modifier, status, code, value, note, component, unknown),
		},
		"elements": {
			[]serialize.Option{serialize.Elements("value, colour", "absent")},
			object(start, tagged, rules, modifier, status, typedCode, value, unknown),
		},
		"both": {
			[]serialize.Option{serialize.Elements("value,note"), serialize.Summary(serialize.SummaryTrue)},
			object(start, tagged, rules, modifier, status, `"code":{"text":"c"}`, `"valueSampledData":{"period":1}`),
		},
		"false":          {[]serialize.Option{serialize.Summary(serialize.SummaryFalse)}, whole},
		"empty requests": {[]serialize.Option{serialize.Summary(""), serialize.Elements("")}, whole},
	} {
		t.Run(name, func(t *testing.T) {
			requireSubset(t, whole, c.want, c.options...)
			requireSubset(t, c.want, c.want, c.options...) // the tag comes once
		})
	}
}

func TestSubsetsOfIrregularData(t *testing.T) {
	summary := serialize.Summary(serialize.SummaryTrue)
	const patient = `"resourceType":"Patient"`
	requireSubset(t, object(patient, `"active":[false,true],"gender":["male","other"]`), object(patient, "META", `"active":[false,true]`), summary)
	requireSubset(t, object(patient, `"gender":"male","_gender":{"id":"g","x":1}`), object(patient, "META", `"gender":"male","_gender":{"id":"g"}`), summary)
	requireSubset(t, object(`"resourceType":"Ship","id":"s","x":1`), object(`"resourceType":"Ship","id":"s"`, "META"), summary)
}

func TestSubsetsOfResourcesWithinOthers(t *testing.T) {
	full, cut := object(`"resourceType":"Patient","active":true,"photo":[{"title":"a"}]`), object(`"resourceType":"Patient"`, "META", `"active":true`)
	const start = `"resourceType":"Bundle","id":"b"`
	const search = `"type":"searchset","total":1,"link":[{"relation":"self","url":"u"}]`
	bundle := func(resource string) string {
		return object(start, `"language":"en"`, search, `"entry":[{"id":"e","resource":`+resource+`,"x":1},{"fullUrl":"u"}],"x":1`)
	}
	requireSubset(t, bundle(full), bundle(cut), serialize.Summary(serialize.SummaryTrue))
	requireSubset(t, bundle(bundle(full)), bundle(bundle(cut)), serialize.Elements("active"))
	requireSubset(t, bundle(full), object(start, "META", search), serialize.Summary(serialize.SummaryCount))
	requireSubset(t, object(`"resourceType":"Parameters"`, `"parameter":[{"resource":`+full+`}]`),
		object(`"resourceType":"Parameters"`, "META", `"parameter":[{"resource":`+cut+`}]`), serialize.Summary(serialize.SummaryTrue))

	var out strings.Builder
	w := serialize.NewNDJSONWriter(&out)
	w.SetOptions(serialize.Summary(serialize.SummaryTrue), serialize.Indented())
	require.NoError(t, w.Write(read(t, full)))
	require.NoError(t, w.Flush())
	assert.Equal(t, cut+"\n", out.String())
}

func TestSubsetsThatAreRefused(t *testing.T) {
	_, err := serialize.JSON(&r4.Patient{}, serialize.Summary(serialize.SummaryCount))
	require.ErrorContains(t, err, "Patient: only a Bundle")
	_, err = serialize.XML(&r4.HumanName{}, serialize.Elements("family"))
	require.ErrorContains(t, err, "HumanName: only a resource")
	_, err = serialize.JSON(&r4.Patient{}, serialize.Summary("yes"))
	require.ErrorContains(t, err, "one of true, text, data, count and false")
	_, err = serialize.ParseSummary("yes")
	require.Error(t, err)
}
