package definitions

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	json "github.com/goccy/go-json"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/schema"
)

// parse reads a resource in JSON, passing over what the model has no field for.
func parse(model *fhir.Model, data []byte) (schema.Value, error) {
	d := json.NewDecoder(bytes.NewReader(withoutBOM(data)))
	d.UseNumber()
	var object map[string]any
	if err := d.Decode(&object); err != nil {
		return schema.Value{}, err
	}
	m := (*schema.Model)(model)
	t := m.Resource(fmt.Sprint(object["resourceType"]))
	if t == nil {
		return schema.Value{}, errors.New("unknown resource type")
	}
	v := schema.New(t)
	fill(m, v, object)
	return v, nil
}

func fill(m *schema.Model, v schema.Value, x any) {
	object, ok := x.(map[string]any)
	if !ok && x != nil && v.Type().Kind == schema.Primitive {
		v.SetPlainText(fmt.Sprint(x))
	}
	for _, key := range slices.Backward(slices.Sorted(maps.Keys(object))) {
		name := strings.TrimPrefix(key, "_")
		f := v.Type().Field(name)
		var t *schema.Type
		for _, choice := range v.Type().ChoiceFields() {
			if suffix, ok := strings.CutPrefix(name, choice.Name); ok && f == nil && m.BySuffix(suffix) != nil {
				f, t = choice, m.BySuffix(suffix)
			}
		}
		items, ok := object[key].([]any)
		if !ok {
			items = []any{object[key]}
		}
		for i, item := range items {
			if f == nil {
				break
			}
			if resource, ok := item.(map[string]any); ok && f.Resource {
				t = m.Resource(fmt.Sprint(resource["resourceType"]))
			} else if f.Type != nil {
				t = f.Type
			}
			if member := v.EnsureHolder().Field(f); i < member.Len() {
				fill(m, member.At(i), item)
			} else if t != nil {
				fill(m, member.Add(t), item)
			}
		}
	}
}
