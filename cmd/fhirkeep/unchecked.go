package main

import (
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/fhirkeep/fhirkeep/validate/profile"
)

// uncheckedShown is how many names of one kind the report lists without --verbose.
const uncheckedShown = 5

// unchecked counts, over a whole run, what profile validation could not check.
type unchecked map[profile.UncheckedKind]*tally

func (u unchecked) add(all []profile.Unchecked) {
	for _, one := range all {
		if u[one.Kind] == nil {
			u[one.Kind] = new(tally)
		}
		if one.Name == "" { // The Result had no room for the name.
			u[one.Kind].total += one.Count
		} else {
			u[one.Kind].add(one.Name, one.Count)
		}
	}
}

// print lists each kind with its most frequent names.
func (u unchecked) print(to *stream, verbose bool) {
	if len(u) == 0 {
		return
	}
	shown, width := uncheckedShown, 0
	if verbose {
		shown = maxTallyNames
	}
	for _, names := range u {
		width = max(width, len(strconv.Itoa(names.total)))
	}

	to.print(to.paint(styleWary, "Not checked:") + "\n")
	for _, kind := range slices.Sorted(maps.Keys(u)) {
		words := wordsFor(kind)
		top, rest := u[kind].top(shown)
		for _, entry := range top {
			to.line("  %*d %s %s", width, entry.count, plural(entry.count, words.noun), fmt.Sprintf(words.named, entry.name))
		}
		if rest > 0 {
			to.line("  %*d %s %s", width, rest, plural(rest, words.noun), words.others)
		}
	}
}

// uncheckedWords make a line such as "3 codes of http://loinc.org".
type uncheckedWords struct{ noun, named, others string }

func wordsFor(kind profile.UncheckedKind) uncheckedWords {
	switch kind {
	case profile.UncheckedCodes:
		return uncheckedWords{"code", "of %s", "of other systems"}
	case profile.UncheckedValueSet:
		return uncheckedWords{"value", "against the value set %s", "against other value sets"}
	case profile.UncheckedProfile:
		return uncheckedWords{"use", "of the profile %s", "of other profiles"}
	case profile.UncheckedExtension:
		return uncheckedWords{"use", "of the extension %s", "of other extensions"}
	case profile.UncheckedInvariant:
		return uncheckedWords{"element", "against the invariant %s", "against other invariants"}
	case profile.UncheckedForm:
		return uncheckedWords{"response", "against the form %s", "against other forms"}
	case profile.UncheckedByGuides:
		const why = ", to which no loaded guide applied"
		return uncheckedWords{"resource", "of type %s" + why, "of other types" + why}
	}
	return uncheckedWords{"item", "named %s", "with other names"}
}
