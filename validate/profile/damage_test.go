package profile_test

import (
	"encoding/json"
	"flag"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/testing/fixture"
	"github.com/fhirkeep/fhirkeep/validate/profile"
)

type object = map[string]any

// usCore restates, apart from the definitions, some of what US Core 3.1.0 asks: the
// members that must be there, and those whose code is from a required value set.
var usCore = map[string]struct{ required, coded string }{
	"allergyintolerance": {"code patient", "clinicalStatus.coding.code verificationStatus.coding.code"},
	"documentreference":  {"status type category subject content content.attachment.contentType", "status"},
	"encounter":          {"status class type subject identifier.system identifier.value", "status"},
	"immunization":       {"status vaccineCode patient occurrenceDateTime primarySource", "status"},
	"implantable-device": {"type patient udiCarrier.deviceIdentifier", "status"},
	"location":           {"name", "status"},
	"medicationrequest":  {"status intent subject authoredOn requester", "status intent"},
	"organization":       {"active name", "telecom.system"},
	"patient":            {"identifier identifier.system identifier.value name gender telecom.value", "gender telecom.use"},
	"practitioner":       {"identifier identifier.system name name.family", "gender"},
	"practitionerrole":   {"practitioner organization telecom.value", "telecom.system"},
	"procedure":          {"status code subject performedPeriod", "status"},
}

// holder returns an object on a dotted path, through any item of each list, and the
// last name of the path.
func holder(t *rapid.T, o object, path string) (object, string) {
	name, rest, nested := strings.Cut(path, ".")
	if !nested {
		return o, name
	}
	child := o[name]
	if items, ok := child.([]any); ok {
		child = rapid.SampledFrom(items).Draw(t, name)
	}
	return holder(t, child.(object), rest)
}

func usCoreExtension(patient object, name string) object {
	for _, extension := range patient["extension"].([]any) {
		if strings.HasSuffix(extension.(object)["url"].(string), "us-core-"+name) {
			return extension.(object)
		}
	}
	return nil
}

// damageMember drops a required member or changes a required code.
func damageMember(t *rapid.T, resource object, profileName string) []fhir.IssueCode {
	if rapid.Bool().Draw(t, "drop") {
		o, name := holder(t, resource, rapid.SampledFrom(strings.Fields(usCore[profileName].required)).Draw(t, "member"))
		delete(o, name)
		return []fhir.IssueCode{profile.CardinalityMin, "JSON120"} // the latter if it was the only member
	}
	o, name := holder(t, resource, rapid.SampledFrom(strings.Fields(usCore[profileName].coded)).Draw(t, "code"))
	o[name] = rapid.StringMatching(`zz[a-z]{1,6}`).Draw(t, "wrong code")
	return []fhir.IssueCode{profile.BindingRequired}
}

// damageExtension breaks the race or the ethnicity of a patient. Each has the parts
// ombCategory and text, in that order.
func damageExtension(t *rapid.T, patient object) fhir.IssueCode {
	extension := usCoreExtension(patient, rapid.SampledFrom(list("race", "ethnicity")).Draw(t, "extension"))
	parts := extension["extension"].([]any)
	category, text := parts[0].(object), parts[1].(object)
	switch rapid.IntRange(0, 5).Draw(t, "damage") {
	case 0:
		extension["extension"] = parts[:1]
		return profile.SliceMin
	case 1:
		patient["extension"] = append(patient["extension"].([]any), extension)
		return profile.SliceMax
	case 2:
		category["valueCoding"].(object)["code"] = "1004-1"
		return profile.BindingRequired
	case 3:
		category["url"] = "category"
		return profile.ExtensionURL
	case 4:
		delete(text, "valueString")
		text["valueBoolean"] = true
		return profile.TypeNotAllowed
	}
	extension["valueString"] = "x"
	return profile.CardinalityMax
}

func TestDamageIsCaught(t *testing.T) {
	v, sound := withUSCore(t), map[string][][]byte{}
	for _, line := range fixture.Lines(t, "bulk.zip") {
		for name := range usCore {
			if strings.Contains(string(line), "/us-core-"+name+`"]`) {
				sound[name] = append(sound[name], line)
			}
		}
	}
	require.Len(t, sound, len(usCore))
	require.NoError(t, flag.Set("rapid.seed", "7"))
	require.NoError(t, flag.Set("rapid.checks", "2000"))

	rapid.Check(t, func(rt *rapid.T) {
		name := rapid.SampledFrom(append(slices.Sorted(maps.Keys(usCore)), "patient", "patient")).Draw(rt, "profile")
		var resource object
		require.NoError(rt, json.Unmarshal(rapid.SampledFrom(sound[name]).Draw(rt, "resource"), &resource))
		var want []fhir.IssueCode
		if name == "patient" && rapid.Bool().Draw(rt, "in an extension") {
			want = append(want, damageExtension(rt, resource))
		} else {
			want = damageMember(rt, resource, name)
		}
		data, err := json.Marshal(resource)
		require.NoError(rt, err)
		result, err := v.Validate(t.Context(), data)
		require.NoError(rt, err)
		found := errorsOf(result)
		require.True(rt, slices.ContainsFunc(found, func(i profile.Issue) bool { return slices.Contains(want, i.Code) }), "expected %v in %v", want, found)
	})
}
