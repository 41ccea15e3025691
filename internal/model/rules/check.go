package rules

import "unicode/utf8"

// The rules that belong to no single type.
const (
	StringTooLong = "TYPE_STRING_TOO_LONG"
	WrongType     = "TYPE_WRONG_TYPE"
	NotAllowed    = "TYPE_NOT_ALLOWED"
	ChoiceInvalid = "TYPE_CHOICE_INVALID"
)

// MaxStringLength is the number of characters that a string may have.
const MaxStringLength = 1 << 20

// A Fault says why a primitive is invalid. It never quotes the value.
type Fault struct {
	Code    string // the PVAL code
	Rule    string // the TYPE_ name
	Message string
}

// Valid reports whether text is a value of type t.
func (d Dialect) Valid(t Type, text string) bool {
	switch t {
	case String, Markdown:
		return text != "" && !tooLong(text)
	case Code:
		return d.isCode(text) && !tooLong(text)
	case URI, URL:
		return isURI(text)
	case Canonical:
		return isCanonical(text)
	case ID:
		return isID(text)
	case OID:
		return isOID(text)
	case UUID:
		return isUUID(text)
	case Boolean:
		return text == "true" || text == "false"
	case Integer, Integer64, PositiveInt, UnsignedInt:
		n, ok := d.ParseInteger(t, text)
		return ok && (t != PositiveInt || n > 0) && (t != UnsignedInt || n >= 0)
	case Decimal:
		return d.isDecimal(text)
	case Date, DateTime, Instant, Time:
		var m Moment
		return m.Parse(t, text) && (d == R4 || len(m.Fraction) <= 9)
	case Base64Binary:
		return d.isBase64(text)
	case XHTML:
		return text != ""
	default:
		return true
	}
}

// Check returns what is wrong with text, which came as a literal of the given
// kind, as a value of type t. It returns nil for a valid value.
func (d Dialect) Check(t Type, text string, literal Literal) *Fault {
	if t == Any {
		return nil
	}
	if literal != Untyped && literal != t.Literal() && text != "" { // empty text may be from XML too
		return &Fault{"PVAL123", t.Rule(), "expected " + t.noun() + " as a JSON " + t.Literal().String() + ", found a " + literal.String()}
	}
	if d.Valid(t, text) {
		return nil
	}

	fault := &Fault{"PVAL124", t.Rule(), "expected " + t.noun() + ": " + types[t].form + d.restriction(t)}
	_, whole := d.ParseInteger(t, text)
	switch {
	case t == PositiveInt && whole:
		fault.Code = "PVAL125"
	case t == UnsignedInt && whole:
		fault.Code = "PVAL126"
	case t == Decimal && IsNumber(text):
		// The right kind of literal, with more digits than the release allows.
	case t.Literal() != StringLiteral:
		fault.Code = "PVAL123"
	case text == "":
		fault.Message = "expected " + t.noun() + ", found an empty string; leave the element out instead"
	case t == Base64Binary:
		fault.Code = "PVAL120"
	case (t == String || t == Markdown || t == Code) && tooLong(text):
		return &Fault{"PVAL119", StringTooLong, "expected " + t.noun() + " of at most 1,048,576 characters"}
	}
	return fault
}

// restriction words what a dialect asks of a type beyond its general form.
func (d Dialect) restriction(t Type) string {
	switch {
	case d == R4:
		return ""
	case t == Decimal:
		return "; at most 18 digits before the point and 17 after it"
	case t == DateTime || t == Instant || t == Time:
		return "; at most 9 digits in a fraction of a second"
	case t == Base64Binary:
		return "; no white space"
	}
	return ""
}

func (t Type) noun() string {
	switch name := t.String(); t {
	case Integer, Integer64, UnsignedInt, ID, OID, Instant, XHTML:
		return "an " + name
	default:
		return "a " + name
	}
}

func tooLong(text string) bool {
	return len(text) > MaxStringLength && utf8.RuneCountInString(text) > MaxStringLength
}
