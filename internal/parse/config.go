package parse

import (
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/modes"
	"github.com/fhirkeep/fhirkeep/validate"
)

// The default limits.
const (
	DefaultMaxDepth     = 512
	DefaultMaxSize      = 1 << 30
	DefaultMaxIssues    = 10_000
	DefaultMaxExpansion = 64
)

// DeepestLimit is the highest MaxDepth. JSON takes up to two brackets for each
// level, and what we write must stay within the 10,000 that other parsers read.
const DeepestLimit = 4000

// Config is the settings of a read, as package deserialize documents them.
type Config struct {
	Model  *schema.Model
	Filter modes.Filter
	// Validator is nil if validation is off.
	Validator validate.Validator
	Narrative validate.Narrative

	LineInfo       bool
	ResourceIssues bool
	DisallowXsi    bool
	// RefuseNonFHIR stops a read whose root names no resource type of the model.
	RefuseNonFHIR bool

	Repair    func(typeName, path, text string) (repaired string, ok bool)
	OnIgnored func(fhir.Issue)
	// Tolerate is asked once about each issue that the filter leaves, unless it has
	// a READ code. The issue has its Code, Rule, Severity and Place. If Tolerate
	// returns true, the issue counts as ignored.
	Tolerate func(fhir.Issue) bool
	// KnownModifier, if set, is asked for the url of each modifier extension. One
	// that it does not know raises READ107.
	KnownModifier func(url string) bool

	MaxDepth, MaxSize, MaxIssues int
	// MaxExpansion is the budget, in bytes of memory for each byte of input. Zero
	// means DefaultMaxExpansion.
	MaxExpansion int
}

// DefaultConfig returns the settings that validate, ignore nothing, and have the
// default limits.
func DefaultConfig(model *fhir.Model) Config {
	return Config{
		Model:        (*schema.Model)(model),
		Validator:    validate.Tags{},
		MaxDepth:     DefaultMaxDepth,
		MaxSize:      DefaultMaxSize,
		MaxIssues:    DefaultMaxIssues,
		MaxExpansion: DefaultMaxExpansion,
	}
}
