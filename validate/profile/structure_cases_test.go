package profile_test

import (
	"fmt"
	"strings"
)

func quantity(value float64, unit string) string {
	return fmt.Sprintf(`{"value":%v,"system":"http://unitsofmeasure.org","code":%q}`, value, unit)
}

// parameters returns a Parameters with one parameter for each value.
func parameters(values ...string) string {
	return resource("Parameters", `"parameter":[{"name":"x",`+strings.Join(values, `},{"name":"x",`)+`}]`)
}

var addressChoice = list(
	structure("a", "Address", `Address.use "min":1`), structure("b", "Address", `Address.city "min":1`),
	structure("p", "Patient", `Patient.address "type":[{"code":"Address","profile":["`+base+`a","`+base+`b"]}]`))

var structuralCases = []phaseCase{
	{"another encoding", nil, `<?xml version="1.0" encoding="ISO-8859-1"?><Patient xmlns="http://hl7.org/fhir"/>`, list("NOT_UTF8 warning")},
	{"nulls that pad extensions", nil, patient(`"name":[{"given":[null],"_given":[{"extension":[{"url":"urn:x:e","valueCode":"x"}]}]}]`), nil},
	{"nulls that pad nothing", nil, patient(`"name":[{"text":"x","given":[null]}]`), list("JSON125 name[0].given", "PVAL104 name[0].given[0]")},
	{"malformed", nil, `{"resourceType":"Patient",}`, list("READ101 fatal")},
	{"unknown element", nil, patient(`"alias":"x"`), list("PVAL128 alias")},
	{"unknown resource", nil, resource("Martian"), list("PVAL130")},
	{"shape", nil, patient(`"maritalStatus":"M"`), list("JSON131 maritalStatus", "TYPE_WRONG_TYPE maritalStatus")},
	{"choice of the type", nil, patient(`"deceasedString":"x","multipleBirthFoo":1`), list("TYPE_NOT_ALLOWED deceased", "TYPE_CHOICE_INVALID multipleBirth")},
	{
		"choice of a profile", list(structure("p", "Patient", `Patient.deceased[x] "type":[{"code":"boolean"}]`)),
		patient(`"deceasedDateTime":"2020"`), list("TYPE_NOT_ALLOWED deceased"),
	},
	{
		"type of a nested resource", list(structure("p", "Bundle", `Bundle.entry.resource "type":[{"code":"Patient"}]`)),
		bundle("collection", entry("urn:x:1", patient()), entry("urn:x:2", observation())), list("TYPE_NOT_ALLOWED entry[1].resource"),
	},
	{"unknown claim", nil, patient(`"meta":{"profile":["` + base + `x"]}`), list("PROFILE_UNKNOWN meta.profile[0] warning")},
	{"claim for another type", nil, patient(`"meta":{"profile":["` + core + `bp"]}`), list("PROFILE_WRONG_TYPE meta.profile[0]")},
	{
		"unknown profile of a type", list(structure("p", "Patient", `Patient.address "type":[{"code":"Address","profile":["`+base+`x"]}]`)),
		patient(`"address":[{"city":"x"}]`), list("PROFILE_UNKNOWN address[0] warning"),
	},
	{"one of several profiles", addressChoice, patient(`"address":[{"use":"home"},{"city":"x"},{"state":"x"}]`), list("PROFILE_NO_MATCH address[2]")},
	{
		"a malformed value meets no profile", addressChoice,
		patient(`"address":[{"city":"x","period":{"end":"never"}}]`), list("PROFILE_NO_MATCH address[0]"),
	},
	{"missing base", list(structure("p", `Patient "baseDefinition":"`+base+`x",`, `Patient.name "min":1`)), patient(), list("DEFINITION_BROKEN")},
	{"a misspelled path", list(structure("p", "Patient", `Patient.birthdate "min":1`)), patient(), list("DEFINITION_BROKEN warning")},
	{"a misspelled path in the profile of a type", list(structure("n", "HumanName", `HumanName.famly "min":1`),
		structure("p", "Patient", `Patient.name "type":[{"code":"HumanName","profile":["`+base+`n"]}]`)), patient(`"name":[{"text":"a"}]`),
		list("DEFINITION_BROKEN name[0] warning")},
	{"its own base", list(structure("p", `Patient "baseDefinition":"`+base+`p",`, `Patient.name "min":1`)), patient(), list("DEFINITION_BROKEN")},
	{
		"ids", nil,
		patient(`"contained":[` + patient(`"id":"c","name":[{"id":"n","text":"x"}]`) + `,` + patient(`"id":"c"`) + `],"name":[{"id":"n","text":"x"},{"id":"n","text":"y"}]`),
		list("ID_DUPLICATE contained[1].id", "ID_DUPLICATE name[1]"),
	},
	{
		"labels", nil, patient(`"meta":{"security":[` + red + `,` + blue + `,` + red + `],"tag":[` + red + `,` + red + `]}`),
		list("META_DUPLICATE meta.security[2]", "META_DUPLICATE meta.tag[1] warning"),
	},
	{
		"rules of a differential", nil,
		structure("x", "Observation", `Observation.status "min":0`, `Observation.code "max":"*"`, `Observation.subject "type":[{"code":"string"}]`,
			`Observation.issued `+bound("required", "colours"), `Observation.method "fixedCode":"a"`, `Observation.note `+invariant("a-1", "error", "text.("),
			`Observation.value[x] "type":[{"code":"Quantity"}],"patternQuantity":{"code":"g"}`, `Observation.category "max":"2",`+bound("required", "colours")),
		list("DIFFERENTIAL_INVALID differential.element[0].min", "DIFFERENTIAL_INVALID differential.element[1].max",
			"DIFFERENTIAL_INVALID differential.element[2].type[0]", "DIFFERENTIAL_INVALID differential.element[3].binding",
			"DIFFERENTIAL_INVALID differential.element[4].fixed", "DIFFERENTIAL_INVALID differential.element[5].constraint[0]"),
	},
	{
		"the URL in the differential of an extension", nil, structure("x", "Extension", `Extension.url "fixedUri":"urn:x:other"`),
		list("DIFFERENTIAL_INVALID differential.element[0].fixed"),
	},
	{
		"paths of a differential", nil,
		structure("x", "Patient", `Patient.deceasedBoolean.extension "max":"0"`, `Patient.contained.name "min":1`, `Patient.alias "min":1`,
			`Patient.identifier `+slicedBy("value", "type.coding", "open"), `Patient.name `+slicedBy("value", "system", "open")),
		list("DIFFERENTIAL_INVALID differential.element[2].path", "DIFFERENTIAL_INVALID differential.element[4].slicing.discriminator[0].path"),
	},
}

