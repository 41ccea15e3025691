package txclient

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/json"
	"errors"

	"github.com/fhirkeep/fhirkeep/validate/profile"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/terminology"
)

// A question is a query, with the definition of its value set if the server may lack that.
type question struct {
	profile.CodeQuery
	inline *terminology.Inline
}

// A key is the digest of all that makes up a question.
type key [sha256.Size]byte

func (q question) key() key {
	parts := [...]string{q.ValueSet, q.System, q.Version, q.Code, ""}
	if q.inline != nil {
		parts[len(parts)-1] = q.inline.Digest
	}
	var data []byte
	for _, part := range parts {
		data = append(binary.AppendUvarint(data, uint64(len(part))), part...)
	}
	return sha256.Sum256(data)
}

// resourceType returns the type whose $validate-code answers the question.
func (q question) resourceType() string {
	if q.ValueSet == "" {
		return "CodeSystem"
	}
	return "ValueSet"
}

// These have the form of a Parameters resource in JSON, which is the same in all releases.
type (
	parameters struct {
		ResourceType string      `json:"resourceType"`
		Parameter    []parameter `json:"parameter"`
	}
	parameter struct {
		Name     string          `json:"name"`
		URI      string          `json:"valueUri,omitempty"`
		Code     string          `json:"valueCode,omitempty"`
		String   string          `json:"valueString,omitempty"`
		Boolean  *bool           `json:"valueBoolean,omitempty"`
		Resource json.RawMessage `json:"resource,omitempty"`
	}
)

// body returns the request, with only the parameters that all servers understand.
func (q question) body() ([]byte, error) {
	var list []parameter
	addVersion := func(name, version string) {
		if version != "" {
			list = append(list, parameter{Name: name, String: version})
		}
	}
	switch {
	case q.ValueSet == "":
		list = append(list, parameter{Name: "url", URI: q.System})
		addVersion("version", q.Version)
	case q.inline != nil:
		list = append(list, parameter{Name: "valueSet", Resource: q.inline.JSON})
	default:
		url, version := definitions.SplitCanonical(q.ValueSet)
		list = append(list, parameter{Name: "url", URI: url})
		addVersion("valueSetVersion", version)
	}
	switch {
	case q.ValueSet == "":
	case q.System == "": // An element of type code leaves its system to the value set.
		list = append(list, parameter{Name: "inferSystem", Boolean: new(true)})
	default:
		list = append(list, parameter{Name: "system", URI: q.System})
		addVersion("systemVersion", q.Version)
	}
	list = append(list, parameter{Name: "code", Code: q.Code})
	return json.Marshal(parameters{"Parameters", list})
}

// A reply is what came of a question.
type reply struct {
	answer   terminology.Answer
	inactive bool

	// failure is set if the server gave no usable reply. It is lasting if asking again
	// would give the same, and unasked if the server never saw the question.
	failure          error
	lasting, unasked bool
}

var (
	errNotKnown = errors.New("txclient: the server does not know the code system or the value set")
	errNoResult = errors.New("txclient: the reply is not that of $validate-code")
)

// signs are the parts of a reply that decide what it means.
type signs struct {
	result   *bool
	inactive bool
	// The server lacks a system that the value set draws on, or the system of the code.
	causedByUnknownSystem, unknownSystem bool
	// issues has the types of the issues that count against the code.
	issues map[string]bool
}

// issueTypes is the code system by which servers classify the issues in a reply.
const issueTypes = "http://hl7.org/fhir/tools/CodeSystem/tx-issue-type"

func readSigns(body []byte) (signs, error) {
	var response parameters
	if json.Unmarshal(body, &response) != nil || response.ResourceType != "Parameters" {
		return signs{}, errNoResult
	}
	s := signs{issues: map[string]bool{}}
	for _, p := range response.Parameter {
		switch p.Name {
		case "result":
			s.result = p.Boolean
		case "inactive":
			s.inactive = p.Boolean != nil && *p.Boolean
		case "x-caused-by-unknown-system":
			s.causedByUnknownSystem = true
		case "x-unknown-system":
			s.unknownSystem = true
		case "issues":
			if err := s.readIssues(p.Resource); err != nil {
				return signs{}, err
			}
		}
	}
	if s.result == nil {
		return signs{}, errNoResult
	}
	return s, nil
}

func (s *signs) readIssues(resource []byte) error {
	var outcome struct {
		Issue []struct {
			Severity, Code string
			Details        struct {
				Coding []struct{ System, Code string }
			}
		}
	}
	if json.Unmarshal(resource, &outcome) != nil {
		return errNoResult
	}
	for _, issue := range outcome.Issue {
		// A server that does not classify its issues still has FHIR's own types.
		kind := issue.Code
		for _, coding := range issue.Details.Coding {
			if coding.System == issueTypes {
				kind = coding.Code
			}
		}
		// Some servers only warn of a system that they lack.
		if issue.Severity == "error" || issue.Severity == "fatal" || kind == "not-found" {
			s.issues[kind] = true
		}
	}
	return nil
}

// interpret reads the body of a successful response. A result of false does not always
// mean that the code is wrong.
func (q question) interpret(body []byte) reply {
	s, err := readSigns(body)
	if err != nil {
		return reply{failure: err}
	}
	r := reply{answer: terminology.No, inactive: s.inactive}
	switch {
	case *s.result, len(s.issues) == 1 && s.issues["invalid-display"]:
		r.answer = terminology.Yes
	case s.causedByUnknownSystem:
		r.answer = terminology.Unknown
	case s.unknownSystem || s.issues["not-found"]:
		// Whether the code exists is open, but a value set may not draw on its system at all.
		if q.ValueSet == "" || !s.issues["not-in-vs"] {
			r.answer = terminology.Unknown
		}
	case s.issues["not-supported"], s.issues["too-costly"], s.issues["exception"]:
		r.answer = terminology.Unknown
	}
	return r
}
