package main

import (
	"encoding/json"
	"fmt"

	"github.com/fhirkeep/fhirkeep/fhirpath"
	"github.com/fhirkeep/fhirkeep/serialize"
)

// jsonItem is one member of the array that path prints.
type jsonItem struct {
	Type string `json:"type"`
	// Value is a string, FHIR JSON for a complex element, or nil for a primitive
	// that has only extensions.
	Value any `json:"value"`
}

func newJSONItem(item fhirpath.Item) (jsonItem, error) {
	out := jsonItem{Type: item.Type()}
	element := item.Element()
	primitive, isPrimitive := element.(interface{ HasValue() bool })
	switch {
	case element == nil || isPrimitive && primitive.HasValue():
		out.Value = item.String()
	case !isPrimitive:
		text, err := serialize.JSON(element)
		if err != nil {
			return out, err
		}
		out.Value = json.RawMessage(text)
	}
	return out, nil
}

// itemsJSON returns a result as one line of JSON.
func itemsJSON(items []fhirpath.Item) (text []byte, err error) {
	array := make([]jsonItem, len(items))
	for i, item := range items {
		array[i], err = newJSONItem(item)
		if err != nil {
			return nil, err
		}
	}
	text, err = compactJSON(array)
	if err != nil {
		return nil, err
	}
	return jsonLine(text), nil
}

// itemsText returns a line for each item: label, the type, a tab and the value.
func itemsText(label string, items []fhirpath.Item) (text []byte, err error) {
	for _, item := range items {
		out, err := newJSONItem(item)
		if err != nil {
			return nil, err
		}
		text = fmt.Appendf(text, "%s\t", printable(label+out.Type))
		if element, ok := out.Value.(json.RawMessage); ok {
			text = append(text, jsonLine(element)...)
		} else {
			text = append(text, printable(item.String())+"\n"...)
		}
	}
	return text, nil
}
