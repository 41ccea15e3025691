package terminology

import (
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
)

// A CodeSystem is what is known of a URL that is used as a code system, which may be
// nothing. It is safe for concurrent use.
type CodeSystem struct {
	catalog *Catalog
	url     string
	kind    Kind
	err     error

	// editions has the versions whose concepts are at hand, the latest loaded first.
	editions []*edition
	// absent answers for a version that is not at hand. It knows at most a grammar.
	absent *edition
	// lenient is set for HL7's own systems. Data names their versions in many ways, and
	// they keep their codes, so any edition can confirm a code for any version.
	lenient bool
	// anyCase is set if letter case makes no difference in some edition.
	anyCase bool
}

// A Kind tells what a URL that is used as a code system really names.
type Kind int8

// The kinds.
const (
	NamesNothingAtHand Kind = iota
	NamesCodeSystem
	NamesSupplement
	NamesValueSet
)

func newCodeSystem(c *Catalog, url string, versions, supplements []*definitions.CodeSystem) *CodeSystem {
	cs := &CodeSystem{catalog: c, url: url, absent: absentEdition(url), lenient: isHL7(url)}
	cs.anyCase = cs.absent.index.anyCase
	if len(versions) > 0 {
		cs.kind = NamesSupplement // unless one of the versions is something else
	}
	for _, def := range versions {
		if def.Content == definitions.Supplement {
			continue
		}
		cs.kind = NamesCodeSystem
		if len(def.Concepts) > 0 {
			e := newEdition(def, supplements, cs.absent)
			cs.editions = append(cs.editions, e)
			cs.lenient = cs.lenient || def.BuiltIn
			cs.anyCase = cs.anyCase || e.index.anyCase
		}
	}
	return cs
}

// Kind tells what the URL names.
func (cs *CodeSystem) Kind() Kind { return cs.kind }

// Err returns the fault of a code system that is loaded but broken, or else nil.
func (cs *CodeSystem) Err() error { return cs.err }

// A Verdict is what is known of one code of a system.
type Verdict struct {
	// Defined tells whether the system has the code. Without a Service, it is No only
	// for a system that is held whole or known by its grammar.
	Defined Answer
	// Inactive is set if the code is marked as no longer in use.
	Inactive bool
}

// Lookup looks a code up in one version of the system. Without a version, every
// version at hand counts, since it is not known which one the writer had.
func (cs *CodeSystem) Lookup(in Inquiry, version, code string) Verdict {
	coding := Coding{cs.url, version, code}
	if !in.spend(times(coding.steps(), max(1, len(cs.editions))) + cs.stepsToChoose(version)) {
		return Verdict{}
	}
	if cs.kind == NamesSupplement {
		return Verdict{Defined: No} // It speaks of another system's codes, and has none.
	}
	var active, inactive bool
	defined := cs.inVersion(version, func(e *edition) Answer {
		i, listed := e.find(code)
		if !listed {
			return e.definesUnlisted(code)
		}
		inactive = inactive || e.inactive[i]
		active = active || !e.inactive[i]
		return Yes
	})
	if defined == Unknown {
		return cs.catalog.ask(in, nil, coding)
	}
	return Verdict{Defined: defined, Inactive: inactive && !active}
}

// inVersion puts a test to the editions that a version names, and returns their
// best answer.
func (cs *CodeSystem) inVersion(version string, test func(*edition) Answer) Answer {
	best, atHand := No, false
	for _, e := range cs.editions {
		if cs.names(version, e) {
			best, atHand = max(best, test(e)), true
		}
	}
	if atHand {
		return best
	}
	if cs.lenient && slices.ContainsFunc(cs.editions, func(e *edition) bool { return test(e) == Yes }) {
		return Yes
	}
	return test(cs.absent)
}

// stepsToChoose returns the cost of finding the editions that a version names.
func (cs *CodeSystem) stepsToChoose(version string) int {
	return times(len(cs.editions), 1+len(version)/2)
}

// names reports whether a version, as a coding or a value set states it, names an edition.
func (cs *CodeSystem) names(version string, e *edition) bool {
	switch {
	case version == "", version == anyVersion, e.def.Version == "":
		return true
	case e.def.BuiltIn && version == cs.catalog.release:
		return true // also where the system has a version of its own
	}
	return versionMatches(e.def.Version, version)
}

const anyVersion = "*"

// versionMatches reports whether a version is the wanted one, in which x or * may stand
// for a part, as in 1.x.x. As the last part it stands for all that follow.
func versionMatches(version, wanted string) bool {
	for version != wanted {
		have, restOfVersion, _ := strings.Cut(version, ".")
		want, restOfWanted, more := strings.Cut(wanted, ".")
		wild := want == "x" || want == "X" || want == anyVersion
		if !more || !wild && have != want {
			return wild
		}
		version, wanted = restOfVersion, restOfWanted
	}
	return true
}

// HasDisplays reports whether an edition is loaded. The built-in ones have no displays.
func (cs *CodeSystem) HasDisplays() bool { return len(cs.editions) > 0 && !cs.editions[0].def.BuiltIn }

// HasDisplay tells whether a display, letter case aside, is that of a code or one of
// its designations. It is Unknown unless a loaded code system has displays for the code.
func (cs *CodeSystem) HasDisplay(in Inquiry, version, code, display string) Answer {
	result := Unknown
	for _, e := range cs.editions {
		if !cs.names(version, e) {
			continue
		}
		i, listed := e.find(code)
		if !listed || len(e.concepts[i].Displays) == 0 {
			continue
		}
		displays := e.concepts[i].Displays
		if !in.spend(len(displays)) {
			return Unknown
		}
		if containsFold(displays, display) {
			return Yes
		}
		result = No
	}
	return result
}

func containsFold(list []string, s string) bool {
	return slices.ContainsFunc(list, func(item string) bool { return strings.EqualFold(item, s) })
}

// Definition returns the definition of a version, or of the latest if that is empty. It
// is nil unless its concepts are at hand.
func (cs *CodeSystem) Definition(in Inquiry, version string) *definitions.CodeSystem {
	if !in.spend(cs.stepsToChoose(version)) {
		return nil
	}
	for _, e := range cs.editions {
		if cs.names(version, e) {
			return e.def
		}
	}
	return nil
}

// VersionUsed returns the version that a lookup in this version goes by, for a message.
// It is empty unless there is a choice of editions, and the version names one.
func (cs *CodeSystem) VersionUsed(version string) string {
	if version == "" || len(cs.editions) < 2 {
		return ""
	}
	if def := cs.Definition(Inquiry{}, version); def != nil {
		return def.Version
	}
	return ""
}

// isInactive reports whether every edition that has a code marks it as no longer in use.
func (cs *CodeSystem) isInactive(in Inquiry, c Coding) bool {
	in.Offline = true
	return cs.Lookup(in, c.Version, c.Code).Inactive
}

// listOf indexes some codes of the system, by its rule for letter case.
func (cs *CodeSystem) listOf(codes []string) *codeIndex {
	list := &codeIndex{anyCase: cs.anyCase}
	for i, code := range codes {
		list.add(code, i)
	}
	return list
}
