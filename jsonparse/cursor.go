package jsonparse

import (
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/goccy/go-json/jsontext"

	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/parse"
	"github.com/fhirkeep/fhirkeep/internal/text/word"
)

// This file knows JSON's grammar and nothing of FHIR. Its methods stop the read
// at the first fault, and report whether it can go on.

// peek skips white space and returns the next byte, or 0 at the end.
func (r *reader) peek() byte {
	for ; uint(r.pos) < uint(len(r.Data)); r.pos++ {
		if c := r.Data[r.pos]; c > ' ' || 1<<c&whiteSpace == 0 {
			return c
		}
	}
	return 0
}

const whiteSpace uint64 = 1<<' ' | 1<<'\t' | 1<<'\r' | 1<<'\n'

// skipIndent passes a line break and the spaces after it, a word at a time, and
// then any other white space.
func (r *reader) skipIndent() {
	const spaces = 0x2020202020202020
	if r.pos < len(r.Data) && r.Data[r.pos] == '\n' {
		for r.pos++; r.pos+8 <= len(r.Data); r.pos += 8 {
			if other := word.Load(r.Data[r.pos:r.pos+8]) ^ spaces; other != 0 {
				r.pos += word.First(other)
				break
			}
		}
	}
	r.peek()
}

// atSpace reports whether white space may be at the cursor. In compact JSON none is.
func (r *reader) atSpace() bool { return uint(r.pos) < uint(len(r.Data)) && r.Data[r.pos] <= ' ' }

// pass passes c if that is at the cursor.
func (r *reader) pass(c byte) bool {
	if uint(r.pos) < uint(len(r.Data)) && r.Data[r.pos] == c {
		r.pos++
		return true
	}
	return false
}

func (r *reader) at(offset int) parse.Pos { return r.Base + parse.Pos(offset) }
func (r *reader) here() parse.Pos         { return r.at(r.pos) }

// open passes the bracket at the cursor, and also the closing one if that comes next.
func (r *reader) open(closer byte) (empty bool) {
	if r.pos++; r.atSpace() {
		r.skipIndent()
	}
	return r.pass(closer)
}

// more passes the comma or the closing bracket after a value, and reports
// whether it was a comma. At a fault it returns false.
func (r *reader) more(closer byte) bool {
	if r.atSpace() {
		r.skipIndent()
	}
	if r.pass(',') {
		if r.atSpace() {
			r.skipIndent()
		}
		return true
	}
	if !r.pass(closer) {
		r.failAfterValue(closer)
	}
	return false
}

// name passes a member's name and its colon. The name may alias the input.
func (r *reader) name() (name string, at parse.Pos, ok bool) {
	if r.peek() != '"' {
		return "", 0, r.failAtName()
	}
	at = r.here()
	if name, ok = r.view(); !ok {
		return "", 0, false
	}
	if r.peek() != ':' {
		return "", 0, r.fail("a colon after the member's name", "")
	}
	r.pos++
	return name, at, true
}

// view passes the string at the cursor and returns it. It may alias the input.
func (r *reader) view() (string, bool) {
	start := r.pos + 1
	end, escaped := r.passString()
	switch {
	case end < 0:
		return "", false
	case escaped:
		return unquote(r.Data[start-1 : end+1]), true
	}
	return r.Data[start:end], true
}

// text passes the string at the cursor and returns a lasting copy.
func (r *reader) text() (string, bool) {
	start := r.pos
	text, ok := r.view()
	if len(text) == r.pos-start-len(`""`) { // it had no escapes, so it aliases the input
		text = r.Keep(text)
	}
	return text, ok
}

// unquote returns the text of a string literal that is known to be valid.
func unquote(literal string) string {
	text, _ := jsontext.AppendUnquote(make([]byte, 0, len(literal)), schema.Bytes(literal))
	return schema.View(text)
}

