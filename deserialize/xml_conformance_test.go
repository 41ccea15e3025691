package deserialize_test

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	json "github.com/goccy/go-json"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/fhir/r4b"
	"github.com/fhirkeep/fhirkeep/fhir/r5"
	"github.com/fhirkeep/fhirkeep/internal/testing/fixture"
	"github.com/fhirkeep/fhirkeep/modes"
	"github.com/fhirkeep/fhirkeep/serialize"
	"github.com/fhirkeep/fhirkeep/xmlparse"
)

// asXML returns x as compact XML.
func asXML(tb testing.TB, x fhir.Base) string {
	tb.Helper()
	out, err := serialize.XML(x)
	require.NoError(tb, err)
	return string(out)
}

// xmlExamples returns the XML files of the corpus, and their JSON twins by name.
func xmlExamples(tb testing.TB) (files []fixture.File, twins map[string][]byte) {
	tb.Helper()
	twins = make(map[string][]byte)
	for _, file := range fixture.Archive(tb, "r4-xml.zip") {
		if base, ok := strings.CutSuffix(file.Name, ".json"); ok {
			twins[base+".xml"] = file.Data
		} else {
			files = append(files, file)
		}
	}
	require.Len(tb, files, 584)
	return files, twins
}

// outline returns what encoding/xml finds in a document, but for comments and
// namespace declarations, with text and values passed through tidy.
func outline(doc []byte, tidy func(string) string) (string, error) {
	var b, text strings.Builder
	for d := xml.NewDecoder(bytes.NewReader(bytes.TrimPrefix(doc, []byte("\uFEFF")))); ; {
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			return b.String(), nil
		} else if err != nil {
			return "", err
		}
		tag := "</>\n"
		switch token := token.(type) {
		case xml.CharData:
			text.Write(token)
			continue
		case xml.StartElement:
			var attrs []string
			for _, a := range token.Attr {
				if a.Name.Space != "xmlns" && a.Name.Local != "xmlns" && a.Name.Local != "schemaLocation" {
					attrs = append(attrs, a.Name.Local+"="+tidy(a.Value))
				}
			}
			slices.Sort(attrs)
			tag = fmt.Sprintf("<%s %q>\n", token.Name, attrs)
		case xml.EndElement:
		default:
			continue
		}
		b.WriteString(tidy(text.String()) + tag)
		text.Reset()
	}
}

func unchanged(s string) string    { return s }
func withoutSpace(s string) string { return strings.Join(strings.Fields(s), "") }

// mapStrings returns a JSON text with each string passed through f, along with the
// name of its member. It leaves out the root's members named in drop.
func mapStrings(tb testing.TB, data []byte, f func(name, s string) string, drop ...string) []byte {
	tb.Helper()
	var visit func(name string, tree any) any
	visit = func(name string, tree any) any {
		switch tree := tree.(type) {
		case map[string]any:
			for name, value := range tree {
				tree[name] = visit(name, value)
			}
		case []any:
			for i, value := range tree {
				tree[i] = visit(name, value)
			}
		case string:
			return f(name, tree)
		}
		return tree
	}
	tree, err := fixture.DecodeJSON(data)
	require.NoError(tb, err)
	for _, name := range drop {
		delete(tree.(map[string]any), name)
	}
	out, err := json.Marshal(visit("", tree))
	require.NoError(tb, err)
	return out
}

// trimmed returns a function for mapStrings that takes off padding, and gives
// narrative as its outline.
func trimmed(tb testing.TB, tidy func(string) string) func(name, s string) string {
	tb.Helper()
	return func(name, s string) string {
		if name != "div" {
			return strings.Trim(s, " \t\r\n")
		}
		s, err := outline([]byte(s), tidy)
		require.NoError(tb, err)
		return s
	}
}

func TestIrregularXML(t *testing.T) {
	for _, c := range fixture.Irregular(t, "xml") {
		t.Run(c.Name, func(t *testing.T) {
			_, issues, ok := inMode(modes.Default).TryDeserialize([]byte(c.Input))
			c.Check(t, c.Input, issues)
			assert.Equal(t, len(issues) == 0, ok)
			for _, issue := range issues {
				if c.Path != "" {
					assert.Equal(t, c.Path, issue.Path)
				}
				assert.Equal(t, 1, issue.Line)
				assert.Positive(t, issue.Column)
			}
			if c.Strict != nil {
				_, strict, _ := inMode(modes.Strict).TryDeserialize([]byte(c.Input))
				assert.ElementsMatch(t, c.Strict, fixture.Codes(strict))
			}
		})
	}
}

