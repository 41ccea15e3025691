package profile_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/fhirkeep/fhirkeep/validate/profile"
)

// shapes is a loaded code system with displays, properties and a filter.
const shapes = `{"resourceType":"CodeSystem","url":"urn:x:shapes","version":"1","content":"complete",
	"filter":[{"code":"like","operator":["="]}],
	"property":[{"code":"sides","type":"integer"},{"code":"twin","type":"Coding"},{"code":"round","type":"boolean"}],
	"concept":[{"code":"disc","display":"Disc","designation":[{"value":"Scheibe"}]},{"code":"bare"},
		{"code":"oblong","property":[{"code":"status","valueCode":"retired"}]}]}`

const discs = `{"resourceType":"ValueSet","url":"` + base + `discs","compose":{"include":[{"system":"urn:x:shapes","concept":[{"code":"disc","display":"Puck"}]}]}}`

func shape(code, more string) string {
	return resource("Basic", `"code":{"coding":[{"system":"urn:x:shapes","code":"`+code+`"`+more+`}]}`)
}

func includes(rules string) string { return resource("ValueSet", `"compose":{"include":[`+rules+`]}`) }

func filtering(property, op, value string) string {
	return includes(fmt.Sprintf(`{"system":"urn:x:shapes","filter":[{"property":%q,"op":%q,"value":%q}]}`, property, op, value))
}

func mapping(scope, group, source, target string) string {
	return resource("ConceptMap", scope+`"group":[{`+group+`,"element":[{"code":"`+source+`","target":[{"code":"`+target+`"}]}]}]`)
}

func withMaximum(strength string) []string {
	return list(colours, structure("p", "Basic", `Basic.code "binding":{"strength":"`+strength+`","valueSet":"`+base+`colours",`+
		`"extension":[{"url":"`+core+`elementdefinition-maxValueSet","valueCanonical":"`+base+`colours"}]}`))
}

const (
	badFilter   = "VALUE_SET_FILTER compose.include[0].filter[0]"
	shapeGroup  = `"source":"urn:x:shapes","target":"urn:x:shapes"`
	supplementX = `"content":"supplement","supplements":"urn:x:shapes"`
)

