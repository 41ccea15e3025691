package profile_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4b"
	"github.com/fhirkeep/fhirkeep/fhir/r5"
	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/validate/profile"
	"github.com/fhirkeep/fhirkeep/validate/profile/r4bcore"
	"github.com/fhirkeep/fhirkeep/validate/profile/r5core"
)

const formURL = base + "form"

func jsonObject(members ...string) string { return "{" + strings.Join(members, ",") + "}" }

func jsonList(name string, items ...string) string {
	return `"` + name + `":[` + strings.Join(items, ",") + "]"
}

func questionnaire(members ...string) string {
	return resource("Questionnaire", append(list(`"url":"`+formURL+`"`, `"status":"active"`), members...)...)
}

func response(members ...string) string {
	return resource("QuestionnaireResponse", append(list(`"questionnaire":"`+formURL+`"`, `"status":"completed"`), members...)...)
}

func formItems(items ...string) string { return jsonList("item", items...) }

// asks returns an item of a form.
func asks(linkID, kind string, members ...string) string {
	return jsonObject(append(list(`"linkId":"`+linkID+`"`, `"type":"`+kind+`"`), members...)...)
}

// says returns an item of a response, with an answer for each value.
func says(linkID string, values ...string) string {
	if len(values) == 0 {
		return jsonObject(`"linkId":"` + linkID + `"`)
	}
	return jsonObject(`"linkId":"`+linkID+`"`, `"answer":[{`+strings.Join(values, "},{")+"}]")
}

// groups returns an item of a response that holds others.
func groups(linkID string, items ...string) string {
	return jsonObject(`"linkId":"`+linkID+`"`, formItems(items...))
}

// limiting returns extensions, each given as its name, a space and its value.
func limiting(extensions ...string) string {
	var objects []string
	for _, extension := range extensions {
		name, value, _ := strings.Cut(extension, " ")
		url := core + name
		if strings.HasPrefix(name, "sdc-") {
			url = "http://hl7.org/fhir/uv/sdc/StructureDefinition/" + name
		}
		objects = append(objects, jsonObject(`"url":"`+url+`"`, value))
	}
	return jsonList("extension", objects...)
}

// enabledWhen returns conditions, each given as a question, an operator and an answer.
func enabledWhen(conditions ...string) string {
	var objects []string
	for _, condition := range conditions {
		parts := strings.SplitN(condition, " ", 3)
		objects = append(objects, fmt.Sprintf(`{"question":%q,"operator":%q,%s}`, parts[0], parts[1], parts[2]))
	}
	return jsonList("enableWhen", objects...)
}

func enabledBy(source string) string {
	return fmt.Sprintf(`sdc-questionnaire-enableWhenExpression "valueExpression":{"language":"text/fhirpath","expression":%q}`, source)
}

func formVariable(name, source string) string {
	return fmt.Sprintf(`variable "valueExpression":{"name":%q,"language":"text/fhirpath","expression":%q}`, name, source)
}

func constraining(severity, source string) string {
	return limiting(fmt.Sprintf(`questionnaire-constraint "extension":[{"url":"key","valueId":"k"},{"url":"severity","valueCode":%q},
		{"url":"expression","valueString":%q},{"url":"human","valueString":"words"}]`, severity, source))
}

func ucumAnswer(number, code string) string {
	return `"valueQuantity":{"value":` + number + `,"system":"http://unitsofmeasure.org","code":"` + code + `"}`
}

func codedAnswer(system, code string) string {
	return `"valueCoding":{"system":"` + system + `","code":"` + code + `"}`
}

const (
	isRequired, doesRepeat   = `"required":true`, `"repeats":true`
	saysYes, saysNo, saysOne = `"valueBoolean":true`, `"valueBoolean":false`, `"valueInteger":1`
	genderSystem             = "http://hl7.org/fhir/administrative-gender"
)

// formIssues is summary for the issues that come from forms.
func formIssues(result *profile.Result) []string {
	return slices.DeleteFunc(summary(result), func(line string) bool {
		return !strings.HasPrefix(line, "FORM_") && !strings.HasPrefix(line, "BINDING_NOT_CHECKED") && !strings.HasPrefix(line, "WORK_LIMIT")
	})
}

