package main

import (
	"bytes"
	"context"
	"io"
	"sync/atomic"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
)

// A command is what a batch does with its resources.
type command struct {
	// process works on one resource, on any goroutine. It returns the rest of the
	// job, which is done in the order of the input, on the batch's goroutine.
	process func(context.Context, item) (finish func())
	// stream, if set, takes the place of process for a large Bundle, and returns the
	// issues that fail it.
	stream func(context.Context, *file, io.Reader) ([]fhir.Issue, error)
	// endFile, if set, follows the last resource of each file. The file is not
	// complete if it could not be read to its end.
	endFile func(f *file, complete bool)
}

// A batch takes the files of a call through a command.
type batch struct {
	opts     *options
	stdin    io.Reader
	console  *console
	report   *report
	sources  []source
	queue    queue
	progress progress
}

func newBatch(opts *options, stdin io.Reader, con *console) *batch {
	return &batch{opts: opts, stdin: stdin, console: con, report: newReport(opts, con)}
}

// run returns the exit code.
func (b *batch) run(ctx context.Context, cmd command) int {
	b.sources, b.report.summary.skipped = findSources(ctx, b.opts.files, b.stdin)
	stop := b.progress.show(b.console, totalSize(b.sources))
	for _, s := range b.sources {
		if ctx.Err() != nil {
			break
		}
		b.read(ctx, cmd, newFile(s, b.opts))
	}
	b.queue.wait()
	stop()

	if ctx.Err() == nil {
		b.report.end()
	}
	switch {
	case b.report.summary.troubles > 0:
		return exitTrouble
	case b.report.summary.failed > 0:
		return exitFailed
	}
	return exitPassed
}

// trouble reports a file that cannot be read or written. The run goes on.
func (b *batch) trouble(name string, err error) {
	b.report.summary.troubles++
	b.console.complain("%s: %v", name, err)
}

// read queues all the work on a file.
func (b *batch) read(ctx context.Context, cmd command, f *file) {
	in, err := f.open(ctx, &b.progress)
	if err != nil {
		b.queue.then(func() { b.endFile(ctx, cmd, f, err) })
		return
	}
	head, err := readUpTo(in, make([]byte, 0, min(f.size(), headSize)+bytes.MinRead), headSize)
	whole := io.MultiReader(bytes.NewReader(head), in)
	f.lines = isNDJSON(head, f.namedNDJSON())
	switch {
	case f.lines:
		err = b.readLines(ctx, cmd, f, whole)
	case len(head) == headSize && cmd.stream != nil && startsBundle(ctx, b.opts.release.model, head):
		b.streamBundle(ctx, cmd, f, whole, in)
		return
	case err == nil:
		err = b.readDocument(ctx, cmd, f, head, in)
	}
	err = in.finish(err)
	b.queue.then(func() { b.endFile(ctx, cmd, f, err) })
}

// readDocument reads what follows the head of a file. It takes one byte too many of
// a document that is too large, so that the deserializer refuses it.
func (b *batch) readDocument(ctx context.Context, cmd command, f *file, data []byte, rest io.Reader) (err error) {
	if size := min(f.size(), maxDocument); size > int64(len(data)) {
		data = append(make([]byte, 0, size+bytes.MinRead), data...)
	}
	for limit := headSize; len(data) == limit && limit <= maxDocument; {
		limit += min(limit, maxDocument+1-limit)
		if data, err = readUpTo(rest, data, limit); err != nil {
			return err
		}
		if f.lines = isNDJSON(data, false); f.lines { // its first line was longer than the head
			return b.readLines(ctx, cmd, f, io.MultiReader(bytes.NewReader(data), rest))
		}
	}
	b.process(ctx, cmd, len(data), []item{{place{f, 0}, deserialize.Record{Raw: data}}})
	return nil
}

// readLines queues the resources of NDJSON in groups, each large enough to be
// worth a goroutine.
func (b *batch) readLines(ctx context.Context, cmd command, f *file, r io.Reader) error {
	const groupBytes, groupItems = 64 << 10, 256
	var group []item
	var read atomic.Int64 // since the last group; the stream reads ahead, which evens out
	flush := func() {
		b.process(ctx, cmd, int(read.Swap(0)), group)
		group = nil
	}
	defer flush()
	for record, err := range f.reader.NDJSON(ctx, countingReader{r, &read}) {
		if err != nil {
			return err
		}
		group = append(group, item{place{f, record.Line}, record})
		if len(group) == groupItems || read.Load() >= groupBytes {
			flush()
		}
	}
	return nil
}

func (b *batch) process(ctx context.Context, cmd command, size int, items []item) {
	b.queue.add(size, func() func() {
		finishes := make([]func(), 0, len(items))
		for _, it := range items {
			finishes = append(finishes, cmd.process(ctx, it))
		}
		return func() {
			if ctx.Err() != nil { // the work may have been cut short
				return
			}
			for _, finish := range finishes {
				finish()
			}
			b.progress.resources.Add(int64(len(finishes)))
			b.console.flush()
		}
	})
}

// streamBundle queues the work on a large Bundle, which also closes its file.
func (b *batch) streamBundle(ctx context.Context, cmd command, f *file, r io.Reader, in *content) {
	b.queue.add(headSize, func() func() {
		first := newFirstLine(r)
		issues, err := cmd.stream(ctx, f, first)
		return func() {
			at := place{file: f}
			if f.lines = first.ndjson; f.lines {
				at.line = 1
			}
			if err == nil {
				b.report.add(at.judge(issues))
			}
			if err == nil && f.lines {
				err = b.finishLines(ctx, cmd, f, first.rest)
			}
			b.endFile(ctx, cmd, f, in.finish(err))
		}
	})
}

// finishLines is readLines for work whose turn has come, and so cannot be queued.
func (b *batch) finishLines(ctx context.Context, cmd command, f *file, r io.Reader) error {
	for record, err := range f.reader.NDJSON(ctx, r) {
		if err != nil {
			return err
		}
		cmd.process(ctx, item{place{f, record.Line}, record})()
		b.progress.resources.Add(1)
		b.console.flush()
	}
	return nil
}

func (b *batch) endFile(ctx context.Context, cmd command, f *file, err error) {
	if cmd.endFile != nil {
		cmd.endFile(f, err == nil && ctx.Err() == nil)
	}
	if ctx.Err() != nil {
		return
	}
	b.report.endFile(f, err)
	if err != nil {
		b.trouble(f.name, withoutPath(err))
	}
	b.console.flush()
}
