package engine

import (
	"encoding/base64"
	"encoding/hex"
	"fmt"
	"html"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/fhirkeep/fhirkeep/internal/fhirpath/system"
)

func encode(e *Evaluator, at *site, v values) system.Value {
	s := v[0].String()
	e.reserve(2 * int64(len(s)))
	switch v[1].String() {
	case "hex":
		s = hex.EncodeToString([]byte(s))
	case "base64":
		s = base64.StdEncoding.EncodeToString([]byte(s))
	case "urlbase64":
		s = base64.URLEncoding.EncodeToString([]byte(s))
	case "ascii":
		s = strings.Map(func(r rune) rune {
			if r >= utf8.RuneSelf {
				return '?'
			}
			return r
		}, s)
	default:
		at.fail("knows the formats 'hex', 'base64', 'urlbase64' and 'ascii'")
	}
	return system.Text(s)
}

// decode gives nothing for text that is not in the format, or that does not
// decode to UTF-8.
func decode(e *Evaluator, at *site, v values) system.Value {
	e.reserve(int64(v[0].Size()))
	s := strings.ReplaceAll(v[0].String(), " ", "")
	var data []byte
	var err error
	switch v[1].String() {
	case "hex":
		data, err = hex.DecodeString(s)
	case "base64":
		data, err = base64.RawStdEncoding.DecodeString(strings.TrimRight(s, "=\r\n"))
	case "urlbase64":
		data, err = base64.RawURLEncoding.DecodeString(strings.TrimRight(s, "=\r\n"))
	default:
		at.fail("knows the formats 'hex', 'base64' and 'urlbase64'")
	}
	if err != nil || !utf8.Valid(data) {
		return system.Value{}
	}
	return system.Text(string(data))
}

const (
	escapeTargets = "knows the targets 'html' and 'json'"

	// The characters that JSON writes with a backslash, and their letters.
	jsonSpecials, jsonLetters = "\"\\\b\f\n\r\t", `"\bfnrt`
)

func escape(e *Evaluator, at *site, v values) system.Value {
	const longest = len("&quot;")
	s := v[0].String()
	e.reserve(int64(longest) * int64(len(s)))
	e.charge(len(s))
	switch v[1].String() {
	case "html":
		s = strings.ReplaceAll(html.EscapeString(s), "&#34;", "&quot;")
	case "json":
		s = escapeJSON(s)
	default:
		at.fail(escapeTargets)
	}
	return system.Text(s)
}

func escapeJSON(s string) string {
	text := make([]byte, 0, len(s))
	for _, c := range []byte(s) {
		switch i := strings.IndexByte(jsonSpecials, c); {
		case i >= 0:
			text = append(text, '\\', jsonLetters[i])
		case c < ' ':
			text = fmt.Appendf(text, `\u%04x`, c)
		default:
			text = append(text, c)
		}
	}
	return string(text)
}

func unescape(e *Evaluator, at *site, v values) system.Value {
	s := v[0].String()
	e.reserve(int64(len(s)))
	e.charge(len(s))
	switch v[1].String() {
	case "html":
		s = html.UnescapeString(s)
	case "json":
		s = unescapeJSON(s)
	default:
		at.fail(escapeTargets)
	}
	return system.Text(s)
}

// unescapeJSON leaves alone whatever is not an escape, bare quotes included.
func unescapeJSON(s string) string {
	const letters, meanings = jsonLetters + "/", jsonSpecials + "/"
	text := make([]byte, 0, len(s))
	for s != "" {
		r, isUnit := codeUnit(s)
		switch {
		case isUnit:
			r, s = completeRune(r, s[codeUnitLength:])
			text = utf8.AppendRune(text, r)
		case s[0] == '\\' && len(s) > 1 && strings.IndexByte(letters, s[1]) >= 0:
			text = append(text, meanings[strings.IndexByte(letters, s[1])])
			s = s[2:]
		default:
			text = append(text, s[0])
			s = s[1:]
		}
	}
	return string(text)
}

const codeUnitLength = len(`\u0000`)

// codeUnit reads a \u and four hexadecimal digits at the start of s.
func codeUnit(s string) (rune, bool) {
	if len(s) < codeUnitLength || s[:2] != `\u` {
		return 0, false
	}
	n, err := strconv.ParseUint(s[2:codeUnitLength], 16, 16)
	return rune(n), err == nil
}