// terminologyCases are cases of the binding phase. All of them also load shapes and discs.
var terminologyCases = []phaseCase{
	{"display in another case", nil, shape("disc", `,"display":"DISC"`), nil},
	{"designation", nil, shape("disc", `,"display":"Scheibe"`), nil},
	{"wrong display", nil, shape("disc", `,"display":"Puck"`), list("CODE_DISPLAY code.coding[0].display warning")},
	{"display of the value set", list(structure("p", "Basic", "Basic.code "+bound("required", "discs"))), shape("disc", `,"display":"Puck"`), nil},
	{"display of a supplement", list(resource("CodeSystem", `"url":"urn:x:nl"`, supplementX, `"concept":[{"code":"disc","designation":[{"value":"Schijf"}]}]`)),
		shape("disc", `,"display":"Schijf"`), nil},
	{"concept without a display", nil, shape("bare", `,"display":"Any"`), nil},
	{"retired code", nil, shape("oblong", ""), list("CODE_INACTIVE code.coding[0].code warning")},
	{"version that is not at hand", nil, shape("none", `,"version":"2"`), nil},

	{"text under an extensible maximum", withMaximum("extensible"), resource("Basic", `"code":{"text":"x"}`), list("BINDING_REQUIRED code")},
	{"text under a preferred maximum", withMaximum("preferred"), resource("Basic", `"code":{"text":"x"}`), nil},
	{"Coding without a code", boundValues("required", "colours"), resource("Parameters", `"parameter":[{"valueCoding":{"display":"x"}},{"valueQuantity":{"value":1}}]`),
		list("BINDING_REQUIRED parameter[0].value", "BINDING_REQUIRED parameter[1].value warning")},

	{"systems of a value set", nil, includes(`{"system":"urn:x:shapes"},{"system":"urn:x:far"},{"system":"#a"},{"system":"` + base + `discs"},{"valueSet":["urn:x:shapes","urn:x:far"]}`),
		list("VALUE_SET_SYSTEM compose.include[2].system", "VALUE_SET_SYSTEM compose.include[3].system", "VALUE_SET_SYSTEM compose.include[4].valueSet[0]")},
	{"excluded code", nil, resource("ValueSet", `"compose":{"exclude":[{"system":"urn:x:shapes","concept":[{"code":"disc"},{"code":"cube"}]}]}`),
		list("VALUE_SET_CODE compose.exclude[0].concept[1].code warning")},
	{"contained code system", nil, resource("ValueSet", `"contained":[{"resourceType":"CodeSystem","url":"urn:x:own","concept":[{"code":"a"}]}]`,
		`"compose":{"include":[{"system":"urn:x:own","concept":[{"code":"b"}]}]}`), list("VALUE_SET_CODE compose.include[0].concept[0].code warning")},
	{"filter on a concept", nil, filtering("concept", "is-a", "disc"), nil},
	{"filter on no concept", nil, filtering("concept", "in", "disc,cube"), list(badFilter)},
	{"comparison", nil, filtering("sides", "=", "lt4"), nil},
	{"no integer", nil, filtering("sides", "=", "four"), list(badFilter)},
	{"no boolean", nil, filtering("round", "=", "yes"), list(badFilter)},
	{"Coding", nil, filtering("twin", "=", "urn:x:shapes|1#disc"), nil},
	{"Coding without a system", nil, filtering("twin", "=", "disc"), list(badFilter)},
	{"Coding with an unknown code", nil, filtering("twin", "=", "urn:x:shapes#cube"), list(badFilter)},
	{"exists", nil, filtering("sides", "exists", "1"), list(badFilter)},
	{"regex of another dialect", nil, filtering("code", "regex", "(?=d)d*+"), nil},
	{"no regex", nil, filtering("code", "regex", "(d"), list(badFilter)},
	{"declared filter", nil, filtering("like", "=", "anything"), nil},
	{"its operator", nil, filtering("like", "in", "anything"), list(badFilter)},
	{"undeclared property", nil, filtering("colour", "=", "red"), list(badFilter + " warning")},

	{"count with nested concepts", nil, resource("CodeSystem", `"content":"complete","count":2,"concept":[{"code":"a","concept":[{"code":"b"}]}]`), nil},
	{"count of a fragment", nil, resource("CodeSystem", `"content":"fragment","count":9,"concept":[{"code":"a"}]`), nil},
	{"wrong count", nil, resource("CodeSystem", `"content":"complete","count":9,"concept":[{"code":"a"}]`), list("CODE_SYSTEM_COUNT count")},
	{"concepts that are not present", nil, resource("CodeSystem", `"content":"not-present","concept":[{"code":"a"}]`), list("CODE_SYSTEM_COUNT content")},
	{"properties", nil, resource("CodeSystem", `"property":[{"code":"n","type":"integer"},{"code":"n","type":"code"},
		{"code":"off","uri":"http://hl7.org/fhir/concept-properties#inactive","type":"code"}]`,
		`"concept":[{"code":"a","property":[{"code":"n","valueInteger":1},{"code":"n","valueString":"1"},{"code":"m","valueInteger":1},{"code":"parent","valueCode":"a"}]}]`),
		list("CODE_SYSTEM_PROPERTY property[1]", "CODE_SYSTEM_PROPERTY property[2] warning",
			"CODE_SYSTEM_PROPERTY concept[0].property[1]", "CODE_SYSTEM_PROPERTY concept[0].property[2] warning")},
	{"supplement that denies it", nil, resource("CodeSystem", `"content":"complete","supplements":"urn:x:shapes"`), list("CODE_SYSTEM_SUPPLEMENT content")},
	{"supplement of nothing", nil, resource("CodeSystem", `"content":"supplement"`), list("CODE_SYSTEM_SUPPLEMENT")},
	{"supplement of a value set", nil, resource("CodeSystem", `"content":"supplement","supplements":"`+base+`discs"`), list("CODE_SYSTEM_SUPPLEMENT supplements")},
	{"supplement with a new code", nil, resource("CodeSystem", supplementX, `"concept":[{"code":"disc"},{"code":"cube"}]`), list("CODE_SYSTEM_SUPPLEMENT concept[1].code")},

	{"mapping", nil, mapping(`"sourceUri":"`+base+`discs",`, shapeGroup, "disc", "bare"), nil},
	{"mapping to no code", nil, mapping("", shapeGroup, "disc", "cube"), list("CONCEPT_MAP_CODE group[0].element[0].target[0].code")},
	{"mapping from outside the scope", nil, mapping(`"sourceUri":"`+base+`discs",`, shapeGroup, "bare", "disc"), list("CONCEPT_MAP_CODE group[0].element[0].code")},
	{"fallback", nil, mapping("", shapeGroup+`,"unmapped":{"mode":"fixed","code":"bare"}`, "disc", "disc"), nil},
	{"fallback to no code", nil, mapping("", shapeGroup+`,"unmapped":{"mode":"fixed","code":"cube"}`, "disc", "disc"), list("CONCEPT_MAP_CODE group[0].unmapped.code warning")},
	{"mapping from another version", nil, mapping("", shapeGroup+`,"sourceVersion":"0"`, "cube", "disc"), nil},
	{"mapping from a value set", nil, mapping("", `"source":"`+base+`discs"`, "disc", "disc"), list("CONCEPT_MAP_SYSTEM group[0].source")},
}

