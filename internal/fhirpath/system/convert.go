package system

import "strings"

// Convert implements toBoolean, toInteger and their like. It returns no value
// if v does not convert.
func Convert(v Value, to Kind) Value {
	switch {
	case v.kind == to || v.kind == None:
		return v
	case to == String && (v.kind == Decimal || v.kind == Quantity):
		if number, _ := v.Parts(); strings.ContainsAny(number.text, "eE") { // FHIR has exponents, and FHIRPath none
			v = v.withNumber(fromDecimal(v.decimal()))
		}
		return Text(v.String())
	case to == String:
		return Text(v.String())
	case to == Boolean:
		return toBoolean(v)
	case v.kind == String:
		return fromString(v.text, to)
	case to.IsWhole() && (v.kind.IsWhole() || v.kind == Boolean):
		return Whole(to, v.n)
	case v.kind == Boolean && to.IsAmount():
		return Parse(to, [...]string{"0.0", "1.0"}[v.n])
	case to == Decimal && v.kind.IsWhole():
		return Parse(Decimal, v.String())
	case to == Quantity:
		return NewQuantity(v, "1")
	case to == DateTime && v.kind == Date, to == Date && v.kind == DateTime:
		date, _, _ := strings.Cut(v.text, "T")
		return Parse(to, date)
	}
	return Value{}
}

func fromString(text string, to Kind) Value {
	switch to {
	case Decimal:
		if rest, _ := skipNumber(text); rest != "" {
			return Value{} // FHIRPath has no exponents
		}
		if v := Parse(Decimal, text); v.Exists() {
			return fromDecimal(v.decimal())
		}
	case Date:
		return Convert(Parse(DateTime, text), Date)
	case DateTime:
		return Parse(to, strings.TrimSuffix(text, "T"))
	case Time:
		return Parse(to, strings.TrimPrefix(text, "T"))
	}
	return Parse(to, text)
}

func toBoolean(v Value) Value {
	switch {
	case v.kind == String && len(v.text) <= len("false"):
		switch strings.ToLower(v.text) {
		case "true", "t", "yes", "y", "1", "1.0":
			return Bool(true)
		case "false", "f", "no", "n", "0", "0.0":
			return Bool(false)
		}
	case v.kind.IsNumber():
		if Equal(v, Int(1)) == True {
			return Bool(true)
		}
		if Equal(v, Int(0)) == True {
			return Bool(false)
		}
	}
	return Value{}
}
