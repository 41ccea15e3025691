// Package conformance checks what profiles, search parameters, operations and
// implementation guides say, when they are the data under validation.
//
// Such a resource comes from a stranger. It is therefore never loaded and no snapshot is
// made of it: each of its parts is compared with the definitions that are at hand, and
// all work is paid for from the validation's budget.
package conformance

import (
	"iter"
	"slices"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/crossversion"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/snapshot"
)

// A Checker checks resources for one validation.
type Checker struct {
	Model *schema.Model
	Set   *definitions.Set
	Store *snapshot.Store
	// Charge pays for steps of about 20 ns, and reports whether the validation goes on.
	Charge func(steps int) bool
	Report func(Fault)
}

// A Fault is an issue in the resource that is being checked.
type Fault struct {
	Code    fhir.IssueCode
	Message string
	// Value is the only field that may quote the resource.
	Value string
	// Below leads from the resource to the offending element.
	Below schema.Path
}

// The prices of work, in steps. They do not depend on what any cache holds.
const (
	stepsPerPart       = 20  // for looking at one part of a resource
	stepsPerLookup     = 200 // for finding a definition
	stepsPerTableScan  = 2000
	stepsPerParsedByte = 5
)

// report raises a fault in a member of the element at a path.
func (c *Checker) report(code fhir.IssueCode, at schema.Path, part schema.Step, message string) {
	c.Report(Fault{Code: code, Message: message, Below: below(at, part)})
}

// tree returns the snapshot of a definition, or nil if that is missing or broken. It passes
// over the cross-version extensions, which might have to be made anew for each lookup.
func (c *Checker) tree(canonical string) *snapshot.Tree {
	if canonical == "" || crossversion.MayDefine(canonical) || !c.Charge(stepsPerLookup+len(canonical)) {
		return nil
	}
	tree, _ := c.Store.Tree(canonical)
	return tree
}

// items yields the values of a list with the step to each, while the budget lasts.
func (c *Checker) items(v schema.Value, name string) iter.Seq2[schema.Step, schema.Value] {
	return func(yield func(schema.Step, schema.Value) bool) {
		if v.IsZero() {
			return
		}
		list := v.Member(name)
		for i := 0; i < list.Len() && c.Charge(stepsPerPart); i++ {
			if item := list.At(i); !item.IsNull() && !yield(list.Step(i), item) {
				return
			}
		}
	}
}

// typeNamed returns the resource type or datatype with a name, or nil.
func (c *Checker) typeNamed(name string) *schema.Type {
	if t := c.Model.Resource(name); t != nil {
		return t
	}
	return c.Model.Datatype(name)
}

func member(name string) schema.Step { return schema.Step{Name: name, Index: schema.NoIndex} }

func below(at schema.Path, steps ...schema.Step) schema.Path { return slices.Concat(at, steps) }
