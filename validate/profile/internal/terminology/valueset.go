package terminology

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
)

// A ValueSet is a compiled value set. It is safe for concurrent use.
type ValueSet struct {
	catalog   *Catalog
	canonical string
	err       error

	include, exclude []rule
	activeOnly       bool
	expansion        map[string]*codeIndex // by system
	expanded         bool                  // the expansion is complete

	systems []string // that its codes may come from
	opaque  bool     // they may come from other systems too
	cost    int      // the most rules that one check visits
}

// A rule selects the codes that meet all of its parts.
type rule struct {
	url     string     // of the system; empty if the rule only names value sets
	system  *system    // nil if url is empty
	codes   *codeIndex // nil unless it lists codes
	filters []filter
	sets    []*ValueSet
}

// maxCost bounds the work of one check. Value sets that each include the next
// one twice would otherwise make it exponential.
const maxCost = 1 << 20

// Err returns nil if the value set is loaded and sound. The error wraps
// [definitions.ErrNotFound] if it is merely missing.
func (vs *ValueSet) Err() error { return vs.err }

// Contains tells whether a code of a system is in the value set. A code
// without a system is in none; for an element of type code use ContainsCode. The
// version of the system, which may be empty, is only passed on to the Service.
func (vs *ValueSet) Contains(ctx context.Context, system, version, code string) Answer {
	if vs.err == nil && (system == "" || code == "") {
		return No
	}
	return vs.catalog.ask(ctx, vs.contains(system, code), Query{vs.canonical, system, version, code})
}

// ContainsCode tells whether a code is in the value set under any system.
func (vs *ValueSet) ContainsCode(ctx context.Context, code string) Answer {
	result := No
	if vs.opaque {
		result = Unknown
	}
	for _, system := range vs.systems {
		if result = max(result, vs.contains(system, code)); result == Yes {
			break
		}
	}
	return vs.catalog.ask(ctx, result, Query{ValueSet: vs.canonical, Code: code})
}

// contains goes by the rules where they can tell, since an expansion shows the
// code systems only as they once were.
func (vs *ValueSet) contains(system, code string) Answer {
	if list := vs.expansion[system]; list != nil && list.has(code) {
		return Yes
	}
	result := Unknown
	if len(vs.include) > 0 {
		if result = anyRule(vs.include, system, code); result != No {
			result = min(result, anyRule(vs.exclude, system, code).not())
		}
	}
	switch {
	case result == Unknown && vs.expanded:
		return No
	case result != No && vs.activeOnly && vs.inactive(system, code):
		return No
	}
	return result
}

func (vs *ValueSet) inactive(system, code string) bool {
	return vs.catalog.lookUpSystem(system, "").inactive(code)
}

func anyRule(rules []rule, system, code string) Answer {
	result := No
	for i := 0; i < len(rules) && result != Yes; i++ {
		result = max(result, rules[i].selects(system, code))
	}
	return result
}

func (r *rule) selects(system, code string) Answer {
	result := Yes
	switch {
	case r.url == "":
	case r.url != system:
		return No
	case r.codes != nil:
		result = answer(r.codes.has(code))
	case !slices.ContainsFunc(r.filters, func(f filter) bool { return f.vouches }):
		result = r.system.defines(code)
	}
	for i := 0; i < len(r.filters) && result != No; i++ {
		result = min(result, r.filters[i].passes(code))
	}
	for i := 0; i < len(r.sets) && result != No; i++ {
		result = min(result, r.sets[i].contains(system, code))
	}
	return result
}

// valueSet compiles a value set. The caller holds c.mu.
func (c *Catalog) valueSet(canonical string) *ValueSet {
	def, err := c.set.ValueSet(canonical)
	if err != nil {
		return c.unusable(canonical, err)
	}
	vs, started := c.compiledSets[def]
	if !started {
		c.compiledSets[def] = nil
		if vs, err = c.compile(def); err != nil {
			vs = c.unusable(canonical, fmt.Errorf("ValueSet %s: %w", def.URL, err))
		}
		c.compiledSets[def] = vs
	}
	if vs == nil {
		return c.unusable(canonical, fmt.Errorf("ValueSet %s includes itself", def.URL))
	}
	return vs
}

