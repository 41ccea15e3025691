package terminology

import (
	"errors"
	"slices"
	"sync"

	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
)

// A ValueSet is a compiled value set. It is safe for concurrent use.
type ValueSet struct {
	catalog   *Catalog
	canonical string                // as the Service is told
	def       *definitions.ValueSet // nil if there is an err
	err       error

	include, exclude []rule
	expansion        map[string]*codeIndex // by system
	// incomplete is set if a supplement that it needs is not at hand.
	incomplete bool

	// Its codes come from these systems, and from those of the value sets that it imports.
	systems []string
	imports []*ValueSet

	inlineOnce sync.Once
	inline     *Inline
}

// A rule is an include or an exclude. It selects the codes that meet all of its parts.
type rule struct {
	system  *CodeSystem // nil if the rule only names value sets
	version string      // of the system, if the rule states one
	meant   *edition    // unless the rule means all versions, or one that is not at hand
	codes   *codeIndex  // nil unless it lists codes
	filters []filter
	sets    []*ValueSet
}

// Err returns nil if the value set is loaded and sound. The error wraps
// [definitions.ErrNotFound] if it is merely missing.
func (vs *ValueSet) Err() error { return vs.err }

func (vs *ValueSet) isBroken() bool {
	return vs.err != nil && !errors.Is(vs.err, definitions.ErrNotFound)
}

// Label returns what a message should call the value set: its URL, with the version
// if several are loaded. It is empty unless the value set is loaded and sound.
func (vs *ValueSet) Label() string {
	if vs.def == nil {
		return ""
	}
	return vs.def.Label
}

// Contains tells whether a coding is in the value set. A code without a system is
// in none; for an element of type code use ContainsCode.
func (vs *ValueSet) Contains(in Inquiry, coding Coding) Answer {
	if vs.err == nil && (coding.System == "" || coding.Code == "") {
		return No
	}
	if result := vs.contains(&question{Inquiry: in, Coding: coding}); result != Unknown {
		return result
	}
	return vs.catalog.ask(in, vs, coding).Defined
}

// ContainsCode tells whether a code is in the value set under any system.
func (vs *ValueSet) ContainsCode(in Inquiry, code string) Answer {
	systems, open := vs.allSystems(in)
	result := No
	if open {
		result = Unknown
	}
	for _, system := range systems {
		found := vs.contains(&question{Inquiry: in, Coding: Coding{System: system, Code: code}})
		if found == Yes && result == Yes && !vs.def.BuiltIn {
			return Unknown // Two systems have the code, so its meaning is open.
		}
		result = max(result, found)
	}
	if result != Unknown {
		return result
	}
	return vs.catalog.ask(in, vs, Coding{Code: code}).Defined
}

// allSystems returns the systems that the codes of the value set come from. If open is
// set, they may come from others too.
func (vs *ValueSet) allSystems(in Inquiry) (systems []string, open bool) {
	if len(vs.imports) == 0 {
		return vs.systems, vs.hasNoContent()
	}
	var seen visited[*ValueSet]
	for pending := []*ValueSet{vs}; len(pending) > 0; pending = pending[1:] {
		next := pending[0]
		if !in.spend(times(stepsPerLink, 1+len(next.systems)+len(next.imports))) {
			return nil, true
		}
		systems = append(systems, next.systems...)
		open = open || next.hasNoContent()
		for _, imported := range next.imports {
			if seen.add(imported) {
				pending = append(pending, imported)
			}
		}
	}
	slices.Sort(systems)
	return slices.Compact(systems), open && !vs.isExpanded()
}

func (vs *ValueSet) hasNoContent() bool { return len(vs.include) == 0 && !vs.isExpanded() }
func (vs *ValueSet) isExpanded() bool   { return vs.def != nil && vs.def.Expanded }

