package jsonparse

import (
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/text/word"
	"github.com/fhirkeep/fhirkeep/validate"
)

// This file is the fast loop. Where it meets something irregular, it declines: it
// leaves the cursor before that member or item, and has changed nothing of it. It
// raises no issue about what it declines; the plain route does that.

// regularMembers reads members of o, the first of which is at the cursor, with the
// program of its type. It returns true at the end of the object or of the read, and
// false with the cursor at a member that it declines.
func (r *reader) regularMembers(o *object, p *program) (ended bool) {
	data, start := r.Data, r.pos
	for {
		// Find the operation for the name, and the offset of the value.
		var op *operation
		if rest := data[start:]; len(rest) > keySize && rest[0] == '"' {
			op = p.match(rest)
		}
		if op == nil {
			op = r.slowMatch(p, start)
		}
		if op == nil || o.Seen&op.bit != 0 {
			break
		}
		colon := skipSpace(data, start+len(op.quoted))
		if byteAt(data, colon) != ':' {
			break
		}
		at := skipSpace(data, colon+1)

		var end int
		if op.list {
			end = r.regularList(o, op, at)
		} else if op.kind < readElement {
			end = r.regularPrimitive(o, op, at)
		} else {
			end = r.regularObject(o, op, at)
		}
		if end == declined {
			break
		}
		o.Seen |= op.bit

		// Inlined from more, for the usual case: this is the hottest loop.
		if byteAt(data, end) == ',' && !r.Stopped() {
			start = skipSpace(data, end+1)
			continue
		}
		r.pos = end
		if !r.more('}') {
			return true
		}
		start = r.pos
	}
	r.pos = start
	return false
}

// declined is the result of the functions that otherwise return the offset after a value.
const declined = -1

// slowMatch returns the operation for the name at an offset, or nil. It serves for a
// name that is met for the first time, or that stands near the end of the input.
func (r *reader) slowMatch(p *program, offset int) *operation {
	if byteAt(r.Data, offset) != '"' {
		return nil
	}
	end := plainEnd(r.Data, offset+1)
	if byteAt(r.Data, end) != '"' {
		return nil
	}
	return r.operationFor(p, r.Data[offset+1:end])
}

// regularPrimitive reads the literal at an offset into its field, or appends it if
// that is a list. It declines one that is not a valid value of its type.
func (r *reader) regularPrimitive(o *object, op *operation, at int) (end int) {
	data := r.Data
	var text string
	switch op.kind {
	case readBoolean:
		text = booleanAt(data[at:])
		end = at + len(text)
	case readNumber:
		end = numberEnd(data, at)
		// At the end of the input, digits may be missing. JSON has no plus sign.
		if end == len(data) || data[at] == '+' || !r.Dialect.Valid(op.t.Rule, data[at:end]) {
			return declined
		}
		text = r.Keep(data[at:end])
	default:
		if byteAt(data, at) != '"' {
			return declined
		}
		// The scan for the closing quote also proves most strings and tokens valid.
		quote := at + 1
		if op.kind == readToken {
			quote = tokenEnd(data, quote)
		} else {
			quote = plainEnd(data, quote)
		}
		text, end = data[at+1:quote], quote+1
		proved := byteAt(data, quote) == '"'
		if !proved {
			var ok bool
			text, end, ok = r.decodeString(at)
			if !ok {
				return declined
			}
		}
		proved = proved && len(text) <= rules.MaxStringLength &&
			(op.kind == readString || op.kind == readToken && !strings.HasPrefix(text, "urn:"))
		if proved {
			text = r.Keep(text)
		} else {
			text = r.keepIfValid(op, text)
		}
	}
	if text == "" {
		return declined
	}

	if op.field.Choice || op.list {
		r.AddToField(o.Value, op.field, op.t).SetPlainText(text)
	} else {
		o.Value.Inline(op.field).SetPlainText(text)
	}
	return end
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

// tokenEnd is plainEnd that also stops at a space. It may stop early, which only
// costs its caller time.
func tokenEnd(data string, i int) int {
	for ; i+8 <= len(data); i += 8 {
		if special := word.JSONSpecialOrSpace(word.Load(data[i : i+8])); special != 0 {
			return i + word.First(special)
		}
	}
	return i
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

// regularObject reads the one element or resource at an offset into its field. The
// member resourceType comes here too.
func (r *reader) regularObject(o *object, op *operation, at int) (end int) {
	if op.kind == readResourceType {
		return r.regularType(o, at)
	}
	if byteAt(r.Data, at) != '{' {
		return declined
	}
	r.pos = at
	r.Push(op.field.Name, schema.NoIndex)
	r.addObject(o, op)
	r.Pop()
	return r.pos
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
	o.Suspect = true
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
	if op.kind < readElement {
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