var responseCases = []struct {
	name           string
	form, response []string // the items of each
	want           []string
}{
	{
		"items in their places",
		list(asks("g", "group", isRequired, doesRepeat, formItems(asks("a", "boolean", formItems(asks("b", "integer"))))), asks("d", "display")),
		list(groups("g", says("a", saysYes+","+formItems(says("b", saysOne)))), groups("g", says("a")), says("d")),
		nil,
	},
	{
		"unknown, misplaced and out of order",
		list(asks("a", "boolean"), asks("g", "group", formItems(asks("b", "boolean")))),
		list(says("x"), says("b"), groups("g", says("b")), says("a")),
		list("FORM_ITEM_UNKNOWN item[0]", "FORM_ITEM_UNKNOWN item[1]", "FORM_ITEM_ORDER item[3]"),
	},
	{
		"constraints",
		list(asks("g", "group", doesRepeat, formItems(asks("a", "integer", constraining("error", "answer.value > 1")))),
			asks("b", "integer", constraining("warning", "%resource.item.where(linkId = 'c').empty()")),
			asks("c", "integer", constraining("error", "%patient.active")),
			asks("absent", "integer", constraining("error", "false")),
			asks("disabled", "integer", enabledWhen(`b exists "answerBoolean":false`), constraining("error", "false"))),
		list(groups("g", says("a", `"valueInteger":2`)), groups("g", says("a", saysOne)), says("b", saysOne), says("c", saysOne), says("disabled")),
		list("FORM_CONSTRAINT item[1].item[0]", "FORM_CONSTRAINT item[2] warning", "FORM_NOT_CHECKED item[3] warning"),
	},
	{
		"a form that includes another",
		list(asks("d", "display", limiting(`sdc-questionnaire-subQuestionnaire "valueCanonical":"urn:other"`))),
		list(says("x")),
		list("FORM_NOT_CHECKED item[0] warning"),
	},
	{
		"nesting",
		list(asks("g", "group", formItems(asks("r", "boolean", isRequired))), asks("d", "display"), asks("a", "boolean", formItems(asks("b", "integer")))),
		list(says("g", saysYes), says("d", saysYes), groups("a", says("b", saysYes))),
		list("FORM_ITEM_NESTING item[0]", "FORM_ITEM_NESTING item[1]", "FORM_ITEM_NESTING item[2]", "FORM_ANSWER_TYPE item[2].item[0].answer[0].value"),
	},
	{
		"text",
		list(asks("a", "boolean", `"text":"Age"`), asks("b", "boolean", `"text":"Age","_text":{`+
			limiting(`translation "extension":[{"url":"lang","valueCode":"de"},{"url":"content","valueString":"Alter"}]`)+"}")),
		list(`{"linkId":"a","text":"Alter"}`, `{"linkId":"b","text":"Alter"}`),
		list("FORM_ITEM_TEXT item[0].text"),
	},
	{
		"required",
		list(asks("a", "boolean", isRequired), asks("b", "boolean", isRequired), asks("g", "group", isRequired, formItems(asks("c", "boolean", isRequired))),
			asks("absent", "group", formItems(asks("d", "boolean", isRequired))), asks("e", "boolean", formItems(asks("f", "boolean", isRequired)))),
		list(says("b"), says("g"), says("e", saysYes)),
		list("FORM_ITEM_REQUIRED item[0]", "FORM_ITEM_REQUIRED item[1]", "FORM_ITEM_REQUIRED item[2].answer[0]", "FORM_ITEM_REQUIRED"),
	},
	{
		"repeats",
		list(asks("a", "boolean"), asks("g", "group"), asks("b", "boolean", doesRepeat)),
		list(says("a", saysYes, saysNo), says("g"), says("g"), says("b", saysYes, saysNo), says("b", saysYes)),
		list("FORM_ITEM_REPEATED item[0]", "FORM_ITEM_REPEATED item[2]", "FORM_ITEM_REPEATED item[4] warning"),
	},
	{
		"occurrences",
		list(asks("a", "integer", doesRepeat, limiting(`questionnaire-minOccurs "valueInteger":2`)),
			asks("b", "integer", doesRepeat, limiting(`questionnaire-minOccurs "valueInteger":2`, `questionnaire-maxOccurs "valueInteger":2`)),
			asks("g", "group", doesRepeat, limiting(`questionnaire-maxOccurs `+saysOne))),
		list(says("a", saysOne), says("b", saysOne, saysOne), says("g"), says("g")),
		list("FORM_ITEM_OCCURS item[0]", "FORM_ITEM_OCCURS item[2]"),
	},
	{
		"types",
		list(asks("a", "text"), asks("b", "url"), asks("c", "choice", doesRepeat), asks("d", "decimal")),
		list(says("a", `"valueString":"x"`), says("b", `"valueUri":"urn:x"`), says("c", saysOne, `"valueTime":"10:00:00"`, saysYes), says("d", saysOne)),
		list("FORM_ANSWER_TYPE item[2].answer[2].value", "FORM_ANSWER_TYPE item[3].answer[0].value"),
	},
	{
		"options",
		list(asks("a", "choice", doesRepeat, `"answerOption":[{`+codedAnswer("urn:s", "x")+`},{`+saysOne+`}]`),
			asks("b", "open-choice", doesRepeat, `"answerOption":[{`+codedAnswer("urn:s", "x")+`}]`)),
		list(says("a", codedAnswer("urn:s", "x"), saysOne, codedAnswer("urn:t", "x"), `"valueString":"x"`),
			says("b", `"valueString":"y"`, `"valueCoding":{"display":"y"}`, codedAnswer("urn:s", "y"))),
		list("FORM_ANSWER_OPTION item[0].answer[2].value", "FORM_ANSWER_OPTION item[0].answer[3].value", "FORM_ANSWER_OPTION item[1].answer[2].value"),
	},
	{
		"an exclusive option",
		list(asks("g", "group", doesRepeat, formItems(asks("a", "choice", doesRepeat,
			`"answerOption":[{`+saysOne+`,`+limiting("questionnaire-optionExclusive "+saysYes)+`},{"valueInteger":2}]`)))),
		list(groups("g", says("a", saysOne)), groups("g", says("a", `"valueInteger":2`, saysOne))),
		list("FORM_ANSWER_EXCLUSIVE item[1].item[0].answer[1].value"),
	},
	{
		"value sets",
		list(asks("a", "choice", doesRepeat, `"answerValueSet":"http://hl7.org/fhir/ValueSet/administrative-gender"`),
			asks("b", "open-choice", doesRepeat, `"answerValueSet":"#women"`), asks("c", "choice", `"answerValueSet":"urn:missing"`)),
		list(says("a", codedAnswer(genderSystem, "male"), codedAnswer("urn:s", "male")),
			says("b", codedAnswer(genderSystem, "female"), `"valueString":"x"`, codedAnswer(genderSystem, "male")), says("c", codedAnswer(genderSystem, "male"))),
		list("FORM_ANSWER_VALUE_SET item[0].answer[1].value", "FORM_ANSWER_VALUE_SET item[1].answer[2].value", "BINDING_NOT_CHECKED item[2].answer[0].value information"),
	},
	{
		"a coding without a system",
		list(asks("a", "choice", doesRepeat, `"answerValueSet":"#women"`)),
		list(says("a", `"valueCoding":{"code":"female"}`, `"valueCoding":{"code":"male"}`)),
		list("FORM_ANSWER_VALUE_SET item[0].answer[0].value warning", "FORM_ANSWER_VALUE_SET item[0].answer[1].value"),
	},
	{
		"length and regex",
		list(asks("a", "string", doesRepeat, `"maxLength":3`, limiting(`minLength "valueInteger":2`, `regex "valueString":"(?!x)[a-zé]+"`)),
			asks("b", "string", limiting(`regex "valueString":"("`))),
		list(says("a", `"valueString":"ééé"`, `"valueString":"ab"`, `"valueString":"a"`, `"valueString":"abcd"`, `"valueString":"ab1"`), says("b", `"valueString":"x"`)),
		list("FORM_ANSWER_LENGTH item[0].answer[2].value", "FORM_ANSWER_LENGTH item[0].answer[3].value", "FORM_ANSWER_FORMAT item[0].answer[4].value",
			"FORM_NOT_CHECKED item[1].answer[0].value warning"),
	},
	{
		"ranges and decimal places",
		list(asks("a", "decimal", doesRepeat, limiting("minValue "+saysOne, `maxValue "valueDecimal":2.5`, "maxDecimalPlaces "+saysOne)),
			asks("b", "date", doesRepeat, limiting(`maxValue "valueDate":"2022-06"`))),
		list(says("a", `"valueDecimal":1.0`, `"valueDecimal":0.25e1`, `"valueDecimal":0.9`, `"valueDecimal":2.6`, `"valueDecimal":1.25`),
			says("b", `"valueDate":"2022-06-30"`, `"valueDate":"2022-07-01"`)),
		list("FORM_ANSWER_RANGE item[0].answer[2].value", "FORM_ANSWER_RANGE item[0].answer[3].value", "FORM_ANSWER_PLACES item[0].answer[4].value",
			"FORM_ANSWER_RANGE item[1].answer[1].value"),
	},
	{
		"quantities",
		list(asks("a", "quantity", doesRepeat, limiting("sdc-questionnaire-minQuantity "+ucumAnswer("1", "kg"), "sdc-questionnaire-maxQuantity "+ucumAnswer("2", "kg"))),
			asks("b", "quantity", limiting(`sdc-questionnaire-minQuantity "valueQuantity":{"value":1,"unit":"kilo"}`))),
		list(says("a", ucumAnswer("2000", "g"), ucumAnswer("2", "[lb_av]"), ucumAnswer("1", "m"), `"valueQuantity":{"value":1,"unit":"kg"}`), says("b", ucumAnswer("1", "kg"))),
		list("FORM_ANSWER_RANGE item[0].answer[1].value", "FORM_ANSWER_RANGE item[0].answer[2].value", "FORM_ANSWER_RANGE item[0].answer[3].value",
			"FORM_NOT_CHECKED item[1].answer[0].value warning"),
	},
	{
		"units",
		list(asks("a", "quantity", doesRepeat, limiting("questionnaire-unitOption "+codedAnswer("http://unitsofmeasure.org", "m"))),
			asks("b", "quantity", doesRepeat, limiting(`questionnaire-unitValueSet "valueCanonical":"http://hl7.org/fhir/ValueSet/units-of-time"`))),
		list(says("a", ucumAnswer("1", "m"), ucumAnswer("1", "km")), says("b", ucumAnswer("1", "h"), ucumAnswer("1", "m"))),
		list("FORM_ANSWER_UNIT item[0].answer[1].value", "FORM_ANSWER_UNIT item[1].answer[1].value"),
	},
	{
		"attachments",
		list(asks("a", "attachment", doesRepeat, limiting(`mimeType "valueCode":"text/plain"`, `maxSize "valueDecimal":2`))),
		list(says("a", `"valueAttachment":{"contentType":"Text/plain; charset=utf-8","data":"YWI="}`, `"valueAttachment":{"contentType":"image/gif"}`,
			`"valueAttachment":{"contentType":"text/plain","data":"YWJj"}`, `"valueAttachment":{"contentType":"text/plain","size":3}`)),
		list("FORM_ANSWER_MEDIA_TYPE item[0].answer[1].value", "FORM_ANSWER_SIZE item[0].answer[2].value", "FORM_ANSWER_SIZE item[0].answer[3].value"),
	},
	{
		"references",
		list(asks("a", "reference", doesRepeat, limiting(`questionnaire-referenceResource "valueCode":"Patient"`))),
		list(says("a", `"valueReference":{"reference":"Patient/1"}`, `"valueReference":{"display":"x"}`,
			`"valueReference":{"reference":"http://example.org/Group/1"}`, `"valueReference":{"type":"Group"}`)),
		list("FORM_ANSWER_TARGET item[0].answer[2].value", "FORM_ANSWER_TARGET item[0].answer[3].value"),
	},
	{
		"a condition looks within the nearest repetition",
		list(asks("g", "group", doesRepeat, formItems(asks("a", "boolean", isRequired, enabledWhen(`later = "answerBoolean":true`)), asks("later", "boolean")))),
		list(groups("g", says("a", saysYes), says("later", saysYes)), groups("g", says("a", saysYes), says("later", saysNo)), groups("g", says("later", saysNo)), groups("g", says("later", saysYes))),
		list("FORM_ITEM_REQUIRED item[3]", "FORM_ITEM_DISABLED item[1].item[0]"),
	},
	{
		"a condition on the parent",
		list(asks("a", "boolean", formItems(asks("b", "boolean", enabledWhen(`a = "answerBoolean":true`))))),
		list(says("a", saysNo+","+formItems(says("b", saysYes)))),
		list("FORM_ITEM_DISABLED item[0].answer[0].item[0]"),
	},
	{
		"all within a disabled group is disabled",
		list(asks("a", "boolean"), asks("g", "group", doesRepeat, enabledWhen(`a exists "answerBoolean":true`), formItems(asks("b", "boolean", isRequired)))),
		list(groups("g", says("b")), groups("g", says("b", saysYes))),
		list("FORM_ITEM_DISABLED item[1]"),
	},
	{
		"expressions",
		list(asks("a", "integer"),
			asks("b", "boolean", isRequired, limiting(enabledBy("%resource.repeat(item).where(linkId = 'a').answer.value = 1"))),
			asks("c", "boolean", limiting(enabledBy("%twice > 2"), formVariable("twice", "%first * 2"))),
			asks("d", "boolean", limiting(enabledBy("%qitem.linkId = linkId"))),
			asks("e", "boolean", limiting(enabledBy("%loop"), formVariable("loop", "%loop"))),
			asks("f", "boolean", limiting(enabledBy("%patient.active")))),
		list(says("a", saysOne), says("c", saysYes), says("d", saysYes), says("e", saysYes), says("f", saysYes)),
		list("FORM_ITEM_REQUIRED", "FORM_ITEM_DISABLED item[1]", "FORM_NOT_CHECKED item[3] warning", "FORM_NOT_CHECKED item[4] warning"),
	},
}

