package xmltoken_test

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/internal/testing/fixture"
	"github.com/fhirkeep/fhirkeep/internal/text/xmltoken"
)

// A transcript is a document's tokens in a form that both tokenizers can give.
// All white space in values reads as a space, since encoding/xml does not
// normalise them and so cannot tell a line break from a reference to one.
type transcript struct{ strings.Builder }

func (s *transcript) name(mark, space, local string) {
	fmt.Fprintf(s, "\x00%s{%s}%s", mark, blanked(space), local)
}

func blanked(value string) string {
	return strings.Map(func(r rune) rune {
		if r < ' ' {
			return ' '
		}
		return r
	}, value)
}

func ours(doc string) (string, error) {
	var s transcript
	for t := whole(doc, xmltoken.Limits{}); ; {
		switch t.Next() {
		case xmltoken.Done:
			return s.String(), t.Err()
		case xmltoken.Start:
			s.name("<", t.Name().Space, string(t.Name().Local))
			for _, attr := range t.Attrs() {
				s.name("@", attr.Space, string(attr.Local)+"="+blanked(string(attr.Value)))
			}
			s.WriteString("\x00>")
		case xmltoken.End:
			s.WriteString("\x00/")
		case xmltoken.Text, xmltoken.CDATA:
			s.Write(t.Text())
		}
	}
}

func standard(doc string) (string, error) {
	d := xml.NewDecoder(strings.NewReader(doc))
	d.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	var s transcript
	for depth := 0; ; {
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			return s.String(), nil
		} else if err != nil {
			return "", err
		}
		switch token := token.(type) {
		case xml.StartElement:
			depth++
			s.name("<", token.Name.Space, token.Name.Local)
			for _, attr := range token.Attr {
				if attr.Name.Space != "xmlns" && attr.Name != (xml.Name{Local: "xmlns"}) {
					s.name("@", attr.Name.Space, attr.Name.Local+"="+blanked(attr.Value))
				}
			}
			s.WriteString("\x00>")
		case xml.EndElement:
			depth--
			s.WriteString("\x00/")
		case xml.CharData:
			if depth > 0 {
				s.Write(token)
			}
		}
	}
}

// uncheckedByStandard are parts of our messages for faults that encoding/xml lets pass.
var uncheckedByStandard = []string{
	"root element", "DOCTYPE", "after '<!'", "declaration", "twice", "reserved", "empty namespace",
	"a space", "expected a name", "name of an element", "does not allow the character", "not valid UTF-8",
	"expected '=' and a value", // after a name with two colons
}

// refusedByStandard reports whether encoding/xml is known to refuse a well-formed
// document: it has the names of XML's fourth edition, and only version 1.0.
func refusedByStandard(err error) bool {
	return strings.Contains(err.Error(), "invalid XML name") || strings.Contains(err.Error(), "unsupported version")
}

func compareWithStandard(t *testing.T, doc string) {
	t.Helper()
	got, err := ours(doc)
	want, standardErr := standard(doc)
	switch {
	case err == nil && standardErr == nil:
		// encoding/xml confuses the name xmlns, on an element or as a namespace, with the attribute.
		if !strings.Contains(got, "}xmlns\x00") && !strings.Contains(got, "{xmlns}") {
			require.Equal(t, want, got)
		}
	case err == nil:
		require.True(t, refusedByStandard(standardErr), "only encoding/xml refuses it: %v", standardErr)
	case standardErr == nil:
		for _, known := range uncheckedByStandard {
			if strings.Contains(err.Error(), known) {
				return
			}
		}
		t.Fatalf("only we refuse it: %v", err)
	}
}

func FuzzTokenizer(f *testing.F) {
	for doc := range wellFormed {
		f.Add(doc)
	}
	for marked := range malformed {
		f.Add(strings.Replace(marked, "^", "", 1))
	}
	f.Fuzz(func(t *testing.T, doc string) {
		compareWithStandard(t, doc)
		_, _ = tokens(t, doc, xmltoken.Limits{})
		_, _ = tokens(t, doc, xmltoken.Limits{Depth: 3, Size: len(doc) / 2})
	})
}

func xmlExamples(tb testing.TB) (docs []fixture.File, size int64) {
	tb.Helper()
	for _, file := range fixture.Archive(tb, "r4-xml.zip") {
		if strings.HasSuffix(file.Name, ".xml") {
			file.Data = []byte(strings.TrimPrefix(string(file.Data), "\uFEFF"))
			docs, size = append(docs, file), size+int64(len(file.Data))
		}
	}
	return docs, size
}

func TestExamplesAgreeWithStandard(t *testing.T) {
	docs, _ := xmlExamples(t)
	for _, file := range docs {
		compareWithStandard(t, string(file.Data))
		_, fault := tokens(t, string(file.Data), xmltoken.Limits{})
		require.Nil(t, fault, file.Name)
	}
}

func BenchmarkTokens(b *testing.B) {
	docs, size := xmlExamples(b)
	b.SetBytes(size)
	var t xmltoken.Tokenizer
	for b.Loop() {
		for _, file := range docs {
			t.Reset(file.Data, xmltoken.Limits{})
			t.Skip()
		}
	}
}
