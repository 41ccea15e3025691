package content

import (
	"cmp"

	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/terminology"
)

// A side is the source or the target of a group of mappings.
type side struct {
	name         string // "source" or "target"
	url, version string
	system       *terminology.CodeSystem // nil if the group names none that can be used
	scope        *terminology.ValueSet   // nil if the map names none
}

func (c *checker) checkConceptMap(resource schema.Value) {
	sourceScope, targetScope := c.scopeOf(resource, "source"), c.scopeOf(resource, "target")
	for group := range c.each(resource, "group") {
		source, target := c.sideOf(group, "source", sourceScope), c.sideOf(group, "target", targetScope)
		for element := range c.each(group, "element") {
			c.checkMapped(element, source)
			for mapping := range c.each(element, "target") {
				c.checkMapped(mapping, target)
			}
		}
		// Published maps have placeholders here, and HL7's validator accepts them.
		for unmapped := range c.each(group, "unmapped") {
			if problem := c.problemOf(unmapped, target); problem != "" {
				for code := range c.each(unmapped, "code") {
					c.warn(codes.ConceptMapCode, problem, code.Text())
				}
			}
		}
	}
}

// scopeOf returns the value set that a map is from or to, or nil.
func (c *checker) scopeOf(resource schema.Value, name string) *terminology.ValueSet {
	// R5 calls it sourceScope, and the earlier releases source.
	canonical := cmp.Or(resource.ChildText(name+"Scope"), resource.ChildText(name))
	if canonical == "" {
		return nil
	}
	return c.catalog.ValueSet(canonical)
}

// sideOf checks the system that a group maps from or to.
func (c *checker) sideOf(group schema.Value, name string, scope *terminology.ValueSet) side {
	url, version := definitions.SplitCanonical(group.ChildText(name))
	s := side{name: name, url: url, version: cmp.Or(version, group.ChildText(name+"Version")), scope: scope}
	if url == "" {
		return s
	}
	system := c.catalog.CodeSystem(url)
	if problem := SystemProblem(url, system); problem != "" {
		c.faultIn(group, name, codes.ConceptMapSystem, ExpectedSystem+problem)
		return s
	}
	s.system = system
	return s
}

// checkMapped checks the code of an element or of one of its targets.
func (c *checker) checkMapped(v schema.Value, s side) {
	if problem := c.problemOf(v, s); problem != "" {
		c.faultIn(v, "code", codes.ConceptMapCode, problem)
	}
}

// problemOf says what is wrong with the code that v has, or returns the empty string. Only
// a code that is known to exist is held to the scope of the map.
func (c *checker) problemOf(v schema.Value, s side) string {
	code := v.ChildText("code")
	if code == "" || s.system == nil {
		return ""
	}
	switch s.system.Lookup(c.in, s.version, code).Defined {
	case terminology.No:
		return "the " + s.name + " code system has no such code"
	case terminology.Yes:
		if s.scope != nil && s.scope.Contains(c.in, terminology.Coding{System: s.url, Version: s.version, Code: code}) == terminology.No {
			return "the code is not in the " + s.name + " value set of the map"
		}
	case terminology.Unknown:
	}
	return ""
}
