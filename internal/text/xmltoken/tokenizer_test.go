package xmltoken_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/internal/text/xmltoken"
)

func whole(doc string, limits xmltoken.Limits) *xmltoken.Tokenizer {
	var t xmltoken.Tokenizer
	t.Reset([]byte(doc), limits)
	return &t
}

func bytewise(doc string, limits xmltoken.Limits) *xmltoken.Tokenizer {
	var t xmltoken.Tokenizer
	t.ResetReader(iotest.OneByteReader(strings.NewReader(doc)), limits)
	return &t
}

func expanded(name *xmltoken.Name) string {
	if name.Space == "" {
		return string(name.Local)
	}
	return fmt.Sprintf("{%s}%s", name.Space, name.Local)
}

// dump returns the tokens in a short notation.
func dump(t *xmltoken.Tokenizer) (string, error) {
	var b strings.Builder
	for {
		switch kind := t.Next(); kind {
		case xmltoken.Done:
			return b.String(), t.Err()
		case xmltoken.Start:
			b.WriteString("(" + expanded(t.Name()))
			for _, attr := range t.Attrs() {
				fmt.Fprintf(&b, " %s=%q", expanded(&attr.Name), attr.Value)
			}
		case xmltoken.End:
			b.WriteString(")")
		default:
			fmt.Fprintf(&b, " %c%q", "   tc!?"[kind], t.Text())
		}
	}
}

// tokens reads doc whole and one byte at a time, and requires that both agree.
func tokens(t *testing.T, doc string, limits xmltoken.Limits) (string, *xmltoken.Error) {
	t.Helper()
	got, err := dump(whole(doc, limits))
	streamed, streamErr := dump(bytewise(doc, limits))
	require.Equal(t, got, streamed)
	require.Equal(t, err, streamErr)
	var fault *xmltoken.Error
	if err != nil {
		require.ErrorAs(t, err, &fault)
	}
	return got, fault
}

var wellFormed = map[string]string{
	`<a/>`: `(a)`,
	"\r\n\n<?xml version='1.0' encoding=\"UTF-16\" standalone = 'yes' ?>\n<a ></a\n>\n": `(a)`,
	`<?xml-stylesheet a?><!--b--><a><?c?></a><!---->`:                                   ` ?"xml-stylesheet a" !"b"(a ?"c") !""`,
	`<a value="x" b = 'y"' c=">"/>`:                                                     `(a value="x" b="y\"" c=">")`,
	"<a b='1\r\n2\r3\n4\t5&#10;&#xD;&#9;' c='&lt;é'/>":                                  `(a b="1 2 3 4 5\n\r\t" c="<é")`,
	"<a>1\r\n2\r&#13;&amp;&apos;&quot;&gt;&#x1F600;]]</a>":                              `(a t"1\n2\n\r&'\">😀]]")`,
	"<a><![CDATA[<&amp;\r\n]]]></a>":                                                    `(a c"<&amp;\n]")`,
	"<é·-1 _ü='\uFFFD'></é·-1>":                                                         "(é·-1 _ü=\"\uFFFD\")",
	`<a xmlns="x" b="1"><b xmlns=""><c/></b><d xmlns="y"/><e/></a>`:                     `({x}a b="1"(b(c))({y}d)({x}e))`,
	`<p:a p:b="1" b="2" xmlns:p="x"><p:c xmlns:p="y"/><p:d xml:lang="en"/></p:a>`:       `({x}a {x}b="1" b="2"({y}c)({x}d {http://www.w3.org/XML/1998/namespace}lang="en"))`,
}

func TestWellFormed(t *testing.T) {
	for doc, want := range wellFormed {
		got, fault := tokens(t, doc, xmltoken.Limits{})
		assert.Nil(t, fault, doc)
		assert.Equal(t, want, got)
	}
}

