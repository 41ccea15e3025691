package conformance

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/engine"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/snapshot"
)

// A counterpart is the element of the base that an entry constrains.
type counterpart struct {
	*snapshot.Node
	// isSliced is set if the entry is a slice that the base lacks. The Node is then the
	// element that it slices, whose minimum does not hold for a slice.
	isSliced bool
}

// compareWithBase checks that an entry allows nothing that the base rules out.
func (p *profileCheck) compareWithBase(e entry) {
	base, found := p.counterpartOf(e)
	if !found {
		return
	}
	p.compareInvariants(e, base)
	if len(e.names) == 1 {
		return // The rest says nothing at the root.
	}
	p.compareCardinality(e, base)
	p.compareTypes(e, base)
	p.compareValueRules(e, base)
	p.compareSlicing(e, base)
}

func (p *profileCheck) conflict(e entry, part schema.Step, format string, args ...any) {
	p.report(codes.BaseConflict, e.at, part, fmt.Sprintf(format, args...))
}

// counterpartOf follows the path of an entry through the base, and into the slices that its
// id names. Where the base lacks a slice it goes on in the sliced element, whose rules hold
// for every slice.
func (p *profileCheck) counterpartOf(e entry) (counterpart, bool) {
	idParts := strings.Split(e.ChildText("id"), ".")
	at := counterpart{Node: p.base.Root}
	for depth := 1; depth < len(e.names); depth++ {
		parent := p.withChildren(at.Node)
		if parent == nil || !p.Charge(len(parent.Children)) {
			return at, false
		}
		child, renamed := parent.ChildCalled(e.names[depth])
		if child == nil {
			return at, false
		}

		var sliceName string
		if len(idParts) == len(e.names) {
			_, sliceName, _ = strings.Cut(idParts[depth], ":")
		}
		if stated := e.ChildText("sliceName"); stated != "" && depth == len(e.names)-1 {
			sliceName = stated
		}
		if sliceName == "" && renamed {
			sliceName = e.names[depth]
		}

		at = counterpart{child, sliceName != "" && sliceName != child.SliceName}
		if at.isSliced && p.Charge(len(child.Slices)) {
			if slice := child.Slice(sliceName); slice != nil {
				at = counterpart{Node: slice}
			}
		}
	}
	return at, true
}

// withChildren returns the element that has the children of n: n itself, its content
// reference or its only type. It returns nil if there is none.
func (p *profileCheck) withChildren(n *snapshot.Node) *snapshot.Node {
	switch {
	case len(n.Children) > 0:
		return n
	case n.ContentReference != "" && p.Charge(stepsPerTableScan):
		content, _ := p.Store.Content(n)
		return content
	}
	return p.typeRoot(n)
}

// typeRoot returns the definition of the only type of n, or nil.
func (p *profileCheck) typeRoot(n *snapshot.Node) *snapshot.Node {
	if len(n.Types) != 1 {
		return nil
	}
	if tree := p.tree(definitions.TypeURL(n.Types[0].Code)); tree != nil {
		return tree.Root
	}
	return nil
}

func (p *profileCheck) compareCardinality(e entry, base counterpart) {
	least, most := cardinalityOf(e.Value)
	switch {
	case least == definitions.Unstated:
	case least < base.Min && !base.isSliced:
		p.conflict(e, member("min"), "the base has a minimum of %d, which a profile cannot lower", base.Min)
	case least > base.Max && most == definitions.Unstated:
		p.conflict(e, member("min"), "the base has a maximum of %d", base.Max)
	}
	if most > base.Max {
		p.conflict(e, member("max"), "the base has a maximum of %d, which a profile cannot raise", base.Max)
	}
}

func (p *profileCheck) compareTypes(e entry, base counterpart) {
	for step, stated := range p.items(e.Value, "type") {
		t := p.typeNamed(stated.ChildText("code"))
		if t == nil || isAbstract(t.Name) || len(base.Types) == 0 || !p.Charge(len(base.Types)*stepsPerType) {
			continue
		}
		i := slices.IndexFunc(base.Types, func(allowed definitions.Type) bool { return allowed.Code == t.Name })
		if i >= 0 {
			p.compareTargets(stated, base.Types[i].TargetProfiles, below(e.at, step))
			continue
		}
		// Only where an element can have several types can a base have ruled one out.
		admits := func(allowed definitions.Type) bool { return engine.TypeIs(t, allowed.Code) }
		if (base.IsChoice() || t.Kind == schema.Resource) && !slices.ContainsFunc(base.Types, admits) {
			p.conflict(e, step, "the base rules out the type %s", t.Name)
		}
	}
}

// compareTargets checks that each target of a reference is one of the base's, or narrows one.
func (p *profileCheck) compareTargets(stated schema.Value, allowed []string, at schema.Path) {
	if len(allowed) == 0 {
		return
	}
	for step, target := range p.items(stated, "targetProfile") {
		if !p.mayNarrow(target.Text(), allowed, map[*definitions.Structure]bool{}) {
			p.report(codes.BaseConflict, at, step, "expected a target that the base allows, or a profile that derives from one")
		}
	}
}

