package validate

import (
	"strconv"
	"strings"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/narrative"
	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

func (k checker) primitive(at place, v schema.Value) {
	t := v.Type()
	if v.Shape()&schema.AsObject != 0 {
		k.report(at, Finding{Code: PropertyTypeMismatch, Rule: rules.WrongType, Message: "expected a primitive (" + t.Name + "), found an object"})
	}
	if !v.HasValue() {
		if !v.HasChildren() {
			k.empty(at)
		}
		return
	}

	text := v.Text()
	fault := k.model.Rules().Check(t.Rule, text, v.Literal())
	switch {
	case t.Codes != nil && !t.HasCode(text) && v.Literal() == rules.Untyped && strings.Trim(text, rules.Space) != "":
		k.report(at, Finding{Code: InvalidCodedValue, Rule: t.Rule.Rule(), Message: expectedCodes(t.Codes, text), Value: text})
	case fault != nil:
		k.report(at, Finding{Code: fhir.IssueCode(fault.Code), Rule: fault.Rule, Message: fault.Message, Value: text})
	case t.Rule == rules.XHTML && k.Narrative != NarrativeOff:
		for _, problem := range narrative.Check(text, k.Narrative == NarrativeFull) {
			code := NarrativeXMLIsInvalid
			if problem.Malformed {
				code = NarrativeXMLIsMalformed
			}
			k.report(at, Finding{Code: code, Message: problem.Message})
		}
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
