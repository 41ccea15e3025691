package forms

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/engine"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/system"
	"github.com/fhirkeep/fhirkeep/internal/model/resolve"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// limits are the bounds that an item sets, by maxLength and by the standard extensions.
// All are inclusive.
type limits struct {
	minOccurs, maxOccurs count
	minLength, maxLength count
	maxPlaces            count
	regex                string
	least, greatest      schema.Value
	maxSize              system.Value

	mediaTypes, targetTypes map[string]bool
	targetProfiles          []string

	units        map[unit]bool
	unitValueSet string
	// anyUnitText and anyUnit allow units beside those.
	anyUnitText, anyUnit bool
}

type unit struct{ system, code string }

func unitOf(v schema.Value) unit { return unit{v.ChildText("system"), v.ChildText("code")} }

// readLimit takes in one extension of the item.
func (l *limits) readLimit(name string, value schema.Value) {
	switch name {
	case "minOccurs":
		l.minOccurs = countOf(value)
	case "maxOccurs":
		l.maxOccurs = countOf(value)
	case "minLength":
		l.minLength = countOf(value)
	case "maxDecimalPlaces":
		l.maxPlaces = countOf(value)
	case "regex":
		l.regex = value.Text()
	case "minValue", "minQuantity":
		l.least = value
	case "maxValue", "maxQuantity":
		l.greatest = value
	case "maxSize":
		l.maxSize = valueOf(value)
	case "mimeType":
		put(&l.mediaTypes, bareMediaType(value.Text()), true)
	case "referenceResource":
		put(&l.targetTypes, value.Text(), true)
	case "referenceProfile":
		l.targetProfiles = append(l.targetProfiles, value.Text())
	case "unitOption":
		put(&l.units, unitOf(value), true)
	case "unitValueSet":
		l.unitValueSet = value.Text()
	case "unitOpen":
		l.anyUnitText, l.anyUnit = value.Text() == "optionsOrString", value.Text() == "optionsOrType"
	}
}

// checkLimits checks the value of an answer.
func (c *checker) checkLimits(l *limits, value schema.Value) {
	switch {
	case value.TypeName() == "Attachment":
		c.checkMediaType(l, value)
		c.checkSize(l, value)
	case value.TypeName() == "Reference":
		c.checkTarget(l, value)
		c.checkTargetProfiles(l, value)
	case engine.IsQuantity(value.Type()):
		c.checkUnit(l, value)
		c.checkPlaces(l, value.ChildText("value"))
		c.checkRange(l, value)
	case value.Text() != "":
		c.checkLength(l, value.Text())
		c.checkRegex(l, value)
		if value.TypeName() == "decimal" {
			c.checkPlaces(l, value.Text())
		}
		c.checkRange(l, value)
	}
}

func (c *checker) checkLength(l *limits, text string) {
	switch n := utf8.RuneCountInString(text); {
	case l.minLength.isAbove(n):
		c.report(Fault{Code: codes.FormAnswerLength, Message: "the answer has fewer characters than the form asks for", Detail: l.minLength.String(), Value: text})
	case l.maxLength.isBelow(n):
		c.report(Fault{Code: codes.FormAnswerLength, Message: "the answer has more characters than the form allows", Detail: l.maxLength.String(), Value: text})
	}
}

// matchesRegex leaves it to the evaluator to compile, keep and limit regular expressions.
var matchesRegex = sync.OnceValue(func() *engine.Program { return mustCompile("matchesFull(%regex)") })

func (c *checker) checkRegex(l *limits, value schema.Value) {
	if l.regex == "" {
		return
	}
	items, err := c.Evaluate(matchesRegex(), value, textVariable("regex", l.regex))
	switch {
	case err != nil:
		c.report(Fault{Code: codes.FormNotChecked, Message: "the question's regular expression cannot be used", Detail: l.regex})
	case len(items) == 1 && items[0].Truth() == system.False:
		c.report(Fault{Code: codes.FormAnswerFormat, Message: "expected a match of the question's regular expression", Detail: l.regex, Value: value.Text()})
	}
}

func (c *checker) checkPlaces(l *limits, decimal string) {
	if !l.maxPlaces.set || !system.Parse(system.Decimal, decimal).Exists() {
		return
	}
	mantissa, exponent, _ := strings.Cut(strings.ToLower(decimal), "e")
	_, fraction, _ := strings.Cut(mantissa, ".")
	shift, _ := strconv.Atoi(cmp.Or(exponent, "0")) // It parsed as a decimal.
	if l.maxPlaces.isBelow(len(fraction) - shift) {
		c.report(Fault{Code: codes.FormAnswerPlaces, Message: "the answer has more decimal places than the form allows", Detail: l.maxPlaces.String(), Value: decimal})
	}
}

func (c *checker) checkRange(l *limits, value schema.Value) {
	if c.checkBound(value, l.least, -1, "less than the least") {
		c.checkBound(value, l.greatest, +1, "more than the greatest")
	}
}

