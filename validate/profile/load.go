package profile

import (
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/resolve"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
)

// loadSettings is what the options say about the definitions to load.
type loadSettings struct {
	// The steps run in this order, so that the order of options does not matter
	// between the groups.
	setUp, sources, required []func(*definitions.Loader) error

	profiles []string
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
	return set, s.profiles, err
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

// WithPackage loads definitions from a package archive (.tgz), a folder, or a JSON
// or XML file with one definition or a Bundle of them. If there is no such path,
// source is the "name#version" of a package in the cache. The dependencies of a
// package are loaded from the cache; see [Validator.MissingPackages].
func WithPackage(source string) Option {
	return loading(func(l *definitions.Loader) ([]string, error) { return l.Add(source) })
}

// WithFS loads an unpacked package, or all definitions in a tree of JSON and XML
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
// That is the path of a file with one StructureDefinition, which is loaded, or
// else a canonical.
func WithProfile(fileOrCanonical string) Option {
	return func(s *settings) {
		s.load.required = append(s.load.required, func(l *definitions.Loader) error {
			canonical, err := loadProfile(l, fileOrCanonical)
			s.load.profiles = append(s.load.profiles, canonical)
			return err
		})
	}
}

func loadProfile(l *definitions.Loader, source string) (canonical string, err error) {
	if _, err := os.Stat(source); err != nil {
		const driveLetter = 1 // "C:" is no scheme
		if resolve.IsAbsolute(source) && source[driveLetter] != ':' {
			return source, nil
		}
		return "", err
	}
	found, err := l.Add(source)
	if err != nil {
		return "", err
	}
	if len(found) != 1 {
		return "", fmt.Errorf("%s: expected one StructureDefinition, found %d", source, len(found))
	}
	return found[0], nil
}

// MissingPackages returns the packages, as "name#version", that a loaded package
// depends on but that were neither loaded nor in the package cache. What they
// define is unknown to the Validator.
func (v *Validator) MissingPackages() []string { return slices.Clone(v.set.Missing()) }
