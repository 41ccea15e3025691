package profile

import (
	"context"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/resolve"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/phases"
)

// An Option changes how [New] sets a Validator up. Of two definitions with the
// same URL and version, the one from the later option counts.
type Option func(*settings)

type settings struct {
	// The steps run in this order, so that the order of options does not matter
	// between the groups.
	setUp, sources, required []func(*definitions.Loader) error

	profiles []string
	config   phases.Config
}

func loading(add func(*definitions.Loader) ([]string, error)) Option {
	return func(s *settings) {
		s.sources = append(s.sources, func(l *definitions.Loader) error {
			_, err := add(l)
			return err
		})
	}
}

func settingUp(set func(*definitions.Loader)) Option {
	return func(s *settings) {
		s.setUp = append(s.setUp, func(l *definitions.Loader) error {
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
		s.required = append(s.required, func(l *definitions.Loader) error {
			canonical, err := loadProfile(l, fileOrCanonical)
			s.profiles = append(s.profiles, canonical)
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

// Without switches built-in phases off. Fatal issues are reported all the same.
func Without(off ...Phase) Option {
	return func(s *settings) {
		for _, phase := range off {
			s.config.Off = append(s.config.Off, string(phase))
		}
	}
}

// WithPhase adds a phase, whose issues are listed after those of the phases that
// there are already. Its name must be new.
func WithPhase(name Phase, check Check) Option {
	added := phases.Added{Name: string(name)}
	if check != nil {
		added.Check = func(ctx context.Context, v phases.Visit) error { return check(ctx, Element{v}) }
	}
	return func(s *settings) { s.config.Added = append(s.config.Added, added) }
}

// Ignoring leaves out the issues with the given codes, or with the given rules,
// such as the key of an invariant: Ignoring(ExtensionUnknown, "dom-6"). They do not
// count for the verdict. It cannot hide the READ codes. The codes are those that a
// Validator raises: a wrong code is [BindingRequired] here, and [New] refuses PVAL116.
func Ignoring(codes ...fhir.IssueCode) Option {
	return func(s *settings) { s.config.Ignored = append(s.config.Ignored, codes...) }
}

// MaxIssues limits the errors that are kept for one resource, and apart from them
// the warnings and remarks. Past it the resource is still validated to its end,
// and one [IssueLimit] stands for the other issues. The default is 10,000. A limit
// below 1 means the default.
func MaxIssues(n int) Option { return func(s *settings) { s.config.MaxIssues = n } }
