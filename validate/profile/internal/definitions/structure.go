package definitions

import (
	"math"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// CorePrefix starts the canonical URL of every StructureDefinition of the core
// specification.
const CorePrefix = "http://hl7.org/fhir/StructureDefinition/"

// A Structure is a StructureDefinition: a type, a profile or an extension.
type Structure struct {
	URL, Version string
	// Label is what a message calls it: the URL, with the version if several are at hand.
	Label      string
	Kind       Kind
	Type       string // the type that it defines or constrains, such as "Patient"
	Base       string // canonical; empty at the root of the hierarchy
	Derivation Derivation
	Abstract   bool

	Contexts          []Context // where an extension may stand
	ContextInvariants []string  // FHIRPath, evaluated on the element that holds the extension
	Imposes           []string  // profiles that an instance must meet as well

	// Releases are those in which an extension may be used.
	Releases ReleaseRange
	// CrossVersion is set for an extension that carries an element of another release, and
	// whose definition was not loaded but made. Its contexts are only advice.
	CrossVersion bool

	// Snapshot and Differential are as published; either may be empty. Package
	// snapshot makes a complete tree from whichever there is.
	Snapshot, Differential []Element

	name              string
	from              *pkg // nil unless it came in a package that was loaded
	contained         []*ValueSet
	containedProfiles map[string]*Structure // by id
}

// IsEmpty reports whether the structure has neither a differential nor a snapshot.
func (st *Structure) IsEmpty() bool { return len(st.Differential) == 0 && len(st.Snapshot) == 0 }

// A Kind tells what sort of thing a Structure describes.
type Kind string

// The kinds of Structure.
const (
	PrimitiveType Kind = "primitive-type"
	ComplexType   Kind = "complex-type"
	Resource      Kind = "resource"
	Logical       Kind = "logical"
)

// A Derivation tells how a Structure relates to its base.
type Derivation string

// A specialization defines a new type; a profile only constrains one.
const (
	Specialization Derivation = "specialization"
	Profile        Derivation = "constraint"
)

// A Context is one place where an extension may be used.
type Context struct {
	Type       ContextType
	Expression string
	Releases   ReleaseRange
}

// A ContextType tells how to read the expression of a Context.
type ContextType string

// The expression is an element id or type, a FHIRPath, or an extension's URL.
const (
	ElementContext   ContextType = "element"
	FHIRPathContext  ContextType = "fhirpath"
	ExtensionContext ContextType = "extension"
)

const (
	// Unbounded is the Max of an element that may repeat without limit.
	Unbounded = math.MaxInt32
	// Unstated is a Min or Max that a differential leaves to its base.
	Unstated = -1
)

// MaxListLength bounds the types, the invariants and the slices of one element. The work on
// each of those lists grows with the square of its length.
const MaxListLength = 1000

// An Element is an ElementDefinition.
type Element struct {
	ID, Path  string
	SliceName string   // "a/b" is slice b of slice a
	Slicing   *Slicing // nil unless the element is sliced

	Min, Max int
	Base     Origin

	// ContentReference names the element whose children this one shares, as
	// "#Questionnaire.item", with or without a canonical URL before the "#".
	ContentReference string
	Types            []Type

	// Each of these is the zero Value unless it is stated.
	Fixed, Pattern, MinValue, MaxValue schema.Value

	MaxLength int    // 0 for no limit
	Regex     string // from the regex extension on the element itself
	// These come from the extensions minLength, maxSize and maxDecimalPlaces, and
	// are nil unless stated. A Pack has none.
	MinLength, MaxSize, MaxDecimalPlaces *int64

	Constraints []Constraint
	Binding     *Binding // nil unless the element is bound

	IsModifier  bool
	MustSupport bool
	// MustHaveValue forbids a primitive that has only extensions, and
	// ValueAlternatives lists the only extensions that may replace its value.
	MustHaveValue     bool
	ValueAlternatives []string
}

// Name returns the last part of the element's path, such as "value[x]".
func (e *Element) Name() string {
	return e.Path[strings.LastIndexByte(e.Path, '.')+1:]
}

// IsChoice reports whether the element's name ends in "[x]".
func (e *Element) IsChoice() bool { return strings.HasSuffix(e.Path, "[x]") }

// An Origin describes an element as it was first defined: Patient.id has the
// origin Resource.id. Its Max tells whether the element is a list. It is zero
// where a differential or a careless snapshot does not give it.
type Origin struct {
	Path     string
	Min, Max int
}

// A Type is one type that an element allows.
type Type struct {
	// Code is a FHIR type name. Where the definition has a FHIRPath system
	// type, as for Element.id, Extension.url and the value of a primitive,
	// System is set and Code is the FHIR type that stands for it.
	Code   string
	System bool
	Regex  string

	Profiles       []ProfileRef // the value must meet at least one
	TargetProfiles []string     // what is referred to must meet at least one
	Aggregation    []Aggregation
	Versioning     Versioning
}

// A ProfileRef names a profile, or one element of it.
type ProfileRef struct {
	URL     string // canonical
	Element string // an element id; empty for the whole profile
}

// An Aggregation is a place where the target of a reference may be.
type Aggregation string

// The modes of aggregation. What is bundled is also referenced.
const (
	Contained  Aggregation = "contained"
	Referenced Aggregation = "referenced"
	Bundled    Aggregation = "bundled"
)

// Versioning tells whether a reference names a version. Empty means either.
type Versioning string

// The rules for the version in a reference.
const (
	EitherVersioning   Versioning = "either"
	VersionIndependent Versioning = "independent"
	VersionSpecific    Versioning = "specific"
)

// Slicing tells how the values of an element are divided among its slices.
type Slicing struct {
	Discriminators []Discriminator // if empty, a value is in the slice whose rules it meets
	Ordered        bool
	Rules          SlicingRules
}

// SlicingRules tell whether values that are in no slice are allowed.
type SlicingRules string

// The rules of a slicing.
const (
	Open      SlicingRules = "open"
	Closed    SlicingRules = "closed"
	OpenAtEnd SlicingRules = "openAtEnd"
)

// A Discriminator is one test that tells slices apart.
type Discriminator struct {
	Type DiscriminatorType
	Path string // restricted FHIRPath
}

// A DiscriminatorType tells what a Discriminator compares.
type DiscriminatorType string

// The types of Discriminator.
const (
	ByValue    DiscriminatorType = "value"
	ByPattern  DiscriminatorType = "pattern"
	ByExists   DiscriminatorType = "exists"
	ByType     DiscriminatorType = "type"
	ByProfile  DiscriminatorType = "profile"
	ByPosition DiscriminatorType = "position"
)

// A Constraint is an invariant.
type Constraint struct {
	Key          string
	Severity     Severity
	Expression   string // FHIRPath; empty if the invariant is only given in words
	Source       string // canonical of the Structure that introduced it, if known
	Human        string // empty for the definitions of a Pack
	BestPractice bool
	// Pinned is the Expression with the versions that its canonicals mean in their package.
	// It is empty if they mean the same everywhere.
	Pinned string
}

// Severity is the weight of a Constraint.
type Severity string

// The severities of a Constraint.
const (
	SeverityError   Severity = "error"
	SeverityWarning Severity = "warning"
)

// A Binding ties a coded element to a value set.
type Binding struct {
	Strength    Strength
	ValueSet    string // canonical; may be empty
	MaxValueSet string // canonical of a set that no code may leave, whatever the strength
	Additional  []AdditionalBinding
}

// Strength tells how firmly a Binding holds.
type Strength string

// The strengths of a Binding.
const (
	Required   Strength = "required"
	Extensible Strength = "extensible"
	Preferred  Strength = "preferred"
	Example    Strength = "example"
)

// An AdditionalBinding is a further value set that applies to an element.
type AdditionalBinding struct {
	Purpose  string // such as "required", "extensible" or "maximum"
	ValueSet string
	Any      bool // one repetition that meets it is enough
	Limited  bool // it applies only in certain contexts of use
	// Usage is set if it is Limited, and the resource itself shows whether it
	// applies. A Pack has none.
	Usage *Usage
}

// A Usage is the contexts of use of a binding, all of which must hold.
type Usage struct{ Conditions []Condition }

// A Condition holds if an element at the Path, such as "Observation.category", has
// one of the codings of the Concept.
type Condition struct {
	Path    string
	Concept schema.Value
}
