package syntax

import (
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

type tokenKind uint8

const (
	endToken     tokenKind = iota
	wordToken              // an identifier or a keyword
	quotedToken            // an identifier in backticks
	literalToken           // a string, number, date or time
	symbolToken
	iteratorToken
	doubleQuotedToken // not in the grammar; see ParseInvariant
)

type token struct {
	kind    tokenKind
	literal LiteralKind
	text    string
	offset  int
}

// is reports whether the token is the given symbol or keyword.
func (t token) is(text string) bool {
	return (t.kind == symbolToken || t.kind == wordToken) && t.text == text
}

func (t token) String() string {
	switch t.kind {
	case endToken:
		return "the end of the expression"
	case literalToken:
		return "a literal"
	case doubleQuotedToken:
		return "double quotes (write a string as 'text' and a name as `name`)"
	}
	return strconv.Quote(t.text)
}

// A lexer cuts source into tokens. After its first fault it yields only the end.
type lexer struct {
	source string
	pos    int
	err    *Error
}

func (l *lexer) fail(offset int, message string) {
	if l.err == nil {
		l.err = &Error{Offset: offset, Message: message}
	}
	l.pos = len(l.source)
}

func (l *lexer) scan() token {
	l.skipBlank()
	t := token{offset: l.pos}
	if l.pos == len(l.source) {
		return t
	}
	switch c := l.source[l.pos]; {
	case isLetter(c):
		t.kind, t.text = wordToken, l.word()
	case c == '$':
		t.kind, t.text = iteratorToken, l.word()
	case c == '`':
		t.kind, t.text = quotedToken, l.quoted()
	case c == '\'':
		t.kind, t.literal, t.text = literalToken, String, l.quoted()
	case c == '"':
		t.kind, t.text = doubleQuotedToken, l.quoted()
	case isDigit(c):
		t.kind = literalToken
		t.literal, t.text = l.number()
	case c == '@':
		t.kind = literalToken
		t.literal, t.text = l.temporal()
	default:
		t.kind, t.text = symbolToken, l.symbol()
	}
	return t
}

func (l *lexer) skipBlank() {
	for {
		rest := strings.TrimLeft(l.source[l.pos:], " \t\r\n")
		l.pos = len(l.source) - len(rest)
		switch {
		case strings.HasPrefix(rest, "//"):
			end := strings.IndexAny(rest, "\r\n")
			if end < 0 {
				end = len(rest)
			}
			l.pos += end
		case strings.HasPrefix(rest, "/*"):
			end := strings.Index(rest[2:], "*/")
			if end < 0 {
				l.fail(l.pos, "the comment has no closing */")
				return
			}
			l.pos += end + len("/**/")
		default:
			return
		}
	}
}

// accept consumes text of the given shape, in which 0 stands for any digit.
func (l *lexer) accept(shape string) bool {
	if len(l.source)-l.pos < len(shape) {
		return false
	}
	for i := range len(shape) {
		if c := l.source[l.pos+i]; c != shape[i] && (shape[i] != '0' || !isDigit(c)) {
			return false
		}
	}
	l.pos += len(shape)
	return true
}

func (l *lexer) digits() {
	for l.pos < len(l.source) && isDigit(l.source[l.pos]) {
		l.pos++
	}
}

func (l *lexer) word() string {
	start := l.pos
	l.pos++
	for l.pos < len(l.source) && (isLetter(l.source[l.pos]) || isDigit(l.source[l.pos])) {
		l.pos++
	}
	return l.source[start:l.pos]
}

func (l *lexer) number() (LiteralKind, string) {
	start := l.pos
	l.digits()
	switch {
	case l.accept(".0"):
		l.digits()
		return Decimal, l.source[start:l.pos]
	case l.accept("L"):
		return Long, l.source[start : l.pos-1]
	}
	return Integer, l.source[start:l.pos]
}

// temporal reads a date, a dateTime or a time from its "@" on.
func (l *lexer) temporal() (LiteralKind, string) {
	start := l.pos
	l.pos++
	if l.accept("T") && l.clock() {
		return Time, l.source[start+2 : l.pos]
	}
	if l.pos > start+1 || !l.accept("0000") {
		l.fail(start, "expected a date such as @2024-05-17 or a time such as @T14:30 after the @")
		return Empty, ""
	}
	if l.accept("-00") {
		l.accept("-00")
	}
	if !l.accept("T") {
		return Date, l.source[start+1 : l.pos]
	}
	if l.clock() && !l.accept("Z") && !l.accept("+00:00") {
		l.accept("-00:00")
	}
	return DateTime, l.source[start+1 : l.pos]
}

// clock consumes a time of day, and reports whether there was one.
func (l *lexer) clock() bool {
	if !l.accept("00") {
		return false
	}
	for _, part := range [...]string{":00", ":00", ".0"} { // minutes, seconds and a fraction
		if !l.accept(part) {
			return true
		}
	}
	l.digits()
	return true
}

func (l *lexer) symbol() string {
	start := l.pos
	switch c := l.source[start]; {
	case l.accept("<=") || l.accept(">=") || l.accept("!=") || l.accept("!~"):
	case strings.IndexByte(".,()[]{}+-*/&|=~<>%", c) >= 0:
		l.pos++
	default:
		r, _ := utf8.DecodeRuneInString(l.source[start:])
		l.fail(start, "unexpected character "+strconv.QuoteRune(r))
	}
	return l.source[start:l.pos]
}

// quoted reads from the quote at hand to its partner, and resolves escapes.
func (l *lexer) quoted() string {
	start := l.pos
	quote := l.source[start]
	var text []byte
	for l.pos++; l.pos < len(l.source); {
		c := l.source[l.pos]
		l.pos++
		switch {
		case c == quote:
			return string(text)
		case c == '\\' && l.pos < len(l.source):
			text = l.escape(text)
		default:
			text = append(text, c)
		}
	}
	l.fail(start, "the text has no closing "+string(quote))
	return ""
}

// escape appends what the escape after a backslash stands for. One that the
// grammar does not know keeps its backslash: published regular expressions
// rely on that when they write '\d' for '\\d'.
func (l *lexer) escape(text []byte) []byte {
	const written, meant = "'\"`\\/fnrt", "'\"`\\/\f\n\r\t"
	c := l.source[l.pos]
	l.pos++
	if i := strings.IndexByte(written, c); i >= 0 {
		return append(text, meant[i])
	}
	if c != 'u' {
		return append(text, '\\', c)
	}
	r := l.codeUnit()
	if resume := l.pos; utf16.IsSurrogate(r) && l.accept(`\u`) {
		r = utf16.DecodeRune(r, l.codeUnit())
		if r == utf8.RuneError && l.err == nil {
			l.pos = resume // the two are no pair, so the second is read on its own
		}
	}
	return utf8.AppendRune(text, r)
}

func (l *lexer) codeUnit() rune {
	if end := l.pos + 4; end <= len(l.source) {
		if n, err := strconv.ParseUint(l.source[l.pos:end], 16, 16); err == nil {
			l.pos = end
			return rune(n)
		}
	}
	l.fail(l.pos-2, `expected four hexadecimal digits after \u`)
	return utf8.RuneError
}

func isDigit(c byte) bool  { return '0' <= c && c <= '9' }
func isLetter(c byte) bool { return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || c == '_' }
