package phases

import (
	"bytes"
	"cmp"
	"crypto/sha1"
	"encoding/base64"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/system"
	"github.com/fhirkeep/fhirkeep/internal/model/resolve"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/plan"
)

func concernsValue(p *plan.Plan) bool {
	return len(p.Limits) > 0 || isCanonicalResource(p.Type) ||
		slices.Contains([]plan.Role{plan.Attachment, plan.Canonical, plan.Identifier, plan.Narrative}, p.Role)
}

// checkValue is the part of the primitive phase that reading cannot do.
func (w *walk) checkValue(v schema.Value, p *plan.Plan) {
	for i := range p.Limits {
		w.checkLimit(v, &p.Limits[i])
	}
	if w.mayHaveControls && p.Role != plan.Narrative && hasControl(v.Text()) {
		w.report(Primitive, fault{code: codes.ControlCharacter, message: "expected no control characters other than tab, CR and LF", value: v.Text()})
	}
	switch p.Role {
	case plan.Attachment:
		w.checkAttachment(v)
	case plan.Canonical:
		w.chargeText(v.Text())
		w.checkCanonical(v.Text())
	case plan.Identifier:
		w.checkIdentifier(v)
	case plan.Narrative:
		w.checkNarrative(v.Text())
	}
	if isCanonicalResource(p.Type) {
		w.expectAbsolute(v.ChildText("url"), "url", "expected an absolute URI, by which others can refer to the resource")
	}
}

func hasControl(text string) bool {
	for i := range len(text) {
		if c := text[i]; c < ' ' && c != '\t' && c != '\r' && c != '\n' {
			return true
		}
	}
	return false
}

// mayEscapeControl reports whether a document may have a control character in a value. XML
// cannot hold one at all, and JSON only as an escape, which most input does not have.
func mayEscapeControl(data []byte) bool {
	for {
		_, escape, found := bytes.Cut(data, []byte{'\\'})
		if !found || len(escape) == 0 {
			return false
		}
		// In UTF-16 and UTF-32, a zero may follow the backslash.
		if c := escape[0]; c == 'u' || c == 'b' || c == 'f' || c == 0 {
			return true
		}
		data = escape[1:]
	}
}

func (w *walk) checkLimit(v schema.Value, limit *plan.Limit) {
	if v.Type().Kind == schema.Primitive && !v.HasValue() {
		if limit.NeedsValue && !hasExtension(v, limit.ValueAlternatives) {
			message := strings.Join(append([]string{"expected a value"}, limit.ValueAlternatives...), " or the extension ")
			w.report(Primitive, fault{code: codes.ValueRequired, message: message, profile: limit.Profile})
		}
		return
	}
	text := v.Text()
	w.charge(stepsPerElement + len(text) + len(v.ChildText("data"))/4) // A regular expression takes about a step for a byte.
	if limit.NoValue {
		w.report(Primitive, fault{code: codes.CardinalityMax, message: "expected extensions in place of a value", profile: limit.Profile, value: text})
	}
	report := func(code fhir.IssueCode, format string, bound any) {
		w.report(Primitive, fault{code: code, message: fmt.Sprintf(format, bound), profile: limit.Profile, value: text})
	}
	if limit.MaxLength > 0 && len(text) > limit.MaxLength && utf8.RuneCountInString(text) > limit.MaxLength {
		report(codes.ValueTooLong, "expected at most %d characters", limit.MaxLength)
	}
	if limit.MaxSize != nil && sizeOf(v) > *limit.MaxSize {
		report(codes.ValueTooLong, "expected at most %d bytes of data", *limit.MaxSize)
	}
	if limit.MinLength != nil && text != "" && int64(utf8.RuneCountInString(text)) < *limit.MinLength {
		report(codes.ValueFormat, "expected at least %d characters", *limit.MinLength)
	}
	if limit.MaxDecimalPlaces != nil && decimalPlaces(v) > *limit.MaxDecimalPlaces {
		report(codes.ValueFormat, "expected at most %d digits after the point", *limit.MaxDecimalPlaces)
	}
	if limit.Form != nil && !limit.Form.MatchString(text) {
		report(codes.ValueFormat, "expected a match of %s", limit.Form)
	}
	if limit.FormTest != nil {
		truth, err := w.test(*limit.FormTest, v, nil)
		w.stopIfLimit("", err)
		if truth == system.False {
			report(codes.ValueFormat, "expected %s", limit.FormTest.Text)
		}
	}
	w.checkBound(v, limit.MinValue, below, limit.Profile)
	w.checkBound(v, limit.MaxValue, above, limit.Profile)
}

