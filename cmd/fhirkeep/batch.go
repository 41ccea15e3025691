package main

import (
	"bytes"
	"context"
	"io"
	"slices"
	"sync/atomic"

	"github.com/fhirkeep/fhirkeep/deserialize"
)

// A command is what a batch does with its resources.
type command struct {
	// process works on one resource, on any goroutine. It returns the rest of the
	// job, which is done in the order of the input, on the batch's goroutine.
	process func(context.Context, item) (finish func())
	// stream, if set, takes the place of process for a large Bundle.
	stream func(context.Context, *file, io.Reader) (finish func(), err error)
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
	troubled bool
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
	case b.troubled:
		return exitTrouble
	case b.report.summary.failed > 0:
		return exitFailed
	}
	return exitPassed
}

// trouble reports a file that cannot be read or written. The run goes on.
func (b *batch) trouble(name string, err error) {
	b.troubled = true
	b.console.complain("%s: %v", name, withoutPath(err))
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
	in.Close()
	b.queue.then(func() { b.endFile(ctx, cmd, f, err) })
}

// readDocument reads what follows head. It takes one byte too many of a document
// that is too large, so that the deserializer refuses it.
func (b *batch) readDocument(ctx context.Context, cmd command, f *file, head []byte, rest io.Reader) error {
	room := int(min(f.size(), maxDocument)) + bytes.MinRead
	data, err := readUpTo(rest, slices.Grow(head, max(0, room-len(head))), maxDocument+1)
	switch {
	case err != nil:
		return err
	case len(data) > headSize && isNDJSON(data, false): // the first line was longer than head
		f.lines = true
		return b.readLines(ctx, cmd, f, bytes.NewReader(data))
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
			_ = b.console.flush() // a failure ends ctx
		}
	})
}

// streamBundle queues the work on a large Bundle, which also closes its file.
func (b *batch) streamBundle(ctx context.Context, cmd command, f *file, r io.Reader, in io.Closer) {
	b.queue.add(headSize, func() func() {
		defer in.Close()
		finish, err := cmd.stream(ctx, f, r)
		return func() {
			if err == nil {
				finish()
			}
			b.endFile(ctx, cmd, f, err)
		}
	})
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
		b.trouble(f.name, err)
	}
	_ = b.console.flush() // a failure ends ctx
}
