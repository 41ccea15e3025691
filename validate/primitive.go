package validate

import (
	"strconv"
	"strings"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/narrative"
	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// primitive checks the value of v. Before you add a rule, read the note in tags.go.
func (k *checker) primitive(at schema.Step, v schema.Value) {
	t := v.Type()
	if v.Shape()&schema.AsObject != 0 {
		k.report(at, Finding{Code: PropertyTypeMismatch, Rule: rules.WrongType}, func() string {
			return "expected a primitive (" + t.Name + "), found an object"
		})
	}
	if !v.HasValue() {
		if !v.HasChildren() {
			k.empty(at)
		}
		return
	}

	text, literal := v.Text(), v.Literal()
	// Text that is blank or in the wrong literal is no code at all, which says more.
	if t.Codes != nil && !t.HasCode(text) && literal == rules.Untyped && strings.Trim(text, rules.Space) != "" {
		k.report(at, Finding{Code: InvalidCodedValue, Value: text}, func() string { return expectedCodes(t.Codes, text) })
		return
	}
	dialect := k.model.Rules()
	if code, rule := dialect.Classify(t.Rule, text, literal); code != "" {
		k.report(at, Finding{Code: fhir.IssueCode(code), Rule: rule, Value: text}, func() string {
			return dialect.Check(t.Rule, text, literal).Message
		})
		return
	}
	if t.Rule == rules.XHTML && k.Narrative != NarrativeOff {
		k.narrative(at, text)
	}
}

func (k *checker) narrative(at schema.Step, xhtml string) {
	for _, problem := range narrative.Check(xhtml, k.Narrative == NarrativeFull) {
		code := NarrativeXMLIsInvalid
		if problem.Malformed {
			code = NarrativeXMLIsMalformed
		}
		k.reportFixed(at, Finding{Code: code, Message: problem.Message})
	}
}

// expectedCodes lists a value set. It names no code as the likely one, which
// would give the patient's away.
func expectedCodes(codes []string, found string) string {
	const listed = 12
	message := "expected one of the codes " + strings.Join(codes[:min(len(codes), listed)], ", ")
	if len(codes) > listed {
		message += " and " + strconv.Itoa(len(codes)-listed) + " more"
	}
	for _, code := range codes {
		if strings.EqualFold(code, found) {
			return message + "; letter case counts"
		}
	}
	return message
}
