package definitions

import (
	"regexp"
	"slices"
	"strings"
	"sync"
)

// What a canonical means depends on the package in which it is written. To spare
// everything else from knowing that, a definition is pinned when it is first loaded:
// each canonical that a plain lookup would misunderstand gets the version that is
// meant. An element that a generated snapshot inherits thus keeps its meaning too.

// adopt makes an entry part of the Set.
func (s *Set) adopt(e *entry) {
	e.outline = sync.OnceValue(func() outline { return s.outlineOf(e) })
	e.load = sync.OnceValues(func() (definition, error) {
		d, err := e.read()
		if err != nil {
			return definition{}, err
		}
		label := s.label(e)
		switch {
		case d.structure != nil:
			e.outline() // Others may ask for it at any time, so it is taken before anything changes.
			d.structure.Label = label
			d.structure.keepContextsOf(s.core.release)
			s.pinStructure(d.structure, e)
		case d.valueSet != nil:
			d.valueSet.Label = label
			s.pinValueSet(d.valueSet, e)
		case d.codeSystem != nil:
			d.codeSystem.Label = label
		case d.document != nil:
			d.document.Label, d.document.set, d.document.entry = label, s, e
			s.pinValueSets(d.document.contained, e)
		}
		return d, nil
	})
}

// label returns the URL of a definition, with its version if others are at hand too.
func (s *Set) label(e *entry) string {
	if slices.ContainsFunc(s.candidates(e.key, nil), func(other *entry) bool { return other.version != e.version }) {
		return e.canonical()
	}
	return e.url
}

// pin returns a canonical that means outside any package what the given one means in
// the definition that wrote it.
func (s *Set) pin(c class, canonical string, writer *entry) string {
	if id, ok := strings.CutPrefix(canonical, writer.canonical()+"#"); ok {
		return s.exactCanonical(writer) + "#" + id
	}
	if !s.isLoaded(c, canonical) {
		return canonical
	}
	meant := s.choose(c, canonical, writer.from)
	if meant == nil || meant == s.choose(c, canonical, nil) {
		return canonical
	}
	return s.exactCanonical(meant)
}

// isLoaded reports whether a URL has a definition besides the built-in one. Only then
// can it mean different things in different packages.
func (s *Set) isLoaded(c class, canonical string) bool {
	url, _ := SplitCanonical(canonical)
	k := key{c, url}
	return len(s.table(c)[k]) > 0 || len(s.implied[k]) > 0
}

// exactCanonical returns a canonical that leads to this very definition. Where two
// packages give a URL the same version, or none, it also names the package.
func (s *Set) exactCanonical(e *entry) string {
	if e.from == nil || s.choose(e.class, e.canonical(), nil) == e {
		return e.canonical()
	}
	return joinCanonical(e.url, e.version+e.from.pinSuffix())
}

// pinSuffix has the form of build metadata, which does not change the rank of a version.
func (p *pkg) pinSuffix() string { return "+" + p.Name + "-" + p.Version }

func (e *entry) hasPin(version string) bool {
	suffix, ok := strings.CutPrefix(version, e.version)
	return ok && e.from != nil && suffix == e.from.pinSuffix()
}

func (s *Set) pinValueSets(sets []*ValueSet, writer *entry) {
	for _, vs := range sets {
		vs.Label = vs.URL
		s.pinValueSet(vs, writer)
	}
}

func (s *Set) pinValueSet(vs *ValueSet, writer *entry) {
	for _, sets := range [...][]ConceptSet{vs.Include, vs.Exclude} {
		for i := range sets {
			set := &sets[i]
			stated := joinCanonical(set.System, set.Version)
			if pinned := s.pin(codeSystemClass, stated, writer); pinned != stated && set.Source == "" && set.Version != "*" {
				set.Source = pinned
			}
			for j, canonical := range set.ValueSets {
				set.ValueSets[j] = s.pin(valueSetClass, canonical, writer)
			}
		}
	}
	s.pinValueSets(vs.contained, writer)
}