var cardinalityCases = []phaseCase{
	{"the id of a contained resource", nil, patient(containing(patient(linkTo("#")))), list("CARDINALITY_MIN contained[0].id")},
	{"of the type", nil, resource("Observation", `"status":"final"`), list("CARDINALITY_MIN code")},
	{"extensions count as present", nil, resource("Observation", `"_status":{"extension":[{"url":"urn:x:e","valueCode":"x"}]},"code":{"text":"x"}`), nil},
	{
		"of a profile", list(structure("p", "Patient", `Patient.name "min":2`, `Patient.name.given "max":"1"`, `Patient.gender "max":"0"`)),
		patient(`"name":[{"given":["a","b"]}],"gender":"male"`),
		list("CARDINALITY_MIN name", "CARDINALITY_MAX name[0].given", "CARDINALITY_MAX gender"),
	},
	{"only under a parent that is there", list(structure("p", "Patient", `Patient.name.family "min":1`)), patient(), nil},
	{
		"within a primitive", list(structure("p", "Patient", `Patient.birthDate.extension "min":1`)),
		patient(`"birthDate":"2020"`), list("CARDINALITY_MIN birthDate.extension"),
	},
	{
		"in XML", nil, `<Patient xmlns="http://hl7.org/fhir"><active value="true"/><active value="true"/></Patient>`,
		list("CARDINALITY_MAX active"),
	},
}

func limited(extension, value string) string {
	return `"extension":[{"url":"` + core + extension + `",` + value + `}]`
}

