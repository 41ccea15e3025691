package narrative_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/internal/model/narrative"
)

func div(content string) string {
	return `<div xmlns="http://www.w3.org/1999/xhtml">` + content + `</div>`
}

func TestCheckAccepts(t *testing.T) {
	for _, text := range []string{
		div(`<p class="a" xml:lang="de">5&#181;m &amp; <b>more</b><br/></p>`),
		div(`<img src="data:image/svg+xml;base64,AA==" alt=""/>`),
		div(`&#160;`),
		div(`<![CDATA[a > b < c]]><!-- <p>x</p><b> -->`),
		div(`<a href="https://example.org/javascript:" title="javascript: a language" style="color: red">a</a>`),
		`<h:div xmlns:h="http://www.w3.org/1999/xhtml"><h:p>a</h:p></h:div>`,
		"\n" + div("a") + "\n",
		div(`<a href="data:application/pdf;base64,AA==">a</a><a href="data:,a">a</a><a href="data:image/PNG;base64,AA==">a</a>`),
		div(`<p style="/* a */ scroll-behavior: auto; content: '\2022'; background: url(data:image/svg+xml,a) /* b */">a</p>`),
	} {
		assert.Empty(t, narrative.Check(text, true), text)
	}
}

func TestCheckMalformed(t *testing.T) {
	for text, want := range map[string]string{
		div(`<p>Doe`):                 "does not match",
		div(`Doe&nbsp;`):              "&#160;",
		div(`&Doe;`):                  "&amp;",
		div(`Doe & Doe`):              "&amp;",
		div(`Doe < 3`):                "&lt;",
		div(`<form>Doe`):              "line 1, column 52",
		div(`a`) + div(`b`):           "one root",
		`Doe`:                         "outside the root",
		``:                            "no root",
		`<!DOCTYPE div>` + div(`Doe`): "DOCTYPE",
	} {
		for _, full := range []bool{false, true} {
			problems := narrative.Check(text, full)
			require.Len(t, problems, 1, text)
			assert.True(t, problems[0].Malformed, text)
			assert.Contains(t, problems[0].Message, want)
			assert.NotContains(t, problems[0].Message, "Doe")
		}
	}
}

func TestCheckRules(t *testing.T) {
	for text, want := range map[string]string{
		`<div>Doe<p>a</p></div>`:                        "namespace",
		`<p xmlns="http://www.w3.org/1999/xhtml">a</p>`: "must be a div",
		div(" <pre>\n</pre>&#32;"):                      "some text",
		div(`<img alt="Doe"/>`):                         "some text",
		div(`<script>a</script><script>b</script>`):     `element "script"`,
		div(`<form>a</form>`):                           `element "form"`,
		div(`<P>a</P>`):                                 `"p" in capitals`,
		div(`<Doe>a</Doe>`):                             "this element",
		div(`<a xmlns="urn:Doe">a</a>`):                 "namespace",
		div(`<p onclick="Doe()">a</p>`):                 `event handlers, and so not the attribute "onclick"`,
		div(`<p ONFUTURE="Doe()">a</p>`):                "event handlers",
		div(`<a target="_top">a</a>`):                   `attribute "target"`,
		div(`<p Doe="">a</p>`):                          "this attribute",
		div(`<a xmlns:x="urn:x" x:href="a">a</a>`):      "in a namespace",
		div(`<a href="javascript:Doe()">a</a>`):         "script",
		div(`<a href=" JaVa&#9;script&#58;f()">a</a>`):  "script",
		div(`<a href="data:text/html,Doe">a</a>`):       "script",
		div(`<img src="vbscript:f"/>`):                  "script",
		div(`<p style="x:url('javascript:f')">a</p>`):   "script",
		div(`<p style="width: expression(f)">a</p>`):    "script",
		div(`a<!--><script>f()</script>-->`):            "browser",
		div(`<![CDATA[><script>f()</script>]]>`):        "browser",
		div(`a<?x ><script>f()</script>?>`):             "browser",
		div(`<![CDATA[></a b="]]><!-- "><script> -->`):  "browser",
		div(`<![CDATA[><!--]]>`):                        "browser",

		`<!--><script>f()</script>-->` + div("a"): "div alone",
		div("a") + `<!-- Doe -->`:                 "line 1, column 50",
		div("a") + `<?x ><script>f()</script>?>`:  "div alone",
		`<?xml version="1.0"?>` + div("a"):        "div alone",

		div(`<a href="data:text/xml,Doe">a</a>`):                  "script",
		div(`<a href="DATA: application/rss+xml;base64,A">a</a>`): "script",
		div(`<a href="data:image/svg+xml,a">a</a>`):               "script",
		div(`<a href="data:multipart/x-mixed-replace,a">a</a>`):   "script",
		div(`<a href="data:unknown/unknown,a">a</a>`):             "script",
		div(`<a href="view-source:data:text/html,a">a</a>`):       "script",
		div(`<img src="data:text/html,a"/>`):                      "script",
		div(`<p style="a:url(\6a avascript:f())">a</p>`):          "script",
		div(`<p style="a:url(\java\000073cript\3A f())">a</p>`):   "script",
		div(`<p style="a:expr/* */ession(f)">a</p>`):              "script",
		div(`<p style="a:'/*';b:url(javascript:f);c:'*/'">a</p>`): "script",
		div(`<p style="a:'/*';b:expr/**/ession(f)">a</p>`):        "script",
		div(`<p style="a:expr/* \2a/ */ession(f)">a</p>`):         "script",
		div(`<p style="a:ｅxpression(f)">a</p>`):                   "script",
		div(`<p style="a:b; behavior : url(a.htc)">a</p>`):        "script",
		div(`<p style="-moz-binding:url(a.xml)">a</p>`):           "script",
		div(`<p style="a:url( 'data:text/xml,a')">a</p>`):         "script",
	} {
		problems := narrative.Check(text, true)
		require.Len(t, problems, 1, text)
		assert.False(t, problems[0].Malformed, text)
		assert.Contains(t, problems[0].Message, want)
		assert.NotContains(t, problems[0].Message, "Doe")
		assert.Empty(t, narrative.Check(text, false), text)
	}
}

func TestCheckBoundsItsProblems(t *testing.T) {
	var content strings.Builder
	for tag := range strings.FieldsSeq("applet audio base body button embed font form frame head html iframe input link") {
		fmt.Fprintf(&content, "<%s/>", tag)
	}
	assert.Len(t, narrative.Check(div("a"+content.String()), true), 10)
}

func TestText(t *testing.T) {
	for text, want := range map[string]string{
		div(""): "",
		div("\n  <h1>A</h1> <p>b  <b>c</b>d\n e</p><p>f<br/><br/>g</p>"):                        "A\nb cd e\nf\n\ng",
		div(`5&#181;m &amp;&nbsp;<![CDATA[<c>]]><!-- no -->`):                                   "5µm &\u00A0<c>",
		div(`<ul><li>a</li> <li>b</li></ul>`):                                                   "a\nb",
		div(`<table><tr><th>a</th><td/><td><p>c</p></td></tr><tr><td/><td>e</td></tr></table>`): "a\t\tc\n\te",
		div("a<pre> b\n  c</pre>d"):                                                             "a\n b\n  c\nd",
		div(`<script/>a <script>b</script><style>c</style><img src="x" alt="d"/>`):              "a d",
		`<h:div xmlns:h="http://www.w3.org/1999/xhtml"><h:p>a</h:p>b</h:div>`:                   "a\nb",
		`<div><p>a < b<p>c`: "a < b\nc",
	} {
		assert.Equal(t, want, narrative.Text(text), text)
	}
}
