package main

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// stdinName stands for standard input, as an argument and in reports.
const stdinName = "-"

// A source is one input of a run.
type source struct {
	name string
	// info is nil if nothing is known of it.
	info fs.FileInfo
	// stdin is set if the source is standard input.
	stdin io.Reader
	// err says why it cannot be read, if that is known before it is opened.
	err error
}

// findSources lists the inputs that the arguments name, before any is read, so
// that a run never takes its own output for input. It also returns how many files
// of folders were passed over.
func findSources(ctx context.Context, args []string, stdin io.Reader) (sources []source, skipped int) {
	stdinSource := source{name: stdinName, info: statOf(stdin), stdin: stdin}
	for _, name := range args {
		if name == stdinName {
			sources = append(sources, stdinSource)
			stdinSource.err = errors.New("standard input can be read only once")
			continue
		}
		info, err := os.Stat(name)
		if err != nil || !info.IsDir() {
			sources = append(sources, source{name: name, info: info, err: err})
			continue
		}
		var w walk
		if w.folder(ctx, name); len(w.sources) == 0 {
			w.sources = []source{{name: name, err: errors.New("the folder holds no FHIR files")}}
		}
		sources, skipped = append(sources, w.sources...), skipped+w.skipped
	}
	return sources, skipped
}

type walk struct {
	sources []source
	skipped int
}

// folder adds the FHIR files in and below dir, by name. It leaves out hidden ones,
// and follows links to files but not to folders.
func (w *walk) folder(ctx context.Context, dir string) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		w.sources = append(w.sources, source{name: dir, err: err})
	}
	for _, entry := range entries {
		name := filepath.Join(dir, entry.Name())
		switch {
		case ctx.Err() != nil || strings.HasPrefix(entry.Name(), "."):
		case entry.IsDir():
			w.folder(ctx, name)
		default:
			w.file(ctx, name)
		}
	}
}

func (w *walk) file(ctx context.Context, name string) {
	info, err := os.Stat(name)
	s := source{name: name, info: info, err: err}
	_, extension := splitName(name)
	named := extension == ".json" || extension == ".xml" || s.namedNDJSON()
	if named && err != nil || s.isRegular() && (named || s.mayBeFHIR(ctx)) {
		w.sources = append(w.sources, s)
	} else {
		w.skipped++
	}
}

// mayBeFHIR looks into a file whose name does not tell. One that cannot be opened
// counts, so that it is reported.
func (s source) mayBeFHIR(ctx context.Context) bool {
	in, err := s.open(ctx, new(progress))
	if err != nil {
		return true
	}
	defer in.Close()
	head, err := readUpTo(in, nil, 64<<10)
	return err != nil || looksLikeFHIR(head)
}

func (s source) isRegular() bool { return s.info != nil && s.info.Mode().IsRegular() }

// size is 0 if it is not known.
func (s source) size() int64 {
	if !s.isRegular() {
		return 0
	}
	return s.info.Size()
}

func (s source) namedNDJSON() bool {
	_, extension := splitName(s.name)
	return extension == ".ndjson" || extension == ".jsonl"
}

// splitName splits the base name of a file, less any ".gz", at its extension,
// which it returns in lower case.
func splitName(name string) (stem, extension string) {
	stem = filepath.Base(name)
	if extension = filepath.Ext(stem); strings.EqualFold(extension, ".gz") {
		stem = strings.TrimSuffix(stem, extension)
		extension = filepath.Ext(stem)
	}
	return strings.TrimSuffix(stem, extension), strings.ToLower(extension)
}

// totalSize is 0 unless the size of every source is known.
func totalSize(sources []source) (total int64) {
	for _, s := range sources {
		if s.err == nil && !s.isRegular() {
			return 0
		}
		total += s.size()
	}
	return total
}
