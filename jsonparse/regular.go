package jsonparse

import (
	"strings"
	"sync/atomic"

	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/text/word"
	"github.com/fhirkeep/fhirkeep/validate"
)

// This file is the fast loop. Where it meets something irregular, it declines: it
// leaves the cursor before that member or item, and has changed nothing of it. It
// raises no issue about what it declines; the plain route does that.

// declined is the result of the functions that otherwise return the offset after a value.
const declined = -1

// regularMembers reads members of o, the first of which is at the cursor, with the
// program of its type. It returns true at the end of the object or of the read, and
// false with the cursor at a member that it declines.
func (r *reader) regularMembers(o *object, p *program) (ended bool) {
	data, start := r.Data, r.pos
	prediction := &p.first
	for {
		// Find the operation. A sender keeps to one order, so the prediction is nearly always right.
		// Comparing without sign saves the compiler a bounds check.
		op, predicted := prediction.Load(), false
		if op != nil && uint(start) < uint(len(data)) && len(data)-start >= keySize {
			window := data[start : start+keySize]
			predicted = op.key.matches(word.Load(window), word.Load(window[8:])) && op.restMatches(data[start:])
		}
		if !predicted {
			op = r.find(p, start, prediction)
		}
		if op == nil || op.cameBefore(o) {
			break
		}

		// Find the value.
		colon := start + len(op.quoted)
		if byteAt(data, colon) != ':' {
			colon = spaceEnd(data, colon)
			if byteAt(data, colon) != ':' {
				break
			}
		}
		at := skipSpace(data, colon+1)

		end := declined
		switch {
		case op.list:
			end = r.regularList(o, op, at)
		case op.kind == readElement || op.kind == readResource:
			if byteAt(data, at) == '{' {
				r.pos = at
				r.Push(op.field.Name, schema.NoIndex)
				r.addObject(o, op)
				r.Pop()
				end = r.pos
			}
		case op.kind == readResourceType:
			end = r.regularType(o, at)
		default:
			end = r.regularPrimitive(o, op, at)
		}
		if end == declined {
			break
		}
		o.Seen |= op.bit
		prediction = &op.next

		// Pass what follows the value. The usual cases of r.more are inlined.
		end = skipSpace(data, end)
		switch c := byteAt(data, end); {
		case c == ',' && !r.Stopped():
			start = skipSpace(data, end+1)
		case c == '}' && !r.Stopped():
			r.pos = end + 1
			return true
		default:
			r.pos = end
			r.more('}') // It reports the fault, unless the read has stopped already.
			return true
		}
	}
	r.pos = start
	return false
}

// Of a reader's wrong predictions, one in missesPerChange is corrected. All goroutines
// read the predictions, so changing them often would slow them all. The number is prime,
// so that it does not fall in step with a pattern in the data.
const missesPerChange = 17

// find returns the operation for the name at an offset, or nil, after a wrong prediction.
func (r *reader) find(p *program, offset int, prediction *atomic.Pointer[operation]) *operation {
	if byteAt(r.Data, offset) != '"' {
		return nil
	}
	var op *operation
	if rest := r.Data[offset:]; len(rest) > keySize {
		op = p.match(rest)
	}
	if op == nil {
		// The name is met for the first time, is unknown, or stands near the end of the input.
		end := plainEnd(r.Data, offset+1)
		if byteAt(r.Data, end) != '"' {
			return nil
		}
		op = r.operationFor(p, r.Data[offset+1:end])
	}
	r.misses++
	if op != nil && r.misses%missesPerChange == 0 {
		prediction.Store(op)
	}
	return op
}

// regularPrimitive reads the literal at an offset into its field, or appends it if
// that is a list. It declines one that is not a valid value of its type.
func (r *reader) regularPrimitive(o *object, op *operation, at int) (end int) {
	// Most strings and tokens are scanned, checked and copied in one loop: plain text
	// is a valid string, and without spaces a valid token. A URN has more rules.
	var text string
	if rest := r.Data[at:]; op.kind.isPlainText() && len(rest) > 0 && rest[0] == '"' {
		// The bytes go straight to the resource's chunk of text, but stay there only if
		// KeepWritten is called.
		rest = rest[1:]
		noSpaces := op.kind == readToken
		size := copyPlain(r.TextRoom(), rest, noSpaces)
		if size > 0 && byteAt(rest, size) == '"' && (op.kind == readString || !strings.HasPrefix(rest, "urn:")) {
			text, end = r.KeepWritten(size), at+size+len(`""`)
		}
	}
	if text == "" {
		text, end = r.validLiteral(op, at)
		if text == "" {
			return declined
		}
	}

	if op.direct {
		o.Value.InlineAt(op.slot).SetPlainText(text)
	} else {
		r.AddToField(o.Value, op.field, op.t).SetPlainText(text)
	}
	return end
}

