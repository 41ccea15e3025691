package definitions

// A ValueSet is a selection of codes, given by rules, by a list, or by both.
type ValueSet struct {
	URL, Version string
	// Label is what a message calls it: the URL, with the version if several are
	// loaded.
	Label string
	// BuiltIn is set if it comes from a Pack.
	BuiltIn          bool
	Include, Exclude []ConceptSet
	// ActiveOnly is set when the rules leave out inactive codes.
	ActiveOnly bool
	// Expansion lists the selectable codes of a published expansion, and
	// Expanded tells that the list is complete.
	Expansion []Coding
	Expanded  bool

	// A Pack holds none of the next three.

	// Displays has the words that the value set itself gives to its codes.
	Displays map[Coding][]string
	// Supplements has the canonicals of the supplements that it cannot do without.
	Supplements []string
	// Systems has the code systems that it contains.
	Systems []*CodeSystem

	contained []*ValueSet
}

// A ConceptSet selects the codes that meet all of its stated parts.
type ConceptSet struct {
	System, Version string
	// Source is the canonical by which [Set.CodeSystem] finds the version of the
	// system that the value set's package means. If empty, System and Version do.
	Source    string
	Codes     []string
	Filters   []Filter
	ValueSets []string // canonicals
}

// A Filter selects the concepts of a system by a property.
type Filter struct {
	Property, Op, Value string
}

// A Coding is a code of a system.
type Coding struct {
	System, Code string
}

// A CodeSystem defines codes.
type CodeSystem struct {
	URL, Version string
	// Label is what a message calls it: the URL, with the version if several are
	// loaded.
	Label string
	// BuiltIn is set if it comes from a Pack.
	BuiltIn bool
	Content Content
	// CaseSensitive is false also when the system does not say, since codes
	// must then be accepted in any case.
	CaseSensitive bool
	// Compositional systems have a grammar that makes codes beyond those listed.
	Compositional bool
	Supplements   string // canonical of the system that a supplement adds to
	ValueSet      string // canonical of the value set of all its codes, if it names one
	Concepts      []Concept

	// A Pack holds neither of the next two.

	// PropertyTypes gives the type of each declared property, by its code.
	PropertyTypes map[string]string
	// FilterOperators gives the operators of each declared filter, by its code.
	FilterOperators map[string][]string
}

// Content tells how much of a code system its resource holds.
type Content string

// The degrees of Content.
const (
	Complete    Content = "complete"
	Fragment    Content = "fragment"
	ExampleOnly Content = "example"
	NotPresent  Content = "not-present"
	Supplement  Content = "supplement"
)

// A Concept is one code of a CodeSystem.
type Concept struct {
	Code string
	// Parents holds the codes directly above this one, whether the resource
	// says so by nesting or by parent and child properties.
	Parents    []string
	Properties []Property
	// Displays has its display and its designations. A Pack holds none.
	Displays []string
}

// A Property is a fact about a Concept. A Coding is given by its code.
type Property struct {
	Code, Value string
}