// formAround has what the cases share: a contained value set and a variable.
func formAround(items []string) string {
	women := resource("ValueSet", `"id":"women","status":"active","compose":{"include":[{"system":"`+genderSystem+`","concept":[{"code":"female"}]}]}`)
	return questionnaire(jsonList("contained", women), limiting(formVariable("first", "item.first().answer.value")), formItems(items...))
}

func TestResponses(t *testing.T) {
	plain := newValidator(t)
	for _, c := range responseCases {
		t.Run(c.name, func(t *testing.T) {
			form, answers := formAround(c.form), response(formItems(c.response...))
			result := validateText(t, newValidator(t, defining(form)...), answers)
			assert.ElementsMatch(t, c.want, formIssues(result))

			// The same form in a Bundle gives the same issues.
			var inBundle []string
			for _, line := range formIssues(validateText(t, plain, bundle("collection", entry("urn:a", answers), entry("urn:b", form)))) {
				if strings.Contains(line, " entry[0].resource") {
					inBundle = append(inBundle, strings.NewReplacer(" entry[0].resource.", " ", " entry[0].resource", "").Replace(line))
				}
			}
			assert.ElementsMatch(t, c.want, inBundle)
		})
	}
}

func TestEachFaultOfAResponseHasItsPhase(t *testing.T) {
	for _, c := range responseCases {
		var found []string
		for _, phase := range phases {
			var others []profile.Phase
			for _, other := range phases {
				if other.Phase != phase.Phase {
					others = append(others, other.Phase)
				}
			}
			v := newValidator(t, append(defining(formAround(c.form)), profile.Without(others...))...)
			result := validateText(t, v, response(formItems(c.response...)))
			found = append(found, formIssues(result)...)
			for _, issue := range result.Issues {
				assert.Equal(t, phase.Phase, issue.Phase, issue.Code)
			}
		}
		assert.ElementsMatch(t, c.want, found, c.name)
	}
}