// In malformed, '^' marks where the fault is.
var malformed = map[string]string{
	`^`: "no root", `<!-- a -->^`: "no root",
	`<a>^`: "cut short", `<a b="1^`: "cut short", `<a/><!-- ^`: "cut short", `<a></a^`: "cut short",
	`^a<a/>`: "outside", `<a/> ^a`: "outside", `^<![CDATA[]]><a/>`: "outside",
	`<a/>^<a/>`: "one root", `<a/>^</a>`: "no start tag",
	"<a>\r\n\r <é>^</a></é>": "starts at line 3, column 2", `<a>^</ab>`: "does not match", `<a></a ^b>`: "'>'",
	`<^ a/>`: "&lt;", `<^1/>`: "name", `<a:^/>`: "name", `<^:a/>`: "name", `<a:b^:c/>`: "expected '>'",
	`<a b="1"^c="2"/>`: "a space", `<a^/ >`: "expected '>'", `<a b^/>`: "'='", `<a b=^1/>`: "quotes",
	`<a b="^<"/>`: "&lt;", `<a b="1" ^b="2"/>`: "twice", `<a xmlns="x" ^xmlns="x"/>`: "twice",
	`<a xmlns:p="x" xmlns:q="x" p:b="" ^q:b=""/>`:             "twice",
	`<z a="" b="" c="" d="" e="" f="" g="" h="" i="" ^c=""/>`: "twice",
	`^<p:a/>`: "no namespace", `<a ^p:b=""/>`: "no namespace", `<a><b xmlns:p="x"/>^<p:b/></a>`: "no namespace",
	`<a ^xmlns:p=""/>`: "empty", `<a ^xmlns:xml="x"/>`: "reserved", `<a ^xmlns:xmlns="x"/>`: "reserved",
	`<a>^& b</a>`: "&amp;", `<a>^&;</a>`: "&amp;", `<a b="^&notes;"/>`: "only the entities",
	`<a>^&nbsp;</a>`: "write &#160;", `<a>^&semi;</a>`: "write &#59;",
	`<a>^&#0;</a>`: "U+0000", `<a>^&#xD800;</a>`: "U+D800", `<a>^&#X41;</a>`: "&#xA0;", `<a>^&#4294967361;</a>`: "&#160;",
	"<a>é^\x01</a>": "U+0001", "<a b='^\uFFFE'/>": "U+FFFE", "<!--^\x00--><a/>": "U+0000",
	`<a>^]]></a>`: "]]>", `<!-- ^-- --><a/>`: "'--'", `<!--^---><a/>`: "'--'", `<a>^<!b></a>`: "comment",
	`^<!DOCTYPE a [<!ENTITY b SYSTEM "c">]><a>&b;</a>`: "DOCTYPE",
	`<!---->^<?xml version="1.0"?><a/>`:                "at the start",
	`^<?xml?><a/>`:                                     "declaration", `^<?XML version="1.0"?><a/>`: "declaration",
	`^<?xml version="2.0"?><a/>`: "declaration", `^<?xml version="1.0" standalone="maybe"?><a/>`: "declaration",
	`<?a^=?><a/>`: "target",
}

func TestMalformed(t *testing.T) {
	for marked, want := range malformed {
		before, after, _ := strings.Cut(marked, "^")
		_, fault := tokens(t, before+after, xmltoken.Limits{})
		require.NotNil(t, fault, marked)
		assert.Equal(t, xmltoken.Malformed, fault.Fault, marked)
		assert.Contains(t, fault.Message, want, marked)
		assert.EqualValues(t, len(before), fault.Offset, marked)
	}
}

func TestInvalidUTF8(t *testing.T) {
	for _, marked := range []string{
		"<a>^\xE9</a>", "<a b='^\xC0\x80'/>", "<a^\xFF/>", "<!--^\xED\xA0\x80--><a/>", "<a/>^\xFF", "<a><![CDATA[^\x80]]></a>",
	} {
		before, after, _ := strings.Cut(marked, "^")
		_, fault := tokens(t, "\n"+before+after, xmltoken.Limits{})
		require.NotNil(t, fault, marked)
		assert.Equal(t, xmltoken.Encoding, fault.Fault, marked)
		assert.Equal(t, [2]int{2, len(before) + 1}, [2]int{fault.Line, fault.Column}, marked)
		assert.Contains(t, fault.Error(), "UTF-8")
	}
}