func TestXMLCorpus(t *testing.T) {
	t.Parallel()
	expected := fixture.Examples(t)
	files, twins := xmlExamples(t)
	require.NotEmpty(t, twins)
	for _, file := range files {
		resource, issues, _ := inMode(modes.Default).TryDeserialize(file.Data)
		expected["r4-xml.zip/"+file.Name].Check(t, file.Name, issues)

		written, err := serialize.XML(resource, serialize.Indented())
		require.NoError(t, err, file.Name)
		want, err := outline(file.Data, withoutSpace)
		require.NoError(t, err, file.Name)
		got, err := outline(written, withoutSpace)
		require.NoError(t, err, file.Name)
		assert.Equal(t, want, got, file.Name)

		again, err := inMode(modes.Recoverable).Deserialize(written)
		require.NoError(t, err, file.Name)
		assert.True(t, fhir.Equal(resource, again), file.Name)

		if twin := twins[file.Name]; twin != nil {
			loose := trimmed(t, withoutSpace)
			assert.Empty(t, fixture.DiffJSON(
				mapStrings(t, twin, loose, "meta"), mapStrings(t, []byte(asJSON(t, resource)), loose, "meta")), file.Name)
		}
	}
}

// notThroughXML lists the examples that do not come back from XML, with the reason.
var notThroughXML = map[string]string{
	"r5-json.zip/communication-example-fm-attachment.json":           integer64AsNumber,
	"r5-json.zip/communication-example-fm-solicited-attachment.json": integer64AsNumber,
	"r5-json.zip/documentreference-example-comprehensive.json":       integer64AsNumber,
	"r5-json.zip/documentreference-example.json":                     integer64AsNumber,
	"r5-json.zip/integer64.profile.json":                             integer64AsNumber,
	"r5-json.zip/notification-error.json":                            integer64AsNumber,
	"r5-json.zip/notification-full-resource.json":                    integer64AsNumber,
	"r5-json.zip/notification-heartbeat.json":                        integer64AsNumber,
	"r5-json.zip/notification-id-only.json":                          integer64AsNumber,
	"r5-json.zip/notification-query-event.json":                      integer64AsNumber,
	"r5-json.zip/notification-query-status.json":                     integer64AsNumber,
	"r5-json.zip/subscriptionstatus-example.json":                    integer64AsNumber,
}

const integer64AsNumber = "it has an integer64 as a JSON number; XML has no kinds of literal, so it comes back as the string that R5 asks for"

func TestJSONCorpusThroughXML(t *testing.T) {
	for archive, model := range map[string]*fhir.Model{
		"r4-json.zip": r4.Model, "r4b-json.zip": r4b.Model, "r5-json.zip": r5.Model, "bundles.zip": r4.Model,
	} {
		t.Run(archive, func(t *testing.T) {
			t.Parallel()
			d := deserialize.New(model)
			for _, file := range fixture.Archive(t, archive) {
				difference := throughXML(t, d, file.Data)
				if reason, known := notThroughXML[archive+"/"+file.Name]; known {
					assert.NotEmpty(t, difference, "%s now comes back unchanged, though %s", file.Name, reason)
				} else {
					assert.Empty(t, difference, file.Name)
				}
			}
		})
	}
}

// throughXML returns what a trip through XML changes in a JSON text, other than
// padding and the spelling of narrative.
func throughXML(t *testing.T, d *deserialize.Deserializer, data []byte) string {
	t.Helper()
	resource, before, _ := d.TryDeserialize(data)
	written, err := serialize.XML(resource)
	if err != nil {
		return err.Error()
	}
	back, after, _ := d.TryDeserialize(written)
	for _, issue := range after {
		if issue.Code != xmlparse.StringShouldNotHaveLeadingOrTrailingWhitespace && !slices.Contains(fixture.Codes(before), issue.Code) {
			return issue.String()
		}
	}
	// That JSON comes back as it was read is tested on its own.
	want, got := asJSON(t, resource), asJSON(t, back)
	if want == got {
		return ""
	}
	exact := trimmed(t, unchanged)
	return fixture.DiffJSON(mapStrings(t, []byte(want), exact), mapStrings(t, []byte(got), exact))
}

func TestStrictRaisesNoFalseAlarmOnNarrative(t *testing.T) {
	for _, archive := range []string{"r4-json.zip", "bundles.zip", "bulk.zip"} {
		t.Run(archive, func(t *testing.T) {
			t.Parallel()
			expected, d := fixture.Examples(t), inMode(modes.Strict)
			for _, file := range documents(t, archive) {
				e := expected[archive+"/"+file.Name]
				e.Codes = slices.Concat(e.Codes, e.Strict)
				_, issues, _ := d.TryDeserialize(file.Data)
				e.Check(t, file.Name, issues)
			}
		})
	}
}