func TestConditions(t *testing.T) {
	v := newValidator(t)
	numbers := says("a", `"valueDecimal":2.0`, `"valueDecimal":5`, `"valueDecimal":3`)
	for _, c := range []struct {
		kind, answers, rule string
		want                string // "enabled", "disabled", or "" if that is open
	}{
		{"decimal", numbers, enabledWhen(`a = "answerInteger":2`), "enabled"},
		{"decimal", numbers, enabledWhen(`a != "answerDecimal":5`), "disabled"},
		{"decimal", numbers, enabledWhen(`a != "answerDecimal":4`), "enabled"},
		{"decimal", says("a"), enabledWhen(`a != "answerDecimal":4`), "enabled"},
		{"decimal", says("a"), enabledWhen(`a < "answerDecimal":4`), "disabled"},
		{"decimal", says("a"), enabledWhen(`a exists "answerBoolean":false`), "enabled"},
		{"decimal", numbers, enabledWhen(`a exists "answerBoolean":false`), "disabled"},
		{"decimal", numbers, enabledWhen(`a > "answerDecimal":5`), "disabled"},
		{"decimal", numbers, enabledWhen(`a >= "answerDecimal":5`), "enabled"},
		{"decimal", numbers, enabledWhen(`a < "answerDecimal":2`), "disabled"},
		{"decimal", numbers, enabledWhen(`a <= "answerDecimal":2`), "enabled"},
		{"decimal", numbers, `"enableBehavior":"all",` + enabledWhen(`a = "answerDecimal":2`, `a = "answerDecimal":4`), "disabled"},
		{"decimal", numbers, `"enableBehavior":"any",` + enabledWhen(`a = "answerDecimal":2`, `a = "answerDecimal":4`), "enabled"},
		{"decimal", numbers, enabledWhen(`a = "answerDecimal":2`, `a = "answerDecimal":4`), ""},
		{"decimal", numbers, enabledWhen(`missing = "answerDecimal":2`), ""},
		{"date", says("a", `"valueDate":"2020"`), enabledWhen(`a > "answerDate":"2020-06"`), ""},
		{"date", says("a", `"valueDate":"2020"`, `"valueDate":"2020-07"`), enabledWhen(`a > "answerDate":"2020-06"`), "enabled"},
		{"quantity", says("a", ucumAnswer("1000", "g")), enabledWhen(`a = ` + strings.Replace(ucumAnswer("1", "kg"), "valueQ", "answerQ", 1)), "enabled"},
		{"choice", says("a", codedAnswer("urn:s", "x")), enabledWhen(`a > "answerCoding":{"code":"y"}`), ""},
		{"choice", says("a", codedAnswer("urn:s", "x")), enabledWhen(`a = "answerCoding":{"code":"x"}`), "enabled"},
		{"choice", says("a", codedAnswer("urn:s", "x")), enabledWhen(`a = "answerCoding":{"system":"urn:t","code":"x"}`), "disabled"},
	} {
		form := questionnaire(formItems(asks("a", c.kind, doesRepeat), asks("b", "boolean", isRequired, c.rule)))
		issues := func(items ...string) []string {
			return formIssues(validateText(t, v, response(jsonList("contained", form), formItems(items...))))
		}
		assert.Equal(t, c.want == "enabled", slices.Contains(issues(c.answers), "FORM_ITEM_REQUIRED"), c.rule)
		assert.Equal(t, c.want == "disabled", slices.Contains(issues(c.answers, says("b", saysYes)), "FORM_ITEM_DISABLED item[1]"), c.rule)
	}
}

