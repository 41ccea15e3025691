package jsonparse

import (
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/parse"
	"github.com/fhirkeep/fhirkeep/internal/text/word"
)

// This file knows JSON's grammar and nothing of FHIR. To pass something is to move
// the cursor past it. At a fault, a method stops the read and returns false.

// byteAt returns data[i], or 0 at the end.
func byteAt(data string, i int) byte {
	if uint(i) < uint(len(data)) {
		return data[i]
	}
	return 0
}

func isSpace(c byte) bool  { return c == ' ' || c == '\n' || c == '\r' || c == '\t' }
func isDigit(c byte) bool  { return '0' <= c && c <= '9' }
func isLetter(c byte) bool { return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' }

// skipSpace returns the first offset from i on that has no white space. It is small
// enough to be inlined, so compact JSON pays for no call.
func skipSpace(data string, i int) int {
	if uint(i) < uint(len(data)) && data[i] > ' ' {
		return i
	}
	return spaceEnd(data, i)
}

func spaceEnd(data string, i int) int {
	const eightSpaces = 0x2020202020202020
	for isSpace(byteAt(data, i)) {
		i++
		// Indentation is passed a word at a time.
		for ; i+8 <= len(data); i += 8 {
			if others := word.Load(data[i:i+8]) ^ eightSpaces; others != 0 {
				i += word.First(others)
				break
			}
		}
	}
	return i
}

// peek passes white space and returns the next byte, or 0 at the end.
func (r *reader) peek() byte {
	r.pos = skipSpace(r.Data, r.pos)
	return byteAt(r.Data, r.pos)
}

// atEnd passes white space and reports whether the text ends there.
func (r *reader) atEnd() bool {
	r.peek()
	return r.pos == len(r.Data)
}

// pass passes white space, and then c if that comes next.
func (r *reader) pass(c byte) bool {
	if r.peek() != c {
		return false
	}
	r.pos++
	return true
}

// at returns the position of an offset in the text, and here that of the cursor.
func (r *reader) at(offset int) parse.Pos { return r.Base + parse.Pos(offset) }
func (r *reader) here() parse.Pos         { return r.at(r.pos) }

// open passes the bracket at the cursor, and also the closing one if that comes next.
func (r *reader) open(closer byte) (empty bool) {
	r.pos++
	return r.pass(closer)
}

// more passes the comma or the closing bracket after a value, and reports whether
// it was a comma. After the read has stopped it does nothing.
func (r *reader) more(closer byte) bool {
	if r.Stopped() {
		return false
	}
	switch r.peek() {
	case ',':
		r.pos = skipSpace(r.Data, r.pos+1)
		return true
	case closer:
		r.pos++
	default:
		r.failAfterValue(closer)
	}
	return false
}

// name passes a member's name and its colon. The name may alias the input.
func (r *reader) name() (name string, at parse.Pos, ok bool) {
	if r.peek() != '"' {
		return "", 0, r.failAtName()
	}
	start := r.pos
	name, ok = r.view()
	if !ok {
		return "", 0, false
	}
	if len(name) != r.pos-start-len(`""`) {
		name = strings.Clone(name) // It had escapes, and the value will need the scratch space.
	}
	if !r.pass(':') {
		return "", 0, r.fail("a colon after the member's name", "")
	}
	return name, r.at(start), true
}

// view passes the string at the cursor and returns its text, which is valid until
// the next string is read.
func (r *reader) view() (string, bool) {
	text, end, ok := r.decodeString(r.pos)
	r.pos = end
	if !ok {
		return "", r.failInString()
	}
	return text, true
}

// literal passes the string, number, boolean or null at the cursor, and returns
// a lasting copy of its text. The kind of null is Untyped.
func (r *reader) literal() (text string, kind rules.Literal, ok bool) {
	text, kind, ok = r.viewLiteral()
	if kind == rules.StringLiteral || kind == rules.NumberLiteral {
		text = r.Keep(text)
	}
	return text, kind, ok
}

// viewLiteral is literal without the copy.
func (r *reader) viewLiteral() (text string, kind rules.Literal, ok bool) {
	switch c := r.peek(); {
	case c == '"':
		text, ok = r.view()
		return text, rules.StringLiteral, ok
	case c == '-' || isDigit(c):
		text, ok = r.number()
		return text, rules.NumberLiteral, ok
	case r.keyword("true"):
		return "true", rules.BooleanLiteral, true
	case r.keyword("false"):
		return "false", rules.BooleanLiteral, true
	case r.keyword("null"):
		return "", rules.Untyped, true
	}
	return "", rules.Untyped, r.failAtValue()
}

// keyword passes a word if that is at the cursor.
func (r *reader) keyword(keyword string) bool {
	found := strings.HasPrefix(r.Data[r.pos:], keyword)
	if found {
		r.pos += len(keyword)
	}
	return found
}

// numberEnd returns the first offset from i on whose byte cannot be part of a number.
func numberEnd(data string, i int) int {
	for ; i < len(data); i++ {
		if c := data[i]; !isDigit(c) && c != '.' && c != '-' && c != '+' && c != 'e' && c != 'E' {
			break
		}
	}
	return i
}

// number passes the number at the cursor. The text aliases the input.
func (r *reader) number() (string, bool) {
	end := numberEnd(r.Data, r.pos)
	text := r.Data[r.pos:end]
	switch {
	case end == len(r.Data) && r.Depth() > 1: // The input is cut short, and digits may be missing.
		r.pos = end
		return "", r.fail("the rest of a number", "")
	case !rules.IsNumber(text):
		r.Stop(codes.MalformedJSON, r.here(), "invalid number: JSON allows no leading zeros, and needs digits on both sides of a point; is it a date or a code without its quotes?")
		return "", false
	}
	r.pos = end
	return text, true
}

// skip passes any value, depth levels below the current element.
func (r *reader) skip(depth int) {
	var closer byte
	switch r.peek() {
	case '{':
		closer = '}'
	case '[':
		closer = ']'
	default:
		r.viewLiteral()
		return
	}
	if r.TooDeep(r.here(), depth) || r.open(closer) {
		return
	}
	for more := true; more; more = r.more(closer) {
		r.Tick(r.here())
		if closer == '}' {
			if _, _, ok := r.name(); !ok {
				return
			}
		}
		r.skip(depth + 1)
	}
}