// validLiteral returns a lasting copy of the text of the literal at an offset, and the
// offset after it. The text is empty unless the literal is valid for the operation.
func (r *reader) validLiteral(op *operation, at int) (text string, end int) {
	data := r.Data
	switch {
	case op.kind == readBoolean:
		text = booleanAt(data[at:])
		return text, at + len(text)
	case op.kind == readNumber:
		end = numberEnd(data, at)
		// At the end of the input, digits may be missing. JSON has no plus sign.
		if end == len(data) || data[at] == '+' || !r.Dialect.Valid(op.t.Rule, data[at:end]) {
			return "", 0
		}
		return r.Keep(data[at:end]), end
	case byteAt(data, at) != '"':
		return "", 0
	case op.kind == readFormatted || op.kind == readBase64:
		// Under R5's rules these types have no special byte, so the next quote is all
		// that has to be found. Those rules are the strictest, so what passes them is
		// valid in every release. What does not gets a closer look below.
		text, _, closed := strings.Cut(data[at+1:], `"`)
		if closed && rules.R5.Valid(op.t.Rule, text) {
			return r.Keep(text), at + len(text) + len(`""`)
		}
	}
	text, end, ok := r.decodeString(at)
	if !ok {
		return "", 0
	}
	return r.keepIfValid(op, text), end
}

// booleanAt returns the boolean with which text starts, or "".
func booleanAt(text string) string {
	switch {
	case strings.HasPrefix(text, "true"):
		return "true"
	case strings.HasPrefix(text, "false"):
		return "false"
	}
	return ""
}

// keepIfValid returns a lasting copy of the text of a string, or "" if that is not
// valid for the operation or is a narrative that the validator has to see.
func (r *reader) keepIfValid(op *operation, text string) string {
	switch {
	case op.kind == readEnum:
		for _, code := range op.t.Codes {
			if code == text {
				return code // The type's own string needs no copy.
			}
		}
		return ""
	case op.kind == readNarrative && r.Narrative != validate.NarrativeOff:
		return ""
	case op.t.Accepts(r.Dialect, text):
		return r.Keep(text)
	}
	return ""
}

// regularType passes the value of a resource's first resourceType, if it is a name.
// The type of the resource was taken from it before.
func (r *reader) regularType(o *object, at int) (end int) {
	if o.typed || byteAt(r.Data, at) != '"' {
		return declined
	}
	quote := plainEnd(r.Data, at+1)
	if quote == at+1 || byteAt(r.Data, quote) != '"' {
		return declined
	}
	o.typed = true
	return quote + 1
}

// addObject reads the object at the cursor, which is the current element, and adds
// it to its field. It reports whether it did: one that holds nothing is skipped.
func (r *reader) addObject(o *object, op *operation) bool {
	if op.kind == readResource {
		return r.addResource(o, o.Value.Field(op.field))
	}
	if r.element(r.AddToField(o.Value, op.field, op.t), op.program) {
		return true
	}
	o.Value.Field(op.field).RemoveLast()
	o.suspectField(op.field)
	return false
}

// regularList reads the array at an offset into its field. From the first irregular
// item on, it lets the plain route read the items.
func (r *reader) regularList(o *object, op *operation, at int) (end int) {
	first := skipSpace(r.Data, min(at+1, len(r.Data)))
	if byteAt(r.Data, at) != '[' || byteAt(r.Data, first) == ']' {
		return declined
	}
	r.pos = first
	r.Push(op.field.Name, schema.NoIndex)
	for i := 0; ; i++ {
		added, read := r.regularItem(o, op, i)
		if !read {
			r.restOfList(o, op, r.at(at), i)
			break
		}
		// Inlined from r.more, for the usual case of a list with one item.
		if byteAt(r.Data, r.pos) == ']' && !r.Stopped() {
			r.pos++
			break
		}
		more := r.more(']')
		if more && !added {
			// From here on, the items have other indexes in the input than in the field.
			r.restOfList(o, op, r.at(at), i+1)
		}
		if !more || !added {
			break
		}
	}
	r.Pop()
	return r.pos
}

// regularItem reads item i of a list, which is at the cursor. read is false if it
// declines, and added is false if it declines or the item held nothing.
func (r *reader) regularItem(o *object, op *operation, i int) (added, read bool) {
	if op.kind.isPrimitive() {
		end := r.regularPrimitive(o, op, r.pos)
		if end == declined {
			return false, false
		}
		r.Poll(r.here())
		r.pos = end
		return true, true
	}
	if byteAt(r.Data, r.pos) != '{' {
		return false, false
	}
	r.SetIndex(i)
	added = r.addObject(o, op)
	r.SetIndex(schema.NoIndex)
	return added, true
}