func TestFindingTheForm(t *testing.T) {
	versioned := func(version, linkID string) string {
		return questionnaire(`"id":"q","version":"`+version+`"`, formItems(asks(linkID, "boolean", isRequired)))
	}
	to := func(canonical string, members ...string) string {
		return resource("QuestionnaireResponse", append(members, `"status":"in-progress","questionnaire":"`+canonical+`"`)...)
	}
	inBundle := func(answers string) string {
		return bundle("collection", entry("urn:r", answers), entry("urn:a", versioned("1.10.0", "secret-new")), entry("urn:b", versioned("1.9.0", "secret-old")))
	}
	plain, loaded := newValidator(t), newValidator(t, defining(versioned("1.0.0", "loaded"))...)
	for _, c := range []struct {
		validator   *profile.Validator
		input, want string
	}{
		{loaded, to(formURL), "loaded"},
		{loaded, inBundle(to(formURL)), "loaded"},
		{loaded, inBundle(to(formURL + "|1.9.0")), "secret-old"},
		{plain, inBundle(to(formURL)), "secret-new"},
		{plain, inBundle(to("urn:b")), "secret-old"},
		{plain, to("#q", jsonList("contained", versioned("1.0.0", "secret"))), "secret"},
	} {
		result, want := validateText(t, c.validator, c.input), c.want
		i := slices.IndexFunc(result.Issues, func(issue profile.Issue) bool { return issue.Code == profile.FormItemRequired })
		require.GreaterOrEqual(t, i, 0, c.input)
		assert.Equal(t, want, result.Issues[i].Value)
		assert.Equal(t, fhir.SeverityWarning, result.Issues[i].Severity, "the response is not completed")
		assert.Equal(t, want == "loaded", strings.Contains(result.Issues[i].Message, want), "only a loaded form is quoted")
	}
	result := validateText(t, plain, to("urn:none", formItems(says("x"))))
	assert.Equal(t, list("FORM_UNKNOWN questionnaire warning"), formIssues(result))
	assert.True(t, result.Valid())
}

