package definitions

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/npm"
)

// DefaultSizeLimit is the SizeLimit of a new Loader.
const DefaultSizeLimit = 512 << 20

// A Loader gathers definitions for one Set. It is not safe for concurrent use.
//
// Each Add method returns the canonicals of the StructureDefinitions that it
// found. A file or resource that is named by itself is converted at once, so
// its faults are reported at once. The JSON files of a folder or package are
// only indexed, and a fault in one is reported by the lookup that needs it.
type Loader struct {
	// CacheDir is the FHIR package cache, in which packages named as
	// "name#version" and all dependencies are looked for. It starts as
	// .fhir/packages in the user's home. If empty, there is no cache.
	CacheDir string
	// SizeLimit bounds, in bytes, one archive once unpacked, and any one file.
	SizeLimit int64

	model    *fhir.Model
	core     *packReader
	entries  []*entry
	packages []*pkg
	notes    notes
}

// NewLoader returns a Loader that holds the core definitions. They must be of
// the same release as the model.
func NewLoader(model *fhir.Model, core *Pack) (*Loader, error) {
	if model == nil {
		return nil, errors.New("no model was given")
	}
	reader, err := openPack(core)
	if err != nil {
		return nil, err
	}
	if version := (*schema.Model)(model).Version(); version != reader.release {
		return nil, fmt.Errorf("the model is of FHIR %s, but the core definitions are of %s", version, reader.release)
	}
	return &Loader{CacheDir: npm.DefaultCache(), SizeLimit: DefaultSizeLimit, model: model, core: reader}, nil
}

// Add loads a package archive, a folder, or a JSON or XML file that holds a
// definition or a Bundle of them. If there is no such path, it loads the
// package that is so named in the cache, as "name#version" or just "name".
func (l *Loader) Add(path string) ([]string, error) {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist) && isPackageName(path):
		return l.addCached(npm.ParseID(path))
	case err != nil:
		return nil, err
	case info.IsDir():
		found, err := l.addFolder(os.DirFS(path), path)
		return found, within(path, err)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	found, err := l.addStream(file, path)
	return found, within(path, err)
}

// isPackageName tells "hl7.fhir.us.core#3.1.0" from the name of a missing file.
func isPackageName(s string) bool {
	name, _, versioned := strings.Cut(s, "#")
	if strings.ContainsAny(s, `/\`) {
		return false
	}
	switch strings.ToLower(filepath.Ext(name)) {
	case "", ".json", ".xml", ".tgz", ".gz":
		return versioned
	}
	return true
}

// add takes over what was found in a source, and returns the canonicals of its structures.
func (l *Loader) add(found *batch) (structures []string) {
	l.entries = append(l.entries, found.entries...)
	l.notes = append(l.notes, found.notes...)
	for _, e := range found.entries {
		if e.class == structureClass {
			structures = append(structures, e.canonical())
		}
	}
	return structures
}

// Set loads from the cache what the loaded packages depend on, and returns all
// definitions. A dependency that is not there is no error: see [Set.Missing].
// The Loader must not be used afterwards.
func (l *Loader) Set() (*Set, error) {
	if err := l.loadDependencies(); err != nil {
		return nil, err
	}
	s := &Set{
		model:       l.model,
		core:        l.core,
		loaded:      map[key][]*entry{},
		documents:   map[key][]*entry{},
		implied:     map[key][]*entry{},
		supplements: map[string][]*entry{},
		globals:     map[string][]string{},
		missing:     l.connectPackages(),
		builtIn:     &pkg{Manifest: npm.Manifest{ID: npm.ID{Name: "core", Version: l.core.release}}},
	}
	entries := slices.DeleteFunc(l.entries, l.isRefused)

	// Among equals the last to be added wins, so start from that.
	for _, e := range slices.Backward(entries) {
		s.adopt(e)
		s.table(e.class)[e.key] = append(s.table(e.class)[e.key], e)
		s.implyValueSet(e)
	}
	for _, table := range [...]map[key][]*entry{s.loaded, s.documents, s.implied} {
		for _, versions := range table {
			slices.SortStableFunc(versions, byPreference)
		}
	}

	// Of a supplement or a guide, only the best version counts.
	for _, e := range entries {
		switch {
		case e != s.table(e.class)[e.key][0]:
		case e.supplements != "":
			system, _ := SplitCanonical(e.supplements)
			s.supplements[system] = append(s.supplements[system], e)
		case e.class == guideClass:
			if err := s.addGlobals(e); err != nil {
				return nil, err
			}
		}
	}
	s.notes = l.notes
	s.hasProfiles = sync.OnceValue(func() bool { return slices.ContainsFunc(entries, isUsersProfile) })
	return s, nil
}

// isRefused reports whether a definition must stay out of the Set, since it would put
// something of another release in the place of this one's.
func (l *Loader) isRefused(e *entry) bool {
	isForeign := e.from != nil && !e.from.IsFor(l.core.release)
	if isForeign && e.class != valueSetClass && e.class != codeSystemClass {
		return true // A note has said so for the whole package.
	}
	if _, isBuiltIn := l.core.find(e.key); !isBuiltIn {
		return false
	}
	if isForeign {
		return !isHL7Terminology(e.url)
	}

	// The definition of a type has to match the structs. Users may replace it with
	// a file of their own, but a package cannot do so behind their backs.
	model := (*schema.Model)(l.model)
	name, _ := strings.CutPrefix(e.url, CorePrefix)
	if e.class != structureClass || model.Resource(name) == nil && model.Datatype(name) == nil {
		return false
	}
	release := npm.ReleaseName(e.version)
	isOfOtherRelease := release != e.version && release != npm.ReleaseName(l.core.release)
	if e.from == nil && !isOfOtherRelease {
		return false
	}
	if e.version != l.core.release {
		l.notes.add(Skipped, "the StructureDefinition %s was skipped: it cannot replace the release's own type", e.canonical())
	}
	return true
}

// implyValueSet records the value set that a code system names as that of all its codes.
func (s *Set) implyValueSet(system *entry) {
	url, _ := SplitCanonical(system.valueSet)
	if url == "" || system.supplements != "" {
		return
	}
	e := &entry{
		header:    header{key: key{valueSetClass, url}, version: system.version},
		from:      system.from,
		isImplied: true,
		read: sync.OnceValues(func() (definition, error) {
			all := ConceptSet{System: system.url}
			if s.choose(codeSystemClass, system.url, nil) != system {
				all.Source = s.exactCanonical(system)
			}
			return definition{valueSet: &ValueSet{URL: url, Include: []ConceptSet{all}}}, nil
		}),
	}
	s.adopt(e)
	s.implied[e.key] = append(s.implied[e.key], e)
}

// within names the file in which an error arose.
func within(name string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", name, err)
}
