package definitions

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"strings"
)

// AddReader loads a package archive, or one JSON or XML document that holds a
// definition or a Bundle of them. The content decides which it is.
func (l *Loader) AddReader(r io.Reader) ([]string, error) { return l.addStream(r, "") }

func (l *Loader) addStream(r io.Reader, source string) ([]string, error) {
	const gzipMagic = "\x1f\x8b"
	buffered := bufio.NewReaderSize(r, 64<<10)
	if magic, _ := buffered.Peek(len(gzipMagic)); string(magic) == gzipMagic {
		return l.addArchive(buffered, source)
	}
	data, err := io.ReadAll(limit(buffered, l.SizeLimit))
	if err != nil {
		return nil, err
	}
	resource, err := parse(l.model, data)
	if err != nil {
		return nil, err
	}
	found := l.newBatch(source, false)
	found.addResource("", resource)
	for _, e := range found.entries {
		if _, err := e.read(); err != nil {
			return nil, err
		}
	}
	structures, err := l.addLoose(found)
	if err != nil {
		return nil, fmt.Errorf("this %s is no definition: expected a conformance resource with a url, such as a StructureDefinition, or a Bundle of them",
			cmp.Or(resource.TypeName(), "document"))
	}
	return structures, nil
}

var errNoDefinitions = errors.New("it holds no StructureDefinition, ValueSet, CodeSystem or other conformance resource")

// addLoose adds definitions that belong to no package.
func (l *Loader) addLoose(found *batch) ([]string, error) {
	switch {
	case len(found.entries) > 0 || len(found.unused) > 0:
		found.noteUnused()
		return l.add(found), nil
	case len(found.notes) > 0:
		return nil, fmt.Errorf("%w: %s", errNoDefinitions, found.notes[0].Text)
	}
	return nil, errNoDefinitions
}

func mayBeResource(name string) bool {
	extension := strings.ToLower(path.Ext(name))
	return (extension == ".json" || extension == ".xml") && !isHidden(name)
}

func isHidden(name string) bool { return strings.HasPrefix(path.Base(name), ".") }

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