func TestResponsesInLaterReleases(t *testing.T) {
	const options = `"answerOption":[{"valueInteger":1}]`
	answers := response(formItems(says("a", `"valueInteger":2`), says("b", `"valueString":"x"`), says("c", `"valueInteger":2`)))

	form := questionnaire(formItems(asks("a", "integer", options), asks("b", "integer", options, `"answerConstraint":"optionsOrString"`),
		asks("c", "integer", options, `"answerConstraint":"optionsOrType"`)))
	v, err := profile.New(r5.Model, r5core.Definitions, append(defining(form), profile.WithCache(""))...)
	require.NoError(t, err)
	assert.Equal(t, list("FORM_ANSWER_OPTION item[0].answer[0].value"), formIssues(validateText(t, v, answers)))

	form = questionnaire(formItems(asks("a", "choice", options), asks("b", "open-choice", options), asks("c", "integer")))
	v, err = profile.New(r4b.Model, r4bcore.Definitions, append(defining(form), profile.WithCache(""))...)
	require.NoError(t, err)
	assert.Equal(t, list("FORM_ANSWER_OPTION item[0].answer[0].value"), formIssues(validateText(t, v, answers)))
}

func TestConstraintOfAWholeForm(t *testing.T) {
	v := newValidator(t, defining(questionnaire(constraining("error", "item.exists()"), formItems(asks("a", "integer"))))...)
	assert.Empty(t, formIssues(validateText(t, v, response(formItems(says("a", saysOne))))))
	assert.Equal(t, list("FORM_CONSTRAINT"), formIssues(validateText(t, v, response())))
	unfinished := strings.Replace(response(), "completed", "in-progress", 1)
	assert.Equal(t, list("FORM_CONSTRAINT warning"), formIssues(validateText(t, v, unfinished)))
}