func TestPositionInAnyOrder(t *testing.T) {
	const lines = 600
	for _, end := range []string{"\n", "\r\n", "\r"} {
		line := "é😀<b/>." + end
		tok := whole("<a>"+end+strings.Repeat(line, lines)+"</a>", xmltoken.Limits{})
		for i := range lines {
			n := i * 277 % lines
			l, c := tok.Position(int64(len("<a>"+end) + n*len(line) + len("é😀")))
			require.Equal(t, [2]int{n + 2, 3}, [2]int{l, c})
		}
	}
}

func TestNextSignificant(t *testing.T) {
	tok := whole("<a> <!-- b --> <?c?>\n<d><e/>f</d> g</a>", xmltoken.Limits{})
	assert.Equal(t, xmltoken.Start, tok.NextSignificant())
	assert.Equal(t, xmltoken.Start, tok.NextSignificant())
	tok.Skip()
	assert.Equal(t, xmltoken.Text, tok.NextSignificant())
	assert.Equal(t, "g", string(tok.Text()))
	assert.Equal(t, xmltoken.End, tok.NextSignificant())
	assert.Equal(t, xmltoken.Done, tok.NextSignificant())
	assert.NoError(t, tok.Err())
}

func TestSubtree(t *testing.T) {
	const root = `<r xmlns="implied" xmlns:p="x&amp;" xmlns:q="y" xmlns:unused="z">`
	for doc, want := range map[string]string{
		root + `<d/>`: `<d/>`,
		root + "<d  a='&#9;'>\r\n&lt;<!--c--><![CDATA[&]]><e/></d >": "<d  a='&#9;'>\n&lt;<!--c--><![CDATA[&]]><e/></d >",
		root + `<p:d><p:e q:a=""/></p:d>`:                            `<p:d xmlns:p="x&amp;" xmlns:q="y"><p:e q:a=""/></p:d>`,
		root + `<d xmlns:p="own"><p:e xml:lang="en"/></d>`:           `<d xmlns:p="own"><p:e xml:lang="en"/></d>`,
		root + `<d><q:e xmlns:q="own"/><q:e/></d>`:                   `<d xmlns:q="y"><q:e xmlns:q="own"/><q:e/></d>`,
		`<r xmlns="other"><d>a</d>`:                                  `<d xmlns="other">a</d>`,
		`<r><d>a</d>`:                                                `<d>a</d>`,
	} {
		for _, tok := range []*xmltoken.Tokenizer{whole(doc+"</r>", xmltoken.Limits{}), bytewise(doc+"</r>", xmltoken.Limits{})} {
			tok.Next()
			tok.Next()
			assert.Equal(t, want, string(tok.Subtree("implied")))
			assert.Equal(t, xmltoken.End, tok.Next())
		}
	}
	tok := whole("<a><b>", xmltoken.Limits{})
	tok.Next()
	assert.Nil(t, tok.Subtree(""))
	assert.Error(t, tok.Err())
}

func TestSubtreesCannotAmplify(t *testing.T) {
	tok := whole(`<r xmlns:p="`+strings.Repeat("x", 100_000)+`">`+strings.Repeat("<p:d/>", 1000)+"</r>", xmltoken.Limits{})
	tok.Next()
	total := 0
	for tok.Next() == xmltoken.Start {
		total += len(tok.Subtree(""))
	}
	var fault *xmltoken.Error
	require.ErrorAs(t, tok.Err(), &fault)
	assert.Equal(t, xmltoken.TooLarge, fault.Fault)
	assert.Less(t, total, 1<<20)
}

func TestLimits(t *testing.T) {
	const doc = "<a><b><c/></b></a>"
	_, fault := tokens(t, doc, xmltoken.Limits{Depth: 3, Size: len(doc)})
	assert.Nil(t, fault)
	for want, limits := range map[xmltoken.Fault]xmltoken.Limits{xmltoken.TooDeep: {Depth: 2}, xmltoken.TooLarge: {Size: len(doc) - 1}} {
		_, fault = tokens(t, doc, limits)
		require.NotNil(t, fault)
		assert.Equal(t, want, fault.Fault)
	}
}