// checkBound reports a value that compares with a bound, which may be zero, in the wrong
// order. It returns false if it reported anything.
func (c *checker) checkBound(value, bound schema.Value, wrongOrder int, words string) bool {
	if bound.IsZero() {
		return true
	}
	x, limit := valueOf(value), valueOf(bound)
	if !c.Charge(limit.Cost()) || !x.Exists() || x.Kind() == system.String {
		return true
	}
	if x.Kind() == system.Quantity && limit.Kind().IsNumber() {
		x, _ = x.Parts() // A bound without a unit is on the number.
	}
	order, known := compare(c, x, limit)
	f := Fault{Code: codes.FormAnswerRange}
	switch bothQuantities := x.Kind() == system.Quantity && limit.Kind() == system.Quantity; {
	case bothQuantities && value.ChildText("code") == "":
		f.Message = "the answer needs a coded unit, to be compared with the form's limit"
	case bothQuantities && !known && bound.ChildText("code") == "":
		f.Code, f.Message = codes.FormNotChecked, "the form's limit has no coded unit, so the answer was not compared with it"
	case bothQuantities && !known:
		f.Message = "the unit of the answer does not convert to that of the form's limit"
	case known && order == wrongOrder:
		f.Message = "the answer is " + words + " value that the form allows"
	default:
		return true // That includes a date whose precision leaves the order open.
	}
	f.Detail, f.Value = textOf(bound), textOf(value)
	c.report(f)
	return false
}

func (c *checker) checkUnit(l *limits, quantity schema.Value) {
	u := unitOf(quantity)
	f := Fault{Code: codes.FormAnswerUnit, Message: "expected one of the units that the form allows"}
	switch {
	case l.units[u], l.anyUnit, l.anyUnitText && u.code == "":
	case quantity.ChildText("value") == "" && u.code == "": // It has only extensions.
	case l.unitValueSet != "":
		c.checkMember(quantity, l.unitValueSet, f)
	case l.units != nil:
		f.Value = textOf(quantity)
		c.report(f)
	}
}

// bareMediaType returns a media type without its parameters, in small letters.
func bareMediaType(text string) string {
	bare, _, _ := strings.Cut(text, ";")
	return strings.ToLower(strings.TrimSpace(bare))
}

func (c *checker) checkMediaType(l *limits, attachment schema.Value) {
	if l.mediaTypes == nil {
		return
	}
	given := bareMediaType(attachment.ChildText("contentType"))
	family, _, _ := strings.Cut(given, "/")
	if !l.mediaTypes[given] && !l.mediaTypes[family+"/*"] && !l.mediaTypes["*/*"] {
		c.report(Fault{Code: codes.FormAnswerMediaType, Message: "expected a contentType that the form allows", Detail: listed(l.mediaTypes), Value: given})
	}
}

func (c *checker) checkSize(l *limits, attachment schema.Value) {
	if !l.maxSize.Exists() {
		return
	}
	// Both count, since the stated size may be wrong and the data may be elsewhere.
	actual := system.Whole(system.Long, decodedSize(attachment.ChildText("data")))
	for _, size := range [...]system.Value{actual, valueOf(attachment.Child("size"))} {
		if order, known := compare(c, size, l.maxSize); known && order > 0 {
			c.report(Fault{Code: codes.FormAnswerSize, Message: "the attachment has more bytes than the form allows", Detail: l.maxSize.String(), Value: size.String()})
			return
		}
	}
}

// decodedSize returns the number of bytes that a text in base64 stands for.
func decodedSize(base64 string) int64 {
	var digits int64
	for _, c := range []byte(base64) {
		if c > ' ' && c != '=' {
			digits++
		}
	}
	return digits * 6 / 8
}

func (c *checker) checkTarget(l *limits, reference schema.Value) {
	if l.targetTypes == nil || l.targetTypes["Resource"] {
		return
	}
	literal := reference.ChildText("reference")
	typeName := cmp.Or(resolve.Split(literal).Type, strings.TrimPrefix(reference.ChildText("type"), "http://hl7.org/fhir/StructureDefinition/"))
	if target := c.Resolve(literal); !target.IsZero() {
		if l.targetTypes["DomainResource"] && target.Type().Is("DomainResource") {
			return
		}
		typeName = target.TypeName()
	} else if l.targetTypes["DomainResource"] {
		return // Nearly every resource is one.
	}
	if typeName != "" && !l.targetTypes[typeName] {
		c.report(Fault{Code: codes.FormAnswerTarget, Message: "expected a reference to a type that the form allows", Detail: listed(l.targetTypes), Value: literal})
	}
}

// checkTargetProfiles holds the target of a reference, if that is in the input, to one of
// the question's profiles.
func (c *checker) checkTargetProfiles(l *limits, reference schema.Value) {
	if l.targetProfiles == nil {
		return
	}
	literal := reference.ChildText("reference")
	target := c.Resolve(literal)
	if target.IsZero() {
		return
	}
	meets := system.False
	for _, canonical := range l.targetProfiles {
		meets = either(meets, c.ConformsTo(target, canonical))
		if meets == system.True || !c.Charge(stepsPerValue) {
			return
		}
	}
	f := Fault{Code: codes.FormAnswerTarget, Message: "expected a target that meets a profile of the question", Detail: l.targetProfiles[0], Value: literal}
	if len(l.targetProfiles) > 1 {
		f.Detail += " or another"
	}
	if meets == system.Unknown {
		f.Code, f.Message = codes.FormNotChecked, "the target was not checked, since a profile of the question is not at hand"
	}
	c.report(f)
}

// listed names the members of a set for a message.
func listed(set map[string]bool) string {
	const most = 10
	if len(set) > most {
		return fmt.Sprintf("one of %d", len(set))
	}
	return strings.Join(slices.Sorted(maps.Keys(set)), ", ")
}
