package profile_test

import "strings"

const colours = `{"resourceType":"ValueSet","url":"` + base + `colours","compose":{"include":[{"system":"urn:x:s","concept":[{"code":"red"}]}]}}`

func bound(strength, valueSet string) string {
	return `"binding":{"strength":"` + strength + `","valueSet":"` + base + valueSet + `"}`
}

func boundValues(strength, valueSet string) []string {
	return list(colours, structure("p", "Parameters", `Parameters.parameter.value[x] `+bound(strength, valueSet)))
}

const (
	red  = `{"system":"urn:x:s","code":"red"}`
	blue = `{"system":"urn:x:s","code":"blue"}`
)

// onlyCode returns one version of a value set with a single code.
func onlyCode(version, code string) string {
	return resource("ValueSet", `"url":"`+base+`only","version":"`+version+`"`, `"compose":{"include":[{"system":"urn:x:s","concept":[{"code":"`+code+`"}]}]}`)
}

// alsoBound gives an element of Procedure an additional binding with one more part.
func alsoBound(name, part string) []string {
	return list(colours, structure("p", "Procedure", "Procedure."+name+` "binding":{"strength":"example","extension":[{`+
		`"url":"http://hl7.org/fhir/tools/StructureDefinition/additional-binding","extension":[`+
		`{"url":"purpose","valueCode":"required"},{"url":"valueSet","valueCanonical":"`+base+`colours"},`+part+`]}]}`))
}

const anyOne = `{"url":"any","valueBoolean":true}`

func usedWhere(isBlue string) string {
	return `{"url":"usage","valueUsageContext":{"code":{"system":"` + base + `p","code":"` + isBlue + `"},"valueCodeableConcept":{"coding":[` + blue + `]}}}`
}

func procedureFor(reasons ...string) string {
	return resource("Procedure", `"code":{"text":"x"}`, `"reasonCode":[{"coding":[`+strings.Join(reasons, `]},{"coding":[`)+`]}]`)
}

