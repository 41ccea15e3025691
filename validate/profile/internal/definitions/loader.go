package definitions

import (
	"cmp"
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
)

// DefaultSizeLimit is the SizeLimit of a new Loader.
const DefaultSizeLimit = 512 << 20

// A Loader gathers definitions for a Set. It is not safe for concurrent use.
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
	packages []manifest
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
	l := &Loader{SizeLimit: DefaultSizeLimit, model: model, core: reader}
	if home, err := os.UserHomeDir(); err == nil {
		l.CacheDir = filepath.Join(home, ".fhir", "packages")
	}
	return l, nil
}

// Add loads a package archive, a folder, or a JSON or XML file that holds a
// definition or a Bundle of them. If there is no such path, it loads the
// package that is so named in the cache, as "name#version" or just "name".
func (l *Loader) Add(path string) ([]string, error) {
	info, err := os.Stat(path)
	if err != nil {
		if errors.Is(err, fs.ErrNotExist) && isPackageName(path) {
			return l.addNamed(path)
		}
		return nil, err
	}
	if info.IsDir() {
		found, err := l.AddFS(os.DirFS(path))
		return found, within(path, err)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	found, err := l.AddReader(file)
	return found, within(path, err)
}

func (l *Loader) addResource(resource schema.Value) ([]string, error) {
	entries := entriesOf(resource)
	if len(entries) == 0 {
		return nil, fmt.Errorf("this %s is no definition: expected a StructureDefinition, ValueSet or CodeSystem with a url, or a Bundle of them",
			cmp.Or(resource.TypeName(), "document"))
	}
	for _, e := range entries {
		if _, err := e.load(); err != nil {
			return nil, err
		}
	}
	return l.add(entries), nil
}

// entriesOf returns the definitions that a resource is, or holds as a Bundle.
func entriesOf(resource schema.Value) []*entry {
	if resource.IsZero() {
		return nil
	}
	if c, ok := classOf(resource.TypeName()); ok && resource.ChildText("url") != "" {
		def, err := convert(c, resource)
		return []*entry{{header: headerOf(c, resource), load: func() (definition, error) { return def, err }}}
	}
	var entries []*entry
	if resource.TypeName() == "Bundle" {
		for item := range children(resource, "entry") {
			entries = append(entries, entriesOf(item.Child("resource"))...)
		}
	}
	return entries
}

func (l *Loader) add(entries []*entry) (structures []string) {
	l.entries = append(l.entries, entries...)
	for _, e := range entries {
		if e.class == structureClass {
			structures = append(structures, e.canonical())
		}
	}
	return structures
}

func (h header) canonical() string {
	if h.version == "" {
		return h.url
	}
	return h.url + "|" + h.version
}

// Set loads from the cache what the loaded packages depend on, and returns all
// definitions. A dependency that is not there is no error: see [Set.Missing].
func (l *Loader) Set() (*Set, error) {
	missing, err := l.loadDependencies()
	if err != nil {
		return nil, err
	}
	s := &Set{
		model:       l.model,
		core:        l.core,
		loaded:      map[key][]*entry{},
		missing:     missing,
		supplements: map[string][]*entry{},
		implied:     map[string]*entry{},
	}
	// Among equals the last to be added wins, so start from that.
	for _, e := range slices.Backward(l.entries) {
		s.loaded[e.key] = append(s.loaded[e.key], e)
	}
	for _, versions := range s.loaded {
		slices.SortStableFunc(versions, preference)
	}
	for _, e := range l.entries {
		if e == s.loaded[e.key][0] {
			s.link(e)
		}
	}
	return s, nil
}

// preference puts what the user named before what came as a dependency, and
// later versions before earlier ones.
func preference(a, b *entry) int {
	switch {
	case a.dependency == b.dependency:
		return compareVersions(b.version, a.version)
	case a.dependency:
		return 1
	}
	return -1
}

// link records what a code system says about other definitions.
func (s *Set) link(e *entry) {
	if system, _ := SplitCanonical(e.supplements); system != "" {
		s.supplements[system] = append(s.supplements[system], e)
	} else if url, _ := SplitCanonical(e.valueSet); url != "" {
		s.implied[url] = &entry{load: sync.OnceValues(func() (definition, error) {
			return definition{valueSet: &ValueSet{URL: url, Include: []ConceptSet{{System: e.url}}}}, nil
		})}
	}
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

// within names the file in which an error arose.
func within(name string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", name, err)
}
