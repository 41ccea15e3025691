package emit

import (
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/fhir/internal/gen/facts"
)

// structs writes one file for the datatypes and one for each resource.
func (g *generator) structs() {
	var datatypes source
	for _, t := range g.concrete(facts.Datatype) {
		g.typeStructs(&datatypes, t)
	}
	g.add("datatypes", &datatypes, fhirPackage)

	for _, t := range g.concrete(facts.Resource) {
		var resource source
		g.typeStructs(&resource, t)
		g.add(strings.ToLower(t.Name), &resource, fhirPackage)
	}
}

// typeStructs writes the structs of a type and of the elements nested in it.
func (g *generator) typeStructs(s *source, t *facts.Type) {
	if !g.declared[t.Name] {
		s.linef("\n// %s is the %s %s.\n//\n// See %s.", t.Name, g.release.Name, t.Kind, g.link(t))
		g.structType(s, t, t.Name, embedded(t.Base))
	}
	for _, e := range t.Elements {
		if name := g.names.structs[e.Path]; e.IsNested() && !g.declared[name] {
			s.linef("\n// %s is the element %s.", name, e.Path)
			g.structType(s, t, e.Path, embedded(e.Types[0].Name)+" `fhir:\""+e.Path+"\"`")
		}
	}
}

// structType writes the struct of the element at path. base is its embedded field.
func (g *generator) structType(s *source, t *facts.Type, path, base string) {
	children := t.Children(path)
	if len(children) == 0 {
		s.linef("type %s struct{ %s }", g.names.structs[path], base)
		return
	}
	s.linef("type %s struct {\n%s\n", g.names.structs[path], base)
	for _, e := range children {
		name := fieldName(e, t.Kind == facts.Resource && path == t.Name)
		s.linef("%s %s `fhir:%q` // %s", name, g.fieldType(e), g.tag(e), fieldComment(e))
	}
	s.linef("}")
}

// embedded returns the Go type that stands for a base type. DataType and
// BackboneType, which later releases put in between, have no struct of their own.
func embedded(base string) string {
	switch base {
	case "Element", "DataType":
		return "fhir.Element"
	case "BackboneElement", "BackboneType":
		return "fhir.BackboneElement"
	}
	return base
}

func (g *generator) fieldType(e *facts.Element) string {
	name, isStruct := g.valueType(e)
	switch {
	case e.Repeats:
		return "[]" + name
	case isStruct:
		return "*" + name
	}
	return name
}

// valueType returns the Go type of one value of e, and whether that is a
// complex type, which needs a pointer in order to be absent.
func (g *generator) valueType(e *facts.Element) (name string, isStruct bool) {
	if set := g.release.Enum(e); set != nil {
		return "fhir.Enum[" + g.names.enums[set.ID] + "]", false
	}
	switch {
	case e.IsChoice():
		return "fhir.Datatype", false
	case e.SameAs != "":
		return g.names.structs[e.SameAs], true
	case e.IsNested():
		return g.names.structs[e.Path], true
	}
	switch name := e.Types[0].Name; {
	case name == "Resource":
		return "fhir.Resource", false
	case slices.Contains(g.release.Primitives, name):
		return "fhir." + exported(name), false
	default:
		return name, true
	}
}

// tag returns the value of the struct tag "fhir" for e.
func (g *generator) tag(e *facts.Element) string {
	tag := e.Name()
	if e.Required {
		tag += ",required"
	}
	tag += e.Flags()
	if !e.IsChoice() {
		return tag
	}
	if sameMembers(e.TypeNames(), g.release.OpenTypes()) {
		return tag + ",choice=*"
	}
	return tag + ",choice=" + strings.Join(e.TypeNames(), "|")
}

func sameMembers(a, b []string) bool {
	return slices.Equal(slices.Sorted(slices.Values(a)), slices.Sorted(slices.Values(b)))
}

// fieldComment gives the cardinality, and the facts that neither the field's
// type nor its tag shows.
func fieldComment(e *facts.Element) string {
	parts := []string{e.Cardinality()}
	for _, t := range e.Types {
		if len(t.Targets) > 0 {
			parts = append(parts, t.Name+"("+strings.Join(t.Targets, ", ")+")")
		}
	}
	if b := e.Binding; b.ValueSet != "" {
		parts = append(parts, b.Strength+" binding "+b.ValueSet)
	}
	return strings.Join(parts, ", ")
}

// link returns the address of a type's page in the specification.
func (g *generator) link(t *facts.Type) string {
	site := "https://hl7.org/fhir/" + g.release.Name + "/"
	if t.Kind == facts.Resource {
		return site + strings.ToLower(t.Name) + ".html"
	}
	page := "datatypes"
	switch t.Name {
	case "Availability", "ContactDetail", "Contributor", "DataRequirement", "Expression",
		"ExtendedContactDetail", "MonetaryComponent", "ParameterDefinition", "RelatedArtifact",
		"TriggerDefinition", "UsageContext", "VirtualServiceDetail":
		page = "metadatatypes"
	case "CodeableReference", "Reference":
		page = "references"
	case "Meta":
		page = "resource"
	case "Dosage", "ElementDefinition", "MarketingStatus", "Narrative", "Population",
		"ProdCharacteristic", "ProductShelfLife", "SubstanceAmount":
		page = strings.ToLower(t.Name)
	}
	return site + page + ".html#" + t.Name
}
