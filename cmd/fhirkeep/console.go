package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"runtime"
	"slices"
	"strings"
	"sync"
	"syscall"
)

// A console is standard output and standard error. It gathers what is printed,
// keeps its order across the two, and keeps the progress line out of its way.
// Only showStatus may be called from another goroutine.
type console struct {
	out, err *stream
	// terminal is set if a person is watching standard error.
	terminal bool

	current *stream // the one for which pending is meant
	pending []byte
	giveUp  func() // called when standard output fails

	mu          sync.Mutex // held while writing
	statusWidth int
}

// A stream is one half of a console.
type stream struct {
	console *console
	w       io.Writer
	colour  bool
	failure error
}

func newConsole(stdout, stderr io.Writer, giveUp func()) *console {
	c := &console{terminal: isTerminal(stderr), giveUp: giveUp}
	c.out = &stream{console: c, w: stdout, colour: wantsColour(stdout)}
	c.err = &stream{console: c, w: stderr, colour: wantsColour(stderr)}
	return c
}

// maxPending is how much a console gathers before it writes.
const maxPending = 64 << 10

func (s *stream) print(text string) {
	s.take()
	s.console.pending = append(s.console.pending, text...)
	// Only whole lines are written, since the progress line would cut into a part of one.
	if strings.HasSuffix(text, "\n") {
		s.console.flushIfFull()
	}
}

func (s *stream) write(data []byte) {
	s.take()
	// A large document goes in pieces, so that it is not copied whole.
	for piece := range slices.Chunk(data, maxPending) {
		s.console.pending = append(s.console.pending, piece...)
		s.console.flushIfFull()
	}
}

// Write never fails. The stream keeps a failure, which ends the run.
func (s *stream) Write(data []byte) (int, error) {
	s.write(data)
	return len(data), nil
}

// line prints one line for a person to read. The arguments may come from the data.
func (s *stream) line(format string, args ...any) {
	s.print(printable(fmt.Sprintf(format, args...)) + "\n")
}

// take makes the stream the current one, after writing what is pending for the other.
func (s *stream) take() {
	if c := s.console; c.current != s {
		c.flush()
		c.current = s
	}
}

// complain reports trouble with the run, as opposed to an issue in a resource.
func (c *console) complain(format string, args ...any) {
	c.err.line("fhirkeep: "+format, args...)
	c.flush()
}

func (c *console) flushIfFull() {
	if len(c.pending) >= maxPending {
		c.flush()
	}
}

// flush writes what was gathered. A stream keeps its first failure, and is not
// written to again.
func (c *console) flush() {
	if s := c.current; len(c.pending) > 0 && s.failure == nil {
		c.mu.Lock()
		c.clearStatus()
		_, s.failure = s.w.Write(c.pending)
		c.mu.Unlock()
	}
	c.pending = c.pending[:0]
	if c.out.failure != nil {
		c.giveUp()
	}
}

// showStatus puts ASCII text on the last line, until something else is written.
func (c *console) showStatus(text string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.clearStatus()
	c.statusWidth = len(text)
	if text != "" {
		_, _ = io.WriteString(c.err.w, text)
	}
}

// clearStatus uses no escape sequence, which not every terminal knows.
func (c *console) clearStatus() {
	if c.statusWidth > 0 {
		_, _ = io.WriteString(c.err.w, "\r"+strings.Repeat(" ", c.statusWidth)+"\r")
		c.statusWidth = 0
	}
}

func isTerminal(w io.Writer) bool {
	info := statOf(w)
	return info != nil && info.Mode()&fs.ModeCharDevice != 0
}

// statOf describes a standard stream, or returns nil if it is no file.
func statOf(stream any) fs.FileInfo {
	if f, ok := stream.(interface{ Stat() (fs.FileInfo, error) }); ok {
		if info, err := f.Stat(); err == nil {
			return info
		}
	}
	return nil
}

func isClosedPipe(err error) bool {
	if runtime.GOOS == "windows" {
		const brokenPipe, noData = syscall.Errno(109), syscall.Errno(232) // ERROR_BROKEN_PIPE and ERROR_NO_DATA
		return errors.Is(err, brokenPipe) || errors.Is(err, noData) || errors.Is(err, syscall.EPIPE)
	}
	return errors.Is(err, syscall.EPIPE)
}

// withoutPath returns the cause of a failed file operation, for a message that
// names the file itself.
func withoutPath(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	}
	if e, ok := errors.AsType[*os.LinkError](err); ok {
		return e.Err
	}
	return err
}
