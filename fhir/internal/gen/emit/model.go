package emit

import "github.com/fhirkeep/fhirkeep/fhir/internal/gen/facts"

// methods writes the methods of every struct, hand-written or not.
func (g *generator) methods() {
	var s source
	for _, t := range g.concrete(facts.Datatype) {
		elementMethods(&s, t.Name)
		g.nestedMethods(&s, t)
	}
	for _, t := range g.concrete(facts.Resource) {
		s.linef("\nfunc (*%s) ResourceType() string { return %[1]q }", t.Name)
		jsonMethods(&s, t.Name)
		xmlMethods(&s, t.Name)
		g.nestedMethods(&s, t)
	}
	s.linef("")
	jsonMethods(&s, "DynamicResource")
	xmlMethods(&s, "DynamicResource")
	g.add("methods", &s, "encoding/xml", fhirPackage, releasePackage)
}

// nestedMethods writes the methods of the elements nested in t.
func (g *generator) nestedMethods(s *source, t *facts.Type) {
	for _, e := range t.Elements {
		if e.IsNested() {
			elementMethods(s, g.names.structs[e.Path])
		}
	}
}

func elementMethods(s *source, name string) {
	s.linef("\nfunc (*%s) Model() *fhir.Model { return Model }", name)
	jsonMethods(s, name)
}

// jsonMethods gives MarshalJSON a value receiver, since an encoder does not call
// a pointer's methods on a value that it cannot address.
func jsonMethods(s *source, name string) {
	s.linef("func (x %s) MarshalJSON() ([]byte, error) { return release.MarshalJSON(x) }", name)
	s.linef("func (x *%s) UnmarshalJSON(data []byte) error { return release.UnmarshalJSON(data, x) }", name)
}

// xmlMethods chooses its receivers as jsonMethods does.
func xmlMethods(s *source, name string) {
	s.linef("func (x %s) MarshalXML(e *xml.Encoder, s xml.StartElement) error { return release.MarshalXML(e, &s, x) }", name)
	s.linef("func (x *%s) UnmarshalXML(d *xml.Decoder, s xml.StartElement) error { return release.UnmarshalXML(d, &s, x) }", name)
}

// model writes the release's Model.
func (g *generator) model() {
	r := g.release
	var s source
	s.linef("\n// Model describes FHIR %s (%s) to the parsers, the writers and the validators.", r.Name, r.Version)
	s.linef("var Model = (*fhir.Model)(schema.NewModel(schema.Release{")
	s.linef("Name: %q,\nVersion: %q,\nRules: rules.%s,", r.Name, r.Version, primitiveRules(r))

	s.linef("Resources: []schema.Prototype{")
	for _, t := range g.concrete(facts.Resource) {
		s.linef("(*%s)(nil),", t.Name)
	}
	s.linef("},\nDatatypes: []schema.Prototype{")
	for _, t := range g.concrete(facts.Datatype) {
		s.linef("(*%s)(nil),", t.Name)
	}
	s.linef("(*fhir.Extension)(nil),")
	for _, name := range r.Primitives {
		s.linef("(*fhir.%s)(nil),", exported(name))
	}
	s.linef("},\nDynamic: (*DynamicResource)(nil),")
	s.linef("OpenTypes: %s,\n}))", stringSlice(r.OpenTypes()))
	s.linef("\nfunc init() { release.Register(Model) }")
	g.add("model", &s, fhirPackage, releasePackage, module+"internal/model/rules", module+"internal/model/schema")
}

// primitiveRules names the rules that a release's primitives follow.
func primitiveRules(r *facts.Release) string {
	if r.Name == "R4B" {
		return "R4"
	}
	return r.Name
}