var primitiveCases = []phaseCase{
	{"control characters", nil, patient(`"name":[{"text":"a\u000bb","family":"a\\b\tc","given":["\b"]}]`), list("CONTROL_CHARACTER name[0].text warning", "CONTROL_CHARACTER name[0].given[0] warning")},
	{
		"a bound without a unit", list(structure("p", "Parameters", `Parameters.parameter.value[x] "minValueQuantity":{"value":0}`)),
		parameters(`"valueQuantity":`+quantity(3, "mg"), `"valueQuantity":`+quantity(-3, "mg")), list("VALUE_OUT_OF_RANGE parameter[1].value"),
	},
	{
		"a value that must be masked", list(structure("p", "Patient", `Patient.name.family.value "max":"0"`)),
		patient(`"name":[{"_family":{` + extended + `}},{"family":"a"}]`), list("CARDINALITY_MAX name[1].family"),
	},
	{"a link that needs escapes", nil, patient(narrative(`<a href='http://example.org/{id}'>x</a>`)), list("NARRATIVE_LINK text.div")},
	{
		"the rules of the types", nil,
		parameters(`"valueBoolean":"yes"`, `"valueInteger":2147483648`, `"valueDecimal":"1"`, `"valueString":""`, `"valueDate":"2023-02-30"`,
			`"valueDateTime":"2020-01-01T10:00:00"`, `"valueTime":"10:00"`, `"valueInstant":"2020"`, `"valueUri":"a b"`, `"valueUrl":"a b"`,
			`"valueUuid":"x"`, `"valueOid":"1.2"`, `"valueId":"a_b"`, `"valueCode":" a"`, `"valueBase64Binary":"%"`, `"valuePositiveInt":0`, `"valueUnsignedInt":-1`),
		func() (want []string) {
			for i, name := range strings.Fields("BOOLEAN INTEGER DECIMAL STRING DATE DATETIME TIME INSTANT URI URL UUID OID ID CODE BASE64 POSITIVE_INT UNSIGNED_INT") {
				want = append(want, fmt.Sprintf("TYPE_INVALID_%s parameter[%d].value", name, i))
			}
			return want
		}(),
	},
	{"a long string", nil, parameters(`"valueString":"` + strings.Repeat("x", 1<<20+1) + `"`), list("TYPE_STRING_TOO_LONG parameter[0].value warning")},
	{"a URN with a fragment", nil, parameters(`"valueUrl":"urn:oid:1.2.3#a"`, `"valueUrl":"urn:oid:x#a"`), list("TYPE_INVALID_URL parameter[1].value")},
	{
		"length counts characters", list(structure("p", "Patient", `Patient.name.given "maxLength":3,`+limited("minLength", `"valueInteger":2`))),
		patient(`"name":[{"given":["Zoë","Zoey","Z"]}]`), list("VALUE_TOO_LONG name[0].given[1]", "VALUE_FORMAT name[0].given[2]"),
	},
	{
		"a regex covers the whole value", list(structure("p", "Patient", `Patient.name.given `+limited("regex", `"valueString":"a|b"`))),
		patient(`"name":[{"given":["a","ab"]}]`), list("VALUE_FORMAT name[0].given[1]"),
	},
	{
		"a regex that looks ahead", list(structure("p", "Patient", `Patient.name.given `+limited("regex", `"valueString":"(?!a)[\\w']{1,2000}"`))),
		patient(`"name":[{"given":["b'a","ab","b b"]}]`), list("VALUE_FORMAT name[0].given[1]", "VALUE_FORMAT name[0].given[2]"),
	},
	{
		"decimal places", list(structure("p", "Parameters", `Parameters.parameter.value[x] `+limited("maxDecimalPlaces", `"valueInteger":1`))),
		parameters(`"valueDecimal":1.5`, `"valueDecimal":1.50`, `"valueDecimal":1.55e1`, `"valueQuantity":`+quantity(0.25, "g")),
		list("VALUE_FORMAT parameter[1].value", "VALUE_FORMAT parameter[3].value"),
	},
	{
		"size", list(structure("p", "Patient", `Patient.photo `+limited("maxSize", `"valueDecimal":3`))),
		patient(`"photo":[{"data":"YWJj"},{"data":"YWJjZA=="},{"size":4}]`), list("VALUE_TOO_LONG photo[1]", "VALUE_TOO_LONG photo[2]"),
	},
	{
		"a value is needed", list(structure("p", "Patient", `Patient.birthDate.value "min":1`)),
		patient(`"_birthDate":{"extension":[{"url":"urn:x:e","valueCode":"x"}]}`), list("VALUE_REQUIRED birthDate"),
	},
	{
		"range of numbers", list(structure("p", "Parameters", `Parameters.parameter.value[x] "minValueInteger":1,"maxValueDecimal":2.5`)),
		parameters(`"valueInteger":1`, `"valueDecimal":2.50`, `"valueInteger":0`, `"valueDecimal":2.51`, `"valueString":"9"`),
		list("VALUE_OUT_OF_RANGE parameter[2].value", "VALUE_OUT_OF_RANGE parameter[3].value"),
	},
	{
		"range of quantities", list(structure("p", "Parameters", `Parameters.parameter.value[x] "maxValueQuantity":`+quantity(1, "kg"))),
		parameters(`"valueQuantity":`+quantity(1000, "g"), `"valueQuantity":`+quantity(1001, "g"), `"valueQuantity":`+quantity(1, "m"), `"valueQuantity":{"value":1,"unit":"kg"}`),
		list("VALUE_OUT_OF_RANGE parameter[1].value", "VALUE_OUT_OF_RANGE parameter[2].value", "VALUE_OUT_OF_RANGE parameter[3].value"),
	},
	{
		"range of dates", list(structure("p", "Parameters", `Parameters.parameter.value[x] "minValueDate":"2020-06-01","maxValueQuantity":`+quantity(1, "a"))),
		parameters(`"valueDate":"2020"`, `"valueDate":"2020-05-31"`, `"valueDateTime":"2021-01-01T00:00:00Z"`, `"valueDate":"2999"`),
		list("VALUE_OUT_OF_RANGE parameter[1].value", "VALUE_OUT_OF_RANGE parameter[3].value"),
	},
	{
		"absolute URIs", nil,
		parameters(`"valueCanonical":"x"`, `"valueCanonical":"Library/x"`, `"valueIdentifier":{"system":"oid:1.2"}`, `"valueIdentifier":{"system":"urn:ietf:rfc:3986","value":"1.2"}`),
		list("URI_NOT_ABSOLUTE parameter[0].value", "URI_NOT_ABSOLUTE parameter[1].value warning",
			"URI_NOT_ABSOLUTE parameter[2].value.system", "URI_NOT_ABSOLUTE parameter[3].value.value"),
	},
	{"the URL of a definition", nil, resource("ValueSet", `"url":"mine"`), list("URI_NOT_ABSOLUTE url")},
	{
		"attachments", nil,
		patient(`"photo":[{"data":"YWJj","size":3,"hash":"qZk+NkcGgWq6PiVxeFDCbJzQ2J0="},{"data":"YWJj","size":4,"hash":"YWJj"}]`),
		list("ATTACHMENT_MISMATCH photo[1].size", "ATTACHMENT_MISMATCH photo[1].hash"),
	},
	{"a script", nil, patient(narrative("<script>x</script>")), list("PVAL115 text.div")},
	{"a block in a paragraph", nil, patient(narrative("<p>a</p><ul><li>b</li></ul><p><b><table/></b></p>")), list("PVAL115 text.div")},
	{
		"links that resolve", nil,
		patient(narrative("<a name='a'>x</a><a href='#a'/><a href='#'/><a href='#n'/><img src='#c'/>"), `"contained":[`+resource("Binary", `"id":"c"`)+`],"name":[{"id":"n","text":"x"}]`),
		nil,
	},
	{"links that do not", nil, patient(narrative("<a href='#a'>x</a><a href='a b'/>")), list("NARRATIVE_LINK text.div", "NARRATIVE_LINK text.div")},
}

