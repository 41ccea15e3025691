package conformance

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

// fitsType checks that an entry names an element of the type that the profile constrains,
// and that its rules suit that element. It reports whether the path, the cardinality and
// the types do.
func (p *profileCheck) fitsType(e entry) bool {
	path, last := e.ChildText("path"), len(e.names)-1
	types, found := p.typesAt([]*schema.Type{p.root}, e.names[1:])
	if path != "" && (!found || e.names[0] != p.resource.ChildText("type")) {
		p.Report(Fault{codes.DifferentialInvalid, "expected the path of an element of " + p.root.Name, path, below(e.at, member("path"))})
		return false
	}
	p.checkExpressions(e)
	if path == "Extension.url" {
		p.checkExtensionURL(e)
	}

	fits := true
	if last > 0 && len(types) > 0 {
		parents, _ := p.typesAt([]*schema.Type{p.root}, e.names[1:last])
		if len(parents) == 1 {
			fits = p.fitsCardinality(e, parents[0].Field(strings.TrimSuffix(e.names[last], "[x]")))
		}
		fits = p.fitsTypes(e, types) && fits
		p.checkValueRules(e, types)
	}
	p.checkDiscriminators(e, types)
	return fits
}

// fitsCardinality checks that an entry does not widen the cardinality of its field, which
// is nil for a choice that is called by the name of one type.
func (p *profileCheck) fitsCardinality(e entry, f *schema.Field) bool {
	if f == nil {
		return true
	}
	least, most := cardinalityOf(e.Value)
	lowers := least != definitions.Unstated && least < f.Min && e.ChildText("sliceName") == ""
	raises := f.Max != schema.Unbounded && most > f.Max
	if lowers {
		p.report(codes.DifferentialInvalid, e.at, member("min"), fmt.Sprintf("a profile cannot lower the minimum of %d", f.Min))
	}
	if raises {
		p.report(codes.DifferentialInvalid, e.at, member("max"), fmt.Sprintf("a profile cannot raise the maximum of %d", f.Max))
	}
	return !lowers && !raises
}

// cardinalityOf returns [definitions.Unstated] for a bound that is absent or no number.
func cardinalityOf(e schema.Value) (least, most int) {
	number := func(text string) int {
		if n, err := strconv.Atoi(text); err == nil {
			return n
		}
		return definitions.Unstated
	}
	if e.ChildText("max") == "*" {
		return number(e.ChildText("min")), definitions.Unbounded
	}
	return number(e.ChildText("min")), number(e.ChildText("max"))
}

// fitsTypes checks the types that an entry states against those that its element can have.
func (p *profileCheck) fitsTypes(e entry, types []*schema.Type) bool {
	fits := true
	for step, stated := range p.items(e.Value, "type") {
		code := stated.ChildText("code")
		if code == "" || strings.Contains(code, ":") || !p.Charge(len(types)*stepsPerType) {
			continue
		}
		if slices.ContainsFunc(types, func(t *schema.Type) bool { return p.canStandFor(code, t) }) {
			p.checkTypeProfiles(stated, code, below(e.at, step))
		} else {
			p.report(codes.DifferentialInvalid, e.at, step, "expected one of the types that the element has in the base")
			fits = false
		}
	}
	return fits
}

// canStandFor reports whether a type code is that of t, of an ancestor or of a specialization.
func (c *Checker) canStandFor(code string, t *schema.Type) bool {
	stated := c.Model.Datatype(code)
	return engine.TypeIs(t, code) || stated != nil && engine.TypeIs(stated, t.Name)
}

// checkTypeProfiles checks that the profiles of a type are for that type, and that its
// target profiles are for resources.
func (p *profileCheck) checkTypeProfiles(stated schema.Value, code string, at schema.Path) {
	t := p.typeNamed(code)
	for step, profile := range p.items(stated, "profile") {
		// An extension on the canonical may name one element of the profile, of any type.
		if t == nil || profile.HasChildren() || isAbstract(code) {
			continue
		}
		if tree := p.tree(profile.Text()); tree != nil && tree.Structure.Kind != definitions.Logical && !engine.TypeIs(t, tree.Structure.Type) {
			p.report(codes.DifferentialInvalid, at, step, "the profile is for "+tree.Structure.Type+", not for "+t.Name)
		}
	}
	for step, target := range p.items(stated, "targetProfile") {
		if tree := p.tree(target.Text()); tree != nil && p.Model.Datatype(tree.Structure.Type) != nil && tree.Structure.Kind != definitions.Logical {
			p.report(codes.DifferentialInvalid, at, step, "the target is for "+tree.Structure.Type+", which is no resource")
		}
	}
}

