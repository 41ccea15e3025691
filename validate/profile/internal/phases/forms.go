package phases

import (
	"errors"
	"slices"
	"sync"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/codes/finding"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/engine"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/system"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/npm"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/forms"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/terminology"
)

// This file connects package forms with the walk: it finds forms, and is their host.

// formChecks returns the checks of Questionnaires and of the responses to them.
func formChecks() []contentCheck {
	loaded := new(loadedForms)
	checks := []contentCheck{
		{typeName: "Questionnaire", phase: Constraint, check: func(w *walk, v schema.Value) { w.checkForm(v, loaded) }},
	}
	// One pass over a response finds the faults of all these phases. It is made in the
	// first of them that is on.
	phases := []Phase{Structural, Cardinality, Primitive, Binding, Reference, Constraint, Fixed}
	for i, phase := range phases {
		checks = append(checks, contentCheck{typeName: "QuestionnaireResponse", phase: phase, check: func(w *walk, v schema.Value) {
			if !slices.ContainsFunc(phases[:i], w.schedule.on.has) {
				w.checkResponse(v, loaded)
			}
		}})
	}
	return checks
}

// phaseOfFormCode returns the phase to which a fault of a form or of a response belongs.
func phaseOfFormCode(code fhir.IssueCode) Phase {
	switch code {
	case codes.FormItemUnknown, codes.FormItemOrder, codes.FormItemNesting, codes.FormAnswerType:
		return Structural
	case codes.FormItemRequired, codes.FormItemRepeated, codes.FormItemOccurs:
		return Cardinality
	case codes.FormAnswerLength, codes.FormAnswerFormat, codes.FormAnswerRange, codes.FormAnswerPlaces,
		codes.FormAnswerMediaType, codes.FormAnswerSize:
		return Primitive
	case codes.FormAnswerOption, codes.FormAnswerValueSet, codes.FormAnswerExclusive, codes.FormAnswerUnit, codes.BindingNotChecked:
		return Binding
	case codes.FormUnknown, codes.FormAnswerTarget:
		return Reference
	case codes.FormItemText:
		return Fixed
	}
	return Constraint
}

func (w *walk) checkResponse(response schema.Value, loaded *loadedForms) {
	canonical := response.ChildText("questionnaire")
	if canonical == "" {
		return
	}
	if host := w.findForm(canonical, member("questionnaire"), loaded); host != nil {
		forms.CheckResponse(host, host.form, response)
	}
}

func (w *walk) checkForm(questionnaire schema.Value, loaded *loadedForms) {
	host := w.hostOfInput(questionnaire)
	forms.CheckConditions(host, host.form)
	for derivation := range forms.Derivations(questionnaire) {
		if w.done() {
			return
		}
		if base := w.findForm(derivation.Canonical, derivation.Step, loaded); base != nil {
			forms.CheckDerivation(base, host.form, base.form, derivation)
		}
	}
}

// findForm looks for a Questionnaire among the definitions and then in the input, so that
// the data cannot replace a loaded form. If there is none, it says so at the element that
// holds the canonical, and returns nil.
func (w *walk) findForm(canonical string, at schema.Step, loaded *loadedForms) *formHost {
	w.chargeText(canonical)
	document, err := w.set.Questionnaire(canonical)
	if err == nil {
		return &formHost{w: w, form: loaded.get(document), document: document}
	}
	message := "the Questionnaire is loaded but cannot be read, so nothing was checked against it"
	if errors.Is(err, definitions.ErrNotFound) {
		if questionnaire := w.formInInput(canonical); !questionnaire.IsZero() {
			return w.hostOfInput(questionnaire)
		}
		message = "the Questionnaire is not at hand, so nothing was checked against it"
	}
	w.noteUnchecked(UncheckedForm, canonical)
	(&formHost{w: w}).Report(forms.Fault{Code: codes.FormUnknown, Path: schema.Path{at}, Message: message, Value: canonical})
	return nil
}

// loadedForms compiles each Questionnaire of a Validator's definitions once.
type loadedForms struct {
	byDocument sync.Map // from *definitions.Document to *forms.Form
}

func (l *loadedForms) get(document *definitions.Document) *forms.Form {
	// Whether it is compiled already must not change what a validation is charged.
	free := func(int) bool { return true }
	form, ok := l.byDocument.Load(document)
	if !ok {
		form, _ = l.byDocument.LoadOrStore(document, forms.Compile(document.Resource, free))
	}
	return form.(*forms.Form)
}

// inputForms is what one validation knows of the Questionnaires in its input.
type inputForms struct {
	compiled map[schema.Value]*forms.Form
	// held has the Questionnaires of each Bundle and container, by "url" and "url|version".
	held map[schema.Value]map[string]schema.Value
}

