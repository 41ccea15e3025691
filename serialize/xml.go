package serialize

import (
	"fmt"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/serialize/internal/xmlwrite"
)

// XML returns x as FHIR XML in UTF-8, without an XML declaration or a final line
// break. The root is named for the type of x. Narrative is written as it is, even
// with [Indented].
//
// The result is always well-formed. It is an error if x holds a character that XML
// forbids, such as a control character; a narrative that is not one well-formed
// div, or has extensions; or a name in overflow that is not an XML name.
func XML(x fhir.Base, options ...Option) ([]byte, error) {
	indent := ""
	if settingsOf(options).indented {
		indent = "  "
	}
	out, err := write(x, func(dst []byte, v schema.Value) ([]byte, error) { return xmlwrite.Append(dst, v, indent) })
	if err != nil {
		return nil, fmt.Errorf("serialize: cannot write XML: %w", err)
	}
	return out, nil
}
