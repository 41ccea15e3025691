package extract

import (
	"archive/tar"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"github.com/goccy/go-json"
)

// A definitions is the part of an HL7 package that facts are taken from.
type definitions struct {
	version     string
	structures  []*structureDefinition
	valueSets   map[string]*valueSet   // by URL
	codeSystems map[string]*codeSystem // by URL
}

func readArchive(tgz io.Reader) (*definitions, error) {
	unzipped, err := gzip.NewReader(tgz)
	if err != nil {
		return nil, err
	}
	defs := &definitions{valueSets: map[string]*valueSet{}, codeSystems: map[string]*codeSystem{}}
	archive := tar.NewReader(unzipped)
	for {
		member, err := archive.Next()
		if errors.Is(err, io.EOF) {
			return defs, nil
		}
		if err != nil {
			return nil, err
		}
		if dir, name := path.Split(member.Name); dir == "package/" && path.Ext(name) == ".json" {
			if err := defs.add(name, archive); err != nil {
				return nil, fmt.Errorf("%s: %w", member.Name, err)
			}
		}
	}
}

// add reads one file of the package, whose name starts with its resource type.
func (d *definitions) add(name string, r io.Reader) error {
	switch kind, _, _ := strings.Cut(name, "-"); kind {
	case "package.json":
		manifest, err := decode[struct{ Version string }](r)
		d.version = manifest.Version
		return err
	case "StructureDefinition":
		structure, err := decode[structureDefinition](r)
		d.structures = append(d.structures, structure)
		return err
	case "ValueSet":
		set, err := decode[valueSet](r)
		d.valueSets[set.URL] = set
		return err
	case "CodeSystem":
		system, err := decode[codeSystem](r)
		d.codeSystems[system.URL] = system
		return err
	}
	return nil
}

// decode reads JSON as a T. The pointer is never nil, even with an error.
func decode[T any](r io.Reader) (*T, error) {
	v := new(T)
	data, err := io.ReadAll(r)
	if err != nil {
		return v, err
	}
	return v, json.Unmarshal(data, v)
}