// plainEnd returns the offset of the first byte from i on that is special in a
// string, or len(data).
func plainEnd(data string, i int) int {
	rest := data[i:]
	for n := 0; n < len(rest)-7; n += 8 {
		if special := word.JSONSpecial(word.Load(rest[n : n+8])); special != 0 {
			return i + n + word.First(special)
		}
	}
	for i += len(rest) &^ 7; i < len(data) && word.JSONSpecial(uint64(data[i]))&0xFF == 0; {
		i++
	}
	return i
}

// passString passes the string at the cursor and returns the offset of its
// closing quote, or -1.
func (r *reader) passString() (end int, escaped bool) {
	data := r.Data
	for i := r.pos + 1; ; {
		if i = plainEnd(data, i); i == len(data) {
			r.pos = i
			r.fail("the closing quote of a string", "")
			return -1, false
		}
		size := 0
		switch c := data[i]; {
		case c == '"':
			r.pos = i + 1
			return i, escaped
		case c == '\\':
			size, escaped = escapeSize(data[i:]), true
		case c >= utf8.RuneSelf:
			if _, size = utf8.DecodeRuneInString(data[i:]); size == 1 {
				size = 0
			}
		}
		if size == 0 {
			r.pos = i
			r.failInString()
			return -1, false
		}
		i += size
	}
}

// escapeSize returns the length of the escape with which s starts, or 0 if it is
// invalid. Half of a surrogate pair is: no string can keep it.
func escapeSize(s string) int {
	if len(s) >= 2 && strings.IndexByte(`"\/bfnrt`, s[1]) >= 0 {
		return 2
	}
	switch first := codeUnit(s); {
	case first < 0:
		return 0
	case !utf16.IsSurrogate(first):
		return 6
	case utf16.DecodeRune(first, codeUnit(s[6:])) != utf8.RuneError:
		return 12
	}
	return 0
}

// codeUnit returns the value of the \uXXXX with which s starts, or -1.
func codeUnit(s string) rune {
	if len(s) < 6 || s[:2] != `\u` {
		return -1
	}
	var unit rune
	for i := 2; i < 6; i++ {
		switch c := s[i]; {
		case c-'0' <= 9:
			unit = unit<<4 | rune(c-'0')
		case c|0x20-'a' < 6:
			unit = unit<<4 | rune(c|0x20-'a'+10)
		default:
			return -1
		}
	}
	return unit
}

// literal passes the string, number, boolean or null at the cursor, and returns
// a lasting copy of its text. The kind of null is Untyped.
func (r *reader) literal() (text string, kind rules.Literal, ok bool) {
	switch c := r.peek(); {
	case c == '"':
		text, ok = r.text()
		return text, rules.StringLiteral, ok
	case c == '-' || c-'0' <= 9:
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

func (r *reader) keyword(keyword string) bool {
	found := strings.HasPrefix(r.Data[r.pos:], keyword)
	if found {
		r.pos += len(keyword)
	}
	return found
}

func (r *reader) number() (string, bool) {
	start, end := r.pos, r.pos
	for ; end < len(r.Data); end++ {
		if c := r.Data[end]; c-'0' > 9 && c != '.' && c != '-' && c != '+' && c|0x20 != 'e' {
			break
		}
	}
	switch {
	case end == len(r.Data) && r.Depth() > 1: // its last digits may be missing
		r.pos = end
		return "", r.fail("the rest of a number", "")
	case !rules.IsNumber(r.Data[start:end]):
		r.Stop(codes.MalformedJSON, r.here(), "invalid number: JSON allows no leading zeros, and needs digits on both sides of a point; is it a date or a code without its quotes?")
		return "", false
	}
	r.pos = end
	return r.Keep(r.Data[start:end]), true
}

// skip passes any value, depth levels below the current element.
func (r *reader) skip(depth int) bool {
	closer := r.peek() + 2 // of either kind of bracket
	if closer != '}' && closer != ']' {
		_, _, ok := r.literal()
		return ok
	}
	if r.TooDeep(r.here(), depth) {
		return false
	}
	for more := !r.open(closer); more; more = r.more(closer) {
		if closer == '}' {
			if _, _, ok := r.name(); !ok {
				return false
			}
		}
		if !r.skip(depth + 1) {
			return false
		}
	}
	return !r.Stopped()
}