func TestProfilesOfAnAnswersTarget(t *testing.T) {
	const target = "FORM_ANSWER_TARGET item[0].answer[0].value"
	for _, c := range []struct {
		profiles           []string
		reference, members string
		want               []string
	}{
		{list("active"), "#p", `"active":true`, nil},
		{list("active"), "#p", `"gender":"male"`, list(target)},
		{list("active", "gender"), "#p", `"gender":"male"`, nil},
		{list("active", "missing"), "#p", `"gender":"male"`, list("FORM_NOT_CHECKED item[0].answer[0].value warning")},
		{list("active"), "Patient/elsewhere", `"gender":"male"`, nil},
	} {
		var extensions []string
		for _, name := range c.profiles {
			extensions = append(extensions, `questionnaire-referenceProfile "valueCanonical":"`+base+name+`"`)
		}
		v := newValidator(t, defining(questionnaire(formItems(asks("a", "reference", limiting(extensions...)))),
			structure("active", "Patient", `Patient.active "min":1`), structure("gender", "Patient", `Patient.gender "min":1`))...)
		answers := response(jsonList("contained", patient(`"id":"p"`, c.members)), formItems(says("a", `"valueReference":{"reference":"`+c.reference+`"}`)))
		assert.ElementsMatch(t, c.want, formIssues(validateText(t, v, answers)), c)
	}
}

func TestConditionsOfAForm(t *testing.T) {
	const exists = ` exists "answerBoolean":true`
	form := questionnaire(formItems(
		asks("a", "decimal", enabledWhen("b"+exists, "missing"+exists, "a"+exists, "g"+exists, `b = "answerString":"x"`)),
		asks("g", "group", enabledWhen("b"+exists, `a > "answerInteger":1`), formItems(asks("b", "boolean")))))
	assert.Equal(t, list(
		"FORM_CONDITION item[0].enableWhen[1]", "FORM_CONDITION item[0].enableWhen[2]", "FORM_CONDITION item[0].enableWhen[3] warning",
		"FORM_CONDITION item[0].enableWhen[4] warning", "FORM_CONDITION item[1].enableWhen[0]",
	), formIssues(validateText(t, newValidator(t), form)))
}

