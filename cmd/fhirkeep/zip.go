package main

import (
	"archive/zip"
	"errors"
	"io"
	"io/fs"
	"iter"
	"os"
	"slices"
	"strings"

	"github.com/klauspost/compress/flate"
)

// zipMembers yields the files of a zip archive in the order of their names.
func zipMembers(s source, in *content, p *progress) iter.Seq2[member, error] {
	return func(yield func(member, error) bool) {
		data, size, err := openZip(s, in)
		if err != nil {
			yield(member{}, err)
			return
		}
		defer data.Close()
		counter := &countingReaderAt{ReaderAt: data, left: size}
		archive, err := zip.NewReader(counter, size)
		if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
			yield(member{}, damaged(err, in))
			return
		}
		archive.RegisterDecompressor(zip.Deflate, flate.NewReader)
		if !in.compressed {
			// From here on, the limit on unpacking goes by the members that have been read.
			in.limit.packed.Store(0)
			counter.onRead = func(bytes int64) {
				in.limit.packed.Add(bytes)
				if s.canReopen() { // A spool was counted as it was filled.
					p.bytes.Add(bytes)
				}
			}
		}

		// A folder lists "a/b" before "a.json", so the slash must sort first.
		key := func(f *zip.File) string { return strings.ReplaceAll(f.Name, "/", "\x00") }
		slices.SortStableFunc(archive.File, func(a, b *zip.File) int { return strings.Compare(key(a), key(b)) })
		for _, f := range archive.File {
			m := member{name: f.Name, isLink: f.Mode()&fs.ModeSymlink != 0, open: func() (io.ReadCloser, error) { return openZipMember(f, in) }}
			if !f.Mode().IsDir() && !yield(m, nil) {
				return
			}
		}
	}
}

func openZipMember(f *zip.File, in *content) (io.ReadCloser, error) {
	const encrypted = 1
	if f.Flags&encrypted != 0 {
		return nil, errors.New("it is encrypted; unpack the archive first")
	}
	r, err := f.Open()
	if errors.Is(err, zip.ErrAlgorithm) {
		return nil, errors.New("it is packed by another method than deflate; unpack the archive first")
	}
	if err != nil {
		return nil, damaged(err, in)
	}
	return struct {
		io.Reader
		io.Closer
	}{in.limit.charging(memberReader{r, in}), r}, nil
}

// A zipData is the bytes of a zip archive, which cannot be read as a stream because
// its list of members stands at its end.
type zipData interface {
	io.ReaderAt
	io.Closer
}

// openZip opens the file again, or else copies the content into a spool.
func openZip(s source, in *content) (data zipData, size int64, err error) {
	if s.canReopen() && !in.compressed {
		file, err := os.Open(s.name)
		return file, s.size(), err
	}
	copied := newSpool("")
	size, err = io.Copy(copied, in)
	if err != nil {
		copied.Close()
	}
	return copied, size, err
}

// A countingReaderAt tells onRead, once that is set, of the bytes that are read.
type countingReaderAt struct {
	io.ReaderAt
	onRead func(bytes int64)
	// left is how many bytes may still be counted. Members can share their bytes,
	// which must not count again and again.
	left int64
}

func (c *countingReaderAt) ReadAt(p []byte, offset int64) (int, error) {
	n, err := c.ReaderAt.ReadAt(p, offset)
	if c.onRead != nil {
		counted := min(int64(n), c.left)
		c.left -= counted
		c.onRead(counted)
	}
	return n, err
}
