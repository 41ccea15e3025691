// Package validate checks elements against their struct tags and against the
// rules of the primitive types.
//
// [Tags] is the validator that package deserialize runs as it parses. A service
// can wrap or replace it with a [Validator] of its own. [Struct] runs it on a
// resource that was built or changed in code, with the same codes. To check a
// resource against profiles, see package validate/profile.
package validate

import "github.com/fhirkeep/fhirkeep/fhir"

// A Validator checks one element and its primitives.
//
// It is called once for each resource and complex element, when all that is in
// it has been read and checked. The id and extensions of a primitive come as an
// *[fhir.Element] with the primitive's path. It may be called from several
// goroutines at once, and must neither change the element nor keep it or the
// Context.
type Validator interface {
	Validate(c *Context, element fhir.Base)
}

// Func makes a function a [Validator].
type Func func(c *Context, element fhir.Base)

// Validate calls f.
func (f Func) Validate(c *Context, element fhir.Base) { f(c, element) }

// A Context is what a Validator knows about an element's surroundings. To see or
// drop the findings of another Validator, pass it one with another Report. A
// change to a Context lasts for that call only.
type Context struct {
	Model     *fhir.Model
	Narrative Narrative
	// Unknown is set within a member that its parent's type does not define.
	Unknown bool
	// Respelled lists the names that the element had in another letter case.
	Respelled []Respelling

	// Path returns the FHIRPath of the element.
	Path func() string
	// Report raises an issue.
	Report func(Finding)
}

// A Respelling is a name that the parser corrected in letter case.
type Respelling struct {
	// Member is the FHIR name of the member, or "" for the type of a resource.
	Member string
	// Found is the name as it came, and Expected as it should have.
	Found, Expected string
}

// A Finding is an issue that does not have its path and position yet.
type Finding struct {
	// Code is one of this package's, or one of your own.
	Code fhir.IssueCode
	// Severity, if set, replaces that of the code. A code of your own is an error.
	Severity fhir.Severity
	// Member is the FHIR name of the offending member, or "" for the element itself.
	Member string
	// Index, if set, is the offending item of the member.
	Index *int
	// Rule, Message and Value are as in [fhir.Issue]. Keep patient data out of
	// the message.
	Rule, Message, Value string
}

// Narrative says how far the XHTML of a narrative is checked.
type Narrative uint8

const (
	// NarrativeOff accepts any text.
	NarrativeOff Narrative = iota
	// NarrativeWellFormed asks for well-formed XML.
	NarrativeWellFormed
	// NarrativeFull also asks for a div in the XHTML namespace that has some
	// content and only the markup that FHIR allows.
	NarrativeFull
)
