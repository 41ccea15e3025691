// Package subset cuts resources as FHIR's parameters _summary and _elements ask.
//
// The result is a new resource that shares what it keeps with the original, which
// is not changed. So both formats write the same subset, with their usual writers.
package subset

import (
	"slices"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/serialize/internal/writing"
)

// A Form is a value of _summary.
type Form uint8

// The forms.
const (
	Whole   Form = iota // _summary=false
	Summary             // _summary=true
	Text
	Data
	Count
)

// A Request says what to keep. An element must pass both of its parts. The zero
// Request keeps everything.
type Request struct {
	Form Form
	// Elements are the names given to _elements, if any.
	Elements []string
}

// IsZero reports whether r keeps everything.
func (r Request) IsZero() bool { return r.Form == Whole && len(r.Elements) == 0 }

// Apply returns the subset of the resource v. An error is a *[writing.Error].
func (r Request) Apply(v schema.Value) (schema.Value, error) {
	c := cutter{Request: r}
	var cut schema.Value
	switch {
	case v.Type().Err != nil:
		c.Fail(v, v.Type().Err.Error())
	case v.Type().Kind != schema.Resource:
		c.Fail(v, "only a resource has a summary or a choice of elements")
	case r.Form == Count && !isBundle(v):
		c.Fail(v, "only a Bundle has the summary form count")
	default:
		cut = c.resource(v)
	}
	if c.Failed() {
		return schema.Value{}, c.Err(v)
	}
	return cut, nil
}

func isBundle(v schema.Value) bool { return v.Type().Kind == schema.Resource && v.Type().Is("Bundle") }

// An extent is how much of a member is kept. A lower extent keeps less.
type extent uint8

const (
	nothing       extent = iota
	summaryFields        // the fields that are tagged summary, at every level
	allFields            // all but overflow, at every level
	everything
)

// A cutter applies one Request to one resource.
type cutter struct {
	Request
	writing.Walk
}

// resource returns the subset of a resource. Of a Bundle it cuts the resources of
// the entries and nothing else, unless only the count is asked for.
func (c *cutter) resource(v schema.Value) schema.Value {
	if isBundle(v) && c.Form != Count {
		return c.replace(v, "entry", func(entry schema.Value) schema.Value {
			return c.replace(entry, "resource", c.resource)
		})
	}
	return c.tagged(v, func(m schema.Member) extent { return min(c.byForm(m), c.byElements(m)) })
}

// tagged is members for a resource, which it also tags as a subset.
func (c *cutter) tagged(v schema.Value, keep func(schema.Member) extent) schema.Value {
	cut := c.members(v, keep)
	if !c.Failed() {
		addSubsettedTag(cut)
	}
	return cut
}

// byForm returns what _summary keeps of a member of a resource.
func (c *cutter) byForm(m schema.Member) extent {
	name := m.Name()
	switch c.Form {
	case Summary:
		return summaryFields.of(m)
	case Text:
		if name == "text" || isEssential(m) {
			return allFields.of(m)
		}
		return nothing
	case Data:
		if name == "text" {
			return nothing
		}
	case Count:
		if name == "type" || name == "total" || name == "link" || name == "id" || name == "meta" {
			return allFields.of(m)
		}
		return nothing
	case Whole:
	}
	return everything
}

// byElements returns what _elements keeps of a member of a resource.
func (c *cutter) byElements(m schema.Member) extent {
	switch {
	case len(c.Elements) == 0 || c.Form == Count || slices.Contains(c.Elements, m.Name()):
		return everything
	case isEssential(m) || m.Field != nil && m.Field.Modifier:
		return allFields.of(m)
	}
	return nothing
}

// isEssential reports whether a member of a resource stays in the form text and
// with any choice of elements.
func isEssential(m schema.Member) bool {
	name := m.Name()
	return name == "id" || name == "meta" || name == "modifierExtension" || m.Field != nil && m.Field.Min > 0
}

// of returns what is kept of a member of an element that is kept to the extent e.
// e is summaryFields or allFields.
func (e extent) of(m schema.Member) extent {
	switch f := m.Field; {
	case f == nil:
		return nothing
	case f.Name == "modifierExtension":
		return everything
	case m.Entry != nil && !f.Modifier:
		// Overflow goes. A modifier that came in the wrong shape stays, since the
		// rest would mean something else without it.
		return nothing
	case e == summaryFields && !f.Summary:
		return nothing
	case f.Name == "extension":
		return everything
	}
	return e
}

// members returns a copy of v with as much of each member as keep says.
func (c *cutter) members(v schema.Value, keep func(schema.Member) extent) schema.Value {
	return c.rebuild(v, func(cut schema.Value, m schema.Member) {
		switch e := keep(m); e {
		case nothing:
		case everything:
			addMember(cut, m, nil)
		default:
			addMember(cut, m, func(child schema.Value) schema.Value { return c.element(child, e) })
		}
	})
}

// element returns what is kept of a value below the top of a resource.
func (c *cutter) element(v schema.Value, e extent) schema.Value {
	switch kind := v.Type().Kind; {
	case kind == schema.Primitive && len(v.Overflow()) == 0:
		return v
	case kind == schema.Primitive: // its id and extensions follow its value
		return c.members(v, allFields.of)
	case kind == schema.Resource && e == summaryFields:
		return c.tagged(v, e.of)
	}
	return c.members(v, e.of)
}

// replace returns a copy of v in which the values under one name have gone through change.
func (c *cutter) replace(v schema.Value, name string, change func(schema.Value) schema.Value) schema.Value {
	return c.rebuild(v, func(cut schema.Value, m schema.Member) {
		if m.Name() == name {
			addMember(cut, m, change)
		} else {
			addMember(cut, m, nil)
		}
	})
}

// rebuild returns an element like v, to which add has added what it keeps of each
// member. After a fault it returns v itself.
func (c *cutter) rebuild(v schema.Value, add func(cut schema.Value, m schema.Member)) schema.Value {
	if err := v.Type().Err; err != nil {
		c.Fail(v, err.Error())
	}
	if !c.Enter(v) {
		return v
	}
	defer c.Leave()
	cut := withoutMembers(v)
	for m := range v.Members() {
		add(cut, m)
	}
	return cut
}
