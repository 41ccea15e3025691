package system

import "strings"

// Cost returns about how many steps one operation on v takes, where a step is the
// work of visiting an element. BenchmarkStep in package engine checks the figures.
func (v Value) Cost() int {
	switch {
	case v.kind <= Long:
		return 1 + len(v.text)/16
	case v.kind == Decimal:
		return decimalCost(v.text)
	case v.kind == Quantity:
		number, unit := v.Parts()
		return decimalCost(number.text) + 8 + len(unit)/16
	}
	return 16 + len(v.text)/8
}

func decimalCost(text string) int {
	if strings.ContainsAny(text, "eE") {
		return 32 + 3*len(text) + maxExponent/2 // an operation may write the zeros out
	}
	return 32 + 3*len(text)
}

// ConversionCost returns what an operation on a and b takes beyond their Cost, if
// it has to convert units.
func ConversionCost(a, b Value) int {
	if a.kind != Quantity && b.kind != Quantity {
		return 0
	}
	_, unitA := a.Parts()
	_, unitB := b.Parts()
	if unitA == unitB || !a.kind.IsAmount() || !b.kind.IsAmount() {
		return 0
	}
	return unitCost(unitA) + unitCost(unitB)
}

// HashCost returns the steps that [Hash] takes.
func HashCost(v Value) int {
	if v.kind != Quantity {
		return 2 * v.Cost()
	}
	_, unit := v.Parts()
	return 2*v.Cost() + unitCost(unit)
}

func unitCost(unit string) int {
	const longest = 256 // a longer unit is not converted
	cost := 400 + 48*min(len(unit), longest)
	if len(unit) > 1 && strings.ContainsAny(unit, "0123456789") {
		cost += 600 // an exponent can make the factor long
	}
	return cost
}
