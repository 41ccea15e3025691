package engine

import (
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/fhirpath/system"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// An item of the form typeInfo describes a type, or an element of one. Its
// value joins these parts, and a ClassInfo keeps the element that it describes.
const (
	infoType      = iota // SimpleTypeInfo, ClassInfo or ClassInfoElement
	infoNamespace        // empty for an element
	infoRelated          // the base of a type, or the type of an element
	infoName
	infoParts
)

// infoSteps is the cost of making such an item, or of taking it apart.
const infoSteps = 16

func newInfo(of schema.Value, parts [infoParts]string) Item {
	return Item{element: of, value: system.Text(strings.Join(parts[:], "\n")), form: typeInfo}
}

func (it *Item) infoPart(part int) string {
	return strings.SplitN(it.value.String(), "\n", infoParts)[part]
}

func (it *Item) infoText() string {
	return strings.TrimPrefix(it.infoPart(infoNamespace)+"."+it.infoPart(infoName), ".")
}

func typeOf(k *call) *step {
	return k.eachItem(func(e *Evaluator, it Item) {
		e.charge(infoSteps)
		namespace, name := it.TypeName()
		class, base, of := "SimpleTypeInfo", "System.Any", schema.Value{}
		if it.isElement() {
			t := it.element.Type()
			if t.Kind != schema.Primitive {
				class, of = "ClassInfo", it.element
			}
			for baseName(t) == name && t.Base != nil { // the name of a nested type is its base's
				t = t.Base
			}
			if own := baseName(t); own != "" {
				base = "FHIR." + own
			}
		}
		e.reserve(int64(64 + len(name)))
		e.push(newInfo(of, [...]string{class, namespace, base, name}))
	})
}

func (e *Evaluator) pushInfoMember(info Item, name string) {
	e.chargeFor(info.value)
	ofElement := info.infoPart(infoType) == "ClassInfoElement"
	switch {
	case name == "name":
		e.pushValue(system.Text(info.infoPart(infoName)))
	case name == "namespace" && !ofElement:
		e.pushValue(system.Text(info.infoPart(infoNamespace)))
	case name == "baseType" && !ofElement, name == "type" && ofElement:
		e.pushValue(system.Text(info.infoPart(infoRelated)))
	case name == "isOneBased" && ofElement:
		e.pushValue(system.Bool(false))
	case name == "element" && !info.element.IsZero():
		for _, f := range info.element.Type().Fields {
			e.charge(infoSteps)
			e.reserve(64)
			e.push(newInfo(schema.Value{}, [...]string{"ClassInfoElement", "", fieldTypeName(f), f.Name}))
		}
	}
}

func fieldTypeName(f *schema.Field) string {
	name := "FHIR.Element"
	switch {
	case f.Resource:
		name = "FHIR.Resource"
	case f.Type != nil && f.Type.Nested:
		name = "FHIR." + baseName(f.Type)
	case f.Type != nil:
		name = "FHIR." + f.Type.Name
	}
	if f.List {
		return "List<" + name + ">"
	}
	return name
}
