package terminology_test

import (
	"bytes"
	"cmp"
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r5"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/testing/fixture"
	"github.com/fhirkeep/fhirkeep/modes"
	"github.com/fhirkeep/fhirkeep/validate/profile"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/terminology"
	"github.com/fhirkeep/fhirkeep/validate/profile/r5core"
	"github.com/fhirkeep/fhirkeep/validate/profile/txclient"
)

// A txCase is one request of HL7's suite for terminology servers, with its right reply.
type txCase struct {
	name           string
	catalog        *terminology.Catalog
	onCodeSystem   bool
	request, reply map[string]schema.Value // the parameters by name
	replyJSON      []byte
	refused        bool // the reply is an OperationOutcome
}

func readSuite(t *testing.T) (cases []txCase) {
	t.Helper()
	files := map[string][]byte{}
	for _, file := range fixture.Archive(t, "terminology.zip") {
		files[file.Name] = bytes.TrimPrefix(file.Data, []byte("\uFEFF"))
	}
	var suites []struct {
		Setup []string
		Tests []struct{ Name, Operation, Request, Response string }
	}
	require.NoError(t, json.Unmarshal(files["cases.json"], &suites))

	reader := deserialize.New(r5.Model, deserialize.UsingMode(modes.Ostrich))
	parametersOf := func(name string) map[string]schema.Value {
		resource, err := reader.Deserialize(files[name])
		require.NoError(t, err, name)
		byName := map[string]schema.Value{}
		for p := range schema.ValueOf(resource).Member("parameter").Values() {
			byName[p.ChildText("name")] = cmp.Or(p.Child("value"), p.Child("resource"))
		}
		return byName
	}
	for _, suite := range suites {
		loader, err := definitions.NewLoader(r5.Model, (*definitions.Pack)(r5core.Definitions))
		require.NoError(t, err)
		for _, name := range suite.Setup {
			_, err := loader.AddReader(bytes.NewReader(files[name]))
			require.NoError(t, err, name)
		}
		set, err := loader.Set()
		require.NoError(t, err)
		catalog := terminology.NewCatalog(set, nil)
		for _, test := range suite.Tests {
			reply := parametersOf(test.Response)
			cases = append(cases, txCase{
				name: test.Name, catalog: catalog, onCodeSystem: test.Operation == "cs-validate-code",
				request: parametersOf(test.Request), reply: reply, replyJSON: files[test.Response], refused: len(reply) == 0,
			})
		}
	}
	require.Len(t, cases, 289)
	return cases
}

func (c txCase) text(name string) string {
	if v := c.request[name]; !v.IsZero() {
		return v.Text()
	}
	return ""
}

// errors returns the types of the errors in the reply.
func (c txCase) errors() (types []string) {
	if c.reply["issues"].IsZero() {
		return nil
	}
	for issue := range c.reply["issues"].Member("issue").Values() {
		if issue.ChildText("severity") == "error" {
			types = append(types, issue.Child("details").Child("coding").ChildText("code"))
		}
	}
	slices.Sort(types)
	return slices.Compact(types)
}

// right returns what the reply says of the code, its display aside.
func (c txCase) right() terminology.Answer {
	errors := c.errors()
	switch {
	case c.refused:
		return unknown
	case c.reply["result"].Text() == "true", slices.Equal(errors, []string{"invalid-display"}):
		return yes
	case slices.Contains(errors, "not-found") && !slices.Contains(errors, "not-in-vs"):
		return unknown
	}
	return no
}

// isSupported is false of a request with a parameter that a binding has no way to state.
func (c txCase) isSupported() bool {
	for _, name := range []string{"activeOnly", "useSupplement", "default-valueset-version", "system-version", "check-system-version", "force-system-version"} {
		if c.text(name) != "" {
			return false
		}
	}
	return c.text("abstract") != "false" && c.text("displayLanguage") != "-"
}

type displayed struct {
	terminology.Coding
	display string
}

func (c txCase) codings() (list []displayed) {
	add := func(v schema.Value) {
		coding := terminology.Coding{System: v.ChildText("system"), Version: v.ChildText("version"), Code: v.ChildText("code")}
		list = append(list, displayed{coding, v.ChildText("display")})
	}
	switch {
	case !c.request["coding"].IsZero():
		add(c.request["coding"])
	case !c.request["codeableConcept"].IsZero():
		for v := range c.request["codeableConcept"].Member("coding").Values() {
			add(v)
		}
	case c.onCodeSystem:
		list = append(list, displayed{terminology.Coding{System: c.text("url"), Version: c.text("version"), Code: c.text("code")}, c.text("display")})
	default:
		list = append(list, displayed{terminology.Coding{System: c.text("system"), Version: c.text("systemVersion"), Code: c.text("code")}, c.text("display")})
	}
	return list
}

