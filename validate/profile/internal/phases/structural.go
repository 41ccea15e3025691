package phases

import (
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/plan"
)

func concernsStructure(p *plan.Plan) bool {
	return isResource(p) || len(p.RuledOut)+len(p.Faults)+len(p.Choices) > 0
}

// checkStructure is the part of the structural phase that reading cannot do.
func (w *walk) checkStructure(v schema.Value, p *plan.Plan) {
	for _, s := range p.RuledOut {
		// Reading has reported what a choice itself rules out, but a trial must see it too.
		if s.Profile != "" || w.trial != nil || p.Type.Kind == schema.Resource {
			w.report(Structural, fault{
				code: codes.TypeNotAllowed, rule: codes.TypeNotAllowed, profile: s.Profile,
				message: "the type " + p.Type.Name + " is not allowed here; expected " + typesOf(s),
			})
		}
	}
	for _, d := range p.Faults {
		w.reportDefinition(Structural, d)
	}
	for _, profiles := range p.Choices {
		w.checkChoice(v, profiles)
	}
	if p.Type.Kind == schema.Resource {
		w.checkContainedIDs(v)
		w.checkLabels(v.Child("meta"), "security", fhir.SeverityError)
		w.checkLabels(v.Child("meta"), "tag", fhir.SeverityWarning)
	} else if id := idOf(v); id != "" && p.Type.Name != "ElementDefinition" {
		// ElementDefinitions are exempt, since a snapshot and its differential share their ids.
		w.checkElementID(id)
	}
}

func typesOf(s plan.Source) string {
	var names []string
	for _, t := range s.Types {
		if len(t.Profiles) == 0 && !slices.Contains(names, t.Code) {
			names = append(names, t.Code)
		}
		for _, profile := range t.Profiles {
			names = append(names, t.Code+" by "+profile.URL)
		}
	}
	return strings.Join(names, " or ")
}

// checkChoice checks that a value meets one of the profiles of its type.
func (w *walk) checkChoice(v schema.Value, profiles []plan.Candidate) {
	if result, nearest := w.meetsOne(Structural, v, profiles); result.failure != nil {
		w.report(Structural, fault{
			code: codes.ProfileNoMatch, because: result.failure,
			message: "expected a value that meets " + expectedProfile(v.Type(), profiles, nearest, result.failure),
		})
	}
}

// idOf returns the id of an element, which is the first field of every type.
func idOf(v schema.Value) string {
	if id := v.Field(v.Type().Fields[0]); id.Len() > 0 {
		return id.At(0).Text()
	}
	return ""
}

func (w *walk) checkElementID(id string) {
	switch {
	case w.trial != nil: // It may see again what the main walk has seen.
	case w.scope().ids[id]:
		w.report(Structural, fault{code: codes.IDDuplicate, message: "another element of the resource has the same id", value: id})
	case w.scope().ids == nil:
		w.scope().ids = map[string]bool{id: true}
	default:
		w.scope().ids[id] = true
	}
}

func (w *walk) checkContainedIDs(resource schema.Value) {
	contained := resource.Member("contained")
	if contained.Len() < 2 {
		return
	}
	seen := make(map[string]bool, contained.Len())
	for i := range contained.Len() {
		id := contained.At(i).ChildText("id")
		if seen[id] && id != "" {
			w.report(Structural, fault{
				code: codes.IDDuplicate, message: "another contained resource has the same id",
				value: id, below: schema.Path{contained.Step(i), member("id")},
			})
		}
		seen[id] = true
	}
}

// checkLabels checks that the named codings of a Meta, which may be zero, are a set.
func (w *walk) checkLabels(meta schema.Value, name string, severity fhir.Severity) {
	if meta.IsZero() || meta.Member(name).Len() < 2 {
		return
	}
	seen := make(map[string]bool)
	for i, coding := range indexed(meta.Member(name)) {
		label := coding.ChildText("system") + "#" + coding.ChildText("code")
		if seen[label] && coding.ChildText("code") != "" {
			w.report(Structural, fault{
				code: codes.MetaDuplicate, severity: severity, message: "an earlier one has the same system and code",
				value: label, below: schema.Path{member("meta"), item(name, i)},
			})
		}
		seen[label] = true
	}
}
