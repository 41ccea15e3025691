package main

import (
	"bytes"
	"context"
	"fmt"
	"runtime"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
)

// streaming reads the same resources as a streamed Bundle and as NDJSON.
func streaming(c *corpus) ([]row, error) {
	var ndjson []byte
	entries := make([][]byte, len(c.lines))
	for i, l := range c.lines {
		ndjson = fmt.Appendf(ndjson, "%s\n", l.text)
		entries[i] = fmt.Appendf(nil, `{"resource":%s}`, l.text)
	}
	bundle := fmt.Appendf(nil, `{"resourceType":"Bundle","type":"collection","entry":[%s]}`, bytes.Join(entries, []byte(",")))

	readLines := func() error {
		for _, err := range deserialize.New(r4.Model).NDJSON(context.Background(), bytes.NewReader(ndjson)) {
			if err != nil {
				return err
			}
		}
		return nil
	}
	readEntries := func(workers int) func() error {
		return func() error {
			stream := deserialize.New(r4.Model, deserialize.Workers(workers)).StreamBundle(bytes.NewReader(bundle))
			for _, err := range stream.Entries(context.Background()) {
				if err != nil {
					return err
				}
			}
			return nil
		}
	}
	one, err := race(readLines, readEntries(1))
	if err != nil {
		return nil, err
	}

	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	two, err := raceBy(clockTime, readEntries(1), readEntries(2))
	if err != nil {
		return nil, err
	}
	size := c.size()
	return []row{
		{"Time of a streamed Bundle, against the same resources as NDJSON", times(one[1].over(one[0])), one[1].speed(size) + " against " + one[0].speed(size)},
		{"A streamed Bundle with two workers, against one", times(two[0].over(two[1])), two[1].speed(size) + " against " + two[0].speed(size)},
	}, nil
}