var bindingCases = []phaseCase{
	{
		"the kinds of URI", boundValues("required", "colours"), parameters(`"valueUrl":"red"`, `"valueUrl":"pink"`, `"valueCanonical":"pink"`),
		list("BINDING_REQUIRED parameter[1].value", "BINDING_REQUIRED parameter[2].value"),
	},
	{
		"two versions of a value set",
		list(onlyCode("1", "red"), onlyCode("2", "blue"), structure("a", "Observation", `Observation.code `+bound("required", "only|1")),
			structure("p", `Observation "baseDefinition":"`+base+`a",`, `Observation.code `+bound("required", "only|2"))),
		resource("Observation", `"status":"final","code":{"coding":[`+blue+`]}`), list("BINDING_REQUIRED code"),
	},
	{"a code of the type", nil, patient(`"gender":"Male"`), list("BINDING_REQUIRED gender")},
	{
		"in the value set", boundValues("required", "colours"),
		parameters(`"valueCode":"red"`, `"valueCoding":`+red, `"valueQuantity":`+red, `"valueCodeableConcept":{"coding":[`+blue+`,`+red+`]}`, `"valueInteger":1`), nil,
	},
	{
		"required", boundValues("required", "colours"),
		parameters(`"valueCode":"blue"`, `"valueCoding":{"system":"urn:x:t","code":"red"}`, `"valueQuantity":`+blue, `"valueCodeableConcept":{"text":"red"}`),
		list("BINDING_REQUIRED parameter[0].value", "BINDING_REQUIRED parameter[1].value", "BINDING_REQUIRED parameter[2].value", "BINDING_REQUIRED parameter[3].value"),
	},
	{
		"extensible", boundValues("extensible", "colours"),
		parameters(`"valueCoding":`+blue, `"valueCodeableConcept":{"text":"teal"}`), list("BINDING_EXTENSIBLE parameter[0].value warning"),
	},
	{
		"no code at all", nil, patient(`"_gender":{"extension":[{"url":"urn:x:e","valueCode":"x"}]}`),
		list("BINDING_REQUIRED gender"),
	},
	{"a unit without a code", boundValues("required", "colours"), parameters(`"valueQuantity":{"unit":"red"}`), list("BINDING_REQUIRED parameter[0].value warning")},
	{"one repetition is enough", alsoBound("reasonCode", anyOne), procedureFor(blue, red), nil},
	{"no repetition meets it", alsoBound("reasonCode", anyOne), procedureFor(blue, blue), list("BINDING_REQUIRED reasonCode[0]")},
	{"in its context of use", alsoBound("code", usedWhere("Procedure.reasonCode")), procedureFor(red, blue), list("BINDING_REQUIRED code")},
	{"outside its context of use", alsoBound("code", usedWhere("Procedure.reasonCode")), procedureFor(red), nil},
	{"a context of use that the data does not show", alsoBound("code", usedWhere("venue")), procedureFor(blue), nil},
	{"preferred", boundValues("preferred", "colours"), parameters(`"valueCoding":` + blue), list("BINDING_PREFERRED parameter[0].value information")},
	{"example", boundValues("example", "colours"), parameters(`"valueCoding":` + blue), nil},
	{"not at hand", boundValues("required", "x"), parameters(`"valueCoding":` + blue), list("BINDING_NOT_CHECKED parameter[0].value information")},
	{"maximum", nil, patient(`"language":"no such"`), list("BINDING_PREFERRED language information", "BINDING_REQUIRED language")},
	{
		"code systems", nil,
		parameters(`"valueCoding":{"system":"http://hl7.org/fhir/administrative-gender","code":"m"}`, `"valueQuantity":`+quantity(1, "mcg"),
			`"valueCoding":{"system":"http://loinc.org","code":"0"}`, `"valueCoding":{"system":"loinc","code":"0"}`,
			`"valueCoding":{"system":"http://hl7.org/fhir/ValueSet/administrative-gender","code":"male"}`, `"valueCoding":{"code":"0"}`),
		list("CODE_UNKNOWN parameter[0].value.code", "CODE_UNKNOWN parameter[1].value.code", "CODE_SYSTEM_INVALID parameter[3].value.system",
			"CODE_SYSTEM_INVALID parameter[4].value.system", "CODE_WITHOUT_SYSTEM parameter[5].value warning"),
	},
}

// extensionOn defines the extension base+"e" for one context.
func extensionOn(contextType, expression, more string) []string {
	return list(structure("e", `Extension "context":[{"type":"`+contextType+`","expression":"`+expression+`"}],`+more, `Extension.url "fixedUri":"`+base+`e"`))
}

const extended = `"extension":[{"url":"` + base + `e","valueBoolean":true}]`

