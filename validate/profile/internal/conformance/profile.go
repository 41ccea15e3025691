package conformance

import (
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/facts"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/snapshot"
)

// A profileCheck is the check of one StructureDefinition that constrains a type.
type profileCheck struct {
	*Checker
	resource schema.Value
	root     *schema.Type
	base     *snapshot.Tree // nil unless it is at hand
	// expressions has the expression of each invariant so far, by its key.
	expressions map[string]string
}

// An entry is one element of the differential.
type entry struct {
	schema.Value
	at    schema.Path
	names []string // the parts of its path
}

// Profile checks a StructureDefinition: each entry of its differential against the type
// that it constrains, and then against its base. It passes over one of another release.
func (c *Checker) Profile(resource schema.Value) {
	p := profileCheck{Checker: c, resource: resource, root: c.typeNamed(resource.ChildText("type")), expressions: map[string]string{}}
	version := resource.ChildText("fhirVersion")
	isOfOtherRelease := version != "" && definitions.ReleaseNumber(version) != definitions.ReleaseNumber(c.Model.Version())
	if p.root == nil || isOfOtherRelease || resource.ChildText("derivation") != string(definitions.Profile) {
		return
	}
	p.checkContexts()
	p.findBase()
	for step, element := range c.items(resource.Child("differential"), "element") {
		path := element.ChildText("path")
		if !c.Charge(len(path) + len(element.ChildText("id"))) {
			return
		}
		e := entry{element, schema.Path{member("differential"), step}, strings.Split(path, ".")}
		// What breaks the type breaks the base as well, and need not be said twice.
		if p.fitsType(e) && p.base != nil && path != "" {
			p.compareWithBase(e)
		}
	}
}

func (p *profileCheck) findBase() {
	canonical := p.resource.ChildText("baseDefinition")
	if canonical == "" {
		return // An invariant asks for it.
	}
	at := schema.Path{member("baseDefinition")}
	switch base := p.tree(canonical); {
	case base == nil:
		p.Report(Fault{codes.BaseNotChecked, "the base is not at hand, so the profile was not compared with it", canonical, at})
	case base.Structure.Type == p.resource.ChildText("type"):
		p.base = base
	case !base.Structure.Abstract:
		p.Report(Fault{codes.BaseConflict, "the base is for " + base.Structure.Type + ", not for " + p.root.Name, canonical, at})
	}
}

// checkContexts checks the elements on which an extension may stand. Its author may have
// any release in mind, so an element is wrong only if none has it.
func (p *profileCheck) checkContexts() {
	for step, context := range p.items(p.resource, "context") {
		id := context.ChildText("expression")
		if context.ChildText("type") != string(definitions.ElementContext) || !p.Charge(len(id)) {
			continue
		}
		names := strings.Split(id, ".")
		t := p.typeNamed(names[0])
		if t == nil || strings.ContainsAny(id, ":#") {
			continue // It may be an element of a profile, or of a type of an older release.
		}
		if _, found := p.typesAt([]*schema.Type{t}, names[1:]); !found && !p.isInAnyRelease(id) {
			p.Report(Fault{codes.ContextInvalid, "expected the id of an element of " + t.Name, id, schema.Path{step, member("expression")}})
		}
	}
}

func (c *Checker) isInAnyRelease(id string) bool {
	for _, number := range facts.Numbers() {
		if !c.Charge(stepsPerTableScan * (1 + strings.Count(id, "."))) {
			return true
		}
		if _, ok := facts.ReleaseOf(number).Element(id); ok {
			return true
		}
	}
	return false
}