func (c txCase) valueSet() *terminology.ValueSet {
	if inline := c.request["valueSet"]; !inline.IsZero() {
		named := *inline.Interface().(*r5.ValueSet)
		named.URL = fhir.NewURI("urn:inline")
		bundle := &r5.Bundle{Entry: []r5.BundleEntry{{Resource: &named}}}
		return c.catalog.Within(definitions.BundledIn(schema.ValueOf(bundle)), nil).ValueSet("urn:inline")
	}
	if version := c.text("valueSetVersion"); version != "" {
		return c.catalog.ValueSet(c.text("url") + "|" + version)
	}
	return c.catalog.ValueSet(c.text("url"))
}

// offline answers as validation does: one coding must be a member, and none may be unknown
// to its system.
func (c txCase) offline() terminology.Answer {
	result := no
	for _, coding := range c.codings() {
		defined := c.catalog.CodeSystem(coding.System).Lookup(free, coding.Version, coding.Code).Defined
		switch {
		case c.onCodeSystem:
			return defined
		case c.text("inferSystem") == "true":
			return c.valueSet().ContainsCode(free, coding.Code)
		case defined == no:
			return no
		}
		result = max(result, c.valueSet().Contains(free, coding.Coding))
	}
	return result
}

// A tally counts the answers to a suite.
type tally struct{ right, notChecked, unsupported int }

func (n *tally) add(t *testing.T, c txCase, got terminology.Answer) {
	t.Helper()
	if got == unknown {
		n.notChecked++
	} else if assert.Equal(t, c.right(), got, c.name) {
		n.right++
	}
}

func TestSuiteOffline(t *testing.T) {
	var n tally
	var decidable []string
	for _, c := range readSuite(t) {
		if !c.isSupported() {
			n.unsupported++
			continue
		}
		got := c.offline()
		n.add(t, c, got)
		if got == unknown && c.right() != unknown {
			decidable = append(decidable, c.name)
		}
	}
	assert.Equal(t, tally{right: 242, notChecked: 39, unsupported: 8}, n)
	// A server takes a code that a fragment lacks as valid, and refuses one that two systems have.
	assert.Equal(t, []string{
		"validation-fragment-code-bad-code", "validation-fragment-coding-bad-code", "validation-fragment-codeableconcept-bad-code", "combination-bad",
	}, decidable)
}

func TestSuiteDisplays(t *testing.T) {
	objections := 0
	for _, c := range readSuite(t) {
		if c.refused || c.onCodeSystem || c.text("lenient-display-validation") != "" {
			continue
		}
		for _, coding := range c.codings() {
			system := c.catalog.CodeSystem(coding.System)
			if coding.display != "" && system.HasDisplay(free, coding.Version, coding.Code, coding.display) == no &&
				!c.valueSet().HasDisplay(free, coding.Coding, coding.display) {
				objections++
				assert.Equal(t, "false", c.reply["result"].Text(), c.name)
			}
		}
	}
	assert.Equal(t, 24, objections)
}

// The server of this test gives each reply of the suite in turn, whatever it is asked.
func TestSuiteThroughClient(t *testing.T) {
	cases := readSuite(t)
	next := make(chan txCase, 1)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		c := <-next
		if c.refused {
			w.WriteHeader(http.StatusUnprocessableEntity)
		}
		_, _ = w.Write(c.replyJSON)
	}))
	defer server.Close()

	var n tally
	var decidable []string
	for _, c := range cases {
		client, err := txclient.New(server.URL, txclient.WithHTTPClient(server.Client()))
		require.NoError(t, err)
		query := profile.CodeQuery{System: "urn:system", Code: "code"}
		if !c.onCodeSystem {
			query.ValueSet = "urn:value-set"
		}
		next <- c
		got := unknown
		if valid, err := client.ValidateCode(t.Context(), query); err == nil {
			got = map[bool]terminology.Answer{true: yes, false: no}[valid]
		}
		n.add(t, c, got)
		if got == unknown && c.right() != unknown {
			decidable = append(decidable, c.name)
		}
	}
	assert.Equal(t, tally{right: 250, notChecked: 39}, n)
	// That reply also says that it was caused by an unknown system.
	assert.Equal(t, []string{"validate-coding-bad-supplement-url"}, decidable)
}
