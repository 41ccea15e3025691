package subset

import (
	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// Filter returns a shallow copy of v that has only the members for which keep is
// true. Values can be appended to its lists without changing v.
func Filter(v schema.Value, keep func(schema.Member) bool) schema.Value {
	filtered := withoutMembers(v)
	for m := range v.Members() {
		if keep(m) {
			addMember(filtered, m, nil)
		}
	}
	return filtered
}

// withoutMembers returns a new element with the type, value and shape of v.
func withoutMembers(v schema.Value) schema.Value {
	empty := schema.New(v.Type())
	empty.SetTypeName(v.TypeName())
	if v.HasValue() {
		empty.SetText(v.Text(), v.Literal())
	}
	if a := v.Annex(); a != nil {
		empty.EnsureAnnex().Shape, empty.Annex().RawType = a.Shape, a.RawType
	}
	return empty
}

// addMember gives v the values of m, which is a member of another element of its
// type. If change is not nil, each value that is not null goes through it.
func addMember(v schema.Value, m schema.Member, change func(schema.Value) schema.Value) {
	values := make([]schema.Value, m.Len())
	for i := range values {
		values[i] = m.At(i)
		if change != nil && !values[i].IsNull() {
			values[i] = change(values[i])
		}
	}
	v.Store(&schema.Entry{Name: m.Name(), Field: m.Field, List: m.List(), Values: values})
}

// The tag that tells a reader not to take a subset for the whole resource.
const (
	subsettedSystem = "http://terminology.hl7.org/CodeSystem/v3-ObservationValue"
	subsettedCode   = "SUBSETTED"
)

// addSubsettedTag tags a resource that this package has made, unless it has the tag.
func addSubsettedTag(resource schema.Value) {
	metaField := resource.Type().Field("meta")
	if metaField == nil || metaField.Type == nil || metaField.List || !metaField.Type.Is("Meta") {
		return // a custom resource need not have one
	}
	// The meta may be shared with the original, so the tag goes into a copy.
	meta := schema.New(metaField.Type)
	if resource.Has(metaField) {
		meta = Filter(resource.Field(metaField).At(0), func(schema.Member) bool { return true })
	}
	tags := meta.Field(metaField.Type.Field("tag"))
	for tag := range tags.Values() {
		if tag.ChildText("code") == subsettedCode && tag.ChildText("system") == subsettedSystem {
			return
		}
	}
	tag := tags.Add(tags.Field.Type)
	setText(tag, "system", subsettedSystem)
	setText(tag, "code", subsettedCode)

	if resource.Has(metaField) {
		resource.Field(metaField).RemoveLast()
	}
	resource.Field(metaField).Append(meta)
}

func setText(v schema.Value, name, text string) {
	f := v.Type().Field(name)
	v.Field(f).Add(f.Type).SetText(text, rules.Untyped)
}
