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
	// fit says how well it fits that slice. With fitSoFar it gets the slice's rules,
	// but cannot be one too many or out of order. Without a slice it is fitNo, or
	// fitUnknown if it might be in one.
	fit  fit
	miss miss // set if it is in no slice, and a message needs the reason
}

// isCertain reports whether it is known for sure which slice c is in, if any.
func (c *candidate) isCertain() bool { return c.fit == fitYes || c.fit == fitNo }

const noSlice = -1

// checkSlices is the slicing phase. It pushes the values of a member as candidates,
// each with the plans of its slices, for the walk to visit.
func (w *walk) checkSlices(m *plan.Member, values schema.Member) {
	if len(m.Slicings) == 0 {
		return
	}
	base := len(w.candidates)
	for i, v := range indexed(values) {
		w.candidates = append(w.candidates, candidate{value: v, step: values.Step(i), plan: m.Plan(v.Type())})
	}
	for _, slicing := range m.Slicings {
		w.slice(slicing, m.Field.Name, w.candidates[base:])
	}
}

// slice divides values among the slices of the named member.
func (w *walk) slice(s *plan.Slicing, name string, values []candidate) {
	if s.Err != nil {
		if w.trial != nil {
			w.trial.lower(verdict{fit: fitSoFar, lacking: &plan.Definition{Label: s.Profile, Err: s.Err}})
		} else {
			w.report(Slicing, fault{code: codes.DefinitionBroken, message: s.Err.Error(), profile: s.Profile, below: schema.Path{member(name)}})
		}
		return
	}
	for i := 0; i < len(values) && w.charge(len(s.Slices)); i++ {
		c := &values[i]
		c.miss = miss{}
		if s.ByPosition {
			c.slice = sliceAt(s, i)
			c.fit = fitOf(c.slice != noSlice)
		} else {
			w.assign(s, c)
		}
	}
	if w.done() {
		return
	}

	var buffer [16]sliceSize
	sizes, short := buffer[:0], false
	for i, slice := range s.Slices {
		sizes = append(sizes, w.fill(slice, i, values))
		short = short || sizes[i].members < slice.Min
	}
	if short || s.Rules == definitions.Closed {
		w.explainMisses(s, values, sizes)
	}

	w.checkArrangement(s, values)
	for i, slice := range s.Slices {
		if size := sizes[i]; size.members < slice.Min || size.members > slice.Max {
			w.reportSize(s, slice, name, size, nearestTo(i, values))
		}
		if slice.Reslicing != nil {
			w.reslice(slice.Reslicing, name, values, i)
		}
	}
}

// fill gives the members of the slice with an index its plan, and counts them.
func (w *walk) fill(slice *plan.Slice, index int, values []candidate) (size sliceSize) {
	for i := range values {
		switch c := &values[i]; {
		case c.slice == index:
			c.plan = c.plan.With(&slice.Layer)
			size.members++
			if c.isCertain() {
				size.certain++
			}
		case !c.isCertain() && w.isMember(c.value, slice).fit != fitNo:
			size.possible++
		}
	}
	return size
}

// reslice divides the members of the slice with an index again.
func (w *walk) reslice(s *plan.Slicing, name string, values []candidate, slice int) {
	var members []candidate
	for _, c := range values {
		if c.slice == slice {
			members = append(members, c)
		}
	}
	w.slice(s, name, members)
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
func (w *walk) assign(s *plan.Slicing, c *candidate) {
	c.slice, c.fit = noSlice, fitNo
	fallback := noSlice
	for i, slice := range s.Slices {
		if slice.IsDefault() {
			fallback = i
			continue
		}
		if c.fit == fitYes && len(slice.Tests) == 0 {
			continue // Without discriminators, the first slice that fits counts.
		}
		result := w.isMember(c.value, slice)
		if result.lacking != nil && w.trial == nil {
			w.noteUnchecked(UncheckedProfile, result.lacking.Label)
		}
		switch fit := result.fit; {
		case fit == fitUnknown:
			c.fit = max(c.fit, fitUnknown)
		case fit > c.fit:
			c.slice, c.fit = i, fit
		case fit != fitYes: // It is no better than the slice that was found.
		case len(s.Slices[c.slice].Tests) == 0:
			c.slice = i // A slice with discriminators goes before one without.
		default:
			w.report(Slicing, fault{
				code: codes.SliceAmbiguous, profile: s.Profile, below: schema.Path{c.step},
				message: "the value is in both the slices " + s.Slices[c.slice].Name + " and " + slice.Name,
			})
		}
	}
	if c.fit == fitNo && fallback != noSlice {
		c.slice, c.fit = fallback, fitYes
	}
}

// checkArrangement applies the rules of a slicing: closed, open at the end, ordered.
func (w *walk) checkArrangement(s *plan.Slicing, values []candidate) {
	latest, afterOther := 0, false
	for i := range values {
		f := fault{code: codes.SliceOrder, profile: s.Profile}
		switch c := &values[i]; {
		case !c.isCertain():
		case c.slice == noSlice && s.Rules == definitions.Closed:
			f.code, f.message = codes.SliceUnmatched, "expected a member of one of the slices "+s.Names
			if c.miss.failure != nil {
				f.because = c.miss.failure
				f.message += "; the nearest is " + s.Slices[c.miss.slice].Name + " (" + f.because.reason + ")"
			}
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
			w.report(Slicing, f)
		}
	}
}

// A sliceSize counts the values of a slice.
type sliceSize struct {
	members  int
	certain  int // the members that are so for sure
	possible int // the other values that might be members
}

// reportSize reports a slice with too few or too many members. nearest may be nil.
func (w *walk) reportSize(s *plan.Slicing, slice *plan.Slice, name string, size sliceSize, nearest *candidate) {
	f := fault{code: codes.SliceMin, profile: s.Profile, below: schema.Path{member(name)}}
	switch {
	case size.certain > slice.Max:
		f.code, f.message = codes.SliceMax, fmt.Sprintf("expected at most %d in the slice %s, found %d", slice.Max, slice.Name, size.members)
	case size.members+size.possible < slice.Min:
		f.message = fmt.Sprintf("expected at least %d in the slice %s, found %d", slice.Min, slice.Name, size.members)
		if nearest != nil {
			f.because = nearest.miss.failure
			f.message += "; the nearest is " + schema.Path{nearest.step}.String() + " (" + f.because.reason + ")"
		}
	default:
		f.code, f.message = codes.SliceNotChecked, "the size of the slice "+slice.Name+" was not checked: "+errNotAtHand.Error()
	}
	w.report(Slicing, f)
}
