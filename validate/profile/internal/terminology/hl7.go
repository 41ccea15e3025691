package terminology

import (
	_ "embed" // for the pack
	"regexp"
	"strings"
	"sync"

	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
)

// hl7Pack holds the facts of HL7's terminology. It goes on changing after a release
// of FHIR is published, so the three releases share this one recent copy.
//
//go:embed definitions.pack
var hl7Pack string

const hl7Base = "http://terminology.hl7.org/"

// isHL7 reports whether a URL belongs to HL7's terminology. Its versions are pooled:
// a code counts if the release, the built-in pack or a loaded copy has it.
func isHL7(url string) bool { return strings.HasPrefix(url, hl7Base) }

// hl7CodeSystem decodes a code system of the pack, or returns nil.
func hl7CodeSystem(url string) (*definitions.CodeSystem, error) {
	if !isHL7(url) {
		return nil, nil
	}
	return definitions.NewPack(hl7Pack).CodeSystem(url)
}

// hl7ValueSet decodes a value set of the pack, or returns nil.
func hl7ValueSet(url string) (*definitions.ValueSet, error) {
	if !isHL7(url) {
		return nil, nil
	}
	return definitions.NewPack(hl7Pack).ValueSet(url)
}

// A placeholder is a concept that stands for many codes, as NNxxx does for NNSWE.
type placeholder struct {
	concept   string
	standsFor func(code string) bool
}

// placeholdersOf returns the placeholders of a system. Only tables of HL7 v2 have any.
func placeholdersOf(url string) []placeholder {
	table, ok := strings.CutPrefix(url, hl7Base+"CodeSystem/v2-")
	if !ok {
		return nil
	}
	return placeholdersByTable()[table]
}

var placeholdersByTable = sync.OnceValue(func() map[string][]placeholder {
	ranks := []placeholder{like("...", `\d+`)}
	tables := map[string][]placeholder{
		"0203": {{"NNxxx", isNationalIdentifier}},
		"0335": {like("Q<integer>J<day#>", `Q\d*J[1-7]+`), like("PRNxxx", `PRN\w+`), like("U <spec>", `U .+`)},
		"0359": ranks,
		"0396": {
			like("99zzz", `99\w+`), like("HL7nnnn", `HL7\d+`), like("IBTnnnn", `IBT\d+`), like("ISOnnnn", `ISO\d+`),
			like("NCPDPnnnnsss", `NCPDP\d{4}\w*`), like("X12DEnnnn", `X12DE\d+`),
		},
		"0418": ranks,
	}
	// Patterns of repetition and priorities count in units of time, from seconds to months.
	for unit := range strings.FieldsSeq("S M H D W L") {
		tables["0335"] = append(tables["0335"], like("Q<integer>"+unit, `Q\d*`+unit))
		tables["0485"] = append(tables["0485"], like("T"+unit+"<integer>", "T"+unit+`\d+`))
	}
	return tables
})

// like returns a placeholder for the short codes that match a pattern.
func like(concept, pattern string) placeholder {
	const maxLength = 64
	re := sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile("^(?:" + pattern + ")$") })
	return placeholder{concept, func(code string) bool { return len(code) <= maxLength && re().MatchString(code) }}
}

// isNationalIdentifier reports whether a code is NN and the three letters of a country.
func isNationalIdentifier(code string) bool {
	nation, ok := strings.CutPrefix(code, "NN")
	return ok && consists(nation, isUpper, 3, 3) && country(nation) == Yes
}
