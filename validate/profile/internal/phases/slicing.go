package phases

import (
	"fmt"

	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/plan"
)

// A candidate is a value that is being sliced.
type candidate struct {
	value schema.Value
	step  schema.Step
	plan  *plan.Plan
	// slice is its index in the slicing at hand, or noSlice.
	slice int
	// unsure is set if it is in no slice, but might be in one.
	unsure bool
	// hedged is set if it is in its slice only as far as could be checked. It then
	// gets the slice's rules, but cannot be one too many or out of order.
	hedged bool
}

const noSlice = -1

// slicedMember is the slicing phase. It gives each of the n values of a member the
// plans of its slices, and then visits them.
func (r *run) slicedMember(m *plan.Member, values schema.Member, n int) {
	base := len(r.candidates)
	for i := range n {
		if v := values.At(i); !v.IsNull() {
			r.candidates = append(r.candidates, candidate{value: v, step: values.Step(i), plan: m.Plan(v.Type())})
		}
	}
	all := r.candidates[base:] // it stays valid if a nested call moves the stack
	for _, slicing := range m.Slicings {
		r.slice(slicing, m.Field.Name, all)
	}
	for i := 0; i < len(all) && !r.done(); i++ {
		r.visit(all[i].value, all[i].step, all[i].plan, nil)
	}
	r.candidates = r.candidates[:base]
}

// slice divides values among the slices of the named member.
func (r *run) slice(s *plan.Slicing, name string, values []candidate) {
	if s.Err != nil {
		r.report(Slicing, fault{code: codes.DefinitionBroken, message: s.Err.Error(), profile: s.Profile, below: schema.Path{member(name)}})
		return
	}
	for i := range values {
		if c := &values[i]; s.ByPosition {
			c.slice, c.unsure, c.hedged = sliceAt(s, i), false, false
		} else {
			r.assign(s, c)
		}
	}
	r.checkArrangement(s, values)
	for i, slice := range s.Slices {
		count, hedged, unsure := 0, 0, 0
		for j := range values {
			if c := &values[j]; c.slice == i {
				if count, c.plan = count+1, c.plan.With(&slice.Layer); c.hedged {
					hedged++
				}
			} else if (c.unsure || c.hedged) && r.isMember(c.value, slice) != no {
				unsure++
			}
		}
		if count > slice.Max && count-hedged <= slice.Max {
			r.reportUnchecked(s, slice, name)
		} else {
			r.checkCount(s, slice, name, count, unsure)
		}
		if slice.Reslicing != nil {
			r.reslice(slice.Reslicing, name, values, i)
		}
	}
}

func (r *run) reslice(s *plan.Slicing, name string, values []candidate, slice int) {
	var members []candidate
	for _, c := range values {
		if c.slice == slice {
			members = append(members, c)
		}
	}
	r.slice(s, name, members)
	for i := range values {
		if values[i].slice == slice {
			values[i].plan, members = members[0].plan, members[1:]
		}
	}
}

// sliceAt returns the slice that a position falls in.
func sliceAt(s *plan.Slicing, position int) int {
	for i, slice := range s.Slices {
		if position < slice.Max {
			return i
		}
		position -= slice.Max
	}
	return noSlice
}

// assign finds the slice of a value.
func (r *run) assign(s *plan.Slicing, c *candidate) {
	found, fallback, unsure, hedged := noSlice, noSlice, false, false
	for i, slice := range s.Slices {
		if slice.IsDefault() {
			fallback = i
			continue
		}
		if found != noSlice && !hedged && len(slice.Tests) == 0 {
			continue // without discriminators, the first slice that fits counts
		}
		before := r.hedges
		result := r.isMember(c.value, slice)
		switch sure := r.hedges == before; {
		case result == unknown:
			unsure = true
		case result == no, found != noSlice && !sure:
		case found == noSlice || hedged || len(s.Slices[found].Tests) == 0:
			found, hedged = i, !sure
		default:
			r.report(Slicing, fault{
				code: codes.SliceAmbiguous, profile: s.Profile, below: schema.Path{c.step},
				message: "the value is in both the slices " + s.Slices[found].Name + " and " + slice.Name,
			})
		}
	}
	if found == noSlice && !unsure {
		found = fallback
	}
	c.slice, c.unsure, c.hedged = found, unsure && found == noSlice, hedged
}

// checkArrangement applies the rules of a slicing: closed, open at the end, ordered.
func (r *run) checkArrangement(s *plan.Slicing, values []candidate) {
	latest, afterOther := 0, false
	for i := range values {
		f := fault{code: codes.SliceOrder, profile: s.Profile}
		switch c := &values[i]; {
		case c.unsure || c.hedged:
		case c.slice == noSlice && s.Rules == definitions.Closed:
			f.code, f.message = codes.SliceUnmatched, "expected a member of one of the slices "+s.Names()
		case c.slice == noSlice:
			afterOther = true
		case s.Ordered && c.slice < latest:
			f.message = "the slice " + s.Slices[c.slice].Name + " must come before " + s.Slices[latest].Name
		case afterOther && s.Rules == definitions.OpenAtEnd:
			f.message = "the slice " + s.Slices[c.slice].Name + " must come before all values that are in no slice"
		default:
			latest = c.slice
		}
		if f.message != "" {
			f.below = schema.Path{values[i].step}
			r.report(Slicing, f)
		}
	}
}

// checkCount checks the size of a slice, which may have up to unsure more members.
func (r *run) checkCount(s *plan.Slicing, slice *plan.Slice, name string, count, unsure int) {
	if count >= slice.Min && count <= slice.Max {
		return
	}
	f := fault{code: codes.SliceMin, profile: s.Profile, below: schema.Path{member(name)}}
	switch {
	case count > slice.Max:
		f.code, f.message = codes.SliceMax, fmt.Sprintf("expected at most %d in the slice %s, found %d", slice.Max, slice.Name, count)
	case count+unsure >= slice.Min:
		r.reportUnchecked(s, slice, name)
		return
	default:
		f.message = fmt.Sprintf("expected at least %d in the slice %s, found %d", slice.Min, slice.Name, count)
	}
	r.report(Slicing, f)
}

func (r *run) reportUnchecked(s *plan.Slicing, slice *plan.Slice, name string) {
	r.report(Slicing, fault{
		code: codes.SliceNotChecked, profile: s.Profile, below: schema.Path{member(name)},
		message: "the size of the slice " + slice.Name + " was not checked: " + errUnsure.Error(),
	})
}
