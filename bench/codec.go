package main

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"os"

	json "github.com/goccy/go-json"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/serialize"
)

// read reads one resource. Issues are a result like any other.
func read(d *deserialize.Deserializer, data []byte) error {
	if resource, issues, _ := d.TryDeserialize(data); resource == nil {
		return fmt.Errorf("nothing was read: %v", issues)
	}
	return nil
}

func readAll(lines []line, options ...deserialize.Option) func() error {
	d := deserialize.New(r4.Model, options...)
	return each(lines, func(l line) error { return read(d, l.text) })
}

func readAllWithSamply(lines []line) func() error {
	return each(lines, func(l line) error {
		_, err := readSamply(l)
		return err
	})
}

// reading reads the corpus and its variants, and draws the chart if that is asked for.
func reading(c *corpus) ([]row, error) {
	google, err := newGoogle()
	if err != nil {
		return nil, err
	}
	t, err := race(readAll(c.lines), readAllWithSamply(c.lines), each(c.lines, google))
	if err != nil {
		return nil, err
	}
	size, n := c.size(), float64(len(c.lines))
	rows := []row{
		{"Reading JSON with validation, against samply with goccy", times(t[1].over(t[0])), t[0].speed(size) + " against " + t[1].speed(size)},
		{"The same, against google/fhir", times(t[2].over(t[0])), "against " + t[2].speed(size)},
		{"Allocations per resource", fmt.Sprintf("%.1f", float64(t[0].allocs)/n), fmt.Sprintf("samply %.0f, google/fhir %.0f", float64(t[1].allocs)/n, float64(t[2].allocs)/n)},
	}
	groups := []group{{"Clean data", t[1].over(t[0]), t[1].over(t[2])}}

	for _, v := range variants {
		lines, err := v.apply(c.lines)
		if err != nil {
			return nil, err
		}
		t, err := race(readAll(lines, deserialize.UsingMode(v.mode)), readAllWithSamply(lines))
		if err != nil {
			return nil, err
		}
		size := sizeOf(lines)
		rows = append(rows, row{v.work, times(t[1].over(t[0])), t[0].speed(size) + " against " + t[1].speed(size)})
		groups = append(groups, group{label: v.label, fhirkeep: t[1].over(t[0])})
	}
	if *chartPath != "" {
		err = os.WriteFile(*chartPath, chart(groups), 0o644)
	}
	return rows, err
}

func writing(c *corpus) ([]row, error) {
	var theirs []samplyResource
	for _, l := range c.lines {
		resource, err := readSamply(l)
		if err != nil {
			return nil, err
		}
		theirs = append(theirs, resource)
	}
	ours := c.resources()
	var buffer []byte
	t, err := race(
		each(ours, func(r fhir.Resource) error { return dropOutput(serialize.JSON(r)) }),
		each(theirs, func(r samplyResource) error { return dropOutput(json.Marshal(r.usual)) }),
		each(theirs, func(r samplyResource) error { return dropOutput(json.Marshal(r.bare)) }),
		each(ours, func(r fhir.Resource) (err error) {
			buffer, err = serialize.AppendJSON(buffer[:0], r)
			return err
		}))
	if err != nil {
		return nil, err
	}
	size := c.size()
	return []row{
		{"Writing JSON, against samply with goccy", times(t[1].over(t[0])), t[0].speed(size) + " against " + t[1].speed(size)},
		{"The same, with samply's MarshalJSON bypassed (no resourceType)", times(t[2].over(t[0])), "against " + t[2].speed(size)},
		{"The same, with `AppendJSON` into one buffer", times(t[2].over(t[3])), t[3].speed(size)},
	}, nil
}

func dropOutput(_ []byte, err error) error { return err }

func readingXML(c *corpus) ([]row, error) {
	d, size := deserialize.New(r4.Model), 0
	for _, file := range c.xml {
		size += len(file)
	}
	t, err := race(each(c.xml, func(file []byte) error { return read(d, file) }), each(c.xml, func(file []byte) error {
		decoder := xml.NewDecoder(bytes.NewReader(file))
		for {
			if _, err := decoder.Token(); errors.Is(err, io.EOF) {
				return nil
			} else if err != nil {
				return err
			}
		}
	}))
	if err != nil {
		return nil, err
	}
	return []row{{"Reading XML with validation, against a bare encoding/xml Token loop", times(t[1].over(t[0])), t[0].speed(size) + " against " + t[1].speed(size)}}, nil
}