func TestTerminology(t *testing.T) {
	onlyBindings := profile.Without(profile.Structural, profile.Cardinality, profile.Primitive, profile.Extension, profile.Reference, profile.Constraint)
	for _, c := range terminologyCases {
		t.Run(c.name, func(t *testing.T) {
			c.definitions = append(list(shapes, discs), c.definitions...)
			assert.Equal(t, c.want, summary(validateText(t, c.validator(t, onlyBindings), c.resource)))
		})
	}
}

func TestMessagesNameTheVersionUsed(t *testing.T) {
	v := newValidator(t, append(defining(shapes, strings.Replace(shapes, `"version":"1"`, `"version":"2"`, 1),
		onlyCode("1", "red"), onlyCode("2", "blue"), structure("p", "Basic", "Basic.code "+bound("required", "only|1"))), quiet)...)
	issues := validateText(t, v, shape("cube", `,"version":"1"`), base+"p").Issues
	if assert.Len(t, issues, 2) {
		assert.Contains(t, issues[0].Message, base+"only|1")
		assert.Contains(t, issues[1].Message, "version 1 of")
	}
}

func TestCostlyFiltersEndAtTheLimit(t *testing.T) {
	rule := `{"system":"urn:x:far","filter":[{"property":"code","op":"regex","value":"` + strings.Repeat(`\\pL`, 100) + `"}]}`
	result := validateText(t, newValidator(t, quiet), includes(strings.Repeat(rule+",", 100)+rule))
	assert.Contains(t, summary(result), "WORK_LIMIT")
}

func TestUncheckedCodesAreCountedBySystem(t *testing.T) {
	const far = `{"system":"urn:x:far","code":"a"}`
	result := validateText(t, newValidator(t, defining(shapes)...),
		resource("Basic", `"code":{"coding":[`+far+`,{"system":"urn:x:shapes","code":"disc"},`+far+`]}`))
	assert.Equal(t, []profile.Unchecked{{Kind: profile.UncheckedCodes, Name: "urn:x:far", Count: 2}}, result.Unchecked)
}

func TestServiceGetsNoFreeText(t *testing.T) {
	var asked []string
	service := terminologyFunc(func(q profile.CodeQuery) (bool, error) {
		asked = append(asked, q.Code)
		return true, nil
	})
	form := questionnaire(formItems(asks("a", "choice", `"answerValueSet":"`+base+`remote"`)))
	v := newValidator(t, append(defining(append(boundValues("required", "remote"), form)...), profile.WithTerminology(service))...)
	validateText(t, v, parameters(`"valueCode":"code"`, `"valueString":"private"`, `"valueUri":"urn:private"`), base+"p")
	result := validateText(t, v, response(formItems(says("a", `"valueString":"private"`))))
	assert.Equal(t, list("code"), asked)
	assert.Equal(t, list("BINDING_NOT_CHECKED item[0].answer[0].value information"), formIssues(result))
}

func TestQuestionsToAServiceAreBounded(t *testing.T) {
	asked := 0
	v := newValidator(t, quiet, profile.WithTerminology(terminologyFunc(func(profile.CodeQuery) (bool, error) {
		asked++
		return true, nil
	})))
	coded := func(coding string) string {
		return resource("Basic", `"code":{`+jsonList("coding", numbered(10_000, coding)...)+`}`)
	}

	assert.Empty(t, summary(validateText(t, v, coded(`{"system":"urn:x:far","code":"same"}`))))
	assert.Equal(t, 1, asked)

	input := coded(`{"system":"urn:x:far","code":"#"}`)
	result := validateText(t, v, input)
	assert.False(t, result.Valid())
	assert.Contains(t, strings.Join(summary(result), " "), "WORK_LIMIT")
	assert.Less(t, asked, 4000+len(input)/100)
}