// contains answers from the definitions alone. What the expansion lists is a member.
// For other codes the rules come first, since an expansion shows the code systems only
// as they once were.
func (vs *ValueSet) contains(q *question) Answer {
	// This pays for comparing the system with that of each rule, which ends most rules.
	const rulesPerStep = 4
	rules := 1 + (len(vs.include)+len(vs.exclude))/rulesPerStep
	if !q.spend(times(rules, 1+len(q.System)/(rulesPerStep*bytesPerStep))) {
		return Unknown
	}
	if list := vs.expansion[q.System]; list != nil && q.spend(q.steps()) && list.has(q.Code) {
		return Yes
	}
	result := Unknown
	if len(vs.include) > 0 {
		result = anyRule(vs.include, q)
	}
	if result != No {
		result = min(result, anyRule(vs.exclude, q).not())
	}
	switch {
	case result == No, vs.def == nil:
		return result
	case result == Unknown && vs.def.Expanded && q.spend(1):
		return No
	case vs.def.ActiveOnly && vs.catalog.CodeSystem(q.System).isInactive(q.Inquiry, q.Coding):
		return No
	case vs.incomplete:
		return Unknown
	}
	return result
}

func anyRule(rules []rule, q *question) Answer {
	result := No
	for i := 0; i < len(rules) && result != Yes; i++ {
		result = max(result, rules[i].selects(q))
	}
	return result
}

func (r *rule) selects(q *question) Answer {
	result := Yes
	if r.system != nil {
		result = r.selectsFromSystem(q)
	}
	for i := 0; i < len(r.sets) && result != No; i++ {
		result = min(result, q.askNested(r.sets[i]))
	}
	return result
}

// selectsFromSystem works out which version of its system the rule must look at for
// this coding, and asks that one.
func (r *rule) selectsFromSystem(q *question) Answer {
	cs := r.system
	if cs.url != q.System {
		return No
	}
	if !q.spend(cs.stepsToChoose(r.version) + cs.stepsToChoose(q.Version)) {
		return Unknown
	}
	test := func(e *edition) Answer { return r.selectsFrom(e, q) }
	versionMatters := q.Version != "" && len(cs.editions) > 0 && !cs.lenient
	switch {
	case !versionMatters && r.meant != nil:
		return test(r.meant)
	case !versionMatters:
		return cs.inVersion(r.version, test)
	case r.version == "" || versionMatches(q.Version, r.version):
		return cs.inVersion(q.Version, test)
	}

	// The coding names another version than the rule. That is held against it only
	// if both are at hand, and so are known to be two.
	result := min(Unknown, cs.inVersion(r.version, test))
	for _, e := range cs.editions {
		if e.def.Version == q.Version && r.meant != nil && r.meant != e {
			return No
		}
	}
	return result
}

func (r *rule) selectsFrom(e *edition, q *question) Answer {
	if !q.spend(times(1+len(r.filters), q.steps())) {
		return Unknown
	}
	result := Yes
	switch {
	case r.codes != nil:
		_, listed := e.findIn(r.codes, q.Code)
		result = answer(listed)
	case !slices.ContainsFunc(r.filters, filter.provesExistence):
		result = e.defines(q.Code)
	}
	for i := 0; i < len(r.filters) && result != No; i++ {
		result = min(result, r.filters[i].passes(q.Inquiry, e, q.Code))
	}
	return result
}

// HasDisplay reports whether the value set, or one that it includes, gives a code
// this display, letter case aside.
func (vs *ValueSet) HasDisplay(in Inquiry, coding Coding, display string) bool {
	var seen visited[*ValueSet]
	for pending := []*ValueSet{vs}; len(pending) > 0; pending = pending[1:] {
		next := pending[0]
		if next.def == nil || !in.spend(coding.steps()+len(next.include)) {
			continue
		}
		if containsFold(next.def.Displays[definitions.Coding{System: coding.System, Code: coding.Code}], display) {
			return true
		}
		for _, r := range next.include {
			for _, nested := range r.sets {
				if seen.add(nested) {
					pending = append(pending, nested)
				}
			}
		}
	}
	return false
}