var extensionCases = []phaseCase{
	{
		"the context may be a profile of a type", extensionOn("element", "SimpleQuantity", ""),
		observation(`"valueQuantity":{`+extended+`}`, `"referenceRange":[{"low":{`+extended+`}}]`), list("EXTENSION_CONTEXT value.extension[0]"),
	},
	{
		"unknown", nil, patient(extended, `"modifierExtension":[{"url":"urn:x:m","valueBoolean":true}]`),
		list("EXTENSION_UNKNOWN extension[0] warning", "EXTENSION_UNKNOWN_MODIFIER modifierExtension[0]"),
	},
	{
		"URLs", nil,
		patient(`"extension":[{"url":"e"},{"url":"` + core + `patient-animal|4.0.1"},{"url":"` + core + `Patient"},` +
			`{"url":"` + core + `patient-animal","extension":[{"url":"species"},{"url":"colour"}]},{"url":"urn:x:e","extension":[{"url":"any"}]}]`),
		list("EXTENSION_URL extension[0].url", "EXTENSION_URL extension[1].url", "EXTENSION_URL extension[2].url",
			"EXTENSION_URL extension[3].extension[1].url", "EXTENSION_UNKNOWN extension[4] warning"),
	},
	{
		"modifiers", nil,
		resource("NutritionOrder", `"extension":[{"url":"`+core+`request-doNotPerform"}],"modifierExtension":[{"url":"`+core+`request-doNotPerform"},{"url":"`+core+`data-absent-reason"}]`),
		list("EXTENSION_MODIFIER_MISMATCH extension[0]", "EXTENSION_MODIFIER_MISMATCH modifierExtension[1]"),
	},
	{
		"on a path", extensionOn("element", "Patient.name.family", ""),
		patient(`"name":[{"_family":{` + extended + `}}],"contact":[{"name":{"_family":{` + extended + `}}}]`),
		list("EXTENSION_CONTEXT contact[0].name.family.extension[0]"),
	},
	{"on a type", extensionOn("element", "string", ""), patient(extended, `"_gender":{`+extended+`}`), list("EXTENSION_CONTEXT extension[0]")},
	{"on a choice", extensionOn("element", "Patient.deceased[x]", ""), patient(`"_deceasedBoolean":{` + extended + `}`), nil},
	{"on a repeated element", extensionOn("element", "Questionnaire.item", ""), resource("Questionnaire", `"item":[{"item":[{`+extended+`}]}]`), nil},
	{
		"on an extension", extensionOn("extension", core+"patient-birthPlace", ""),
		patient(`"extension":[{"url":"`+core+`patient-birthPlace","valueAddress":{`+extended+`}}]`, `"address":[{`+extended+`}]`),
		list("EXTENSION_CONTEXT address[0].extension[0]"),
	},
	{
		"on a selection", extensionOn("fhirpath", "Patient.address.where(use = 'home')", ""),
		patient(`"address":[{"use":"home",` + extended + `},{"use":"work",` + extended + `}]`), list("EXTENSION_CONTEXT address[1].extension[0]"),
	},
	{
		"a context invariant", extensionOn("element", "Address", `"contextInvariant":["city.exists() = %extension.value"],`),
		patient(`"address":[{"city":"x",` + extended + `},{` + extended + `}]`), list("EXTENSION_CONTEXT address[1].extension[0]"),
	},
}

// subjectIs defines a profile with more JSON for the type of Observation.subject.
func subjectIs(more string, definitions ...string) []string {
	return append(definitions, structure("p", "Observation", `Observation.subject "type":[{"code":"Reference",`+more+`}]`))
}

func subject(reference string) string { return `"subject":{"reference":"` + reference + `"}` }

func containing(resource string) string { return `"contained":[` + resource + `]` }

func linkTo(reference string) string {
	return `"link":[{"type":"seealso","other":{"reference":"` + reference + `"}}]`
}

var linkedPatients = list(structure("p", "Patient", `Patient.active "min":1`,
	`Patient.link.other "type":[{"code":"Reference","targetProfile":["`+base+`p"]}]`))