// unusable returns a value set that knows nothing. One that a code system
// defines by a convention for URLs at least knows its system.
func (c *Catalog) unusable(canonical string, err error) *ValueSet {
	vs := &ValueSet{catalog: c, canonical: strings.Clone(canonical), err: err, opaque: true}
	if url := implicitSystem(canonical); url != "" {
		vs.include = []rule{{url: url, system: absentSystem(url, nil)}}
	}
	return vs
}

func implicitSystem(valueSet string) string {
	const snomed, loinc = "http://snomed.info/sct", "http://loinc.org"
	switch {
	case strings.HasPrefix(valueSet, snomed) && strings.Contains(valueSet, "?fhir_vs"):
		return snomed
	case strings.HasPrefix(valueSet, loinc+"/vs"):
		return loinc
	}
	return ""
}

func (c *Catalog) compile(def *definitions.ValueSet) (vs *ValueSet, err error) {
	vs = &ValueSet{catalog: c, canonical: def.URL, activeOnly: def.ActiveOnly, expanded: def.Expanded}
	if def.Version != "" && !strings.Contains(def.URL, "#") {
		vs.canonical += "|" + def.Version
	}
	if vs.include, err = vs.compileRules(def.Include); err != nil {
		return nil, err
	}
	if vs.exclude, err = vs.compileRules(def.Exclude); err != nil {
		return nil, err
	}

	vs.opaque = len(vs.include) == 0
	for _, r := range vs.include {
		if r.url != "" {
			vs.systems = append(vs.systems, r.url)
			continue
		}
		for _, nested := range r.sets {
			vs.systems = append(vs.systems, nested.systems...)
			vs.opaque = vs.opaque || nested.opaque
		}
	}
	vs.compileExpansion(def.Expansion)
	vs.opaque = vs.opaque && !vs.expanded
	slices.Sort(vs.systems)
	vs.systems = slices.Compact(vs.systems)
	return vs, nil
}

func (vs *ValueSet) compileRules(sets []definitions.ConceptSet) ([]rule, error) {
	rules := make([]rule, len(sets))
	for i, set := range sets {
		if err := vs.compileRule(&rules[i], set); err != nil {
			return nil, err
		}
		if vs.cost++; vs.cost > maxCost {
			return nil, fmt.Errorf("with the value sets that it includes it has more than %d rules", maxCost)
		}
	}
	return rules, nil
}

func (vs *ValueSet) compileRule(r *rule, set definitions.ConceptSet) error {
	for _, canonical := range set.ValueSets {
		nested := vs.catalog.valueSet(canonical)
		if nested.err != nil && !errors.Is(nested.err, definitions.ErrNotFound) {
			return nested.err
		}
		r.sets = append(r.sets, nested)
		vs.cost = min(vs.cost+nested.cost, maxCost)
	}
	if set.System == "" {
		if len(r.sets) == 0 {
			return errors.New("an include or exclude has neither a system nor a value set")
		}
		return nil
	}

	r.url, r.system = set.System, vs.catalog.system(set.System, set.Version)
	if len(set.Codes) > 0 {
		r.codes = r.system.listOf(set.Codes)
	}
	for _, f := range set.Filters {
		r.filters = append(r.filters, r.system.filter(f))
	}
	return r.system.err
}

func (vs *ValueSet) compileExpansion(codings []definitions.Coding) {
	for i, coding := range codings {
		list := vs.expansion[coding.System]
		if list == nil {
			if vs.expansion == nil {
				vs.expansion = map[string]*codeIndex{}
			}
			list = vs.catalog.system(coding.System, "").listOf(nil)
			vs.expansion[coding.System] = list
			vs.systems = append(vs.systems, coding.System)
		}
		list.add(coding.Code, i)
	}
}
