package terminology

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
)

// The methods of Catalog in this file need its lock to be held.

var (
	errCycle        = errors.New("it includes itself, or a value set that does")
	errEmptyRule    = errors.New("an include or exclude has neither a system nor a value set")
	errBrokenFilter = errors.New("a filter lacks its property, its operator or its value")
)

// A brokenError says why a value set cannot be used. Those that include it share the
// cause, so that a long chain of them does not make a long message.
type brokenError struct {
	url   string
	cause error
}

func (e *brokenError) Error() string { return fmt.Sprintf("ValueSet %s: %v", e.url, e.cause) }
func (e *brokenError) Unwrap() error { return e.cause }

// compiled returns the value set for a definition, which it compiles once.
func (c *Catalog) compiled(def *definitions.ValueSet) *ValueSet {
	vs, started := c.valueSets[def]
	switch {
	case vs != nil:
		return vs
	case started:
		return c.unusable(def.URL, errCycle)
	}
	c.valueSets[def] = nil
	vs, err := c.compile(def)
	if err != nil {
		name := def.URL
		if c.outer != nil {
			name = "in the data" // Its URL is data, which no message quotes.
		}
		vs = c.unusable(canonicalOf(def), &brokenError{name, err})
	}
	c.valueSets[def] = vs
	return vs
}

func canonicalOf(def *definitions.ValueSet) string {
	if def.Version == "" || strings.Contains(def.URL, "#") {
		return def.URL
	}
	return def.URL + "|" + def.Version
}

// unusable returns a value set that is missing or broken. If a code system defines it
// by a convention for URLs, at least that system is known.
func (c *Catalog) unusable(canonical string, err error) *ValueSet {
	vs := &ValueSet{catalog: c, canonical: canonical, err: err}
	if url := implicitSystem(canonical); url != "" {
		vs.include = []rule{{system: newCodeSystem(c, url, nil, nil)}}
	}
	vs.summarize()
	return vs
}

const (
	snomedCT = "http://snomed.info/sct"
	loinc    = "http://loinc.org"
)

func implicitSystem(valueSet string) string {
	switch {
	case strings.HasPrefix(valueSet, snomedCT) && strings.Contains(valueSet, "?fhir_vs"):
		return snomedCT
	case strings.HasPrefix(valueSet, loinc+"/vs"):
		return loinc
	}
	return ""
}

func (c *Catalog) compile(def *definitions.ValueSet) (*ValueSet, error) {
	b := builder{catalog: c, def: def, contained: map[string]*CodeSystem{}}
	for _, system := range def.Systems {
		b.contained[system.URL] = newCodeSystem(c, system.URL, []*definitions.CodeSystem{system}, nil)
	}
	include, err := b.rules(def.Include)
	if err != nil {
		return nil, err
	}
	exclude, err := b.rules(def.Exclude)
	if err != nil {
		return nil, err
	}
	vs := &ValueSet{catalog: c, canonical: canonicalOf(def), def: def, include: include, exclude: exclude, expansion: b.expansion()}
	for _, canonical := range def.Supplements {
		url, _ := definitions.SplitCanonical(canonical)
		vs.incomplete = vs.incomplete || c.codeSystem(url).kind == NamesNothingAtHand
	}
	vs.summarize()
	return vs, nil
}

// summarize fills in the fields that follow from the rules and the expansion.
func (vs *ValueSet) summarize() {
	vs.systems = slices.Collect(maps.Keys(vs.expansion))
	for _, r := range vs.include {
		if r.system != nil {
			vs.systems = append(vs.systems, r.system.url)
		} else {
			vs.imports = append(vs.imports, r.sets...)
		}
	}
	slices.Sort(vs.systems)
	vs.systems = slices.Compact(vs.systems)
}

// A builder compiles the parts of one value set.
type builder struct {
	catalog   *Catalog
	def       *definitions.ValueSet
	contained map[string]*CodeSystem // by URL
}

func (b *builder) codeSystem(url string) *CodeSystem {
	if cs := b.contained[url]; cs != nil {
		return cs
	}
	return b.catalog.codeSystem(url)
}

func (b *builder) rules(sets []definitions.ConceptSet) ([]rule, error) {
	rules := make([]rule, len(sets))
	for i, set := range sets {
		if set.System == "" && len(set.ValueSets) == 0 {
			return nil, errEmptyRule
		}
		if err := b.addValueSets(&rules[i], set); err != nil {
			return nil, err
		}
		if err := b.addSystem(&rules[i], set); err != nil {
			return nil, err
		}
	}
	return rules, nil
}

func (b *builder) addValueSets(r *rule, set definitions.ConceptSet) error {
	for _, canonical := range set.ValueSets {
		nested := b.catalog.valueSet(canonical)
		if broken, ok := errors.AsType[*brokenError](nested.err); ok {
			return broken.cause
		}
		if nested.isBroken() {
			return nested.err
		}
		r.sets = append(r.sets, nested)
	}
	return nil
}

func (b *builder) addSystem(r *rule, set definitions.ConceptSet) error {
	if set.System == "" {
		return nil
	}
	r.system, r.version = b.codeSystem(set.System), set.Version
	switch {
	case !isHL7(set.System):
		r.meant = r.system.editionFor(set)
	case b.def.BuiltIn || isHL7(b.def.URL):
		// Most versions that HL7's own value sets state are older than the code systems
		// that are published with them.
		r.version = ""
	}
	if len(set.Codes) > 0 {
		r.codes = r.system.listOf(set.Codes)
	}
	for _, f := range set.Filters {
		if f.Property == "" || f.Op == "" || f.Value == "" {
			return errBrokenFilter
		}
		r.filters = append(r.filters, newFilter(f, r.system, b.catalog.budget))
	}
	return r.system.err
}

// editionFor returns the one edition that an include or exclude means, or nil.
func (cs *CodeSystem) editionFor(set definitions.ConceptSet) *edition {
	if set.Version == anyVersion || len(cs.editions) == 0 {
		return nil
	}
	stated := strings.TrimSuffix(set.System+"|"+set.Version, "|")
	def, _ := cs.catalog.source.CodeSystem(cmp.Or(set.Source, stated))
	// The lookup may offer a neighbour of the stated version, whose codes can differ.
	for _, e := range cs.editions {
		if e.def == def && cs.names(set.Version, e) {
			return e
		}
	}
	return nil
}

func (b *builder) expansion() map[string]*codeIndex {
	if len(b.def.Expansion) == 0 {
		return nil
	}
	bySystem := map[string]*codeIndex{}
	for i, coding := range b.def.Expansion {
		if bySystem[coding.System] == nil {
			bySystem[coding.System] = b.codeSystem(coding.System).listOf(nil)
		}
		bySystem[coding.System].add(coding.Code, i)
	}
	return bySystem
}
