package conformance

import (
	"cmp"
	"slices"

	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/snapshot"
)

// Operation checks that the profiles of an OperationDefinition's input and output do not
// contradict its parameters.
func (c *Checker) Operation(resource schema.Value) {
	for _, side := range [...]struct{ use, member string }{{"in", "inputProfile"}, {"out", "outputProfile"}} {
		tree := c.tree(resource.ChildText(side.member))
		if tree == nil || tree.Root.Child("parameter") == nil {
			continue
		}
		described := tree.Root.Child("parameter").Slices
		for _, parameter := range c.items(resource, "parameter") {
			if parameter.ChildText("use") != side.use || !c.Charge(len(described)*stepsPerPart) {
				continue
			}
			name := parameter.ChildText("name")
			i := slices.IndexFunc(described, func(slice *snapshot.Node) bool { return name != "" && prescribedName(slice) == name })
			if i < 0 {
				continue
			}
			if message := c.contradiction(described[i], parameter); message != "" {
				c.Report(Fault{codes.OperationMismatch, message, name, schema.Path{member(side.member)}})
			}
		}
	}
}

// prescribedName returns the name of the parameters in a slice of Parameters.parameter.
func prescribedName(slice *snapshot.Node) string {
	name := slice.Child("name")
	if name == nil {
		return ""
	}
	if v := cmp.Or(name.Fixed, name.Pattern); !v.IsZero() {
		return v.Text()
	}
	return ""
}

// contradiction tells why nothing can meet both the slice and the parameter, or returns "".
func (c *Checker) contradiction(slice *snapshot.Node, parameter schema.Value) string {
	least, most := cardinalityOf(parameter)
	if slice.Max < least || most != definitions.Unstated && slice.Min > most {
		return "the profile gives the parameter a cardinality that the operation rules out"
	}

	t := c.typeNamed(parameter.ChildText("type"))
	if t == nil || isAbstract(t.Name) {
		return ""
	}
	holder := slice.Child("value[x]")
	if t.Kind == schema.Resource {
		holder = slice.Child("resource")
	}
	admits := func(allowed definitions.Type) bool { return c.canStandFor(allowed.Code, t) }
	if holder != nil && c.Charge(len(holder.Types)*stepsPerType) && !slices.ContainsFunc(holder.Types, admits) {
		return "the profile rules out the type that the operation gives the parameter, " + t.Name
	}
	return ""
}
