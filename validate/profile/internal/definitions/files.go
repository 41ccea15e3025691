package definitions

import (
	"archive/tar"
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"strings"
)

// AddReader loads a package archive, or one JSON or XML document that holds a
// definition or a Bundle of them. It tells which from the content.
func (l *Loader) AddReader(r io.Reader) ([]string, error) {
	buffered := bufio.NewReaderSize(r, 64<<10)
	if magic, _ := buffered.Peek(2); string(magic) == "\x1f\x8b" {
		return l.addArchive(buffered)
	}
	data, err := io.ReadAll(limit(buffered, l.SizeLimit))
	if err != nil {
		return nil, err
	}
	resource, err := parse(l.model, data)
	if err != nil {
		return nil, err
	}
	return l.addResource(resource)
}

// AddFS loads an unpacked package, or else all definitions in the JSON and XML
// files of a tree of folders. Other files and hidden folders are passed over.
func (l *Loader) AddFS(fsys fs.FS) ([]string, error) {
	if fsys == nil {
		return nil, errors.New("the file system is nil")
	}
	for _, dir := range [...]string{"package", "."} {
		data, err := readFile(fsys, path.Join(dir, manifestName), l.SizeLimit)
		if errors.Is(err, fs.ErrNotExist) {
			continue
		}
		if m, ok := parseManifest(data); ok {
			entries, err := l.indexFolder(fsys, dir, true)
			if err != nil {
				return nil, err
			}
			return l.addPackage(m, entries)
		}
	}
	entries, err := l.indexFolder(fsys, ".", false)
	if err != nil {
		return nil, err
	}
	return l.addLoose(entries)
}

func (l *Loader) addLoose(entries []*entry) ([]string, error) {
	if len(entries) == 0 {
		return nil, errors.New("it holds no StructureDefinition, ValueSet or CodeSystem")
	}
	return l.add(entries), nil
}

// indexFolder indexes the files under dir. The subfolders and Bundles of a
// package hold examples, so there it leaves them out.
func (l *Loader) indexFolder(fsys fs.FS, dir string, isPackage bool) ([]*entry, error) {
	var entries []*entry
	err := fs.WalkDir(fsys, dir, func(name string, item fs.DirEntry, err error) error {
		switch {
		case err != nil || name == dir:
			return err
		case item.IsDir() && (isPackage || strings.HasPrefix(item.Name(), ".")):
			return fs.SkipDir
		case item.IsDir() || !mayBeResource(name):
			return nil
		}
		data, err := readFile(fsys, name, l.SizeLimit)
		if err != nil {
			return err
		}
		found, err := l.index(name, data, !isPackage)
		entries = append(entries, found...)
		return err
	})
	return entries, err
}

func mayBeResource(name string) bool {
	extension := strings.ToLower(path.Ext(name))
	return (extension == ".json" || extension == ".xml") && !strings.HasPrefix(path.Base(name), ".")
}

// addArchive reads a gzipped tar in one pass, and keeps only its definitions.
func (l *Loader) addArchive(r io.Reader) ([]string, error) {
	unzipped, err := gzip.NewReader(r)
	if err != nil {
		return nil, fmt.Errorf("reading the archive: %w", err)
	}
	var (
		archive   = tar.NewReader(limit(unzipped, l.SizeLimit))
		m         manifest
		isPackage bool
		entries   []*entry
		data      bytes.Buffer
	)
	for {
		name, err := nextFile(archive, &data)
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, fmt.Errorf("reading the archive: %w", err)
		}
		if name == "package/"+manifestName {
			m, isPackage = parseManifest(data.Bytes())
			continue
		}
		found, err := l.index(name, data.Bytes(), path.Dir(name) != "package")
		if err != nil {
			return nil, err
		}
		entries = append(entries, found...)
	}
	if !isPackage {
		return l.addLoose(entries)
	}
	return l.addPackage(m, entries)
}

// nextFile reads into data the next file that may hold a definition.
func nextFile(archive *tar.Reader, data *bytes.Buffer) (name string, err error) {
	for {
		h, err := archive.Next()
		if err != nil {
			return "", err
		}
		name = path.Clean(strings.ReplaceAll(h.Name, `\`, "/"))
		isExample := strings.HasPrefix(path.Dir(name), "package/") || strings.HasPrefix(name, "example/")
		if h.Typeflag == tar.TypeReg && mayBeResource(name) && !isExample && !isSparse(h) {
			data.Reset()
			_, err = data.ReadFrom(archive)
			return name, err
		}
	}
}

// isSparse tells a file with holes, which would unpack to more than it takes
// of the archive and so escape the limit on size.
func isSparse(h *tar.Header) bool {
	for key := range h.PAXRecords {
		if strings.HasPrefix(key, "GNU.sparse.") {
			return true
		}
	}
	return false
}

func readFile(fsys fs.FS, name string, sizeLimit int64) ([]byte, error) {
	file, err := fsys.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	var data bytes.Buffer
	if info, err := file.Stat(); err == nil && info.Size() <= min(sizeLimit, DefaultSizeLimit) {
		data.Grow(int(max(info.Size(), 0)) + bytes.MinRead)
	}
	_, err = data.ReadFrom(limit(file, sizeLimit))
	return data.Bytes(), within(name, err)
}

// A limitedReader fails, rather than ends, once it has given too much.
type limitedReader struct {
	r           io.Reader
	read, limit int64
}

func limit(r io.Reader, n int64) io.Reader { return &limitedReader{r: r, limit: n} }

func (l *limitedReader) Read(p []byte) (n int, err error) {
	if l.read <= l.limit {
		n, err = l.r.Read(p)
		l.read += int64(n)
	}
	if l.read > l.limit {
		return 0, fmt.Errorf("it is larger than the limit of %d bytes", l.limit)
	}
	return n, err
}
