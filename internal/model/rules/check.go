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

// The codes of the faults, which package validate publishes.
const (
	codeTooLong      = "PVAL119"
	codeNotBase64    = "PVAL120"
	codeWrongLiteral = "PVAL123"
	codeWrongContent = "PVAL124"
	codeNotPositive  = "PVAL125"
	codeNegative     = "PVAL126"
)

// Check returns what is wrong with text, which came as a literal of the given
// kind, as a value of type t. It returns nil for a valid value.
func (d Dialect) Check(t Type, text string, literal Literal) *Fault {
	code, rule := d.Classify(t, text, literal)
	if code == "" {
		return nil
	}
	fault := &Fault{Code: code, Rule: rule, Message: "expected " + t.noun()}
	switch {
	case t.wrongLiteral(text, literal):
		fault.Message += " as a JSON " + t.Literal().String() + ", found a " + literal.String()
	case code == codeTooLong:
		fault.Message += " of at most 1,048,576 characters"
	case code == codeWrongContent && text == "":
		fault.Message += ", found an empty string; leave the element out instead"
	default:
		fault.Message += ": " + types[t].form + d.restriction(t)
	}
	return fault
}

// Classify is Check without the cost of a message. The code is empty for a valid value.
func (d Dialect) Classify(t Type, text string, literal Literal) (code, rule string) {
	switch {
	case t == Any:
		return "", ""
	case t.wrongLiteral(text, literal):
		return codeWrongLiteral, t.Rule()
	case d.Valid(t, text):
		return "", ""
	case t == PositiveInt && d.isInteger(text):
		return codeNotPositive, t.Rule()
	case t == UnsignedInt && d.isInteger(text):
		return codeNegative, t.Rule()
	case t == Decimal && IsNumber(text):
		// The right kind of literal, with more digits than the release allows.
		return codeWrongContent, t.Rule()
	case t.Literal() != StringLiteral:
		return codeWrongLiteral, t.Rule()
	case t == Base64Binary && text != "":
		return codeNotBase64, t.Rule()
	case (t == String || t == Markdown || t == Code) && tooLong(text):
		return codeTooLong, StringTooLong
	}
	return codeWrongContent, t.Rule()
}

// wrongLiteral reports whether text came in another kind of JSON literal than t is
// written in. Empty text always counts as a string, even from XML, so it tells nothing.
func (t Type) wrongLiteral(text string, literal Literal) bool {
	return literal != Untyped && literal != t.Literal() && text != ""
}

// isInteger reports whether text is a whole number of 32 bits without a plus sign.
func (d Dialect) isInteger(text string) bool {
	_, ok := d.ParseInteger(PositiveInt, text)
	return ok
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
