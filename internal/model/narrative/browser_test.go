package narrative_test

import (
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/net/html"

	"github.com/fhirkeep/fhirkeep/internal/model/narrative"
)

// The patterns by which the tests judge what an HTML5 parser has built. They share
// no code with the checker.
var (
	activeElement = regexp.MustCompile(`^(script|style|iframe|frame|frameset|object|embed|applet|form|input|button|textarea|link|meta|base|svg|math|template|noscript|xmp|plaintext)$`)
	scriptURL     = regexp.MustCompile(`(?i)^(java|vb)script:`)
	documentURL   = regexp.MustCompile(`(?i)^data: *([^;,]*(html|xml|xsl|svg)|multipart|unknown)`)
	activeStyle   = regexp.MustCompile(`(?i)(java|vb)script:|expression\(|(^|;)behavior:|-moz-binding|data:text/(html|xml)`)
	cssEscape     = regexp.MustCompile(`(?s)\\([0-9a-fA-F]{1,6}\s?|.)`)
	cssToken      = regexp.MustCompile(`(?s)\\.|'[^']*'|"[^"]*"|/\*.*?\*/`)
)

// activeContent returns what is active in a narrative that stands in a page, or "".
func activeContent(t *testing.T, div string) string {
	t.Helper()
	page, err := html.Parse(strings.NewReader("<!DOCTYPE html><body>" + div))
	if err != nil {
		t.Skip(err) // it is too deep for the parser
	}
	for node := range page.Descendants() {
		if node.Type == html.ElementNode && activeElement.MatchString(node.Data) {
			return "the element " + node.Data
		}
		for _, attr := range node.Attr {
			if node.Type == html.ElementNode && isActiveAttribute(node.Data, attr) {
				return "the attribute " + attr.Key
			}
		}
	}
	return ""
}

func isActiveAttribute(element string, attr html.Attribute) bool {
	url := strings.NewReplacer("\t", "", "\n", "", "\r", "").Replace(strings.TrimLeft(attr.Val, " "))
	switch attr.Key {
	case "href", "src", "cite", "longdesc":
		inImage := element == "img" && attr.Key == "src"
		return scriptURL.MatchString(url) || documentURL.MatchString(url) && !inImage
	case "style":
		return activeStyle.MatchString(strings.Join(strings.Fields(plainCSS(attr.Val)), ""))
	}
	return strings.HasPrefix(attr.Key, "on")
}

// plainCSS drops the comments outside strings, and replaces the escapes.
func plainCSS(style string) string {
	style = cssToken.ReplaceAllStringFunc(style, func(token string) string {
		if strings.HasPrefix(token, "/*") {
			return ""
		}
		return token
	})
	return cssEscape.ReplaceAllStringFunc(style, func(escape string) string {
		if code, err := strconv.ParseInt(strings.TrimSpace(escape[1:]), 16, 32); err == nil {
			return string(rune(code))
		}
		return escape[1:]
	})
}

// A forger makes well-formed narratives that try to smuggle a script past the checker.
type forger struct{ *rand.Rand }

func (f forger) pick(choices ...string) string { return choices[f.IntN(len(choices))] }

func (f forger) repeat(most int, piece func() string) string {
	var b strings.Builder
	for range f.IntN(most + 1) {
		b.WriteString(piece())
	}
	return b.String()
}

func (f forger) narrative() string {
	outside := func() string { return f.pick("", "", "", "", "", "", "", " ", f.hiding()) }
	return outside() + div("a"+f.content(2)) + outside()
}

func (f forger) content(depth int) string {
	return f.repeat(2, func() string {
		if depth == 0 || f.IntN(2) == 0 {
			return f.hiding()
		}
		name := f.pick("p", "a", "a", "img", "table", "td", "pre", "area", "div", "b", "svg")
		return "<" + name + f.attribute() + ">" + f.content(depth-1) + "</" + name + ">"
	})
}

// hiding returns a comment, CDATA section or instruction with pieces of HTML in it.
func (f forger) hiding() string {
	inside := f.repeat(3, func() string {
		return f.pick(">", ">", "->", `">`, "a", "<script>", "<img src=x onerror=f()>", `</a b="`, "<!", "<?", "<", "< b")
	})
	switch f.IntN(3) {
	case 0:
		return "<!--" + inside + "-->"
	case 1:
		return "<![CDATA[" + inside + f.pick("", "", "<!--", "-->") + "]]>"
	}
	return "<?x " + inside + "?>"
}

func (f forger) attribute() string {
	switch f.IntN(4) {
	case 0:
		return " " + f.pick("href", "src", "cite", "title") + `="` + f.disguise(f.url(), "&#9;", "&#10;", "\n") + `"`
	case 1:
		rule := func() string {
			return f.pick("color:red;", "a:'/*';", "a:'*/';", "/* b */", "a:url("+f.url()+");", "a:expression(f);", "behavior:url(a);")
		}
		return ` style="` + f.repeat(3, func() string { return f.disguise(rule(), "/**/", "/*;*/", `\`) }) + `"`
	case 2:
		return f.pick(` title="-->"`, ` title='">'`, ` title="]]>"`, ` onclick="f()"`, ` xmlns:onclick="f()"`)
	}
	return ""
}

func (f forger) url() string {
	return f.pick("https://example.org", "#a", "data:image/png,a", "javascript:f()", " vbscript:f", "data:text/html,a",
		"data:text/xml,a", "data:application/atom+xml;base64,AA", "data: image/svg+xml,a", "data:text/xsl,a", "data:multipart/x-mixed-replace,a")
}

// disguise spells some characters of text another way, and puts fillers between them.
func (f forger) disguise(text string, fillers ...string) string {
	var b strings.Builder
	for _, r := range text {
		switch f.IntN(24) {
		case 0:
			b.WriteString(strings.ToUpper(string(r)))
		case 1:
			b.WriteString("&#" + strconv.Itoa(int(r)) + ";")
		case 2:
			b.WriteString(`\` + strconv.FormatInt(int64(r), 16) + " ")
		case 3:
			b.WriteString(f.pick(fillers...) + string(r))
		default:
			b.WriteRune(r)
		}
	}
	return b.String()
}

func TestBrowsersFindNothingActiveInWhatIsAccepted(t *testing.T) {
	f := forger{rand.New(rand.NewPCG(1, 2))}
	accepted, active := 0, 0
	for range 20_000 {
		text := f.narrative()
		found := activeContent(t, text)
		if len(narrative.Check(text, true)) == 0 {
			accepted++
			require.Empty(t, found, text)
		} else if found != "" {
			active++
		}
	}
	// The forger must give both the checker and the judge something to do.
	assert.Greater(t, accepted, 5000)
	assert.Greater(t, active, 2000)
}

func FuzzCheck(f *testing.F) {
	seeds := forger{rand.New(rand.NewPCG(3, 4))}
	for range 50 {
		f.Add(seeds.narrative())
	}
	f.Fuzz(func(t *testing.T, text string) {
		if len(narrative.Check(text, true)) == 0 {
			require.Empty(t, activeContent(t, text))
		}
	})
}
