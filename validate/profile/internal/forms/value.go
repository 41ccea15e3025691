package forms

import (
	"cmp"
	"hash/maphash"
	"slices"

	"github.com/fhirkeep/fhirkeep/internal/fhirpath/engine"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/system"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

const ucumSystem = "http://unitsofmeasure.org"

// valueOf returns an answer, an option or a limit as a FHIRPath value, by which it can be
// compared. A Coding and a Reference become a text that no string of FHIR can equal.
// There is no value for an attachment, or for an element that has only extensions.
func valueOf(v schema.Value) system.Value {
	switch {
	case v.IsZero():
		return system.Value{}
	case v.TypeName() == "Coding" && v.ChildText("code") == "":
		return system.Text("\x00display\x00" + v.ChildText("display"))
	case v.TypeName() == "Coding":
		return codingValue(v.ChildText("system"), v.ChildText("code"))
	case v.TypeName() == "Reference":
		identifier := v.Child("identifier")
		return system.Text("\x00reference\x00" + cmp.Or(v.ChildText("reference"), identifier.ChildText("system")+"|"+identifier.ChildText("value")))
	case engine.IsQuantity(v.Type()) && !slices.Contains([]string{"", ucumSystem}, v.ChildText("system")):
		// With its system before it, the code converts to nothing but itself.
		number := system.Parse(system.Decimal, v.ChildText("value"))
		return system.NewQuantity(number, v.ChildText("system")+" "+v.ChildText("code"))
	}
	it := engine.ElementItem(v)
	return it.Value()
}

func codingValue(codeSystem, code string) system.Value {
	return system.Text("\x00coding\x00" + codeSystem + "\x00" + code)
}

// textOf returns a value as an issue quotes it.
func textOf(v schema.Value) string {
	switch {
	case v.Type().Kind == schema.Primitive:
		return v.Text()
	case v.TypeName() == "Coding":
		return v.ChildText("system") + "#" + v.ChildText("code")
	case engine.IsQuantity(v.Type()):
		return v.ChildText("value") + " " + cmp.Or(v.ChildText("code"), v.ChildText("unit"))
	}
	return v.ChildText("reference")
}

// compare orders two values, and charges for that. The order is not known if their
// types, precisions or units leave it open.
func compare(h Host, a, b system.Value) (order int, known bool) {
	if !system.Ordered(a.Kind(), b.Kind()) || !h.Charge(a.Cost()+b.Cost()+system.ConversionCost(a, b)) {
		return 0, false
	}
	return system.Compare(a, b)
}

// A valueIndex finds in constant time whether it has a value. The zero index is empty.
type valueIndex struct {
	seed   maphash.Seed
	byHash map[uint64][]system.Value
}

// add puts v into the index, and returns the steps that this took.
func (x *valueIndex) add(v system.Value) (steps int) {
	if x.byHash == nil {
		x.seed, x.byHash = maphash.MakeSeed(), make(map[uint64][]system.Value)
	}
	hash := system.Hash(x.seed, v)
	// Leaving out a plain repetition keeps the lists short.
	if list := x.byHash[hash]; len(list) == 0 || list[0] != v {
		x.byHash[hash] = append(list, v)
	}
	return stepsPerValue + system.HashCost(v)
}

func (x *valueIndex) isEmpty() bool { return x.byHash == nil }

func (x *valueIndex) has(h Host, v system.Value) bool {
	if x.isEmpty() || !h.Charge(system.HashCost(v)) {
		return false
	}
	for _, other := range x.byHash[system.Hash(x.seed, v)] {
		if !h.Charge(v.Cost() + other.Cost() + system.ConversionCost(v, other)) {
			break
		}
		if system.Equal(v, other) == system.True {
			return true
		}
	}
	return false
}
