package deserialize

import (
	"log/slog"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// LogValue implements slog.LogValuer. It gives the position, the type of the
// resource and the issues, but no patient data.
func (r Record) LogValue() slog.Value {
	return slog.GroupValue(slog.Int("line", r.Line), slog.Int("column", r.Column), typeAttr(r.Resource), issuesAttr(r.Issues))
}

// String returns what LogValue gives, on one line. It keeps Raw out of a printed list
// of records.
func (r Record) String() string { return r.LogValue().String() }

// LogValue implements slog.LogValuer. It gives the position, the type of the
// resource and the issues, but no patient data.
func (e Entry) LogValue() slog.Value {
	return slog.GroupValue(slog.Int("index", e.Index), slog.Int("line", e.Line), typeAttr(e.Resource), issuesAttr(e.Issues))
}

// LogValue implements slog.LogValuer. It gives the text of Error, which has no
// patient data.
func (e DeserializationFailed) LogValue() slog.Value { return slog.StringValue(e.Error()) }

// typeAttr names the type of a resource. The name of an unknown type came from the
// input, so it is given only if a path would show it too.
func typeAttr(resource fhir.Resource) slog.Attr {
	v := schema.ValueOf(resource)
	if v.IsZero() {
		return slog.Attr{} // Handlers leave an empty Attr out.
	}
	return slog.String("type", schema.RootName(v.Type(), v.TypeName()))
}

func issuesAttr(issues []fhir.Issue) slog.Attr { return slog.Any("issues", fhir.Issues(issues)) }
