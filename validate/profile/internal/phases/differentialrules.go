package phases

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/engine"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/syntax"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/errata"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/plan"
)

// reportEntry reports a part of the entry of a differential that is at a path.
func (r *run) reportEntry(at schema.Path, part schema.Step, message string) {
	r.report(Structural, fault{code: codes.DifferentialInvalid, message: message, below: append(slices.Clip(at), part)})
}

// checkCardinalityFits checks that an entry does not widen the cardinality of its field.
func (r *run) checkCardinalityFits(entry schema.Value, f *schema.Field, at schema.Path) {
	if least, err := strconv.Atoi(entry.ChildText("min")); err == nil && least < f.Min && entry.ChildText("sliceName") == "" {
		r.reportEntry(at, member("min"), fmt.Sprintf("a profile cannot lower the minimum of %d", f.Min))
	}
	text := entry.ChildText("max")
	if most, _ := strconv.Atoi(text); f.Max != schema.Unbounded && (text == "*" || most > f.Max) {
		r.reportEntry(at, member("max"), fmt.Sprintf("a profile cannot raise the maximum of %d", f.Max))
	}
}

// checkRulesFit checks the types, the binding and the value that an entry states
// against the types that its element can have.
func (r *run) checkRulesFit(entry schema.Value, types []*schema.Type, at schema.Path) {
	for i, stated := range indexed(entry.Member("type")) {
		code := stated.ChildText("code")
		if code != "" && !strings.Contains(code, ":") && !slices.ContainsFunc(types, func(t *schema.Type) bool { return r.canStandFor(code, t) }) {
			r.reportEntry(at, item("type", i), "expected one of the types that the element has in the base")
		}
	}
	// An invariant holds a binding to the types that the entry states.
	if !entry.Child("binding").IsZero() && entry.Child("type").IsZero() && types[0].Name != "Extension" && !slices.ContainsFunc(types, plan.IsCoded) {
		r.reportEntry(at, member("binding"), "the element is of no type that can be bound")
	}
	for _, name := range [...]string{"fixed", "pattern"} {
		if v := entry.Child(name); !v.IsZero() && !slices.ContainsFunc(types, func(t *schema.Type) bool { return alike(t, v.Type()) }) {
			r.reportEntry(at, member(name), "expected a value of a type that the element can have")
		}
	}
}

// canStandFor reports whether a type code is that of t, of an ancestor or of a specialization.
func (r *run) canStandFor(code string, t *schema.Type) bool {
	stated := r.model.Datatype(code)
	return engine.TypeIs(t, code) || stated != nil && engine.TypeIs(stated, t.Name)
}

func (r *run) checkExpressions(entry schema.Value, at schema.Path) {
	for i, constraint := range indexed(entry.Member("constraint")) {
		if text := constraint.ChildText("expression"); text != "" {
			if _, err := syntax.Parse(errata.Expression(constraint.ChildText("key"), text)); err != nil {
				r.reportEntry(at, item("constraint", i), "the expression is not FHIRPath")
			}
		}
	}
}

// checkExtensionURL checks the entry for the URL of an extension. A profile of
// another extension keeps the URL of that.
func (r *run) checkExtensionURL(structure, entry schema.Value, at schema.Path) {
	fixed := entry.ChildText("fixed")
	if fixed != "" && fixed != structure.ChildText("url") && structure.ChildText("baseDefinition") == definitions.TypeURL("Extension") {
		r.reportEntry(at, member("fixed"), "expected the URL of the definition, by which the extension is found")
	}
}
