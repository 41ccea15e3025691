package main

import (
	"context"
	"fmt"
	"os"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/serialize"
)

// A converter writes the resources that pass.
type converter struct {
	*batch
	// dir is nil without --out, and until the first resource is written.
	dir *outDir
	// output is the file that is being written, or nil.
	output *output
	// documents counts those that went to standard output.
	documents int
}

func runConvert(ctx context.Context, b *batch) int {
	if dir := b.opts.outDir; dir != "" {
		if err := os.MkdirAll(dir, 0o777); err != nil {
			b.trouble(dir, withoutPath(err))
			return exitTrouble
		}
	}
	c := &converter{batch: b}
	return b.run(ctx, command{process: c.process, endFile: c.endFile})
}

func (c *converter) process(_ context.Context, it item) func() {
	resource, issues := it.read()
	v := it.judge(issues)
	var text []byte
	if v.ok {
		var err error
		if text, err = c.encode(resource); err != nil {
			v = it.failure(err)
		}
	}
	return func() {
		if v.ok {
			c.write(v.place, append(text, '\n'))
		}
		c.report.add(v)
	}
}

func (c *converter) encode(resource fhir.Resource) ([]byte, error) {
	var options []serialize.Option
	if c.opts.pretty {
		options = append(options, serialize.Indented())
	}
	if c.opts.to == "xml" {
		return serialize.XML(resource, options...)
	}
	return serialize.JSON(resource, options...)
}

// keepsLines reports whether f is NDJSON that stays NDJSON.
func (c *converter) keepsLines(f *file) bool { return f.lines && c.opts.to == "json" && !c.opts.pretty }

func (c *converter) write(at place, text []byte) {
	switch {
	case c.opts.outDir == "":
		if c.documents++; c.documents == 2 && c.opts.to == "xml" {
			c.console.complain("note: several XML documents follow one another; --out DIR gives each a file")
		}
		c.console.out.write(text)
	case c.keepsLines(at.file):
		c.linesOutput(at.file).write(text)
	default:
		out := c.create(at)
		out.write(text)
		if err := out.commit(); err != nil {
			c.trouble(at.String(), err)
		}
	}
}

func (c *converter) linesOutput(f *file) *output {
	if c.output == nil {
		c.output = c.create(place{file: f})
	}
	return c.output
}

// create starts the file for a resource, or for all the lines of NDJSON.
func (c *converter) create(at place) *output {
	if c.dir == nil {
		c.dir = newOutDir(c.opts.outDir, c.sources)
	}
	stem, _ := splitName(at.file.name)
	if at.file.stdin != nil {
		stem = "stdin"
	}
	name := stem + "." + c.opts.to
	if c.keepsLines(at.file) {
		name = stem + ".ndjson"
	} else if at.line > 0 {
		name = fmt.Sprintf("%s.%d.%s", stem, at.line, c.opts.to)
	}
	return c.dir.create(name, at.file.name)
}

func (c *converter) endFile(f *file, complete bool) {
	if lost := f.lost.Load(); lost > 0 {
		c.report.note(f, "warning", fmt.Sprintf("data was lost to %s; check --mode recoverable shows where", count(lost, "ignored fatal issue")))
	}
	switch {
	case complete && c.opts.outDir != "" && c.keepsLines(f):
		if err := c.linesOutput(f).commit(); err != nil {
			c.trouble(f.name, err)
		}
	case c.output != nil:
		c.output.discard()
	}
	c.output = nil
}
