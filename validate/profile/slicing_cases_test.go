package profile_test

import "strings"

func slicedBy(discriminator, path, rules string) string {
	return `"slicing":{"discriminator":[{"type":"` + discriminator + `","path":"` + path + `"}],"rules":"` + rules + `"}`
}

// bySystem slices identifiers into one of system a and any number of system b.
func bySystem(slicing string, more ...string) []string {
	return list(structure("p", "Patient", append(list(`Patient.identifier `+slicing,
		`Patient.identifier:a "min":1,"max":"1"`, `Patient.identifier:a.system "fixedUri":"urn:x:a"`,
		`Patient.identifier:b "patternIdentifier":{"system":"urn:x:b"}`), more...)...))
}

func identified(systems string) string {
	return patient(`"identifier":[{"system":"urn:x:` + strings.Join(strings.Fields(systems), `"},{"system":"urn:x:`) + `"}]`)
}

// components slices them, closed, into the one slice s.
func components(discriminator, path string, elements ...string) string {
	head := list(`Observation.component `+slicedBy(discriminator, path, "closed"), `Observation.component:s "min":1`)
	for _, element := range elements {
		head = append(head, "Observation.component:s."+element)
	}
	return structure("p", "Observation", head...)
}

// members slices what an Observation has as members, closed, into the one slice s.
func members(discriminator, path, target string) string {
	return structure("p", "Observation", `Observation.hasMember `+slicedBy(discriminator, path, "closed"),
		`Observation.hasMember:s "min":1,"type":[{"code":"Reference","targetProfile":["`+target+`"]}]`)
}

func ofProfile(name string) string {
	return `"type":[{"code":"Resource","profile":["` + base + name + `"]}]`
}

var (
	redObservation = resource("Observation", `"status":"final","code":{"coding":[`+red+`]}`)
	open           = slicedBy("value", "system", "open")
	phoneAndWork   = list(structure("p", "Patient", `Patient.telecom `+open,
		`Patient.telecom:phone "max":"1"`, `Patient.telecom:phone.system "fixedCode":"phone"`,
		`Patient.telecom:work "min":1,"max":"1"`, `Patient.telecom:work.use "min":1,"fixedCode":"work"`))
	sharedPattern = list(structure("p", "Patient", `Patient.identifier "patternIdentifier":{"use":"usual"},`+slicedBy("value", "$this", "closed"),
		`Patient.identifier:a "max":"1"`, `Patient.identifier:a.system "fixedUri":"urn:x:a"`,
		`Patient.identifier:b "max":"1"`, `Patient.identifier:b.system "fixedUri":"urn:x:b"`))
	secondIsNone = list("SLICE_UNMATCHED component[1]")
	redAndBlue   = observation(`"component":[{"code":{"coding":[` + blue + `,` + red + `]}},{"code":{"coding":[` + blue + `]}}]`)
	redProfile   = structure("red", "Observation", `Observation.code "patternCodeableConcept":{"text":"red"}`)
	redAndOther  = observation(`"hasMember":[{"reference":"#r"},{"reference":"#o"}]`,
		containing(resource("Observation", `"id":"r","status":"final","code":{"text":"red"}`)+`,`+observation(`"id":"o"`)))
)