func TestDerivedForms(t *testing.T) {
	original := asks("a", "choice", isRequired, `"maxLength":5,"answerOption":[{`+saysOne+`}]`)
	v := newValidator(t, defining(questionnaire(formItems(original, asks("b", "string", isRequired, doesRepeat))))...)
	derived := func(kind string, items ...string) []string {
		claim := limiting("questionnaire-derivationType " + codedAnswer("http://hl7.org/fhir/questionnaire-derivationType", kind))
		return formIssues(validateText(t, v, resource("Questionnaire",
			`"status":"active","derivedFrom":["`+formURL+`"],"_derivedFrom":[{`+claim+`}]`, formItems(items...))))
	}
	assert.Empty(t, derived("compliesWith", original, asks("b", "string", isRequired)))
	assert.Empty(t, derived("extends", original, asks("c", "string")))
	assert.Empty(t, derived("inspiredBy", asks("a", "string")))
	assert.Equal(t, list("FORM_DERIVATION item[1]", "FORM_DERIVATION"), derived("compliesWith", original, asks("c", "string")))
	assert.Equal(t, list(
		"FORM_DERIVATION item[0].type", "FORM_DERIVATION item[0].repeats", "FORM_DERIVATION item[0].required",
		"FORM_DERIVATION item[0].maxLength", "FORM_DERIVATION item[0].answerOption[1]",
	), derived("extends", asks("a", "integer", doesRepeat, `"maxLength":6,"answerOption":[{`+saysOne+`},{"valueInteger":2}]`)))
}

// Work that grew with the product of form and response would pass the budget.
func TestLargeFormsStayWithinTheBudget(t *testing.T) {
	const n = 3000
	each := func(text string) []string { return numbered(n, text) }
	manyAnswers := says("a", each(`"valueInteger":#`)...)
	for name, c := range map[string]struct{ form, response []string }{
		"options": {list(asks("a", "choice", doesRepeat, jsonList("answerOption", each(`{"valueInteger":#}`)...))), list(manyAnswers)},
		"conditions": {
			append(list(asks("a", "integer", doesRepeat)), each(asks("b#", "boolean", `"enableBehavior":"all"`, enabledWhen(`a = "answerInteger":#`, `a >= "answerInteger":#`)))...),
			append(list(manyAnswers), each(says("b#", saysYes))...),
		},
		"expressions": {
			each(asks("b#", "boolean", limiting(enabledBy("%resource.descendants().where(linkId='b#').answer.value")))),
			each(says("b#", saysYes)),
		},
		"required items": {
			list(asks("g", "group", doesRepeat, formItems(each(asks("b#", "boolean", isRequired))...))),
			each(groups("g", says("b#", saysYes))),
		},
	} {
		v := newValidator(t, defining(questionnaire(formItems(c.form...)))...)
		issues := formIssues(validateText(t, v, response(formItems(c.response...))))
		assert.Empty(t, slices.DeleteFunc(issues, func(line string) bool {
			return name == "required items" && strings.HasPrefix(line, "FORM_ITEM_REQUIRED")
		}), name)
	}
}

func TestALimitDoesNotSwitchOffARuleOfAForm(t *testing.T) {
	for _, rule := range list(
		`regex "valueString":"`+strings.Repeat(`\\pL`, 5000)+`"`,
		enabledBy("1.repeatAll($this | 2).empty()"),
	) {
		form := questionnaire(formItems(asks("a", "string", limiting(rule))))
		result := validateText(t, newValidator(t), response(jsonList("contained", form), formItems(says("a", `"valueString":"x"`))))
		assert.Equal(t, list("WORK_LIMIT"), formIssues(result))
		assert.False(t, result.Valid())
	}
}

func TestDamagedFormsAndResponsesGetAVerdict(t *testing.T) {
	v, random, issues := newValidator(t), rand.New(rand.NewPCG(1, 2)), 0
	for _, c := range responseCases {
		for range 25 {
			form, answers := mutate(t, random, formAround(c.form)), mutate(t, random, response(formItems(c.response...)))
			issues += len(formIssues(validateText(t, v, bundle("collection", entry("urn:a", answers), entry("urn:b", form)))))
		}
	}
	assert.Greater(t, issues, 200, "the damage must leave enough to check")
}

func TestEveryCodeOfFormsIsRaised(t *testing.T) {
	raised := list(string(profile.FormUnknown), string(profile.FormCondition), string(profile.FormDerivation)) // by tests of their own
	for _, c := range responseCases {
		for _, line := range c.want {
			raised = append(raised, strings.Fields(line)[0])
		}
	}
	for _, entry := range codes.All() {
		if strings.HasPrefix(entry.Code, "FORM_") {
			assert.Contains(t, raised, entry.Code)
		}
	}
}
