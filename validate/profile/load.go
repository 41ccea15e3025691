package profile

import (
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/resolve"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
)

// loadSettings is what the options say about the definitions to load.
type loadSettings struct {
	// The steps run in this order, so that the order of options does not matter
	// between the groups.
	setUp, sources, required []func(*definitions.Loader) error

	profiles []requiredProfile
}

// run loads the definitions. It also returns the canonicals of the profiles that
// every resource is held to.
func (s *loadSettings) run(model *fhir.Model, core *Core) (*definitions.Set, []string, error) {
	loader, err := definitions.NewLoader(model, (*definitions.Pack)(core))
	if err != nil {
		return nil, nil, err
	}
	for _, step := range slices.Concat(s.setUp, s.sources, s.required) {
		if err := step(loader); err != nil {
			return nil, nil, err
		}
	}
	set, err := loader.Set()
	if err != nil {
		return nil, nil, err
	}
	profiles := make([]string, len(s.profiles))
	for i, profile := range s.profiles {
		profiles[i], err = profile.canonicalIn(set)
		if err != nil {
			return nil, nil, err
		}
	}
	return set, profiles, nil
}

func loading(add func(*definitions.Loader) ([]string, error)) Option {
	return func(s *settings) {
		s.load.sources = append(s.load.sources, func(l *definitions.Loader) error {
			_, err := add(l)
			return err
		})
	}
}

func settingUp(set func(*definitions.Loader)) Option {
	return func(s *settings) {
		s.load.setUp = append(s.load.setUp, func(l *definitions.Loader) error {
			set(l)
			return nil
		})
	}
}

// WithPackage loads definitions from a package archive (.tgz), a folder of definitions
// or of archives, or a JSON or XML file with one definition or a Bundle of them. If
// there is no such path, source is the "name#version" of a package in the cache. The
// dependencies of a package are loaded from the cache; see [Validator.MissingPackages]
// and [Validator.Notes].
func WithPackage(source string) Option {
	return loading(func(l *definitions.Loader) ([]string, error) { return l.Add(source) })
}

// WithFS loads an unpacked package, or all definitions and packages in a tree of
// files, such as an embed.FS.
func WithFS(fsys fs.FS) Option {
	return loading(func(l *definitions.Loader) ([]string, error) { return l.AddFS(fsys) })
}

// WithReader loads a package archive, or a JSON or XML document with one
// definition or a Bundle of them.
func WithReader(r io.Reader) Option {
	return loading(func(l *definitions.Loader) ([]string, error) { return l.AddReader(r) })
}

// WithCache sets the folder of the FHIR package cache. The default is
// .fhir/packages in the user's home; with "" there is none.
func WithCache(dir string) Option {
	return settingUp(func(l *definitions.Loader) { l.CacheDir = dir })
}

// MaxPackageSize limits the bytes of one archive once unpacked, and of one file of
// definitions. The default is 512 MiB. A limit below 1 means the default.
func MaxPackageSize(bytes int64) Option {
	if bytes < 1 {
		bytes = definitions.DefaultSizeLimit
	}
	return settingUp(func(l *definitions.Loader) { l.SizeLimit = bytes })
}

// WithProfile holds every resource that is passed to the Validator to a profile.
// That is the path of a file with one StructureDefinition, which is loaded; or a
// canonical; or the id or name of a profile, such as "us-core-patient", which may be
// followed by "|version". [New] fails unless exactly one profile has that id or name.
func WithProfile(fileOrCanonical string) Option {
	return func(s *settings) {
		s.load.required = append(s.load.required, func(l *definitions.Loader) error {
			profile, err := loadProfile(l, fileOrCanonical)
			s.load.profiles = append(s.load.profiles, profile)
			return err
		})
	}
}

// A requiredProfile is the argument of a WithProfile. It has either a canonical, or an
// id or name, which can be looked up only once everything is loaded.
type requiredProfile struct {
	canonical, idOrName string
}

func loadProfile(l *definitions.Loader, source string) (requiredProfile, error) {
	if _, err := os.Stat(source); err != nil {
		const driveLetter = 1 // "C:" is no scheme
		extension := strings.ToLower(filepath.Ext(source))
		switch {
		case resolve.IsAbsolute(source) && source[driveLetter] != ':':
			return requiredProfile{canonical: source}, nil
		case source == "" || strings.ContainsAny(source, `/\`) || extension == ".json" || extension == ".xml":
			return requiredProfile{}, err
		}
		return requiredProfile{idOrName: source}, nil
	}
	found, err := l.Add(source)
	if err != nil {
		return requiredProfile{}, err
	}
	if len(found) != 1 {
		return requiredProfile{}, fmt.Errorf("%s: expected one StructureDefinition, found %d", source, len(found))
	}
	return requiredProfile{canonical: found[0]}, nil
}

func (p requiredProfile) canonicalIn(set *definitions.Set) (string, error) {
	if p.canonical != "" {
		return p.canonical, nil
	}
	idOrName, _ := definitions.SplitCanonical(p.idOrName)
	switch urls := set.ProfilesCalled(idOrName); len(urls) {
	case 0:
		return "", fmt.Errorf("%s is not the id or name of a loaded profile, and as a path: %w", p.idOrName, fs.ErrNotExist)
	case 1:
		return urls[0] + strings.TrimPrefix(p.idOrName, idOrName), nil
	default:
		return "", fmt.Errorf("several profiles are called %s, so give one of their URLs: %s", idOrName, strings.Join(urls, ", "))
	}
}

// MissingPackages returns the packages, as "name#version", that a loaded package
// depends on but that were neither loaded nor in the package cache. What they
// define is unknown to the Validator. The command "fhirkeep fetch" takes them as they are.
//
// A package is not missing if another version of it stands in: see [Validator.Notes].
func (v *Validator) MissingPackages() []string { return v.set.Missing() }

// A Note tells of something in the loading of definitions that is no error, but that the
// user should hear of once, since it may change a verdict.
type Note struct {
	Kind NoteKind
	// Text is one sentence, which names the file or package.
	Text string
}

// A NoteKind tells what a [Note] is about.
type NoteKind string

// The kinds of Note.
const (
	// NoteStandIn says that one version of a package is used where another is asked for.
	NoteStandIn NoteKind = "stand-in"
	// NoteSkipped says that a definition or package could not be used, or holds no rules.
	NoteSkipped NoteKind = "skipped"
	// NoteUnused says that validation has no use for a conformance resource, such as a NamingSystem.
	NoteUnused NoteKind = "unused"
)

// Notes returns the notes from loading the definitions.
func (v *Validator) Notes() []Note {
	var notes []Note
	for _, n := range v.set.Notes() {
		notes = append(notes, Note{NoteKind(n.Kind), n.Text})
	}
	return notes
}