var slicingCases = []phaseCase{
	{"open", bySystem(open), identified("c b a b"), nil},
	{"too few", bySystem(open), identified("b"), list("SLICE_MIN identifier")},
	{"none at all", bySystem(open), patient(), list("SLICE_MIN identifier")},
	{"too many", bySystem(open), identified("a a"), list("SLICE_MAX identifier")},
	{"closed", bySystem(slicedBy("value", "system", "closed")), identified("a c b"), list("SLICE_UNMATCHED identifier[1]")},
	{"open at the end", bySystem(slicedBy("value", "system", "openAtEnd")), identified("a c b c"), list("SLICE_ORDER identifier[2]")},
	{"ordered", bySystem(strings.Replace(open, "{", `{"ordered":true,`, 1)), identified("b c a"), list("SLICE_ORDER identifier[2]")},
	{"ambiguous", bySystem(open, `Patient.identifier:c "patternIdentifier":{"system":"urn:x:b"}`), identified("a b"), list("SLICE_AMBIGUOUS identifier[1]")},
	{"a binding of the datatype tells no slices apart", phoneAndWork, patient(`"telecom":[{"system":"phone"},{"system":"email","use":"work"},{"system":"fax","use":"home"}]`), nil},
	{"such a slice takes what meets all of it", phoneAndWork, patient(`"telecom":[{"system":"phone","use":"work"},{"system":"email","use":"home"}]`), list("SLICE_MIN telecom")},
	{"nor does a pattern of the sliced element", sharedPattern, patient(`"identifier":[{"use":"usual","system":"urn:x:a"},{"use":"usual","system":"urn:x:b"}]`), nil},
	{"the slices' own rules then count", sharedPattern, patient(`"identifier":[{"use":"usual","system":"urn:x:a"},{"use":"usual","system":"urn:x:a"}]`), list("SLICE_MAX identifier")},
	{"without discriminators", bySystem(`"slicing":{"rules":"closed"}`), identified("b a c"), list("SLICE_UNMATCHED identifier[2]")},
	{
		"a default slice", bySystem(slicedBy("value", "system", "closed"), `Patient.identifier:@default "max":"1"`),
		identified("a c d"), list("SLICE_MAX identifier"),
	},
	{"a broken discriminator", bySystem(slicedBy("value", "system.first()", "open")), identified("a"), list("DEFINITION_BROKEN identifier")},
	{
		"reslices",
		list(structure("p", "Patient", `Patient.identifier `+open, `Patient.identifier:a "patternIdentifier":{"system":"urn:x:a"},`+slicedBy("value", "use", "closed"),
			`Patient.identifier:a/old "max":"1"`, `Patient.identifier:a/old.use "fixedCode":"old"`)),
		patient(`"identifier":[{"system":"urn:x:b"},{"system":"urn:x:a","use":"old"},{"system":"urn:x:a"},{"system":"urn:x:a","use":"old"}]`),
		list("SLICE_UNMATCHED identifier[2]", "SLICE_MAX identifier"),
	},
	{"by pattern", list(components("pattern", "code", `code "patternCodeableConcept":{"coding":[`+red+`]}`)), redAndBlue, secondIsNone},
	{"through a parent's pattern", list(components("value", "code.coding.code", `code "patternCodeableConcept":{"coding":[`+red+`]}`)), redAndBlue, secondIsNone},
	{"by a required binding", list(colours, components("value", "code", `code `+bound("required", "colours"))), redAndBlue, secondIsNone},
	{"by a binding not at hand", list(components("value", "code", `code `+bound("required", "x"))), redAndBlue, list("SLICE_NOT_CHECKED component warning")},
	{
		"through a nested slice",
		list(components("value", "code.coding.code", `code.coding `+slicedBy("value", "code", "open"), `code.coding:r "min":1`, `code.coding:r.code "fixedCode":"red"`)),
		redAndBlue, secondIsNone,
	},
	{
		"through the profile of a type",
		list(structure("a", "CodeableConcept", `CodeableConcept.coding "patternCoding":`+red),
			components("value", "code.coding.code", `code "type":[{"code":"CodeableConcept","profile":["`+base+`a"]}]`)),
		redAndBlue, secondIsNone,
	},
	{
		"through one of several profiles",
		list(structure("a", "CodeableConcept", `CodeableConcept.text "fixedString":"a"`), structure("b", "CodeableConcept", `CodeableConcept.text "fixedString":"b"`),
			components("value", "code.text", `code "type":[{"code":"CodeableConcept","profile":["`+base+`a","`+base+`b"]}]`)),
		observation(`"component":[{"code":{"text":"a"}},{"code":{"text":"c"}},{"code":{"text":"b"}}]`), secondIsNone,
	},
	{
		"by what is fixed below the path", list(components("pattern", "code", `code.text "min":1,"fixedString":"a"`)),
		observation(`"component":[{"code":{"text":"a"}},{"code":{"text":"b"}}]`), secondIsNone,
	},
	{
		"by what is fixed below the path, which must be there",
		list(components("value", "code", `code.coding.system "fixedUri":"urn:x:s"`, `code.coding.code "fixedCode":"red"`, `code.text "min":1`)),
		observation(`"component":[{"code":{"coding":[` + red + `]}},{"code":{"text":"b"}}]`), secondIsNone,
	},
	{
		"by all that one of several profiles fixes",
		list(structure("a", "CodeableConcept", `CodeableConcept "patternCodeableConcept":{"coding":[`+blue+`,`+red+`]}`),
			structure("b", "CodeableConcept", `CodeableConcept.coding.code "fixedCode":"green"`),
			components("value", "code.coding.code", `code "type":[{"code":"CodeableConcept","profile":["`+base+`a","`+base+`b"]}]`)),
		redAndBlue, secondIsNone,
	},
	{
		"by the absence of all extensions", list(components("exists", "extension('"+base+"e')", `extension "max":"0"`)),
		observation(`"component":[{"code":{"text":"x"}},{` + extended + `}]`), secondIsNone,
	},
	{
		"by the URL of the extension that a profile constrains",
		append(extensionOn("element", "Element", ""), structure("d", `Extension "baseDefinition":"`+base+`e",`, `Extension.value[x] "min":1`),
			structure("p", "Patient", `Patient.extension:d "min":1,"type":[{"code":"Extension","profile":["`+base+`d"]}]`)),
		patient(extended), nil,
	},
	{"by the profile of a reference", list(redProfile, members("profile", "$this", base+"red")), redAndOther, list("SLICE_UNMATCHED hasMember[1]")},
	{
		"through the literal of a reference", list(redProfile, members("profile", "reference.resolve()", base+"red")),
		observation(`"hasMember":[{"reference":"Observation/1"}]`), list("SLICE_NOT_CHECKED hasMember warning"),
	},
	{
		"by the type of a logical reference", list(members("type", "resolve()", core+"Observation")),
		observation(`"hasMember":[{"type":"Observation","display":"a"},{"type":"MolecularSequence","display":"b"}]`), list("SLICE_UNMATCHED hasMember[1]"),
	},
	{
		"what could not be checked makes no member ambiguous, or one too many",
		list(structure("a", "Observation", `Observation.code `+bound("required", "x")), structure("b", "Observation", `Observation.code `+bound("required", "y")),
			structure("p", "Bundle", `Bundle.entry `+slicedBy("profile", "resource", "closed"),
				`Bundle.entry:a "min":1,"max":"1"`, `Bundle.entry:a.resource `+ofProfile("a"), `Bundle.entry:b "min":1`, `Bundle.entry:b.resource `+ofProfile("b"))),
		bundle("collection", entry("urn:x:1", redObservation), entry("urn:x:2", redObservation)),
		list("SLICE_NOT_CHECKED entry warning", "SLICE_NOT_CHECKED entry warning"),
	},
	{
		"a cycle of targets fails as a whole",
		list(structure("a", "Patient", `Patient.link.id "min":1`, `Patient.link.other "type":[{"code":"Reference","targetProfile":["`+base+`a"]}]`),
			structure("p", "Bundle", `Bundle.entry `+slicedBy("profile", "resource", "open"), `Bundle.entry:a "max":"0"`, `Bundle.entry:a.resource `+ofProfile("a"))),
		bundle("collection",
			entry("urn:x:1", patient(`"link":[{"id":"l","type":"refer","other":{"reference":"urn:x:2"}},{"type":"refer","other":{"display":"x"}}]`)),
			entry("urn:x:2", patient(`"link":[{"id":"l","type":"refer","other":{"reference":"urn:x:1"}}]`))),
		nil,
	},
	{"by existence", list(components("exists", "value", `value[x] "min":1`)), observation(`"component":[{"valueInteger":1},{"code":{"text":"x"}}]`), secondIsNone},
	{"by absence", list(components("exists", "value", `value[x] "max":"0"`)), observation(`"component":[{"code":{"text":"x"}},{"valueInteger":1}]`), secondIsNone},
	{
		"by type", list(components("type", "value", `value[x] "type":[{"code":"integer"}]`)),
		observation(`"component":[{"valueInteger":1},{"valueString":"1"}]`), secondIsNone,
	},
	{
		"by the type that a closed choice leaves",
		list(components("type", "value", `value[x] `+slicedBy("type", "$this", "closed"), `value[x]:valueInteger "type":[{"code":"integer"}]`)),
		observation(`"component":[{"valueInteger":1},{"valueString":"1"}]`), secondIsNone,
	},
	{
		"by a type that is not forbidden",
		list(components("type", "value", `value[x] `+slicedBy("type", "$this", "open"), `value[x]:valueString "max":"0"`)),
		observation(`"component":[{"valueInteger":1},{"valueString":"1"}]`), secondIsNone,
	},
	{
		"by the absence of a type", list(components("exists", "value.ofType(string)", `value[x] "min":1,"type":[{"code":"integer"}]`)),
		observation(`"component":[{"valueInteger":1},{"valueString":"1"}]`), secondIsNone,
	},
	{
		"by the existence of a required slice", list(components("exists", "value", `value[x]:valueInteger "min":1`)),
		observation(`"component":[{"valueInteger":1},{"code":{"text":"x"}}]`), secondIsNone,
	},
	{
		"through ofType", list(components("value", "value.ofType(string)", `valueString "fixedString":"1"`)),
		observation(`"component":[{"valueString":"1"},{"valueInteger":1}]`), secondIsNone,
	},
	{
		"through an extension",
		append(extensionOn("element", "Element", ""), components("value", "extension('"+base+"e').value",
			`extension:e "type":[{"code":"Extension","profile":["`+base+`e"]}]`, `extension:e.value[x] "fixedBoolean":true`)),
		observation(`"component":[{` + extended + `},{` + strings.Replace(extended, "true", "false", 1) + `}]`), secondIsNone,
	},
	{
		"an extension whose definition is missing", list(structure("p", "Patient", `Patient.extension:e "min":2,"type":[{"code":"Extension","profile":["`+base+`e"]}]`)),
		patient(extended), list("SLICE_MIN extension"),
	},
	{"by a value of the target", list(redProfile, members("pattern", "resolve().code", base+"red")), redAndOther, list("SLICE_UNMATCHED hasMember[1]")},
	{"by the profile of the target", list(redProfile, members("profile", "resolve()", base+"red")), redAndOther, list("SLICE_UNMATCHED hasMember[1]")},
	{
		"by the type of an absent target", list(members("type", "$this.resolve()", core+"Observation")),
		observation(`"hasMember":[{"reference":"Observation/1"},{"reference":"MolecularSequence/1"}]`), list("SLICE_UNMATCHED hasMember[1]"),
	},
	{
		"by the profile of an absent target", list(redProfile, members("profile", "resolve()", base+"red")),
		observation(`"hasMember":[{"reference":"Observation/1"}]`), list("SLICE_NOT_CHECKED hasMember warning"),
	},
	{
		"by a target that cannot exist", list(redProfile, members("profile", "resolve()", base+"red")),
		observation(`"hasMember":[{"reference":"#none"}]`), list("SLICE_UNMATCHED hasMember[0]", "SLICE_MIN hasMember"),
	},
	{
		"by the profile of an entry",
		list(redProfile, structure("p", "Bundle", `Bundle.entry `+slicedBy("profile", "resource", "closed"),
			`Bundle.entry:s "min":1`, `Bundle.entry:s.resource "type":[{"code":"Resource","profile":["`+base+`red"]}]`)),
		bundle("collection", entry("urn:x:1", resource("Observation", `"status":"final","code":{"text":"red"}`)), entry("urn:x:2", observation()), entry("urn:x:3", patient())),
		list("SLICE_UNMATCHED entry[1]", "SLICE_UNMATCHED entry[2]"),
	},
}
