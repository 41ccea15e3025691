package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strconv"
	"strings"

	"github.com/fhirkeep/fhirkeep/modes"
)

// A variant is the corpus with one change to each resource.
type variant struct {
	work, label string // in the table, and in the chart
	mode        modes.Mode
	change      func(members []member) ([]member, error)
}

var variants = []variant{
	{"With an unknown member in each resource, in Recoverable", "An unknown member in each resource", modes.Recoverable, addUnknownMember},
	{"With an id of 72 characters in each, in Recoverable", "An over-long id in each", modes.Recoverable, lengthenID},
	{"With a narrative of 600 bytes, with escapes, in each", "A narrative with escapes in each", modes.Default, addNarrative},
	{"With all keys sorted, so that `resourceType` is late", "All keys sorted", modes.Default, sortKeys},
}

// A member is one name of a JSON object, and its value as it came.
type member struct {
	name  string
	value json.RawMessage
}

// apply returns the changed lines.
func (v variant) apply(lines []line) ([]line, error) {
	changed := make([]line, len(lines))
	for i, l := range lines {
		members, err := membersOf(l.text)
		if err != nil {
			return nil, err
		}
		members, err = v.change(members)
		if err != nil {
			return nil, err
		}
		changed[i] = line{objectOf(members), l.resourceType}
	}
	return changed, nil
}

func membersOf(object []byte) ([]member, error) {
	decoder := json.NewDecoder(bytes.NewReader(object))
	if _, err := decoder.Token(); err != nil {
		return nil, err
	}
	var members []member
	for decoder.More() {
		name, err := decoder.Token()
		if err != nil {
			return nil, err
		}
		m := member{name: fmt.Sprint(name)}
		if err := decoder.Decode(&m.value); err != nil {
			return nil, err
		}
		members = append(members, m)
	}
	return members, nil
}

func objectOf(members []member) []byte {
	parts := make([]string, len(members))
	for i, m := range members {
		parts[i] = strconv.Quote(m.name) + ":" + string(m.value)
	}
	return []byte("{" + strings.Join(parts, ",") + "}")
}

// set replaces the value of a member, or adds the member at the end.
func set(members []member, name, value string) []member {
	for i := range members {
		if members[i].name == name {
			members[i].value = json.RawMessage(value)
			return members
		}
	}
	return append(members, member{name, json.RawMessage(value)})
}

func addUnknownMember(members []member) ([]member, error) {
	return set(members, "sourceSystem", `"ward-7b"`), nil
}

func lengthenID(members []member) ([]member, error) {
	return set(members, "id", strconv.Quote(strings.Repeat("eXa4pL3.", 9))), nil
}

// addNarrative adds 600 bytes of JSON text with an escape in every 20 or so.
func addNarrative(members []member) ([]member, error) {
	const (
		open = `<div xmlns=\"http://www.w3.org/1999/xhtml\">\n`
		row  = `<p class=\"row\"><b>Finding</b>: within the usual range</p>\n`
		end  = `</div>`
		room = 600 - len(open) - len(end)
	)
	div := open + strings.Repeat(row, room/len(row)) + strings.Repeat(" ", room%len(row)) + end
	return set(members, "text", `{"status":"generated","div":"`+div+`"}`), nil
}

// sortKeys sorts at every level, which encoding/json does when it writes a map.
func sortKeys(members []member) ([]member, error) {
	decoder := json.NewDecoder(bytes.NewReader(objectOf(members)))
	decoder.UseNumber()
	var tree map[string]any
	if err := decoder.Decode(&tree); err != nil {
		return nil, err
	}
	var sorted bytes.Buffer
	encoder := json.NewEncoder(&sorted)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(tree); err != nil {
		return nil, err
	}
	return membersOf(sorted.Bytes())
}
