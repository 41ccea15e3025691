package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"path"
	"slices"
	"strings"
)

const (
	// archiveMagicSize is how much of a file shows whether it is an archive.
	archiveMagicSize = 512
	// maxMemberName bounds a name that is printed with each of its member's issues.
	maxMemberName = 200
)

func isZip(head []byte) bool {
	return bytes.HasPrefix(head, []byte("PK\x03\x04")) || bytes.HasPrefix(head, []byte("PK\x05\x06"))
}

// isTar knows the POSIX and the GNU form. Both marks hold a zero byte, which JSON and
// XML in UTF-8 cannot.
func isTar(head []byte) bool {
	const offset = 257
	mark := head[min(offset, len(head)):]
	return bytes.HasPrefix(mark, []byte("ustar\x00")) || bytes.HasPrefix(mark, []byte("ustar  \x00"))
}

// A member is a file in an archive. It can be read only until the next one is asked for.
type member struct {
	name   string
	isLink bool
	open   func() (io.ReadCloser, error)
}

// readArchive queues the work on the members of an archive, as on the files of a
// folder. Nothing is unpacked to the disk.
func (b *batch) readArchive(ctx context.Context, cmd command, archive source, in *content, members iter.Seq2[member, error]) error {
	hasFHIR := false
	for m, err := range members {
		if err != nil {
			return err
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := in.limit.charge(memberCost); err != nil {
			return err
		}
		// The name comes from a stranger, and convert makes a file's name of it. Cleaning
		// it as if it were absolute drops each ".." that would lead out.
		name := path.Clean("/" + strings.ReplaceAll(m.name, `\`, "/"))
		if slices.ContainsFunc(strings.Split(name, "/"), isHidden) {
			continue
		}
		s := source{name: archive.name + shorten(name, maxMemberName), inArchive: true}
		if b.readMember(ctx, cmd, s, m, in.limit) {
			hasFHIR = true
		}
	}
	if !hasFHIR {
		return errors.New("the archive holds no FHIR files")
	}
	return nil
}

// readMember reports whether the member counts as a FHIR file.
func (b *batch) readMember(ctx context.Context, cmd command, s source, m member, limit *unpackLimit) bool {
	if m.isLink {
		b.skip(s.name, skipLink)
		return false
	}
	r, err := m.open()
	if err != nil {
		b.queue.then(func() { b.endFile(ctx, cmd, b.newFile(s), err) })
		return true
	}
	in := (&content{ctx: ctx, r: r, Closer: r, limit: limit, compressed: true}).gunzipped()
	if reason := reasonToSkip(s.name, in.peek); reason != "" {
		in.Close()
		b.skip(s.name, reason)
		return false
	}
	b.readFile(ctx, cmd, b.newFile(s), in)
	return true
}

// A memberReader says in its errors that the archive is at fault.
type memberReader struct {
	r       io.Reader
	archive *content
}

func (m memberReader) Read(p []byte) (int, error) {
	n, err := m.r.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = damaged(err, m.archive)
	}
	return n, err
}

// damaged explains an error from the reader of an archive, unless it is only passing
// on a failure of the archive's content.
func damaged(err error, archive *content) error {
	if errors.Is(err, archive.err) {
		return err
	}
	return fmt.Errorf("the archive is damaged or cut short: %w", err)
}