var fixedCases = []phaseCase{
	{
		"the value of a primitive", list(structure("p", "Patient", `Patient.name.text.value "fixedString":"a"`)),
		patient(`"name":[{"text":"a","_text":{` + extended + `}},{"text":"b"}]`), list("PATTERN_MISMATCH name[1].text"),
	},
	{
		"a fixed primitive", list(structure("p", "Patient", `Patient.name.given "fixedString":"a"`)),
		patient(`"name":[{"given":["a","A","a","a"],"_given":[null,null,{"id":"i"},{"extension":[{"url":"urn:x:e","valueCode":"x"}]}]}]`),
		list("FIXED_MISMATCH name[0].given[1]", "FIXED_MISMATCH name[0].given[3]"),
	},
	{
		"a fixed element has nothing more, in the same order", list(structure("p", "Patient", `Patient.name "fixedHumanName":{"given":["a","b"]}`)),
		patient(`"name":[{"given":["a","b"]},{"given":["b","a"]},{"given":["a","b"],"use":"old"},{"given":["a"]}]`),
		list("FIXED_MISMATCH name[1]", "FIXED_MISMATCH name[2]", "FIXED_MISMATCH name[3]"),
	},
	{
		"a pattern is a subset", list(structure("p", "Observation", `Observation.category "patternCodeableConcept":{"coding":[{"system":"urn:x:s","code":"a"}]}`)),
		observation(`"category":[{"coding":[{"code":"z"},{"system":"urn:x:s","code":"a","display":"A"}],"text":"x"},{"coding":[{"system":"urn:x:s"},{"code":"a"}]}]`),
		list("PATTERN_MISMATCH category[1]"),
	},
	{
		"the type counts", list(structure("p", "Parameters", `Parameters.parameter.value[x] "patternString":"1"`)),
		parameters(`"valueString":"1"`, `"valueInteger":1`), list("PATTERN_MISMATCH parameter[1].value"),
	},
}