func isAbstract(code string) bool {
	switch code {
	case "Base", "Element", "BackboneElement", "DataType", "BackboneType", "PrimitiveType", "Resource", "DomainResource":
		return true
	}
	return false
}

// checkValueRules checks that an element can have the binding and the value that an entry states.
func (p *profileCheck) checkValueRules(e entry, types []*schema.Type) {
	// Where the entry states types, an invariant holds the binding to those.
	isBound := !e.Child("binding").IsZero() && e.Child("type").IsZero()
	if isBound && types[0].Name != "Extension" && !slices.ContainsFunc(types, plan.IsCoded) {
		p.report(codes.DifferentialInvalid, e.at, member("binding"), "the element is of no type that can be bound")
	}
	for _, name := range [...]string{"fixed", "pattern"} {
		if v := e.Child(name); !v.IsZero() && !slices.ContainsFunc(types, func(t *schema.Type) bool { return plan.Alike(t, v.Type()) }) {
			p.report(codes.DifferentialInvalid, e.at, member(name), "expected a value of a type that the element can have")
		}
	}
}

func (p *profileCheck) checkExpressions(e entry) {
	for step, constraint := range p.items(e.Value, "constraint") {
		text := constraint.ChildText("expression")
		if text == "" || !p.Charge(len(text)*stepsPerParsedByte) {
			continue
		}
		if _, err := syntax.Parse(errata.Expression(constraint.ChildText("key"), text)); err != nil {
			p.report(codes.DifferentialInvalid, e.at, step, "the expression is not FHIRPath")
		}
	}
}

// checkExtensionURL checks the entry for the URL of an extension. A profile of
// another extension keeps the URL of that.
func (p *profileCheck) checkExtensionURL(e entry) {
	fixed := e.ChildText("fixed")
	if fixed != "" && fixed != p.resource.ChildText("url") && p.resource.ChildText("baseDefinition") == definitions.TypeURL("Extension") {
		p.report(codes.DifferentialInvalid, e.at, member("fixed"), "expected the URL of the definition, by which the extension is found")
	}
}

func (p *profileCheck) checkDiscriminators(e entry, sliced []*schema.Type) {
	for step, discriminator := range p.items(e.Child("slicing"), "discriminator") {
		text := discriminator.ChildText("path")
		if text == "" || !p.Charge(len(text)*stepsPerParsedByte) {
			continue
		}
		// Only the names before the first function can be followed without data.
		path, err := plan.ParsePath(text)
		var names []string
		for _, part := range path {
			if part.Kind != plan.ToChild {
				break
			}
			names = append(names, part.Name)
		}
		_, found := p.typesAt(sliced, names)
		startsWithOwnName := len(names) > 0 && names[0] == e.names[len(e.names)-1]
		if err != nil || !found && !startsWithOwnName {
			at := below(e.at, member("slicing"), step, member("path"))
			p.Report(Fault{codes.DifferentialInvalid, "expected a simple path within the element that is sliced", text, at})
		}
	}
}

// stepsPerType is the price of looking at one type that an element may have.
const stepsPerType = 8

// typesAt follows names from any of the given types. It returns no types, and true, once
// the path enters a resource, of which anything may be meant, or the budget is spent.
func (c *Checker) typesAt(types []*schema.Type, names []string) ([]*schema.Type, bool) {
	for _, name := range names {
		if len(types) == 0 {
			break
		}
		var next []*schema.Type
		for _, t := range types {
			f := t.Field(name)
			if f != nil && f.Resource || t.Kind == schema.Primitive && name == "value" {
				return nil, true
			}
			next = c.appendTypesOf(next, t, strings.TrimSuffix(name, "[x]"))
		}
		if !c.Charge((len(types) + len(next)) * stepsPerType) {
			return nil, true
		}
		if len(next) == 0 {
			return nil, false
		}
		types = next
	}
	return types, true
}

// appendTypesOf appends the types that a child of t can have, without repeats.
func (c *Checker) appendTypesOf(types []*schema.Type, t *schema.Type, name string) []*schema.Type {
	add := func(t *schema.Type) {
		if t != nil && !slices.Contains(types, t) {
			types = append(types, t)
		}
	}
	if f := t.Field(name); f != nil {
		add(f.Type)
	}
	for _, f := range t.ChoiceFields() {
		suffix, ok := strings.CutPrefix(name, f.Name)
		if !ok {
			continue
		}
		allowed := c.Model.ChoiceTypes(f)
		c.Charge(len(allowed))
		for _, typeName := range allowed {
			if suffix == "" || strings.EqualFold(suffix, typeName) && suffix == schema.Suffix(typeName) {
				add(c.Model.Datatype(typeName))
			}
		}
	}
	return types
}
