package narrative

import (
	"bytes"
	"iter"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/net/html/atom"

	"github.com/fhirkeep/fhirkeep/internal/text/xmltoken"
)

// This file finds active content: whatever a browser could run. A narrative is
// written as XML but shown as HTML, so its text is judged as a browser reads it.

// isActive reports whether a browser could run something in an attribute's value.
func isActive(tag atom.Atom, name, value string) bool {
	switch name {
	case "src":
		return isActiveURL(value, tag == atom.Img)
	case "href", "cite", "longdesc", "usemap":
		return isActiveURL(value, false)
	case "style":
		return isActiveStyle(value)
	}
	return false
}

// activeSchemes are those that run their URL as a script, or open a URL within it.
var activeSchemes = [...]string{"javascript:", "vbscript:", "livescript:", "mocha:", "view-source:", "jar:", "mhtml:"}

// isActiveURL reports whether a URL runs a script or holds a document that could.
// asImage says that it is only ever shown as an image, in which SVG is inert.
func isActiveURL(url string, asImage bool) bool {
	// The scheme, and the media type of a data: URL, stand before the first comma.
	url, _, _ = strings.Cut(url, ",")
	url = squeeze(url)
	if rest, ok := strings.CutPrefix(url, "data:"); ok {
		return !isInertData(rest, asImage)
	}
	return slices.ContainsFunc(activeSchemes[:], func(scheme string) bool { return strings.HasPrefix(url, scheme) })
}

// isInertData reports whether what follows "data:" starts with a media type that
// cannot hold a script of the page. It lists the safe types, since a browser takes
// any XML, and some types that it does not know, for a document.
func isInertData(rest string, asImage bool) bool {
	mediaType := rest
	if end := strings.IndexAny(rest, ";,"); end >= 0 {
		mediaType = rest[:end]
	}
	switch family, subtype, _ := strings.Cut(mediaType, "/"); family {
	case "image", "audio", "video":
		return asImage || !strings.Contains(subtype, "xml") && !strings.Contains(subtype, "svg")
	case "text":
		return subtype == "plain" || subtype == "csv"
	case "application":
		return subtype == "pdf" || subtype == "json" || subtype == "dicom" || subtype == "octet-stream"
	}
	return mediaType == "" // which means text/plain
}

// squeeze returns text in lower case and without white space or control
// characters, none of which hide a scheme or a keyword from every browser.
func squeeze(text string) string {
	return strings.Map(func(r rune) rune {
		const fullwidthOffset = '！' - '!'
		switch {
		case r <= ' ':
			return -1
		case '！' <= r && r <= '～': // old browsers read these as ASCII in styles
			r -= fullwidthOffset
		}
		return unicode.ToLower(r)
	}, text)
}

// isActiveStyle reports whether a browser could run something in a style.
//
// What looks like a comment is none within a string or a URL. Rather than parse
// CSS, this searches the style both with and without its comments. That misses
// nothing unless one comment seems to start within another, which is refused.
func isActiveStyle(style string) bool {
	uncommented, ambiguous := withoutComments(style)
	if ambiguous || hasActiveCSS(uncommented) {
		return true
	}
	return len(uncommented) < len(style) && hasActiveCSS(style)
}

// withoutComments removes all from each "/*" to the next "*/", and reports whether
// any of it held another "/*".
func withoutComments(style string) (uncommented string, ambiguous bool) {
	if !strings.Contains(style, "/*") {
		return style, false
	}
	var b strings.Builder
	for style != "" {
		var before, comment string
		before, style, _ = strings.Cut(style, "/*")
		comment, style, _ = strings.Cut(style, "*/")
		b.WriteString(before)
		// A last slash would form "/*" with the star that ends the comment.
		ambiguous = ambiguous || strings.Contains(comment, "/*") || strings.HasSuffix(comment, "/")
	}
	return b.String(), ambiguous
}

// activeCSS are the functions, properties and URLs that run a script in some browser.
var activeCSS = [...]string{
	"javascript:", "vbscript:", "livescript:", "mocha:",
	"expression(", "-moz-binding", "-ms-behavior", "-o-link", "@import",
}

func hasActiveCSS(style string) bool {
	style = squeeze(unescapeCSS(style))
	if slices.ContainsFunc(activeCSS[:], func(keyword string) bool { return strings.Contains(style, keyword) }) {
		return true
	}
	for before := range occurrences(style, "behavior:") {
		if before != '-' { // scroll-behavior and its like are harmless
			return true
		}
	}
	for before, rest := range occurrences(style, "data:") {
		const longestMediaType = 256
		if strings.IndexByte(`("'`, before) >= 0 && !isInertData(rest[:min(len(rest), longestMediaType)], true) {
			return true
		}
	}
	return false
}

// occurrences yields, for each place where text has keyword, the byte before it (or
// zero) and the text after it.
func occurrences(text, keyword string) iter.Seq2[byte, string] {
	return func(yield func(byte, string) bool) {
		for {
			i := strings.Index(text, keyword)
			if i < 0 {
				return
			}
			var before byte
			if i > 0 {
				before = text[i-1]
			}
			text = text[i+len(keyword):]
			if !yield(before, text) {
				return
			}
		}
	}
}

// unescapeCSS replaces the escapes of CSS: a backslash and up to six hexadecimal
// digits stand for a character, and before anything else a backslash is dropped.
// The space that may end an escape is left for squeeze.
func unescapeCSS(style string) string {
	if !strings.Contains(style, `\`) {
		return style
	}
	var out []byte
	for style != "" {
		var before string
		before, style, _ = strings.Cut(style, `\`)
		out = append(out, before...)
		digits := 0
		for digits < min(6, len(style)) && strings.IndexByte("0123456789abcdefABCDEF", style[digits]) >= 0 {
			digits++
		}
		if code, err := strconv.ParseInt(style[:digits], 16, 32); err == nil {
			out, style = utf8.AppendRune(out, rune(code)), style[digits:]
		}
	}
	return string(out)
}

// hidesMarkup reports whether HTML finds markup in what XML takes for the content
// of a comment, a CDATA section or a processing instruction. In HTML the last two end
// at the first '>', and "<!-->" and "<!--->" are whole comments.
//
// An end tag or the start of a comment counts too: either can run on into the rest
// of the narrative, after which HTML and XML no longer agree on what is text.
func hidesMarkup(kind xmltoken.Kind, content []byte) bool {
	before, after, _ := bytes.Cut(content, []byte(">"))
	if kind == xmltoken.Comment && len(before) > 0 && string(before) != "-" {
		return false
	}
	for i := 0; i+1 < len(after); i++ {
		if after[i] == '<' && startsMarkup(after[i+1]) {
			return true
		}
	}
	return false
}

// startsMarkup reports whether HTML takes '<' for markup if c follows it.
func startsMarkup(c byte) bool {
	return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || c == '/' || c == '!' || c == '?'
}
