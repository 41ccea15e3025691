package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"sync"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/serialize"
)

// A converter writes the resources that pass.
type converter struct {
	*batch
	settings []serialize.Option
	// dir is nil without --out, and until the first resource is written.
	dir *outDir
	// lines is the file of NDJSON that is being written, or nil.
	lines *output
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
	c := &converter{batch: b, settings: []serialize.Option{serialize.Summary(b.opts.summary), serialize.Elements(b.opts.elements...)}}
	if b.opts.pretty {
		c.settings = append(c.settings, serialize.Indented())
	}
	return b.run(ctx, command{process: c.process, stream: c.stream, endFile: c.endFile})
}

func (c *converter) process(ctx context.Context, it item) func() {
	resource, issues := it.read(ctx)
	v := it.judge(issues)
	var text []byte
	if v.ok && ctx.Err() == nil {
		var err error
		text, err = c.encode(resource)
		if err != nil {
			v = it.failure(err)
		}
	}
	return func() {
		if v.ok {
			_ = c.write(v.place, func(w io.Writer) error {
				_, err := w.Write(text)
				return err // It is nil, since a destination keeps its own failure.
			})
		}
		c.report.add(v)
	}
}

func (c *converter) encode(resource fhir.Resource) ([]byte, error) {
	if c.opts.to == "xml" {
		return serialize.XML(resource, c.settings...)
	}
	return serialize.JSON(resource, c.settings...)
}

// stream converts a large Bundle entry by entry. The entries wait in a spool until all
// of the Bundle has been read, so nothing is written of one that fails.
func (c *converter) stream(ctx context.Context, f *file, r io.Reader) (func(place), error) {
	bundle := c.newLargeBundle(f, r)
	entries := newSpool(c.opts.outDir)
	// Where the Bundle goes depends on its place, which is known only at its end.
	destination := &lateWriter{ctx: ctx}
	// The Bundle itself is at hand only once reading has begun.
	writer := sync.OnceValue(func() *serialize.BundleWriter {
		w := c.newBundleWriter(destination, bundle.stream.Bundle())
		w.Spool(entries)
		return w
	})

	var refusal error // what the format cannot carry
	err := bundle.read(ctx, func(entry fhir.Base) {
		if refusal == nil {
			refusal = writer().Write(entry)
		}
	})
	if err := cmp.Or(err, entries.failure); err != nil {
		entries.Close()
		return nil, err
	}

	return func(at place) {
		defer entries.Close()
		v := bundle.verdict(at)
		if v.ok && refusal == nil {
			refusal = c.write(at, func(w io.Writer) error {
				destination.w = w
				return writer().Close()
			})
		}
		switch {
		case ctx.Err() != nil:
			return
		case entries.failure != nil:
			c.trouble(at.String(), entries.failure)
			return
		case v.ok && refusal != nil:
			v = at.failure(refusal)
		}
		c.report.add(v)
	}, nil
}

func (c *converter) newBundleWriter(w io.Writer, bundle fhir.Resource) *serialize.BundleWriter {
	if c.opts.to == "xml" {
		return serialize.NewXMLBundleWriter(w, bundle, c.settings...)
	}
	return serialize.NewJSONBundleWriter(w, bundle, c.settings...)
}

// A lateWriter passes writes on to w, which is set before the first, until ctx ends.
type lateWriter struct {
	ctx context.Context
	w   io.Writer
}

func (l *lateWriter) Write(p []byte) (int, error) {
	if err := l.ctx.Err(); err != nil {
		return 0, err
	}
	return l.w.Write(p)
}

// writesLines reports whether the resources of f become the lines of one file.
func (c *converter) writesLines(f *file) bool {
	return f.layout != oneDocument && c.opts.to == "json" && !c.opts.pretty
}

// write has fill write one resource to where it belongs, and ends it with a line
// break. It returns the error of fill. A failure of the destination is reported as trouble.
func (c *converter) write(at place, fill func(io.Writer) error) error {
	fillLine := func(w io.Writer) error {
		if err := fill(w); err != nil {
			return err
		}
		_, err := w.Write([]byte{'\n'})
		return err
	}
	if c.opts.outDir == "" {
		c.documents++
		if c.documents == 2 && c.opts.to == "xml" {
			c.console.complain("note: several XML documents follow one another; --out DIR gives each a file")
		}
		return fillLine(c.console.out)
	}
	if c.writesLines(at.file) {
		return fillLine(c.linesOutput(at.file))
	}

	out := c.create(at)
	if err := fillLine(out); err != nil {
		out.discard()
		return err
	}
	if err := out.commit(); err != nil {
		c.trouble(at.String(), err)
	}
	return nil
}

func (c *converter) linesOutput(f *file) *output {
	if c.lines == nil {
		c.lines = c.create(place{file: f})
	}
	return c.lines
}

// create starts the file for a resource, or for all the lines of NDJSON. Only the base
// name of the input is used, so no member of an archive can name another folder.
func (c *converter) create(at place) *output {
	if c.dir == nil {
		c.dir = newOutDir(c.opts.outDir, c.sources)
	}
	stem, _ := splitName(at.file.name)
	if at.file.stdin != nil {
		stem = "stdin"
	}
	var name string
	switch {
	case c.writesLines(at.file):
		name = stem + ".ndjson"
	case at.number > 0:
		name = fmt.Sprintf("%s.%d.%s", stem, at.number, c.opts.to)
	case at.line > 0:
		name = fmt.Sprintf("%s.%d.%s", stem, at.line, c.opts.to)
	default:
		name = stem + "." + c.opts.to
	}
	return c.dir.create(name, at.file.name)
}

func (c *converter) endFile(f *file, complete bool) {
	if lost := f.lost.Load(); lost > 0 {
		c.report.note(f.name, "warning", fmt.Sprintf("data was lost to %s; check --mode recoverable shows where", count(lost, "ignored fatal issue")))
	}
	switch {
	case complete && c.opts.outDir != "" && c.writesLines(f):
		if err := c.linesOutput(f).commit(); err != nil {
			c.trouble(f.name, err)
		}
	case c.lines != nil:
		c.lines.discard()
	}
	c.lines = nil
}
