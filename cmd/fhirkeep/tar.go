package main

import (
	"archive/tar"
	"errors"
	"io"
	"iter"
	"strings"
)

// tarMembers yields the files of a tar archive in the order in which they are stored.
func tarMembers(in *content) iter.Seq2[member, error] {
	return func(yield func(member, error) bool) {
		archive := tar.NewReader(in)
		for {
			header, err := archive.Next()
			if errors.Is(err, io.EOF) {
				// The checksum of gzip data is checked at its end.
				if _, err := io.Copy(io.Discard, in); err != nil {
					yield(member{}, err)
				}
				return
			}
			if err != nil && !errors.Is(err, tar.ErrInsecurePath) {
				yield(member{}, damaged(err, in))
				return
			}
			m := member{name: header.Name, open: func() (io.ReadCloser, error) { return openTarMember(header, archive, in) }}
			switch header.Typeflag {
			case tar.TypeReg, tar.TypeGNUSparse:
			case tar.TypeLink, tar.TypeSymlink:
				m.isLink = true
			default:
				continue
			}
			if !yield(m, nil) {
				return
			}
		}
	}
}

func openTarMember(header *tar.Header, archive *tar.Reader, in *content) (io.ReadCloser, error) {
	isSparse := header.Typeflag == tar.TypeGNUSparse
	for key := range header.PAXRecords {
		isSparse = isSparse || strings.HasPrefix(key, "GNU.sparse.")
	}
	if isSparse {
		// Its holes take no room in the archive, so they would escape the limit on unpacking.
		return nil, errors.New("a sparse file in an archive is not read")
	}
	return io.NopCloser(memberReader{archive, in}), nil
}
