package main

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/modes"
	"github.com/fhirkeep/fhirkeep/serialize"
)

// A line is one resource of NDJSON.
type line struct {
	text         []byte
	resourceType string
}

// A corpus is the input of all measurements.
type corpus struct {
	lines   []line
	skipped int // lines that some reader refuses
	xml     [][]byte
}

func (c *corpus) String() string {
	return fmt.Sprintf("%d resources in %.1f MB of NDJSON (%d more left out, which some reader refuses)", len(c.lines), float64(c.size())/1e6, c.skipped)
}

func (c *corpus) size() int { return sizeOf(c.lines) }

func sizeOf(lines []line) (size int) {
	for _, l := range lines {
		size += len(l.text)
	}
	return size
}

// resources reads all lines.
func (c *corpus) resources() []fhir.Resource {
	d := deserialize.New(r4.Model)
	resources := make([]fhir.Resource, len(c.lines))
	for i, l := range c.lines {
		resources[i], _, _ = d.TryDeserialize(l.text)
	}
	return resources
}

func loadCorpus(ndjsonPath, xmlPath string) (c *corpus, err error) {
	c, files := new(corpus), [][]byte{madeUp()}
	if ndjsonPath != "" {
		files, err = readFiles(ndjsonPath, ".ndjson")
		if err != nil {
			return nil, err
		}
	}
	d := deserialize.New(r4.Model, deserialize.UsingMode(modes.Recoverable))
	google, err := newGoogle()
	if err != nil {
		return nil, err
	}
	for _, file := range files {
		for text := range bytes.Lines(file) {
			l := line{text: bytes.TrimSpace(text)}
			if resource, err := d.Deserialize(l.text); err == nil {
				l.resourceType = resource.ResourceType()
			}
			if _, err := readSamply(l); err == nil && google(l) == nil {
				c.lines = append(c.lines, l)
			} else if len(l.text) > 0 {
				c.skipped++
			}
		}
	}
	if len(c.lines) == 0 {
		return nil, errors.New("there is no resource that all readers accept")
	}

	if xmlPath != "" {
		c.xml, err = readFiles(xmlPath, ".xml")
		return c, err
	}
	return c, each(c.resources(), func(resource fhir.Resource) error {
		text, err := serialize.XML(resource, serialize.Indented())
		c.xml = append(c.xml, text)
		return err
	})()
}

// readFiles returns the files with an extension in a folder or a zip archive.
func readFiles(name, extension string) (files [][]byte, err error) {
	root := os.DirFS(name)
	if path.Ext(name) == ".zip" {
		archive, err := zip.OpenReader(name)
		if err != nil {
			return nil, err
		}
		defer archive.Close()
		root = archive
	}
	err = fs.WalkDir(root, ".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || path.Ext(name) != extension {
			return err
		}
		data, err := fs.ReadFile(root, name)
		files = append(files, data)
		return err
	})
	if err == nil && len(files) == 0 {
		err = fmt.Errorf("%s holds no %s file", name, extension)
	}
	return files, err
}
