package main

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// stdinName stands for standard input, as an argument and in reports.
const stdinName = "-"

// A source is one input of a run: a file, standard input or a member of an archive.
type source struct {
	name string
	// info is nil if nothing is known of it.
	info fs.FileInfo
	// stdin is set if the source is standard input.
	stdin io.Reader
	// inArchive is set for a member, which can be read only while its archive is.
	inArchive bool
	// skip says why it is not to be read.
	skip skipReason
	// err says why it cannot be read, if that is known before it is opened.
	err error
}

// findSources lists the inputs that the arguments name, before any is read, so
// that a run never takes its own output for input.
func findSources(ctx context.Context, opts *options, stdin io.Reader) []source {
	w := walk{ctx: ctx, opts: opts}
	stdinSource := source{name: stdinName, info: statOf(stdin), stdin: stdin}
	for _, name := range opts.files {
		if name == stdinName {
			w.sources = append(w.sources, stdinSource)
			stdinSource.err = errors.New("standard input can be read only once")
		} else {
			w.argument(name)
		}
	}
	return w.sources
}

// A walk gathers sources.
type walk struct {
	ctx     context.Context
	opts    *options
	sources []source
}

func (w *walk) argument(name string) {
	info, err := os.Stat(name)
	s := source{name: name, info: info, err: err}
	if err == nil && info.IsDir() {
		before := len(w.sources)
		w.folder(name)
		if !slices.ContainsFunc(w.sources[before:], func(s source) bool { return s.skip == "" }) {
			w.sources = append(w.sources, source{name: name, err: errors.New("the folder holds no FHIR files")})
		}
		return
	}
	// A file that is named counts, whatever it holds. But "export/*" names the manifest
	// and the log of an export too, and means what "export" does.
	if len(w.opts.files) > 1 && s.isRegular() {
		s.skip = exportFile(name, w.peeker(s))
	}
	w.sources = append(w.sources, s)
}

// folder adds the files in and below dir, by name. It leaves out hidden ones, and
// follows links to files but not to folders.
func (w *walk) folder(dir string) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		w.sources = append(w.sources, source{name: dir, err: err})
	}
	for _, entry := range entries {
		if w.ctx.Err() != nil || isHidden(entry.Name()) {
			continue
		}
		name := filepath.Join(dir, entry.Name())
		if entry.IsDir() {
			w.folder(name)
		} else {
			w.file(name)
		}
	}
}

func (w *walk) file(name string) {
	info, err := os.Stat(name)
	s := source{name: name, info: info, err: err}
	switch {
	case s.isRegular():
		s.skip = reasonToSkip(name, w.peeker(s))
	case err == nil || !hasFHIRExtension(name):
		// It is a pipe, a link to a folder, or a broken link that promises nothing.
		s.skip = skipNotFHIR
	}
	w.sources = append(w.sources, s)
}

// peeker returns a function that opens a source, only if it is called, to look at its start.
func (w *walk) peeker(s source) peeker {
	return func(n int) ([]byte, error) {
		in, err := s.open(w.ctx, w.opts, new(progress))
		if err != nil {
			return nil, err
		}
		defer in.Close()
		return in.peek(n)
	}
}

// isHidden tells the files and folders that are left out without a word. The archiver of
// macOS puts a shadow of each file under __MACOSX.
func isHidden(name string) bool { return strings.HasPrefix(name, ".") || name == "__MACOSX" }

func (s source) isRegular() bool { return s.info != nil && s.info.Mode().IsRegular() }

// canReopen reports whether the source can be read a second time.
func (s source) canReopen() bool { return s.isRegular() && s.stdin == nil }

// size is 0 if it is not known.
func (s source) size() int64 {
	if !s.isRegular() {
		return 0
	}
	return s.info.Size()
}

func hasFHIRExtension(name string) bool {
	_, extension := splitName(name)
	return extension == ".json" || extension == ".xml" || hasNDJSONExtension(name)
}

func hasNDJSONExtension(name string) bool {
	_, extension := splitName(name)
	return extension == ".ndjson" || extension == ".jsonl"
}

// splitName splits the base name of a file, less any ".gz", at its extension,
// which it returns in lower case.
func splitName(name string) (stem, extension string) {
	base := filepath.Base(name)
	if last := filepath.Ext(base); strings.EqualFold(last, ".gz") {
		base = strings.TrimSuffix(base, last)
	}
	extension = filepath.Ext(base)
	return strings.TrimSuffix(base, extension), strings.ToLower(extension)
}

// totalSize is 0 unless the size of every source that will be read is known.
func totalSize(sources []source) (total int64) {
	for _, s := range sources {
		switch {
		case s.skip != "" || s.err != nil:
			continue
		case !s.isRegular():
			return 0
		}
		total += s.size()
	}
	return total
}