func invariant(key, severity, expression string) string {
	return fmt.Sprintf(`"constraint":[{"key":%q,"severity":%q,"human":"x","expression":%q}]`, key, severity, expression)
}

var constraintCases = []phaseCase{
	{
		"periods, whose text may mislead", nil,
		parameters(
			`"valuePeriod":{"start":"2020-01-01T10:00:00Z","end":"2020-01-01T11:00:00Z"}`,
			`"valuePeriod":{"start":"2020-01-01T11:00:00Z","end":"2020-01-01T10:00:00Z"}`,
			`"valuePeriod":{"start":"2020-01-01T10:00:00+01:00","end":"2020-01-01T11:00:00+05:00"}`,
			`"valuePeriod":{"start":"2020-01-01T11:00:00+05:00","end":"2020-01-01T10:00:00+01:00"}`),
		list("CONSTRAINT_FAILED per-1 parameter[1].value", "CONSTRAINT_FAILED per-1 parameter[2].value"),
	},
	{
		"a target that a collection need not hold", list(structure("a", "Observation", `Observation `+invariant("a-1", "error", "subject.resolve().exists()"))),
		bundle("collection", entry("urn:x:1", observation(`"meta":{"profile":["`+base+`a"]}`, subject("Patient/1"))),
			entry("urn:x:2", observation(`"meta":{"profile":["`+base+`a"]}`, subject("urn:x:3")))),
		list("CONSTRAINT_NOT_CHECKED a-1 entry[0].resource warning", "CONSTRAINT_FAILED a-1 entry[1].resource"),
	},
	{
		"the numbers of a timing", nil,
		observation(`"effectiveTiming":{"repeat":{"_duration":{` + extended + `},"durationUnit":"d","period":-1,"periodUnit":"d"}}`),
		list("CONSTRAINT_FAILED tim-5 effective.repeat"),
	},
	{"of a datatype", nil, patient(`"name":[{"period":{"start":"2021","end":"2020"}}]`), list("CONSTRAINT_FAILED per-1 name[0].period")},
	{"only an id", nil, patient(`"_active":{"id":"a"},"name":[{"id":"b"}]`), list("CONSTRAINT_FAILED ele-1 active", "CONSTRAINT_FAILED ele-1 name[0]")},
	{"an empty extension", nil, patient(`"extension":[{"url":"urn:x:e"}]`), list("CONSTRAINT_FAILED ext-1 extension[0]")},
	{
		"contained resources", nil,
		patient(`"generalPractitioner":[{"reference":"#used"},{"reference":"#none"},{"reference":"#"},{"display":"x"}]`, `"contained":[`+
			resource("Practitioner", `"id":"used","meta":{"versionId":"1"}`)+`,`+observation(`"id":"back","subject":{"reference":"#"}`)+`,`+patient(`"id":"idle"`)+`]`),
		list("CONSTRAINT_FAILED dom-3 contained[2]", "CONSTRAINT_FAILED dom-4",
			"CONSTRAINT_FAILED ref-1 generalPractitioner[1]", "CONSTRAINT_FAILED ref-1 generalPractitioner[2]"),
	},
	{
		"of a profile, where empty is not true",
		list(structure("p", "Patient", `Patient `+invariant("p-1", "warning", "active = true"), `Patient.name.given `+invariant("p-2", "error", "length() > 1"))),
		patient(`"name":[{"given":["a","bb"]}]`), list("CONSTRAINT_FAILED p-1 warning", "CONSTRAINT_FAILED p-2 name[0].given[0]"),
	},
	{
		"the resources around a nested one",
		list(structure("p", "Patient", `Patient.contained `+invariant("p-1", "error", "%resource.id = 'outer' and id = 'inner'"),
			`Patient.contained.id `+invariant("p-2", "error", "%resource.id = 'inner' and %rootResource.id = 'outer'"))),
		patient(`"id":"outer","contained":[` + patient(`"id":"inner"`) + `],"link":[{"other":{"reference":"#inner"}}]`), nil,
	},
	{
		"memberOf and conformsTo",
		list(structure("a", "Patient", `Patient.active "min":1`), structure("p", "Patient", `Patient `+invariant("p-1", "error", "conformsTo('"+base+"a')"),
			`Patient.name.text `+invariant("p-2", "error", "memberOf('http://hl7.org/fhir/ValueSet/administrative-gender')"))),
		patient(`"name":[{"text":"male"},{"text":"x"}]`), list("CONSTRAINT_FAILED p-1", "CONSTRAINT_FAILED p-2 name[1].text"),
	},
	{
		"what cannot be checked",
		list(structure("p", "Patient", `Patient `+invariant("p-1", "error", "name.("), `Patient.gender `+invariant("p-2", "error", "memberOf('urn:x:v')"),
			`Patient.managingOrganization `+invariant("p-3", "error", "resolve().exists()"))),
		patient(`"gender":"male","managingOrganization":{"reference":"Organization/1"}`),
		list("CONSTRAINT_NOT_CHECKED p-1 warning", "CONSTRAINT_NOT_CHECKED p-2 gender warning", "CONSTRAINT_NOT_CHECKED p-3 managingOrganization warning"),
	},
	{
		"a cast with a capital", list(structure("p", "Observation", `Observation `+invariant("p-1", "error", "(value as String) = 'String'"))),
		observation(`"valueString":"String"`), nil,
	},
	{
		"errata that accept", nil,
		parameters(`"valueTiming":{"repeat":{"when":["AC","PC"],"offset":1}}`, `"valueRange":{"low":{"unit":"g"},"high":{"value":1}}`,
			`"resource":`+resource("RiskAssessment", `"prediction":[{"rationale":"x"}]`), `"resource":`+resource("ValueSet"),
			`"resource":`+resource("Condition", `"category":[{"text":"x"}]`), `"resource":`+resource("Bundle", `"type":"batch","entry":[{"request":{"method":"GET"}}]`),
			`"resource":`+resource("Questionnaire", `"item":[{"type":"string","enableWhen":[{"operator":"exists","answerBoolean":true}]}]`)),
		nil,
	},
	{"an id and a version are not joined", nil, bundle("collection", version("11"), entry(base+"Patient/11", patient(`"meta":{"versionId":"1"}`))), nil},
	{"the same version twice", nil, bundle("collection", version("1"), version("1")), list("CONSTRAINT_FAILED bdl-7")},
	{
		"errata that refuse", nil,
		parameters(`"valueTiming":{"repeat":{"when":["AC","CM"],"offset":1}}`, `"valueRange":{"low":{"value":2},"high":{"value":1}}`,
			`"resource":`+resource("Condition", `"category":[{"coding":[{"code":"problem-list-item"}]}]`),
			`"resource":`+resource("Questionnaire", `"item":[{"type":"string","enableWhen":[{"operator":"="},{"operator":"="}]}]`)),
		list("CONSTRAINT_FAILED tim-9 parameter[0].value.repeat", "CONSTRAINT_FAILED rng-2 parameter[1].value",
			"CONSTRAINT_FAILED con-3 parameter[2].resource warning", "CONSTRAINT_FAILED que-12 parameter[3].resource.item[0]"),
	},
}
