package definitions

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/npm"
)

// A pkg is a package that is loaded.
type pkg struct {
	npm.Manifest
	isDependency bool // nobody named it, but another package needs it

	// The rest is filled in once all packages are loaded.
	needs   []need
	missing []npm.ID
	// scope holds the package itself and all that it depends on, directly or not.
	// Those that are there in the place of another version are in standIns too.
	scope, standIns map[*pkg]bool
}

// A need is a dependency that is met.
type need struct {
	by        *pkg
	isStandIn bool
}

// A releaseError is the error for a package of another release than the Loader's.
type releaseError struct {
	manifest npm.Manifest
	release  string
}

func (e *releaseError) Error() string {
	describe := func(version string) string { return npm.ReleaseName(version) + " (" + version + ")" }
	var own []string
	for _, version := range e.manifest.FHIRVersions {
		own = append(own, describe(version))
	}
	return fmt.Sprintf("package %s is for FHIR %s, not %s", e.manifest.ID, strings.Join(own, " and "), describe(e.release))
}

// addPackage adds a package that the user named.
func (l *Loader) addPackage(m npm.Manifest, found *batch) ([]string, error) {
	if !m.IsFor(l.core.release) {
		return nil, &releaseError{m, l.core.release}
	}
	return l.register(&pkg{Manifest: m}, found), nil
}

func (l *Loader) register(p *pkg, found *batch) []string {
	for _, e := range found.entries {
		e.from = p
	}
	l.packages = append(l.packages, p)
	return l.add(found)
}

// loadDependencies loads from the cache what the packages need, directly or not.
func (l *Loader) loadDependencies() error {
	if len(l.packages) == 0 {
		return nil
	}
	cached, visited := l.cached(), map[npm.ID]bool{}
	for i := 0; i < len(l.packages); i++ { // The list grows.
		for _, wanted := range l.packages[i].Needs {
			id, ok := findCached(cached, wanted, l.core.release)
			if !ok || visited[id] || l.isMetWithout(id, wanted) {
				continue
			}
			visited[id] = true
			m, found, err := l.readCached(id)
			if err != nil {
				return err
			}
			if !m.IsFor(l.core.release) {
				l.notes.add(Skipped, "%v: only value sets and code systems were taken from it", &releaseError{m, l.core.release})
			}
			l.register(&pkg{Manifest: m, isDependency: true}, found)
		}
	}
	return nil
}

// isMetWithout reports whether the loaded packages meet a dependency at least as well as a
// cached one would.
func (l *Loader) isMetWithout(cached, wanted npm.ID) bool {
	versions, byVersion := l.editions(wanted.Name)
	version, ok := npm.Choose(versions, wanted.Version)
	switch {
	case !ok:
		return false
	case !byVersion[version].IsFor(l.core.release):
		return strings.EqualFold(byVersion[version].Name, cached.Name)
	}
	return !npm.IsPreRelease(version) || npm.IsPreRelease(cached.Version)
}

// editions returns the loaded versions of a package, and for each the last package to be
// loaded with it. Those for other releases count only if there is none for the Loader's.
func (l *Loader) editions(name string) (versions []string, byVersion map[string]*pkg) {
	var own, foreign []*pkg
	for _, p := range l.packages {
		switch {
		case npm.Family(p.Name) != npm.Family(name):
		case p.IsFor(l.core.release):
			own = append(own, p)
		default:
			foreign = append(foreign, p)
		}
	}
	if len(own) == 0 {
		own = foreign
	}
	byVersion = map[string]*pkg{}
	for _, p := range own {
		versions, byVersion[p.Version] = append(versions, p.Version), p
	}
	return versions, byVersion
}

// builtInTerminology is the version of HL7's terminology that comes with every Pack.
const builtInTerminology = "7.0.1"

// connectPackages settles which package meets each dependency, and with that the scope
// of each package. It returns the dependencies that nothing meets.
func (l *Loader) connectPackages() (missing []string) {
	replaced := map[string][]string{} // what each stand-in is there for
	for _, p := range l.packages {
		for _, wanted := range p.Needs {
			versions, byVersion := l.editions(wanted.Name)
			version, isMet := npm.Choose(versions, wanted.Version)
			switch {
			case isMet:
				p.needs = append(p.needs, need{by: byVersion[version]})
			case len(versions) > 0:
				nearest := byVersion[npm.Nearest(versions, wanted.Version)]
				p.needs = append(p.needs, need{by: nearest, isStandIn: true})
				replaced[nearest.String()] = append(replaced[nearest.String()], wanted.String())
			case npm.Family(wanted.Name) == npm.Terminology:
				if _, isMet := npm.Choose([]string{builtInTerminology}, wanted.Version); !isMet {
					name := "the built-in " + npm.Terminology + "#" + builtInTerminology
					replaced[name] = append(replaced[name], wanted.String())
				}
			default:
				p.missing = append(p.missing, wanted)
				missing = append(missing, wanted.String())
			}
		}
	}
	for _, standIn := range slices.Sorted(maps.Keys(replaced)) {
		l.notes.add(StandIn, "%s stands in for %s", standIn, strings.Join(sortedSet(replaced[standIn]), ", "))
	}
	for _, p := range l.packages {
		p.scope, p.standIns = map[*pkg]bool{}, map[*pkg]bool{}
		p.extendScope(p)
	}
	return sortedSet(missing)
}

// extendScope adds a package, and all that it needs, to the scope of p.
func (p *pkg) extendScope(by *pkg) {
	if p.scope[by] {
		return
	}
	p.scope[by] = true
	for _, n := range by.needs {
		if n.isStandIn {
			p.standIns[n.by] = true
		}
		p.extendScope(n.by)
	}
}

func sortedSet(list []string) []string {
	slices.Sort(list)
	return slices.Compact(list)
}

// FetchAdvice returns a clause that tells how to get a definition which st needs but
// which is not loaded. It is empty if nothing hints at the package.
func (st *Structure) FetchAdvice(canonical string) string {
	var all, likely []string
	if st.from != nil {
		for p := range st.from.scope {
			for _, id := range p.missing {
				all = append(all, id.String())
				if resembles(canonical, id.Name) {
					likely = append(likely, id.String())
				}
			}
		}
	}
	if len(likely) == 0 {
		likely = all
	}
	if name := hl7PackageOf(canonical); name != "" && len(likely) == 0 {
		likely = []string{name}
	}
	if len(likely) == 0 {
		return ""
	}
	return fetchAdvice(sortedSet(likely)...)
}

func fetchAdvice(packages ...string) string {
	return "; get it with: fhirkeep fetch " + strings.Join(packages, " ")
}

// resembles reports whether a URL has every part of a package's name, as
// "http://hl7.org/fhir/us/core/…" has those of "hl7.fhir.us.core".
func resembles(url, packageName string) bool {
	for part := range strings.SplitSeq(npm.Family(packageName), ".") {
		if !strings.Contains(strings.ToLower(url), part) {
			return false
		}
	}
	return true
}

// hl7PackageOf returns the package of a guide that HL7 publishes, whose name follows from
// its URLs, or "" for any other canonical.
func hl7PackageOf(canonical string) string {
	url, version := SplitCanonical(canonical)
	path, ok := strings.CutPrefix(url, "http://hl7.org/fhir/")
	parts := strings.Split(path, "/") // realm, guide, type, id
	if !ok || len(parts) != 4 || parts[0] != "us" && parts[0] != "uv" {
		return ""
	}
	return npm.ID{Name: "hl7.fhir." + parts[0] + "." + parts[1], Version: version}.String()
}
