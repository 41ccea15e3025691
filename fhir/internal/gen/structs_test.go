package main

import (
	"encoding/json"
	"encoding/xml"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/internal/gen/facts"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/fhir/r4b"
	"github.com/fhirkeep/fhirkeep/fhir/r5"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// TestStructsAgreeWithDefinitions holds every struct, hand-written or generated,
// to the facts. It reads the structs by reflection and shares no code with the
// emitter, so that a fault there cannot hide itself.
func TestStructsAgreeWithDefinitions(t *testing.T) {
	for _, tc := range []struct {
		pkg       string
		model     *fhir.Model
		resources int
	}{
		{"r4", r4.Model, 146},
		{"r4b", r4b.Model, 141},
		{"r5", r5.Model, 158},
	} {
		t.Run(tc.pkg, func(t *testing.T) {
			release, err := facts.Load(tc.pkg)
			require.NoError(t, err)
			a := auditor{t: t, release: release, model: tc.model, tables: (*schema.Model)(tc.model), structs: map[string]reflect.Type{}}

			assert.Equal(t, release.Name, a.tables.Name())
			assert.Equal(t, release.Version, a.tables.Version())
			assert.Len(t, a.tables.ResourceNames(), tc.resources)
			assert.Equal(t, a.tables.ResourceNames(), a.checkTypes())
			for _, name := range release.Primitives {
				assert.Equal(t, primitives[name], a.goType(a.tables.Datatype(name), name))
			}
		})
	}
}

func TestOpenTypesOfAnyRelease(t *testing.T) {
	var want []string
	for _, target := range targets {
		release, err := facts.Load(target.pkg())
		require.NoError(t, err)
		want = append(want, release.OpenTypes()...)
	}
	slices.Sort(want)
	assert.ElementsMatch(t, slices.Compact(want), schema.OpenTypesOfAnyRelease())
}

var primitives = map[string]reflect.Type{
	"base64Binary": reflect.TypeFor[fhir.Base64Binary](),
	"boolean":      reflect.TypeFor[fhir.Boolean](),
	"canonical":    reflect.TypeFor[fhir.Canonical](),
	"code":         reflect.TypeFor[fhir.Code](),
	"date":         reflect.TypeFor[fhir.Date](),
	"dateTime":     reflect.TypeFor[fhir.DateTime](),
	"decimal":      reflect.TypeFor[fhir.Decimal](),
	"id":           reflect.TypeFor[fhir.ID](),
	"instant":      reflect.TypeFor[fhir.Instant](),
	"integer":      reflect.TypeFor[fhir.Integer](),
	"integer64":    reflect.TypeFor[fhir.Integer64](),
	"markdown":     reflect.TypeFor[fhir.Markdown](),
	"oid":          reflect.TypeFor[fhir.OID](),
	"positiveInt":  reflect.TypeFor[fhir.PositiveInt](),
	"string":       reflect.TypeFor[fhir.String](),
	"time":         reflect.TypeFor[fhir.Time](),
	"unsignedInt":  reflect.TypeFor[fhir.UnsignedInt](),
	"uri":          reflect.TypeFor[fhir.URI](),
	"url":          reflect.TypeFor[fhir.URL](),
	"uuid":         reflect.TypeFor[fhir.UUID](),
	"xhtml":        reflect.TypeFor[fhir.XHTML](),
}

// corrections are the elements whose definitions contradict the specification's
// text, with the type that the text gives them.
var corrections = map[string]string{
	"Resource.id": "id",     // defined as a string in R4
	"Element.id":  "string", // defined as an id in R4B, though "Patient.name:official" is a valid one
}

type auditor struct {
	t       *testing.T
	release *facts.Release
	model   *fhir.Model
	tables  *schema.Model
	structs map[string]reflect.Type // the struct found for each nested element
}

// checkTypes checks every concrete type, and returns the names of the resources.
func (a auditor) checkTypes() (resources []string) {
	for _, def := range a.release.Types {
		if def.Abstract {
			continue // checked as part of each type that inherits from it
		}
		table := a.tables.Datatype(def.Name)
		if def.Kind == facts.Resource {
			table = a.tables.Resource(def.Name)
			resources = append(resources, def.Name)
		}
		goType := a.goType(table, def.Name)
		assert.Equal(a.t, def.Name, goType.Name())
		if def.Name != "Extension" {
			assert.Equal(a.t, a.release.Name, table.Release, def.Name)
		}
		assert.Equal(a.t, def.Kind == facts.Resource, implements[fhir.Resource](goType), "%s as a resource", def.Name)
		if def.Kind == facts.Datatype {
			assert.True(a.t, implements[fhir.Datatype](goType), "%s as a datatype", def.Name)
		}
		a.checkStruct(goType, def.Name, a.inherited(def.Name))
	}
	return resources
}

func (a auditor) goType(table *schema.Type, name string) reflect.Type {
	require.NotNil(a.t, table, "the model lacks %s", name)
	require.NoError(a.t, table.Err)
	return reflect.TypeOf(a.model.New(name)).Elem()
}

// inherited returns the top-level elements of a type, those of its bases first.
func (a auditor) inherited(name string) []*facts.Element {
	def := a.release.Type(name)
	if def == nil {
		return nil
	}
	return append(a.inherited(def.Base), def.Children(name)...)
}

func (a auditor) checkStruct(goType reflect.Type, path string, elements []*facts.Element) {
	fields := taggedFields(goType)
	var want, got []string
	for _, e := range elements {
		want = append(want, e.Name())
	}
	for _, field := range fields {
		got = append(got, strings.Split(field.Tag.Get("fhir"), ",")[0])
	}
	if !assert.Equal(a.t, want, got, "the elements of %s", path) {
		return
	}
	for i, e := range elements {
		a.checkField(fields[i], e)
	}
	if path != "Extension" {
		a.checkMethods(goType, path)
	}
}

// taggedFields returns the fields of a struct, with those of its bases in place.
func taggedFields(goType reflect.Type) []reflect.StructField {
	var fields []reflect.StructField
	for field := range goType.Fields() {
		if field.Anonymous {
			fields = append(fields, taggedFields(field.Type)...)
		} else if field.IsExported() && field.Tag.Get("fhir") != "-" {
			fields = append(fields, field)
		}
	}
	return fields
}

func (a auditor) checkMethods(goType reflect.Type, path string) {
	x, ok := reflect.TypeAssert[interface{ Model() *fhir.Model }](reflect.New(goType))
	if assert.True(a.t, ok, "%s has no Model method", path) {
		assert.Same(a.t, a.model, x.Model(), path)
	}
	if resource, ok := x.(fhir.Resource); ok {
		assert.Equal(a.t, path, resource.ResourceType())
		// The methods that a resource would inherit from its base only fail.
		text, err := xml.Marshal(reflect.Zero(goType).Interface())
		require.NoError(a.t, err, path)
		var failed *deserialize.DeserializationFailed // for what is required
		if err := xml.Unmarshal(text, x); err != nil {
			assert.ErrorAs(a.t, err, &failed, path)
		}
	}
	assert.True(a.t, goType.Implements(reflect.TypeFor[json.Marshaler]()), "%s marshals by value", path)
	assert.True(a.t, implements[json.Unmarshaler](goType), "%s unmarshals", path)
}

func (a auditor) checkField(field reflect.StructField, e *facts.Element) {
	assert.True(a.t, strings.EqualFold(strings.TrimSuffix(field.Name, "Element"), e.Name()) ||
		strings.EqualFold(field.Name, e.Name()), "%s is named %s", e.Path, field.Name)

	options := map[string]string{}
	for _, option := range strings.Split(field.Tag.Get("fhir"), ",")[1:] {
		key, value, _ := strings.Cut(option, "=")
		options[key] = value
	}
	choice, isChoice := options["choice"]
	_, required := options["required"]
	assert.Equal(a.t, e.Required, required, "whether %s is required", e.Path)
	_, summary := options["summary"]
	assert.Equal(a.t, e.Summary, summary, "whether %s is in the summary", e.Path)
	_, modifier := options["modifier"]
	assert.Equal(a.t, e.Modifier, modifier, "whether %s is a modifier", e.Path)
	assert.Equal(a.t, e.IsChoice(), isChoice, "whether %s is a choice", e.Path)
	assert.NotContains(a.t, options, "min", e.Path)
	assert.NotContains(a.t, options, "max", e.Path)

	value := field.Type
	assert.Equal(a.t, e.Repeats, value.Kind() == reflect.Slice, "whether %s repeats", e.Path)
	if value.Kind() == reflect.Slice || value.Kind() == reflect.Pointer {
		value = value.Elem()
	}
	if isChoice {
		assert.Equal(a.t, reflect.TypeFor[fhir.Datatype](), value, e.Path)
		a.checkChoice(choice, e)
	} else {
		a.checkValue(value, e)
	}
}

func (a auditor) checkChoice(choice string, e *facts.Element) {
	if choice == "*" {
		assert.ElementsMatch(a.t, e.TypeNames(), a.tables.ChoiceTypes(&schema.Field{Choice: true}), e.Path)
	} else {
		assert.Equal(a.t, e.TypeNames(), strings.Split(choice, "|"), e.Path)
	}
	for _, name := range e.TypeNames() {
		assert.NotNil(a.t, a.tables.Datatype(name), "%s allows %s, which the model lacks", e.Path, name)
	}
}

func (a auditor) checkValue(value reflect.Type, e *facts.Element) {
	if e.SameAs != "" {
		assert.Equal(a.t, e.SameAs, value.Field(0).Tag.Get("fhir"), e.Path)
		a.checkSameStruct(value, e.SameAs)
		return
	}
	require.Len(a.t, e.Types, 1, e.Path)
	name := e.Types[0].Name
	if corrected, ok := corrections[e.Path]; ok {
		name = corrected
	}
	switch set := a.release.Enum(e); {
	case set != nil:
		a.checkEnum(value, e, set)
	case e.IsNested():
		a.checkNested(value, e)
	case name == "Resource":
		assert.Equal(a.t, reflect.TypeFor[fhir.Resource](), value, e.Path)
	case slices.Contains(a.release.Primitives, name):
		assert.Equal(a.t, primitives[name], value, e.Path)
	default:
		assert.Equal(a.t, a.goType(a.tables.Datatype(name), name), value, e.Path)
	}
}

func (a auditor) checkEnum(value reflect.Type, e *facts.Element, set *facts.ValueSet) {
	require.True(a.t, strings.HasPrefix(value.Name(), "Enum["), "%s is a %v", e.Path, value)
	method, _ := value.MethodByName("Value")
	code := reflect.Zero(method.Type.Out(0)).Interface().(interface{ Codes() []string })
	assert.Equal(a.t, set.Codes, code.Codes(), e.Path)
	a.checkSameStruct(value, "valueset "+set.ID)
}

func (a auditor) checkNested(value reflect.Type, e *facts.Element) {
	base := e.Types[0].Name
	assert.Equal(a.t, base, value.Field(0).Name, e.Path)
	assert.Equal(a.t, e.Path, value.Field(0).Tag.Get("fhir"))
	a.checkSameStruct(value, e.Path)

	owner, _, _ := strings.Cut(e.Path, ".")
	a.checkStruct(value, e.Path, append(a.inherited(base), a.release.Type(owner).Children(e.Path)...))
}

// checkSameStruct checks that one definition is always given the same Go type.
func (a auditor) checkSameStruct(value reflect.Type, definition string) {
	if first, ok := a.structs[definition]; ok {
		assert.Equal(a.t, first, value, definition)
	}
	a.structs[definition] = value
}

func implements[I any](goType reflect.Type) bool {
	return reflect.PointerTo(goType).Implements(reflect.TypeFor[I]())
}
