// Package xmlparse reads FHIR XML into structs, in one pass that goes on past
// every fault but one of XML's own grammar.
//
// [Parse] returns a resource with all its issues and passes no verdict on them,
// which suits a linter or an editor. To decide which issues fail a read, to set
// limits, or to read a stream, use package deserialize.
//
// The constants are the codes of the issues that concern FHIR's rules for XML.
// They mean what they mean in Firely's .NET SDK 6. After each of them parsing goes
// on. Three are fatal, which means that data was lost:
// [MultipleElementsInResourceContainer], [NoAttributesAllowedOnResourceContainer]
// and [DisallowedNodeType]. A container is an element that holds a resource, such
// as contained.
package xmlparse

import (
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/parse"
)

// Parse reads one resource of any type with the structs of a model, such as
// r4.Model. It returns all that could be read, or nil if nothing could, and every
// issue in the order of the input: those of the format, and those of validate.Tags.
// The markup of narratives is not checked.
//
// The data may be in any encoding that package deserialize reads, and that
// package's default limits apply. The result does not refer to data.
func Parse(model *fhir.Model, data []byte) (fhir.Resource, []fhir.Issue) {
	return parse.Resource(model, data, parse.Parsers{XML: readDocument})
}

func init() { parse.XML.Read, parse.XML.ReadBundle = readDocument, readBundle }