var referenceCases = []phaseCase{
	{
		"forms", nil,
		observation(`"performer":[{"reference":"Patient/a b"},{"reference":"Patient?x"},{"reference":"Patient?name=a b"},{"reference":"http://example.org/x"}]`),
		list("REFERENCE_FORMAT performer[0]", "REFERENCE_FORMAT performer[1]"),
	},
	{
		"types", nil,
		observation(containing(resource("Device", `"id":"d"`)), `"performer":[{"reference":"#d"},{"reference":"Device/1"},{"reference":"http://example.org/Device/1"},`+
			`{"type":"Device"},{"type":"Patient","reference":"Organization/1"}]`),
		list("REFERENCE_TARGET_TYPE performer[0]", "REFERENCE_TARGET_TYPE performer[1]", "REFERENCE_TARGET_TYPE performer[2] warning",
			"REFERENCE_TARGET_TYPE performer[3]", "REFERENCE_TYPE_MISMATCH performer[4]"),
	},
	{
		"a type that is none", nil, observation(`"subject":{"type":"patient"},"focus":[{"type":"Permission"}]`),
		list("REFERENCE_TARGET_TYPE subject"),
	},
	{
		"an absent target and a profile", subjectIs(`"targetProfile":["` + core + `Patient"]`),
		observation(subject("Group/1")), list("REFERENCE_TARGET_TYPE subject warning"),
	},
	{
		"in Parameters", nil, parameters(`"resource":`+observation(`"hasMember":[{"reference":"urn:x:1"}]`),
			`"extension":[{"url":"`+core+`parameters-fullUrl","valueUri":"urn:x:1"}],"resource":`+patient()),
		list("REFERENCE_TARGET_TYPE parameter[0].resource.hasMember[0]"),
	},
	{
		"a target profile", subjectIs(`"targetProfile":["`+base+`a"]`, structure("a", "Patient", `Patient.active "min":1`)),
		observation(containing(patient(`"id":"c"`)), subject("#c")), list("REFERENCE_TARGET_PROFILE subject"),
	},
	{
		"an unknown target profile", subjectIs(`"targetProfile":["` + base + `x"]`),
		observation(containing(patient(`"id":"c"`)), subject("#c")), list("PROFILE_UNKNOWN subject warning"),
	},
	{"a cycle", linkedPatients, patient(`"active":true`, containing(patient(`"id":"c","active":true`, linkTo("#"))), linkTo("#c")), nil},
	{
		"a cycle with a fault", linkedPatients, patient(`"active":true`, containing(patient(`"id":"c"`, linkTo("#"))), linkTo("#c")),
		list("REFERENCE_TARGET_PROFILE link[0].other"),
	},
	{"must be contained", subjectIs(`"aggregation":["contained"]`), observation(subject("Patient/1")), list("REFERENCE_AGGREGATION subject")},
	{
		"must not be contained", subjectIs(`"aggregation":["referenced"]`),
		observation(containing(patient(`"id":"c"`)), subject("#c")), list("REFERENCE_AGGREGATION subject"),
	},
	{"must be bundled", subjectIs(`"aggregation":["bundled"]`), observation(subject("Patient/1")), list("REFERENCE_NOT_FOUND subject")},
	{"needs a version", subjectIs(`"versioning":"specific"`), observation(subject("Patient/1")), list("REFERENCE_VERSIONING subject")},
	{"needs no version", subjectIs(`"versioning":"independent"`), observation(subject("Patient/1/_history/2")), list("REFERENCE_VERSIONING subject")},
	{
		"local canonicals", nil, resource("Questionnaire", containing(patient(`"id":"c"`)), `"item":[{"answerValueSet":"#c"},{"answerValueSet":"#d"}]`),
		list("REFERENCE_TARGET_TYPE item[0].answerValueSet", "REFERENCE_NOT_FOUND item[1].answerValueSet"),
	},
}

func version(n string) string {
	return entry(base+"Patient/1", patient(`"id":"1","meta":{"versionId":"`+n+`"}`))
}

func links(relationsAndURLs ...string) (json string) {
	for i := 0; i < len(relationsAndURLs); i += 2 {
		json += `,{"relation":"` + relationsAndURLs[i] + `","url":"` + relationsAndURLs[i+1] + `"}`
	}
	return `"link":[` + json[1:] + `],`
}