func TestReleaseBoundsAStream(t *testing.T) {
	const records, record = 50_000, "<p:record a='é'>text</p:record>\r\n"
	var tok xmltoken.Tokenizer
	src := &widestRead{Reader: strings.NewReader("<root xmlns:p='x'>\n" + strings.Repeat(record, records) + "</root>")}
	tok.ResetReader(src, xmltoken.Limits{Size: 100_000})
	tok.Next()
	n := 0
	for ; tok.NextSignificant() == xmltoken.Start; n++ {
		line, column := tok.Position(tok.Attrs()[0].Offset)
		if line != n+2 || column != 11 || tok.Name().Space != "x" {
			t.Fatalf("record %d: %s at %d:%d", n, expanded(tok.Name()), line, column)
		}
		tok.Skip()
		tok.Release()
	}
	require.NoError(t, tok.Err())
	assert.Equal(t, records, n)
	assert.LessOrEqual(t, src.widest, 32<<10)
	line, _ := tok.Position(0)
	assert.Zero(t, line)
}

type widestRead struct {
	io.Reader
	widest int
}

func (r *widestRead) Read(p []byte) (int, error) {
	r.widest = max(r.widest, len(p))
	return r.Reader.Read(p)
}

// Each of these would take minutes if anything were quadratic.
func TestHostileInputTakesLinearTime(t *testing.T) {
	const n = 50_000
	var attrs, prefixes bytes.Buffer
	for i := range n {
		fmt.Fprintf(&attrs, ` p:a%d=""`, i)
		fmt.Fprintf(&prefixes, ` xmlns:p%d="%[1]d"`, i)
	}
	for name, doc := range map[string]string{
		"attributes": `<a xmlns:p="` + strings.Repeat("x", 20*n) + `"` + attrs.String() + "/>",
		"prefixes":   "<a" + prefixes.String() + ">" + strings.Repeat("<p0:b/>", n) + "</a>",
		"value":      `<a b="` + strings.Repeat("é&amp;\r", 4*n) + `"/>`,
		"depth":      strings.Repeat("<a xmlns:p='x'>", n) + strings.Repeat("</a>", n),
	} {
		tok := bytewise(doc, xmltoken.Limits{})
		tok.Skip()
		assert.NoError(t, tok.Err(), name)
	}
}

func TestFailureToReadIsNotAFault(t *testing.T) {
	broken := errors.New("broken pipe")
	var tok xmltoken.Tokenizer
	tok.ResetReader(iotest.DataErrReader(io.MultiReader(strings.NewReader("<a><b/><c"), iotest.ErrReader(broken))), xmltoken.Limits{})
	got, err := dump(&tok)
	assert.Equal(t, "(a(b)", got)
	assert.Equal(t, broken, err)
}

func TestAppendEscaped(t *testing.T) {
	const text = "a<b>&\"'\t\r\né\uFFFD"
	out, bad := xmltoken.AppendEscaped([]byte(`<a b="`), text)
	require.Equal(t, -1, bad)
	got, _ := tokens(t, string(out)+`"/>`, xmltoken.Limits{})
	assert.Equal(t, fmt.Sprintf("(a b=%q)", text), got)

	for _, s := range []string{"é\x00", "é\xFF", "é\uFFFF"} {
		_, bad = xmltoken.AppendEscaped(nil, s)
		assert.Equal(t, 2, bad)
	}
}

func TestIsName(t *testing.T) {
	for _, name := range []string{"a", "_a", "é-1.b"} {
		assert.True(t, xmltoken.IsName(name), name)
	}
	for _, name := range []string{"", "1a", "-a", "a b", "a:b", "a>", "a\xFF", "@a", "a×"} {
		assert.False(t, xmltoken.IsName(name), name)
	}
}
