package definitions

import (
	"cmp"
	"slices"

	"github.com/fhirkeep/fhirkeep/internal/npm"
)

// choose returns the definition that a canonical means within a package, or outside
// any if from is nil. It returns nil if there is none.
func (s *Set) choose(c class, canonical string, from *pkg) *entry {
	url, version := SplitCanonical(canonical)
	var best *entry
	bestFit := noFit
	for _, e := range s.candidates(key{c, url}, from) {
		if f := s.fitOf(e, version, from); f > bestFit {
			best, bestFit = e, f
		}
	}
	return best
}

// A fit tells how well a definition answers to the version that a canonical asks for.
type fit int

// The fits, from the worst to the best.
const (
	noFit      fit = iota
	standInFit     // it is of a package that stands in for the one that was meant
	anyFit         // it has no version of its own
	releaseFit     // it is built in, and the version is that of the release
	patchFit       // it differs at most in the patch number
	exactFit       // it has that version, or none was asked for
)

func (s *Set) fitOf(e *entry, version string, from *pkg) fit {
	switch {
	case version == "" || version == e.version || e.hasPin(version):
		return exactFit
	case npm.Fits(e.version, version):
		return patchFit
	case e.from == s.builtIn && npm.Fits(s.core.release, version):
		// Guides name core definitions by the version of the release, also those that
		// have a version of their own.
		return releaseFit
	case e.version == "" || e.isImplied:
		return anyFit
	case e.class != codeSystemClass && from != nil && from.standIns[e.from]:
		// No code system stands in: that another version lacks a code proves nothing.
		return standInFit
	}
	return noFit
}

// candidates returns the definitions of a URL in the order in which a package prefers them.
func (s *Set) candidates(k key, from *pkg) []*entry {
	all := slices.Clone(s.table(k.class)[k])
	if core := s.coreEntry(k); core != nil {
		all = append(all, core)
	}
	if len(all) == 0 {
		return s.inScopeFirst(slices.Clone(s.implied[k]), from)
	}
	return s.inScopeFirst(all, from)
}

// inScopeFirst moves to the front the definitions that count within a package. The rest
// stay behind them, for when none of those has the version that is asked for.
func (s *Set) inScopeFirst(entries []*entry, from *pkg) []*entry {
	if from == nil {
		return entries
	}
	rank := func(e *entry) int {
		switch {
		case e.from != s.builtIn && from.scope[e.from]:
			return 0
		case e.from == s.builtIn && isSpecification(e.url):
			return 1
		case e.from == s.builtIn && isHL7Terminology(e.url) && from != s.builtIn:
			return 1 // The release's own definitions move on to the terminology that is loaded.
		}
		return 2
	}
	slices.SortStableFunc(entries, func(a, b *entry) int { return cmp.Compare(rank(a), rank(b)) })
	return entries
}

// byPreference orders the loaded definitions of one URL, the best first: by their own
// versions, then what the user named before what came as a dependency, and then by the
// versions of their packages.
func byPreference(a, b *entry) int {
	byEdition := compareEditions(b.from, a.from)
	if byEdition != 0 && npm.Family(a.from.Name) == npm.Terminology {
		// HL7's terminology has changed its scheme of versions more than once, so that
		// only the version of the package tells which is later.
		return byEdition
	}
	return cmp.Or(npm.Compare(b.version, a.version), compareFlags(a.isDependency(), b.isDependency()), byEdition)
}

// compareEditions orders two versions of one package. Any other two are equal.
func compareEditions(a, b *pkg) int {
	if a == nil || b == nil || npm.Family(a.Name) != npm.Family(b.Name) {
		return 0
	}
	return npm.Compare(a.Version, b.Version)
}

// compareFlags puts false before true.
func compareFlags(a, b bool) int {
	switch {
	case a == b:
		return 0
	case b:
		return -1
	}
	return 1
}

func (e *entry) isDependency() bool { return e.from != nil && e.from.isDependency }
