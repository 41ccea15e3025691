package fetch

import (
	"crypto/rand"
	"crypto/sha1"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/fhirkeep/fhirkeep/internal/npm"
)

const (
	// stagePrefix starts the name of a stage. Other tools pass over hidden folders,
	// and over those that have no '#' in their name.
	stagePrefix = ".fhirkeep-"
	// abandonedAfter is the age at which a stage cannot belong to a fetch that still runs.
	abandonedAfter  = 24 * time.Hour
	maxManifestSize = 1 << 20
)

// A cache is the folder that holds each package as NAME#VERSION/package.
//
// We take no lock and never write packages.ini. HL7's Java tools empty the cache if
// they dislike that file, and delete a package whose lock nobody holds. One rename puts
// a package in place, and that needs no lock.
type cache struct{ dir string }

// A cacheError is a failure of the disk, for which no registry is to blame.
type cacheError struct{ cause error }

func (e *cacheError) Error() string { return "cannot write to the package cache: " + e.cause.Error() }
func (e *cacheError) Unwrap() error { return e.cause }

func (c cache) folder(id npm.ID) string { return filepath.Join(c.dir, id.String()) }

// find returns the package that best fits a version, under the first of the names that
// has one.
func (c cache) find(names []string, wanted string) (npm.ID, bool) {
	cached := npm.Cached(c.dir)
	for _, name := range names {
		var versions []string
		byVersion := map[string]npm.ID{}
		for _, id := range cached {
			if strings.EqualFold(id.Name, name) {
				versions = append(versions, id.Version)
				byVersion[id.Version] = id
			}
		}
		if version, ok := npm.Choose(versions, wanted); ok {
			return byVersion[version], true
		}
	}
	return npm.ID{}, false
}

// removeAbandoned removes the stages of fetches that were killed.
func (c cache) removeAbandoned() {
	entries, _ := os.ReadDir(c.dir) // There may be no cache yet.
	for _, entry := range entries {
		if !strings.HasPrefix(entry.Name(), stagePrefix) {
			continue
		}
		if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > abandonedAfter {
			_ = os.RemoveAll(filepath.Join(c.dir, entry.Name())) // It only takes up room.
		}
	}
}

// readManifest reads the manifest of the package in a folder.
func readManifest(folder string) (npm.Manifest, error) {
	file, err := os.Open(filepath.Join(folder, "package", npm.ManifestName))
	if err != nil {
		return npm.Manifest{}, errors.New("there is no readable package/" + npm.ManifestName)
	}
	defer file.Close()
	data, err := io.ReadAll(limit(file, maxManifestSize, npm.ManifestName))
	if err != nil {
		return npm.Manifest{}, err
	}
	return npm.ParseManifest(data)
}

// A stage is a hidden folder in the cache, in which one package is saved, unpacked and
// checked. It is on the cache's file system, so the package can be moved into place in
// one step.
type stage struct {
	cache cache
	dir   string
}

func (c cache) newStage() (*stage, error) {
	s := &stage{cache: c, dir: filepath.Join(c.dir, stagePrefix+rand.Text())}
	if err := os.MkdirAll(s.unpacked(), 0o777); err != nil {
		s.remove()
		return nil, &cacheError{err}
	}
	return s, nil
}

func (s *stage) archive() string  { return filepath.Join(s.dir, "archive.tgz") }
func (s *stage) unpacked() string { return filepath.Join(s.dir, "unpacked") }

// remove leaves what it cannot remove to removeAbandoned.
func (s *stage) remove() { _ = os.RemoveAll(s.dir) }

// save writes the archive, in place of any earlier attempt, and checks it against a
// checksum unless that is "".
func (s *stage) save(body io.Reader, checksum string, maxSize int64, progress func(received int64)) error {
	file, err := os.Create(s.archive())
	if err != nil {
		return &cacheError{err}
	}
	hash := sha1.New() // Registries offer no other.
	counter := &progressWriter{report: progress}
	if err := fill(file, io.TeeReader(limit(body, maxSize, "the archive"), io.MultiWriter(hash, counter))); err != nil {
		return err
	}
	if checksum != "" && !strings.EqualFold(checksum, hex.EncodeToString(hash.Sum(nil))) {
		return errors.New("it does not match the registry's checksum")
	}
	return nil
}

// install moves the unpacked package into place, if it is the one that was asked for.
func (s *stage) install(id npm.ID) error {
	manifest, err := readManifest(s.unpacked())
	if err != nil {
		return fmt.Errorf("the archive is no FHIR package: %w", err)
	}
	if !strings.EqualFold(manifest.Name, id.Name) || npm.Compare(manifest.Version, id.Version) != 0 {
		return fmt.Errorf("the archive holds another package, %.100q", manifest.String())
	}

	target := s.cache.folder(id)
	if info, err := os.Lstat(target); err == nil && info.IsDir() {
		_ = os.Remove(target) // This removes an empty folder and no other.
	}
	err = os.Rename(s.unpacked(), target)
	if err == nil {
		return nil
	}
	if _, err := readManifest(target); err == nil {
		return nil // Another fetch or another tool was quicker.
	}
	if _, err := os.Lstat(target); err == nil {
		return &cacheError{fmt.Errorf("%s is in the way and holds no package; unless another tool is filling it, remove it", target)}
	}
	return &cacheError{err}
}

// fill copies r into file and closes it. It tells a failure of the disk from one of r.
func fill(file *os.File, r io.Reader) error {
	_, err := io.Copy(cacheWriter{file}, r)
	if closeErr := file.Close(); err == nil && closeErr != nil {
		return &cacheError{closeErr}
	}
	return err
}

// A cacheWriter marks its failures as those of the disk.
type cacheWriter struct{ file *os.File }

func (w cacheWriter) Write(p []byte) (int, error) {
	n, err := w.file.Write(p)
	if err != nil {
		return n, &cacheError{err}
	}
	return n, nil
}

// A progressWriter reports how many bytes it has been given.
type progressWriter struct {
	written int64
	report  func(written int64)
}

func (w *progressWriter) Write(p []byte) (int, error) {
	w.written += int64(len(p))
	w.report(w.written)
	return len(p), nil
}
