// Gen writes the generated part of the packages fhir/r4, fhir/r4b and fhir/r5.
//
// It works in two stages. The first reduces HL7's packages to the facts that
// are committed in fhir/internal/gen/facts, and runs only with -packages. The second
// turns those facts into Go, and needs nothing but the repository:
//
//	scripts/fetch-definitions.sh
//	go run ./fhir/internal/gen -packages .cache/hl7   # both stages
//	go run ./fhir/internal/gen                        # the second alone
package main

import (
	"bytes"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/fhirkeep/fhirkeep/fhir/internal/gen/emit"
	"github.com/fhirkeep/fhirkeep/fhir/internal/gen/extract"
	"github.com/fhirkeep/fhirkeep/fhir/internal/gen/facts"
)

// A target is a release and the archive that defines it.
type target struct{ release, archive string }

func (t target) pkg() string { return strings.ToLower(t.release) }

// R4's package of examples is the one that holds all of its definitions.
var targets = []target{
	{"R4", "hl7.fhir.r4.examples-4.0.1.tgz"},
	{"R4B", "hl7.fhir.r4b.core-4.3.0.tgz"},
	{"R5", "hl7.fhir.r5.core-5.0.0.tgz"},
}

func main() {
	root := flag.String("root", ".", "the root `folder` of the repository")
	packages := flag.String("packages", "", "take the facts anew from HL7's packages in this `folder`")
	flag.Parse()
	for _, t := range targets {
		if err := t.generate(*root, *packages); err != nil {
			fmt.Fprintf(os.Stderr, "gen: %s: %v\n", t.release, err)
			os.Exit(1)
		}
	}
}

func (t target) generate(root, packages string) error {
	release, err := t.facts(root, packages)
	if err != nil {
		return err
	}
	tree := filepath.Join(root, "fhir")
	files, err := emit.Package(release, os.DirFS(tree))
	if err != nil {
		return err
	}
	return replaceGenerated(filepath.Join(tree, t.pkg()), files)
}

// facts returns the committed facts, or renews them if there are packages.
func (t target) facts(root, packages string) (*facts.Release, error) {
	if packages == "" {
		return facts.Load(t.pkg())
	}
	archive, err := os.Open(filepath.Join(packages, t.archive))
	if err != nil {
		return nil, err
	}
	defer archive.Close()
	release, err := extract.Release(t.release, archive)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", archive.Name(), err)
	}
	return release, update(filepath.Join(root, "fhir", "internal", "gen", "facts", t.pkg()+".txt"), release.Format())
}

// replaceGenerated makes files the only generated files in dir.
func replaceGenerated(dir string, files map[string][]byte) error {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		if name := entry.Name(); strings.HasSuffix(name, emit.Suffix) && files[name] == nil {
			if err := os.Remove(filepath.Join(dir, name)); err != nil {
				return err
			}
		}
	}
	for name, content := range files {
		if err := update(filepath.Join(dir, name), content); err != nil {
			return err
		}
	}
	return nil
}

// update writes a file, unless it already has the content.
func update(path string, content []byte) error {
	if old, err := os.ReadFile(path); err == nil && bytes.Equal(old, content) {
		return nil
	}
	return os.WriteFile(path, content, 0o644)
}
