// Package stdjson lets the types of package fhir reach the JSON parser and
// writer, which import them, from their MarshalJSON and UnmarshalJSON methods.
// Each release that a program links registers here.
package stdjson

import (
	"cmp"
	"errors"
	"slices"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// A Codec reads and writes JSON for one release.
type Codec struct {
	Version   string // of the release
	Marshal   func(schema.Prototype) ([]byte, error)
	Unmarshal func([]byte, schema.Prototype) error
}

// codecs is sorted by version, and changes only while packages initialize.
var codecs []Codec

var errNoRelease = errors.New("fhirkeep: the program imports no FHIR release, such as fhir/r4")

// Register adds a release. It must be called from an init function.
func Register(codec Codec) {
	codecs = append(codecs, codec)
	slices.SortFunc(codecs, func(a, b Codec) int { return cmp.Compare(a.Version, b.Version) })
}

// Marshal writes x as JSON, which all releases do alike.
func Marshal(x schema.Prototype) ([]byte, error) {
	if len(codecs) == 0 {
		return nil, errNoRelease
	}
	return codecs[0].Marshal(x)
}

// Unmarshal reads x with the oldest release that accepts the data. If none
// does, the result and the error are the oldest release's.
func Unmarshal(data []byte, x schema.Prototype) error {
	if len(codecs) == 0 {
		return errNoRelease
	}
	if len(codecs) > 1 {
		for _, codec := range codecs {
			if codec.Unmarshal(data, x) == nil {
				return nil
			}
		}
	}
	return codecs[0].Unmarshal(data, x)
}
