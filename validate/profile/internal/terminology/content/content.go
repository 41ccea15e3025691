// Package content checks what a ValueSet, a CodeSystem or a ConceptMap says against
// itself and against the terminology at hand. What is not at hand is not checked, and
// no server is asked.
package content

import (
	"iter"
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/resolve"
	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/terminology"
)

// A Fault is one thing that is wrong in a resource.
type Fault struct {
	Code     fhir.IssueCode
	Severity fhir.Severity // empty for that of the code
	Message  string        // It never quotes the resource.
	Value    string
	Below    schema.Path // from the resource; valid only during the call that reports it
}

// Check reports the faults in the content of a resource. It stops when the budget of
// the inquiry runs out.
func Check(in terminology.Inquiry, catalog *terminology.Catalog, dialect rules.Dialect, resource schema.Value, report func(Fault)) {
	in.Offline = true
	c := checker{in: in, catalog: catalog, rules: dialect, report: report}
	switch resource.TypeName() {
	case "ValueSet":
		c.checkValueSet(resource)
	case "CodeSystem":
		c.checkCodeSystem(resource)
	case "ConceptMap":
		c.checkConceptMap(resource)
	}
}

type checker struct {
	in      terminology.Inquiry
	catalog *terminology.Catalog
	rules   rules.Dialect
	report  func(Fault)
	path    schema.Path // of the current element
}

func (c *checker) spend(steps int) bool { return c.in.Budget == nil || c.in.Budget.Spend(steps) }

// each yields the values that v has under a name, and makes each the current element
// for that time.
func (c *checker) each(v schema.Value, name string) iter.Seq[schema.Value] {
	return func(yield func(schema.Value) bool) {
		member := v.Member(name)
		for i := range member.Len() {
			child := member.At(i)
			if child.IsNull() {
				continue
			}
			if !c.spend(1) {
				return
			}
			c.path = append(c.path, member.Step(i))
			more := yield(child)
			c.path = c.path[:len(c.path)-1]
			if !more {
				return
			}
		}
	}
}

// fault reports a fault of the current element.
func (c *checker) fault(code fhir.IssueCode, message, value string) {
	c.report(Fault{Code: code, Message: message, Value: value, Below: c.path})
}

// warn is like fault, for something that tools commonly put up with.
func (c *checker) warn(code fhir.IssueCode, message, value string) {
	c.report(Fault{Code: code, Severity: fhir.SeverityWarning, Message: message, Value: value, Below: c.path})
}

// faultIn reports a fault of the primitive that the current element, v, has under a name.
func (c *checker) faultIn(v schema.Value, name string, code fhir.IssueCode, message string) {
	for child := range c.each(v, name) {
		c.fault(code, message, child.Text())
	}
}

// SystemProblem returns what a URL is found to be, if it cannot be the system of a code.
// Otherwise it returns the empty string.
func SystemProblem(url string, system *terminology.CodeSystem) string {
	switch {
	case !resolve.IsAbsolute(url), strings.HasPrefix(url, "oid:"), strings.HasPrefix(url, "uuid:"): // These two lack "urn:".
		return "a URI that is not absolute"
	case system.Kind() == terminology.NamesValueSet:
		return "that of a value set"
	case system.Kind() == terminology.NamesSupplement:
		return "that of a supplement"
	}
	return ""
}

// ExpectedSystem starts the message for a [SystemProblem].
const ExpectedSystem = "expected the URL of a code system, found "

// lacks reports whether a version of a system is known not to have a code.
func (c *checker) lacks(system *terminology.CodeSystem, version, code string) bool {
	return code != "" && system.Lookup(c.in, version, code).Defined == terminology.No
}

func isOneOf(s string, choices ...string) bool { return slices.Contains(choices, s) }
