package conformance

import (
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/engine"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// Guide checks the global profiles and the dependencies of an ImplementationGuide.
func (c *Checker) Guide(resource schema.Value) {
	for step, global := range c.items(resource, "global") {
		t, profile := c.Model.Resource(global.ChildText("type")), c.tree(global.ChildText("profile"))
		if t != nil && profile != nil && !engine.TypeIs(t, profile.Structure.Type) {
			c.report(codes.GuideInvalid, schema.Path{step}, member("profile"), "the profile is for "+profile.Structure.Type+", not for "+t.Name)
		}
	}
	for step, dependency := range c.items(resource, "dependsOn") {
		if uri := dependency.ChildText("uri"); strings.HasSuffix(uri, "|") {
			c.Report(Fault{codes.GuideInvalid, "expected a version after the bar", uri, schema.Path{step, member("uri")}})
		}
	}
}
