package main

import (
	"bytes"
	"context"
	"fmt"
	"path"
	"path/filepath"
	"slices"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem"
	"github.com/goccy/go-json"
)

// summaryName is the file with the tally of each input file. It is written last, so
// a folder without it holds an unfinished run.
const summaryName = "summary.ndjson"

// A part is one input file, and the number of its two output files.
type part struct {
	File   string
	Number int
}

// listParts returns the files that a pattern matches. There must be one at least.
func listParts(ctx context.Context, pattern string) ([]part, error) {
	fs, err := filesystem.New(ctx, pattern)
	if err != nil {
		return nil, err
	}
	defer fs.Close()
	files, err := fs.List(ctx, pattern)
	if err != nil {
		return nil, err
	}
	if len(files) == 0 {
		return nil, fmt.Errorf("no file matches %s", pattern)
	}
	slices.Sort(files)
	parts := make([]part, len(files))
	for i, file := range files {
		parts[i] = part{file, i}
	}
	return parts, nil
}

// removeEarlierOutput removes what could be taken for the output of this run.
func removeEarlierOutput(ctx context.Context, output string, parts []part) error {
	fs, err := filesystem.New(ctx, output)
	if err != nil {
		return err
	}
	defer fs.Close()
	var earlier []string
	for _, pattern := range []string{summaryName, "accepted*.ndjson", "rejected*.ndjson"} {
		files, err := fs.List(ctx, output+"/"+pattern)
		if err != nil {
			return err
		}
		earlier = append(earlier, files...)
	}

	for _, file := range earlier {
		if slices.ContainsFunc(parts, func(p part) bool { return sameFile(p.File, file) }) {
			return fmt.Errorf("the input %s would be overwritten; choose another output folder", file)
		}
	}
	remover, canRemove := fs.(filesystem.Remover)
	for _, file := range earlier {
		if !canRemove {
			return fmt.Errorf("remove %s, which an earlier run wrote", file)
		}
		if err := remover.Remove(ctx, file); err != nil {
			return err
		}
	}
	return nil
}

// sameFile compares two names, one of which may be relative.
func sameFile(a, b string) bool {
	absoluteA, errA := filepath.Abs(a)
	absoluteB, errB := filepath.Abs(b)
	return path.Clean(a) == path.Clean(b) || errA == nil && errB == nil && absoluteA == absoluteB
}

// readSummary adds up the tallies, of which there must be one for each input file.
func readSummary(ctx context.Context, output string, files int) (tally, error) {
	fs, err := filesystem.New(ctx, output)
	if err != nil {
		return tally{}, err
	}
	defer fs.Close()
	summary, err := filesystem.Read(ctx, fs, output+"/"+summaryName)
	if err != nil {
		return tally{}, fmt.Errorf("the job has not finished: %w", err)
	}
	var total tally
	tallies := 0
	for line := range bytes.Lines(summary) {
		var t tally
		if err := json.Unmarshal(line, &t); err != nil {
			return tally{}, err
		}
		total.Accepted += t.Accepted
		total.Rejected += t.Rejected
		tallies++
	}
	if tallies != files {
		return tally{}, fmt.Errorf("the summary accounts for %d of %d files", tallies, files)
	}
	return total, nil
}