var bundleCases = []phaseCase{
	{
		"relative references", nil,
		bundle("collection", entry("urn:x:1", observation(`"performer":[{"reference":"1"},{"reference":"Patient?name=a"},{"reference":"Patient/1"}]`))),
		list("REFERENCE_FORMAT entry[0].resource.performer[0]", "REFERENCE_FORMAT entry[0].resource.performer[1]"),
	},
	{"a search for no type", nil, bundle("transaction", entry("urn:x:1", observation(subject("Nope?name=a")))), list("REFERENCE_FORMAT entry[0].resource.subject")},
	{"a search in a transaction", nil, bundle("transaction", entry("urn:x:1", observation(subject("Patient?name=a")))), nil},
	{
		"the detail of an event", nil, bundle("document", entry("urn:x:1", resource("Composition", `"event":[{"detail":[{"reference":"Procedure/1"}]}]`))),
		list("REFERENCE_NOT_FOUND entry[0].resource.event[0].detail[0]"),
	},
	{
		"fullUrl", nil,
		bundle("collection", `{"resource":`+patient()+`}`, entry("Patient/1", patient()), entry(base+"Patient/1", patient(`"id":"2"`)),
			entry(base+"Patient/3", patient()), entry(base+"people/4", patient())),
		list("BUNDLE_FULL_URL entry[0].fullUrl", "BUNDLE_FULL_URL entry[1].fullUrl", "BUNDLE_FULL_URL entry[2].fullUrl", "BUNDLE_FULL_URL entry[3].fullUrl"),
	},
	{"a transaction needs none", nil, bundle("transaction", `{"resource":`+patient()+`}`), nil},
	{
		"versions and URNs", nil,
		bundle("collection", version("1"), version("2"),
			entry(base+"Observation/1", observation(`"id":"1","performer":[{"reference":"Patient/1/_history/2"},{"reference":"Patient/1"},{"reference":"urn:x:1"}]`))),
		list("REFERENCE_AMBIGUOUS entry[2].resource.performer[1]", "REFERENCE_NOT_FOUND entry[2].resource.performer[2] warning"),
	},
	{
		"a searchset", nil,
		bundle("searchset "+links("self", base+"Patient?name=x", "next", "a", "next", "b"),
			entry("urn:x:0", patient(`"id":"0"`), `"search":{"mode":"match"}`), entry("urn:x:1", observation(`"id":"1"`), `"search":{"mode":"include"}`),
			entry("urn:x:2", observation(`"id":"2"`), `"search":{"mode":"match"}`), entry("urn:x:3", patient()), entry("urn:x:4", patient(), `"search":{"mode":"outcome"}`)),
		list("BUNDLE_LINK link[2]", "BUNDLE_SEARCH_ENTRY entry[2].resource", "BUNDLE_SEARCH_ENTRY entry[3].resource", "BUNDLE_SEARCH_ENTRY entry[4].resource"),
	},
	{
		"a document", nil,
		bundle("document "+links("stylesheet", "Binary/css", "stylesheet", "Binary/none"),
			entry(base+"Composition/1", resource("Composition", `"id":"1"`, subject("Patient/1"), `"section":[{"section":[{"entry":[{"reference":"Condition/1"}]}]}]`)),
			version("1"), entry("urn:x:back", observation(subject(base+"Patient/1"))), entry("urn:x:idle", patient()), entry(base+"Binary/css", resource("Binary", `"id":"css"`))),
		list("REFERENCE_NOT_FOUND entry[0].resource.section[0].section[0].entry[0]", "BUNDLE_LINK link[1].url", "BUNDLE_ENTRY_UNLINKED entry[3]"),
	},
	{
		"a relative reference needs a server", nil,
		bundle("document", entry("urn:x:1", resource("Composition", subject("Patient/1"))), version("1")),
		list("REFERENCE_NOT_FOUND entry[0].resource.subject"),
	},
	{
		"a message", nil,
		bundle("message "+links("next", "a"), entry("urn:x:1", resource("MessageHeader", `"focus":[{"reference":"Patient/2"}]`)), version("1")),
		list("BUNDLE_LINK link[0]", "REFERENCE_NOT_FOUND entry[0].resource.focus[0]", "BUNDLE_ENTRY_UNLINKED entry[1] warning"),
	},
}
