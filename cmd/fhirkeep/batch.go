package main

import (
	"context"
	"io"
	"iter"
	"sync/atomic"

	"github.com/fhirkeep/fhirkeep/deserialize"
)

// A command is what a batch does with its resources.
type command struct {
	// process works on one resource, on any goroutine. It returns the rest of the
	// job, which is done in the order of the input, on the batch's goroutine.
	process func(context.Context, item) (finish func())
	// stream, if set, takes the place of process for a large Bundle. Only once that has
	// been read is its place known. Unless there is an error, finish is always called.
	stream func(context.Context, *file, io.Reader) (finish func(place), err error)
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
	headroom headroom
}

func newBatch(opts *options, stdin io.Reader, con *console) *batch {
	return &batch{opts: opts, stdin: stdin, console: con, report: newReport(opts, con)}
}

// run returns the exit code.
func (b *batch) run(ctx context.Context, cmd command) int {
	b.sources = findSources(ctx, b.opts, b.stdin)
	stop := b.progress.show(b.console, totalSize(b.sources))
	for _, s := range b.sources {
		if ctx.Err() != nil {
			break
		}
		b.readSource(ctx, cmd, s)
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

// skip queues the report that a file is not read.
func (b *batch) skip(name string, reason skipReason) {
	b.queue.then(func() { b.report.skip(name, reason) })
}

// readSource queues all the work on a file or an archive.
func (b *batch) readSource(ctx context.Context, cmd command, s source) {
	if s.skip != "" {
		b.skip(s.name, s.skip)
		return
	}
	in, err := s.open(ctx, b.opts, &b.progress)
	if err != nil {
		b.queue.then(func() { b.endFile(ctx, cmd, b.newFile(s), err) })
		return
	}
	var members iter.Seq2[member, error]
	switch start, _ := in.peek(archiveMagicSize); {
	case isZip(start):
		members = zipMembers(s, in, &b.progress)
	case isTar(start):
		members = tarMembers(in)
	default:
		b.readFile(ctx, cmd, b.newFile(s), in)
		return
	}
	err = b.readArchive(ctx, cmd, s, in, members)
	err = in.finish(err)
	if err != nil && ctx.Err() == nil {
		b.queue.then(func() { b.trouble(s.name, withoutPath(err)) })
	}
}

// readFile queues all the work on a file, and sees to it that the content is closed.
func (b *batch) readFile(ctx context.Context, cmd command, f *file, in *content) {
	head, err := in.peek(headSize)
	switch {
	case b.opts.many && needsMany(head):
		f.layout = manyResources
		err = b.readRecords(ctx, cmd, f, in)
	case isNDJSON(head, hasNDJSONExtension(f.name)):
		f.layout = ndjsonLines
		err = b.readRecords(ctx, cmd, f, in)
	case len(head) == headSize && cmd.stream != nil && startsBundle(ctx, b.opts.release.model, head):
		b.streamBundle(ctx, cmd, f, in)
		return
	case err == nil:
		err = b.readDocument(ctx, cmd, f, in)
	}
	err = in.finish(err)
	b.queue.then(func() { b.endFile(ctx, cmd, f, err) })
}

// readDocument reads a file whole. It takes one byte too many of a document that is
// too large, so that the deserializer refuses it.
func (b *batch) readDocument(ctx context.Context, cmd command, f *file, in *content) error {
	for limit := headSize; ; limit += min(limit, maxDocument+1-limit) {
		data, err := in.peek(limit)
		if err != nil {
			return err
		}
		if limit > headSize && isNDJSON(data, false) { // Its first line was longer than the head.
			f.layout = ndjsonLines
			return b.readRecords(ctx, cmd, f, in)
		}
		if len(data) < limit || limit > maxDocument {
			b.process(ctx, cmd, len(data), []item{{place{file: f}, deserialize.Record{Raw: data}}})
			return nil
		}
	}
}

// readRecords queues the resources of a file that holds several. It does so in groups,
// each large enough to be worth a goroutine.
func (b *batch) readRecords(ctx context.Context, cmd command, f *file, in *content) error {
	const groupBytes, groupItems = 64 << 10, 256
	var group []item
	// read counts the bytes since the last group. The stream reads ahead, but that
	// evens out over the groups.
	var read atomic.Int64
	flush := func() {
		b.process(ctx, cmd, int(read.Swap(0)), group)
		group = nil
	}
	defer flush()
	for it, err := range f.items(ctx, in, countingReader{in, &read}) {
		if err != nil {
			return err
		}
		group = append(group, it)
		if len(group) == groupItems || read.Load() >= groupBytes {
			flush()
		}
	}
	return nil
}

// process queues the work on some resources, which take about so many bytes of input.
func (b *batch) process(ctx context.Context, cmd command, bytes int, items []item) {
	b.headroom.adjust(&b.progress)
	b.queue.add(bytes, func() func() {
		finishes := make([]func(), 0, len(items))
		for _, it := range items {
			finishes = append(finishes, cmd.process(ctx, it))
		}
		return func() {
			if ctx.Err() != nil { // The work may have been cut short.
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

// streamBundle queues the work on a large Bundle, which also closes its content.
func (b *batch) streamBundle(ctx context.Context, cmd command, f *file, in *content) {
	b.headroom.adjust(&b.progress)
	b.queue.add(headSize, func() func() {
		first := newFirstLine(in)
		finish, err := cmd.stream(ctx, f, first)
		return func() {
			at := place{file: f}
			if first.ndjson {
				f.layout, at.line = ndjsonLines, 1
			}
			if err == nil {
				finish(at)
			}
			if err == nil && first.ndjson {
				err = b.finishLines(ctx, cmd, f.items(ctx, in, first.rest))
			}
			b.endFile(ctx, cmd, f, in.finish(err))
		}
	})
	if f.inArchive {
		b.queue.wait() // The archive cannot move on to its next member before then.
	}
}

// finishLines is readRecords for work whose turn has come, and so cannot be queued.
func (b *batch) finishLines(ctx context.Context, cmd command, items iter.Seq2[item, error]) error {
	for it, err := range items {
		if err != nil {
			return err
		}
		finish := cmd.process(ctx, it)
		if err := ctx.Err(); err != nil {
			return err
		}
		finish()
		b.progress.resources.Add(1)
	}
	return nil
}

// endFile follows the verdicts on a file. An error kept it from being read to its end.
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