// sizeOf returns the bytes that a base64Binary or an Attachment stands for.
func sizeOf(v schema.Value) int64 {
	// Without data, the stated size counts.
	data, _ := fhir.NewBase64Binary(cmp.Or(v.Text(), v.ChildText("data"))).Bytes()
	stated, _ := strconv.ParseInt(v.ChildText("size"), 10, 64)
	return max(int64(len(data)), stated)
}

// decimalPlaces returns the digits after the point of a decimal or a quantity.
func decimalPlaces(v schema.Value) int64 {
	digits, exponent, _ := strings.Cut(strings.ToLower(cmp.Or(v.Text(), v.ChildText("value"))), "e")
	_, fraction, _ := strings.Cut(digits, ".")
	shift, _ := strconv.ParseInt(exponent, 10, 32) // 0 if there is none
	return int64(len(fraction)) - shift
}

func hasExtension(v schema.Value, urls []string) bool {
	for extension := range v.Member("extension").Values() {
		if slices.Contains(urls, extension.ChildText("url")) {
			return true
		}
	}
	return false
}

// isAbsolute also refuses the schemes that stand for a forgotten "urn:".
func isAbsolute(uri string) bool {
	return resolve.IsAbsolute(uri) && !strings.HasPrefix(uri, "oid:") && !strings.HasPrefix(uri, "uuid:")
}

func (w *walk) checkCanonical(text string) {
	if text == "" || text[0] == '#' || isAbsolute(text) {
		return
	}
	f := fault{code: codes.URINotAbsolute, message: "expected an absolute URL, or # and the id of a contained resource", value: text}
	if url, _, _ := strings.Cut(text, "|"); w.model.Name() == "R4" && w.model.Resource(resolve.Parse(url).Type) != nil {
		f.severity = fhir.SeverityWarning // R4's own examples have the form Type/id throughout
	}
	w.report(Primitive, f)
}

// expectAbsolute checks the URI in the named child of the current element.
func (w *walk) expectAbsolute(uri, name, message string) {
	if uri != "" && !isAbsolute(uri) {
		w.report(Primitive, fault{code: codes.URINotAbsolute, message: message, value: uri, below: schema.Path{member(name)}})
	}
}

func (w *walk) checkIdentifier(identifier schema.Value) {
	system := identifier.ChildText("system")
	w.expectAbsolute(system, "system", "expected an absolute URI as the system")
	if system == "urn:ietf:rfc:3986" {
		w.expectAbsolute(identifier.ChildText("value"), "value", "expected an absolute URI, since the system says that the value is one")
	}
}

func (w *walk) checkAttachment(attachment schema.Value) {
	encoded, size, hash := attachment.ChildText("data"), attachment.ChildText("size"), attachment.ChildText("hash")
	if size == "" && hash == "" {
		return
	}
	w.charge(len(encoded) / 4)
	data, err := fhir.NewBase64Binary(encoded).Bytes()
	if err != nil {
		return // There is no data, or reading has reported it.
	}
	if n, err := strconv.ParseInt(size, 10, 64); err == nil && n != int64(len(data)) {
		w.report(Primitive, fault{
			code: codes.AttachmentMismatch, value: size, below: schema.Path{member("size")},
			message: fmt.Sprintf("expected the size of the data, which is %d bytes", len(data)),
		})
	}
	if sum := sha1.Sum(data); hash != "" && strings.Join(strings.Fields(hash), "") != base64.StdEncoding.EncodeToString(sum[:]) {
		w.report(Primitive, fault{
			code: codes.AttachmentMismatch, value: hash, below: schema.Path{member("hash")},
			message: "expected the SHA-1 hash of the data, in base64",
		})
	}
}
