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
func (w *walk) reportEntry(at schema.Path, part schema.Step, message string) {
	w.report(Structural, fault{code: codes.DifferentialInvalid, message: message, below: append(slices.Clip(at), part)})
}

// checkCardinalityFits checks that an entry does not widen the cardinality of its field.
func (w *walk) checkCardinalityFits(entry schema.Value, f *schema.Field, at schema.Path) {
	if least, err := strconv.Atoi(entry.ChildText("min")); err == nil && least < f.Min && entry.ChildText("sliceName") == "" {
		w.reportEntry(at, member("min"), fmt.Sprintf("a profile cannot lower the minimum of %d", f.Min))
	}
	text := entry.ChildText("max")
	if most, _ := strconv.Atoi(text); f.Max != schema.Unbounded && (text == "*" || most > f.Max) {
		w.reportEntry(at, member("max"), fmt.Sprintf("a profile cannot raise the maximum of %d", f.Max))
	}
}

// checkRulesFit checks the types, the binding and the value that an entry states
// against the types that its element can have.
func (w *walk) checkRulesFit(entry schema.Value, types []*schema.Type, at schema.Path) {
	for i, stated := range indexed(entry.Member("type")) {
		code := stated.ChildText("code")
		if code != "" && !strings.Contains(code, ":") && !slices.ContainsFunc(types, func(t *schema.Type) bool { return w.canStandFor(code, t) }) {
			w.reportEntry(at, item("type", i), "expected one of the types that the element has in the base")
		}
	}
	// An invariant holds a binding to the types that the entry states.
	if !entry.Child("binding").IsZero() && entry.Child("type").IsZero() && types[0].Name != "Extension" && !slices.ContainsFunc(types, plan.IsCoded) {
		w.reportEntry(at, member("binding"), "the element is of no type that can be bound")
	}
	for _, name := range [...]string{"fixed", "pattern"} {
		if v := entry.Child(name); !v.IsZero() && !slices.ContainsFunc(types, func(t *schema.Type) bool { return alike(t, v.Type()) }) {
			w.reportEntry(at, member(name), "expected a value of a type that the element can have")
		}
	}
}

// canStandFor reports whether a type code is that of t, of an ancestor or of a specialization.
func (w *walk) canStandFor(code string, t *schema.Type) bool {
	stated := w.model.Datatype(code)
	return engine.TypeIs(t, code) || stated != nil && engine.TypeIs(stated, t.Name)
}

func (w *walk) checkExpressions(entry schema.Value, at schema.Path) {
	for i, constraint := range indexed(entry.Member("constraint")) {
		if text := constraint.ChildText("expression"); text != "" {
			if _, err := syntax.Parse(errata.Expression(constraint.ChildText("key"), text)); err != nil {
				w.reportEntry(at, item("constraint", i), "the expression is not FHIRPath")
			}
		}
	}
}

// checkExtensionURL checks the entry for the URL of an extension. A profile of
// another extension keeps the URL of that.
func (w *walk) checkExtensionURL(structure, entry schema.Value, at schema.Path) {
	fixed := entry.ChildText("fixed")
	if fixed != "" && fixed != structure.ChildText("url") && structure.ChildText("baseDefinition") == definitions.TypeURL("Extension") {
		w.reportEntry(at, member("fixed"), "expected the URL of the definition, by which the extension is found")
	}
}