func (w *walk) hostOfInput(questionnaire schema.Value) *formHost {
	known := &w.lookups.forms
	form := known.compiled[questionnaire]
	if form == nil {
		form = forms.Compile(questionnaire, w.charge)
		if known.compiled == nil {
			known.compiled = make(map[schema.Value]*forms.Form)
		}
		known.compiled[questionnaire] = form
	}
	return &formHost{w: w, form: form}
}

// formInInput returns the Questionnaire with a canonical, from the resources around the
// current one, the nearest first. Failing that, it reads the canonical as a reference,
// such as "#id" or the fullUrl of an entry. It returns the zero Value if there is none.
func (w *walk) formInInput(canonical string) schema.Value {
	for _, around := range slices.Backward(w.scopes) {
		w.chargeText(canonical)
		if questionnaire, ok := w.formsHeldBy(around.resource)[canonical]; ok {
			return questionnaire
		}
	}
	if target := w.find(w.scope().resource, canonical).Target; !target.IsZero() && target.Type().Name == "Questionnaire" {
		return target
	}
	return schema.Value{}
}

func (w *walk) formsHeldBy(holder schema.Value) map[string]schema.Value {
	known := &w.lookups.forms
	held, ok := known.held[holder]
	if ok || !holdsResources(holder) {
		return held
	}
	held = make(map[string]schema.Value)
	add := func(resource schema.Value) {
		w.charge(2)
		if resource.IsZero() || resource.Type().Name != "Questionnaire" {
			return
		}
		url, version := resource.ChildText("url"), resource.ChildText("version")
		held[url+"|"+version] = resource
		// Without a version, a canonical means the latest.
		other, taken := held[url]
		w.chargeText(other.ChildText("version"))
		if !taken || npm.Compare(version, other.ChildText("version")) > 0 {
			held[url] = resource
		}
	}
	for resource := range holder.Member("contained").Values() {
		add(resource)
	}
	for _, name := range [...]string{"entry", "parameter"} {
		for part := range holder.Member(name).Values() {
			add(part.Child("resource"))
		}
	}
	if known.held == nil {
		known.held = make(map[schema.Value]map[string]schema.Value)
	}
	known.held[holder] = held
	return held
}

// A formHost is the [forms.Host] for the checks against one form.
type formHost struct {
	w    *walk
	form *forms.Form
	// document is nil for a form that is part of the input.
	document *definitions.Document
}

func (h *formHost) Charge(steps int) bool { return h.w.charge(steps) }

func (h *formHost) Report(f forms.Fault) {
	phase := phaseOfFormCode(f.Code)
	if !h.w.schedule.on.has(phase) {
		return
	}
	issue := fault{code: f.Code, severity: f.Severity, message: f.Message, value: f.Value, below: f.Path}
	if h.document != nil { // Only a form that the caller loaded may be quoted.
		issue.profile = h.document.Label
		if f.Detail != "" {
			issue.message += ": " + finding.Value(f.Detail)
		}
	}
	h.w.report(phase, issue)
}

func (h *formHost) InValueSet(value schema.Value, canonical string) system.Truth {
	if !h.w.schedule.on.has(Binding) {
		return system.True // The answer would not be used, so no server is asked for it.
	}
	h.w.chargeText(canonical)
	var valueSet *terminology.ValueSet
	if h.document != nil {
		valueSet = h.w.compiler.Catalog.ValueSet(h.document.ValueSet(canonical))
	} else {
		valueSet = h.w.valueSetOf(h.w.resources().Container(h.form.Resource()), canonical)
	}
	answer := h.w.inValueSet(value, valueSet)
	if answer == unknown {
		h.w.noteUnchecked(UncheckedValueSet, canonical)
		return system.Unknown
	}
	return system.TruthOf(answer == yes)
}

func (h *formHost) ConformsTo(resource schema.Value, canonical string) system.Truth {
	meant := canonical
	if h.document != nil {
		meant = h.document.Profile(canonical)
	}
	result := h.w.conforms(resource, h.w.definition(meant).Candidate())
	if result.fit == fitUnknown {
		h.w.noteUnchecked(UncheckedProfile, canonical)
		return system.Unknown
	}
	return system.TruthOf(result.fit != fitNo)
}

func (h *formHost) Resolve(reference string) schema.Value {
	return h.w.find(h.w.scope().resource, reference).Target
}

func (h *formHost) Evaluate(p *engine.Program, focus schema.Value, variables map[string][]engine.Item) ([]engine.Item, error) {
	items, err := h.w.evaluator(variables).Evaluate(p, focus)
	if engine.IsLimit(err) {
		h.w.stopAtLimit("", "a regular expression or an expression of the form passes a limit")
	}
	h.w.poll()
	if err == nil && h.w.evaluation.gap != noGap {
		return nil, errNotAtHand
	}
	// The result may be kept to the end of the response, so its memory is paid for.
	for i := range items {
		h.w.charge(32)
		if items[i].Element().IsZero() {
			h.w.charge(len(items[i].Text())) // The expression built this text.
		}
	}
	return slices.Clone(items), err
}