// mayNarrow reports whether a profile is one of those allowed, in any version, or derives
// from or imposes one. It does so too if a definition that could tell is not at hand.
func (p *profileCheck) mayNarrow(canonical string, allowed []string, seen map[*definitions.Structure]bool) bool {
	url, _ := definitions.SplitCanonical(canonical)
	isIt := func(other string) bool {
		otherURL, _ := definitions.SplitCanonical(other)
		return otherURL == url
	}
	if !p.Charge(len(allowed)) || slices.ContainsFunc(allowed, isIt) {
		return true
	}
	tree := p.tree(canonical)
	if tree == nil || tree.Structure.Kind == definitions.Logical {
		return true
	}
	s := tree.Structure
	if seen[s] {
		return false
	}
	seen[s] = true
	narrows := func(next string) bool { return next != "" && p.mayNarrow(next, allowed, seen) }
	return narrows(s.Base) || slices.ContainsFunc(s.Imposes, narrows)
}

func (p *profileCheck) compareValueRules(e entry, base counterpart) {
	strength := definitions.Strength(e.Child("binding").ChildText("strength"))
	if strength != "" && strength != definitions.Required && isRequired(base.Binding) {
		p.conflict(e, member("binding"), "the base has a required binding, which a profile cannot weaken")
	}
	for _, name := range [...]string{"fixed", "pattern"} {
		if v := e.Child(name); differ(v, base.Fixed) || differ(v, base.Pattern) {
			p.conflict(e, member(name), "the base prescribes another value")
		}
	}
	if base.MustSupport && !base.isSliced && e.ChildText("mustSupport") == "false" {
		p.conflict(e, member("mustSupport"), "the base says that the element must be supported")
	}
}

func isRequired(b *definitions.Binding) bool {
	if b == nil {
		return false
	}
	// R4 requires the units of vital signs by mistake, and HL7's own guides weaken that.
	url, _ := definitions.SplitCanonical(b.ValueSet)
	return b.Strength == definitions.Required && url != "http://hl7.org/fhir/ValueSet/ucum-vitals-common"
}

// differ reports whether both are primitives, with different texts. Two decimals may be
// equal all the same, so they are left out.
func differ(a, b schema.Value) bool {
	return !a.IsZero() && !b.IsZero() && a.HasValue() && b.HasValue() && a.Text() != b.Text() && b.Type().Name != "decimal"
}

func (p *profileCheck) compareSlicing(e entry, base counterpart) {
	// Tools close the slicing of a choice by themselves, so that proves no intent.
	if base.Slicing == nil || base.IsChoice() {
		return
	}
	isClosed, name := base.Slicing.Rules == definitions.Closed, e.ChildText("sliceName")
	if base.isSliced {
		if isClosed && name != "" && !strings.Contains(name, "/") && name != "@default" {
			p.conflict(e, member("sliceName"), "the slicing of the base is closed, so a profile cannot add a slice")
		}
		return
	}
	slicing := e.Child("slicing")
	if isClosed && slicing.ChildText("rules") == string(definitions.Open) {
		p.conflict(e, member("slicing"), "the slicing of the base is closed, so a profile cannot open it")
	}
	if base.Slicing.Ordered && slicing.ChildText("ordered") == "false" {
		p.conflict(e, member("slicing"), "the slices of the base are ordered, so those of a profile must be")
	}
}

// compareInvariants checks that a key stands for one expression: in the whole profile, in
// the base's element and in the type of that.
func (p *profileCheck) compareInvariants(e entry, base counterpart) {
	for step, constraint := range p.items(e.Value, "constraint") {
		key, expression := constraint.ChildText("key"), withoutSpace(constraint.ChildText("expression"))
		if key == "" || expression == "" {
			continue
		}
		inherited := base.Constraints
		if root := p.typeRoot(base.Node); root != nil {
			inherited = slices.Concat(inherited, root.Constraints)
		}
		earlier, isRepeated := p.expressions[key]
		switch {
		case p.redefines(key, expression, inherited):
			p.conflict(e, step, "the base has an invariant with this key and another expression")
		case isRepeated && earlier != expression:
			p.conflict(e, step, "the profile has another invariant with this key and another expression")
		case !isRepeated:
			p.expressions[key] = expression
		}
	}
}

// redefines reports whether the key is among the invariants, but never with this expression.
func (p *profileCheck) redefines(key, expression string, invariants []definitions.Constraint) bool {
	found := false
	for _, invariant := range invariants {
		if invariant.Key != key || invariant.Expression == "" || !p.Charge(len(invariant.Expression)) {
			continue
		}
		if withoutSpace(invariant.Expression) == expression {
			return false
		}
		found = true
	}
	return found
}

func withoutSpace(expression string) string { return strings.Join(strings.Fields(expression), "") }
