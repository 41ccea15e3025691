package fetch

import (
	"archive/tar"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"strings"
)

// The limits of an archive, besides [MaxPackageSize].
const (
	maxMembers = 200_000
	maxDepth   = 16
	// An archive may unpack to freeSize, and maxExpansion times its own size on top.
	freeSize     = 32 << 20
	maxExpansion = 100
)

// unpack writes the members of the saved archive below the stage's folder. One member
// that is not safe fails the whole package.
func (s *stage) unpack(ctx context.Context, maxSize int64) error {
	file, err := os.Open(s.archive())
	if err != nil {
		return &cacheError{err}
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return &cacheError{err}
	}
	// Names are checked below. The root is a second guard, kept by the system.
	root, err := os.OpenRoot(s.unpacked())
	if err != nil {
		return &cacheError{err}
	}
	defer root.Close()

	unzipped, err := gzip.NewReader(file)
	if err != nil {
		return errors.New("the archive is not a .tgz file")
	}
	u := unpacker{root: root, limit: min(maxSize, freeSize+maxExpansion*info.Size())}
	if err := u.unpack(contextReader{ctx, limit(unzipped, u.limit, "the package")}); err != nil {
		return fmt.Errorf("unpacking the archive: %w", err)
	}
	return nil
}

// An unpacker writes the members of one archive.
type unpacker struct {
	root        *os.Root
	size, limit int64
}

func (u *unpacker) unpack(r io.Reader) error {
	archive := tar.NewReader(r)
	for range maxMembers {
		header, err := archive.Next()
		if errors.Is(err, io.EOF) {
			// The gzip data has a checksum of its own, which is checked at its end.
			_, err := io.Copy(io.Discard, r)
			return err
		}
		if err != nil {
			return err
		}
		if err := u.member(header, archive); err != nil {
			return fmt.Errorf("%.100q: %w", header.Name, err)
		}
	}
	return fmt.Errorf("it has reached the limit of %d members", maxMembers)
}

func (u *unpacker) member(header *tar.Header, content io.Reader) error {
	if header.Typeflag == tar.TypeXGlobalHeader {
		return nil // It describes the archive, and is no member.
	}
	// Archives that were made on Windows may have backslashes.
	name := path.Clean(strings.ReplaceAll(header.Name, `\`, "/"))
	switch {
	case !filepath.IsLocal(filepath.FromSlash(name)):
		return errors.New("the name leads out of the package")
	case strings.Count(name, "/") > maxDepth:
		return fmt.Errorf("it is nested deeper than the limit of %d folders", maxDepth)
	case header.Typeflag == tar.TypeDir:
		return nil // Folders are made for the files in them.
	case header.Typeflag != tar.TypeReg:
		return errors.New("it is a link or a special file")
	case isLockName(name) || strings.EqualFold(path.Base(name), "packages.ini"):
		return nil // No package needs these, and they mean something to other tools.
	case header.Size > u.limit-u.size:
		// A file with holes is larger than its part of the archive, so the limit on
		// the stream is not enough.
		return fmt.Errorf("the package is larger than the limit of %d bytes", u.limit)
	}
	u.size += header.Size

	// The archive has no say in permissions, owners or times.
	if err := u.root.MkdirAll(path.Dir(name), 0o777); err != nil {
		return err
	}
	file, err := u.root.Create(name)
	if err != nil {
		return err
	}
	return fill(file, content)
}

// A contextReader fails once its context has ended.
type contextReader struct {
	ctx context.Context
	r   io.Reader
}

func (c contextReader) Read(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.r.Read(p)
}
