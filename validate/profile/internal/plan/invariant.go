package plan

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/fhirkeep/fhirkeep/internal/fhirpath/check"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/engine"
	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/errata"
)

// An Invariant is a constraint, with the errata applied.
type Invariant struct {
	Key      string
	Severity definitions.Severity
	// BestPractice is set for advice, whose severity is that of a warning.
	BestPractice bool
	// Message says what must hold.
	Message string
	// Native is set for an invariant that the walk checks in Go, by its key.
	Native bool
	// OnContained is set for a native one that only contained resources can break.
	OnContained bool
	Expression
}

// An Expression is FHIRPath that is compiled when it is first needed.
type Expression struct {
	Text    string
	Program func() (*engine.Program, error)
}

func (c *Compiler) expression(text string) Expression {
	if e, ok := c.expressions.load(text); ok {
		return e
	}
	compile := func() (*engine.Program, error) {
		if c.model.Rules() == rules.R5 && errata.CastsToSystemType(text) {
			return engine.Compile(text)
		}
		return engine.CompileInvariant(text)
	}
	return c.expressions.keep(text, Expression{text, sync.OnceValues(compile)})
}

// at returns the expression for the element with a path. There it fails to compile if it
// names an element that cannot exist, since its result would say nothing about the data.
func (e Expression) at(model *schema.Model, path string) Expression {
	return Expression{e.Text, sync.OnceValues(func() (*engine.Program, error) {
		program, err := e.Program()
		if err != nil {
			return nil, err
		}
		return program, check.Names(program, model, path)
	})}
}

// The keys of the native invariants.
const (
	ElementHasContent     = "ele-1"
	ExtensionHasOneKind   = "ext-1"
	LocalReferenceExists  = "ref-1"
	ContainedIsFlat       = "dom-2"
	ContainedHasNoVersion = "dom-4"
	ContainedHasNoLabels  = "dom-5"
	ContainedIsUsed       = "dom-3"
	PeriodIsInOrder       = "per-1"
	HasNarrative          = "dom-6"
)

func (p *Plan) addInvariants(s Source) {
	for _, constraint := range s.Constraints {
		native := p.isNative(constraint)
		switch key := constraint.Key; {
		case key == ElementHasContent: // The walk holds every element to it.
		case p.Role == Narrative && (key == "txt-1" || key == "txt-2"): // Reading says what is wrong.
		case errata.IsVoid(key, constraint.Expression, p.Type):
		case constraint.Expression != "":
			p.addInvariant(s, p.compiler.invariant(invariantKey{constraint, s.Path, native}))
		}
	}
}

func (p *Plan) addInvariant(s Source, inv *Invariant) {
	switch {
	case slices.ContainsFunc(p.Invariants, inv.same):
	case p.Type.Kind != schema.Resource || !strings.Contains(s.Path, "."):
		p.Invariants = append(p.Invariants, inv)
		// A snapshot may copy the invariants of a resource to the element that holds it.
		p.OuterInvariants = slices.DeleteFunc(p.OuterInvariants, inv.same)
	case !slices.ContainsFunc(p.OuterInvariants, inv.same):
		p.OuterInvariants = append(p.OuterInvariants, inv)
	}
}

func (p *Plan) isNative(constraint definitions.Constraint) bool {
	switch constraint.Key {
	case PeriodIsInOrder:
		// A guide's own rule with this key is evaluated as it stands.
		return p.Type.Name == "Period" && strings.HasPrefix(constraint.Expression, "start.hasValue().not() or end.hasValue().not() or (start")
	case ExtensionHasOneKind:
		return p.Role == Extension
	case LocalReferenceExists:
		return p.Role == Reference
	case ContainedIsFlat, ContainedIsUsed, ContainedHasNoVersion, ContainedHasNoLabels, HasNarrative:
		return p.Type.Kind == schema.Resource
	}
	return false
}

func (inv *Invariant) same(other *Invariant) bool {
	return inv.Key == other.Key && inv.Severity == other.Severity && (inv.Native && other.Native || inv.Text == other.Text)
}

// An invariantKey is a constraint, and the path of the element that has it.
type invariantKey struct {
	constraint definitions.Constraint
	path       string
	native     bool
}

func (c *Compiler) invariant(key invariantKey) *Invariant {
	if key.native {
		key.path = "" // These stand on thousands of elements, and are known to be right.
	}
	if inv, ok := c.invariants.load(key); ok {
		return inv
	}
	constraint := key.constraint
	text := errata.Expression(constraint.Key, constraint.Expression)
	if text == constraint.Expression {
		text = cmp.Or(constraint.Pinned, text)
	}
	inv := &Invariant{
		Key:          constraint.Key,
		Severity:     cmp.Or(constraint.Severity, definitions.SeverityError),
		Message:      strings.Join(strings.Fields(cmp.Or(constraint.Human, errata.Words(constraint.Key), "expected "+text)), " "),
		Native:       key.native,
		BestPractice: constraint.BestPractice,
		Expression:   c.expression(text).at(c.model, key.path),
	}
	inv.OnContained = key.native && slices.Contains([]string{ContainedIsFlat, ContainedIsUsed, ContainedHasNoVersion, ContainedHasNoLabels}, inv.Key)
	if constraint.BestPractice {
		inv.Severity = definitions.SeverityWarning
	}
	return c.invariants.keep(key, inv)
}
