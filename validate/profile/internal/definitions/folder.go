package definitions

import (
	"errors"
	"io/fs"
	"path"
	"path/filepath"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/npm"
)

// AddFS loads an unpacked package, or else all that a tree of folders holds: the
// definitions in its JSON and XML files, and its packages, unpacked or not. Other files
// and hidden folders are passed over.
func (l *Loader) AddFS(fsys fs.FS) ([]string, error) {
	if fsys == nil {
		return nil, errors.New("the file system is nil")
	}
	return l.addFolder(fsys, "")
}

// A folder is a tree of files that is being loaded.
type folder struct {
	loader *Loader
	fsys   fs.FS
	loose  *batch // the definitions that belong to no package

	structures  []string // of the packages in the tree
	hasPackages bool
}

func (l *Loader) addFolder(fsys fs.FS, source string) ([]string, error) {
	f := &folder{loader: l, fsys: fsys, loose: l.newBatch(source, false)}
	for _, dir := range [...]string{"package", "."} {
		if m, ok := f.manifest(dir); ok {
			return f.addUnpacked(m, dir, ".")
		}
	}
	if err := fs.WalkDir(fsys, ".", f.visit); err != nil {
		return nil, err
	}
	if f.hasPackages {
		f.loose.noteUnused()
		return append(f.structures, l.add(f.loose)...), nil
	}
	return l.addLoose(f.loose)
}

// manifest returns the manifest in dir, if that is a FHIR package.
func (f *folder) manifest(dir string) (npm.Manifest, bool) {
	name := path.Join(dir, npm.ManifestName)
	data, err := readFile(f.fsys, name, f.loader.SizeLimit)
	if err != nil {
		return npm.Manifest{}, false
	}
	if dir == "package" {
		m := f.loose.manifestIn(name, data)
		return m, m.Name != ""
	}
	// Anywhere else it may be that of a JavaScript project which keeps some profiles.
	m, err := npm.ParseManifest(data)
	return m, err == nil && m.IsFHIR()
}

// visit loads one item of a tree that is no package itself.
func (f *folder) visit(name string, item fs.DirEntry, err error) error {
	switch {
	case err != nil || name == ".":
		return err
	case item.IsDir() && isHidden(name):
		return fs.SkipDir
	case item.IsDir() && item.Name() == "package" && name != "package":
		m, ok := f.manifest(name)
		if !ok {
			return nil
		}
		structures, err := f.addUnpacked(m, name, name)
		if err := f.takePackage(name, structures, err); err != nil {
			return err
		}
		return fs.SkipDir
	case item.IsDir():
		return nil
	case isArchive(name):
		structures, err := f.addArchive(name)
		return f.takePackage(name, structures, err)
	case mayBeResource(name):
		return f.addFile(f.loose, name)
	case item.Type()&fs.ModeSymlink != 0 && !isHidden(name):
		if info, err := fs.Stat(f.fsys, name); err == nil && info.IsDir() {
			f.loose.note(Skipped, name, "the folder was skipped: links to folders are not followed")
		}
	}
	return nil
}

func isArchive(name string) bool {
	name = strings.ToLower(name)
	return (strings.HasSuffix(name, ".tgz") || strings.HasSuffix(name, ".tar.gz")) && !isHidden(name)
}

func (f *folder) addArchive(name string) ([]string, error) {
	file, err := f.fsys.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return f.loader.addArchive(file, filepath.Join(f.loose.source, name))
}

// takePackage takes the result of loading a package within the tree. One folder may well
// hold packages for several releases, and archives of other things, so those are no error.
func (f *folder) takePackage(name string, structures []string, err error) error {
	var otherRelease *releaseError
	switch {
	case errors.As(err, &otherRelease) || errors.Is(err, errNoDefinitions):
		f.loose.note(Skipped, name, "it was skipped: "+err.Error())
	case err != nil:
		return within(name, err)
	default:
		f.structures, f.hasPackages = append(f.structures, structures...), true
	}
	return nil
}

func (f *folder) addFile(to *batch, name string) error {
	data, err := readFile(f.fsys, name, f.loader.SizeLimit)
	if err != nil {
		return err
	}
	return to.addFile(name, data, nil)
}

// addUnpacked loads the package whose manifest is in dir. It names the definitions that
// lie elsewhere under root, which do not belong to the package.
func (f *folder) addUnpacked(m npm.Manifest, dir, root string) ([]string, error) {
	inside, outside := f.loader.newBatch(f.loose.source, true), f.loader.newBatch(f.loose.source, true)
	err := fs.WalkDir(f.fsys, root, func(name string, item fs.DirEntry, err error) error {
		switch {
		case err != nil && name == dir:
			return err
		case err != nil || name == root:
			return nil //nolint:nilerr // A folder that is not part of the package need not be readable.
		case item.IsDir() && (isHidden(name) || isSideFolder(item.Name())):
			return fs.SkipDir
		case item.IsDir() || !mayBeResource(name):
			return nil
		case path.Dir(name) == dir:
			return f.addFile(inside, name)
		}
		_ = f.addFile(outside, name) // A fault in a file that is not used does no harm.
		return nil
	})
	if err != nil {
		return nil, err
	}
	inside.noteOutside(outside)
	return f.loader.addPackage(m, inside)
}