func (s *Set) pinStructure(st *Structure, e *entry) {
	if e.from != s.builtIn {
		st.from = e.from
	}
	st.Base = s.pin(structureClass, st.Base, e)
	for i, canonical := range st.Imposes {
		st.Imposes[i] = s.pin(structureClass, canonical, e)
	}
	eachCanonical(st.Differential, func(c class, canonical *string) {
		*canonical = s.pin(c, *canonical, e)
	})
	eachCanonical(st.Snapshot, func(c class, canonical *string) {
		*canonical = s.pin(c, *canonical, s.writerOf(c, *canonical, e))
	})
	s.pinValueSets(st.contained, e)
	for _, profile := range st.containedProfiles {
		s.pinStructure(profile, e)
	}
}

// eachCanonical calls visit for each canonical by which the elements name another definition.
func eachCanonical(elements []Element, visit func(class, *string)) {
	for n := range elements {
		e := &elements[n]
		eachInConstraints(e, visit)
		for _, t := range e.Types {
			for i := range t.Profiles {
				visit(structureClass, &t.Profiles[i].URL)
			}
			for i := range t.TargetProfiles {
				visit(structureClass, &t.TargetProfiles[i])
			}
		}
		if b := e.Binding; b != nil {
			visit(valueSetClass, &b.ValueSet)
			visit(valueSetClass, &b.MaxValueSet)
			for i := range b.Additional {
				visit(valueSetClass, &b.Additional[i].ValueSet)
			}
		}
	}
}

// canonicalArgument matches a call of a function whose first argument is a literal canonical.
var canonicalArgument = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`\b(memberOf|conformsTo|slice)(\(\s*['"])([^'"\\]+)`)
})

// eachInConstraints calls visit for each canonical that an expression passes to a function.
// If visit changes one, the constraint is pinned.
func eachInConstraints(e *Element, visit func(class, *string)) {
	for i, constraint := range e.Constraints {
		text := constraint.Expression
		if !strings.Contains(text, "memberOf(") && !strings.Contains(text, "conformsTo(") && !strings.Contains(text, "slice(") {
			continue // Nearly all end here, and the regular expression is not needed.
		}
		pinned := canonicalArgument().ReplaceAllStringFunc(text, func(call string) string {
			parts := canonicalArgument().FindStringSubmatch(call)
			function, opening, canonical := parts[1], parts[2], parts[3]
			if function == "memberOf" {
				visit(valueSetClass, &canonical)
			} else {
				visit(structureClass, &canonical)
			}
			return function + opening + canonical
		})
		if pinned != text {
			e.Constraints = slices.Clone(e.Constraints) // Elements may share the list.
			e.Constraints[i].Pinned = pinned
		}
	}
}

// An outline tells which of the canonicals in a structure's published snapshot are
// its own, and where the others may come from.
type outline struct {
	base   *entry
	stated map[string]bool // only those that have a loaded definition
}

func (s *Set) outlineOf(e *entry) outline {
	d, err := e.read()
	if err != nil || e.from == s.builtIn {
		return outline{}
	}
	o := outline{base: s.choose(structureClass, d.structure.Base, e.from), stated: map[string]bool{}}
	own := d.structure.Differential
	if len(own) == 0 {
		own = d.structure.Snapshot
	}
	eachCanonical(own, func(c class, canonical *string) {
		if s.isLoaded(c, *canonical) {
			o.stated[*canonical] = true
		}
	})
	return o
}

// writerOf returns the structure that wrote a canonical which stands in the published
// snapshot of e: the nearest in its chain of bases that states it. Failing that it is the
// release if it has the definition, and otherwise e.
func (s *Set) writerOf(c class, canonical string, e *entry) *entry {
	if !s.isLoaded(c, canonical) {
		return e
	}
	var chain []*entry // to notice a cycle
	for at := e; at != nil && !slices.Contains(chain, at); at = at.outline().base {
		if at.from == s.builtIn {
			if meant := s.choose(c, canonical, s.builtIn); meant != nil && meant.from == s.builtIn {
				return at
			}
		}
		if at.outline().stated[canonical] {
			return at
		}
		chain = append(chain, at)
	}
	return e
}
