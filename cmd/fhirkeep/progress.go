package main

import (
	"fmt"
	"io"
	"sync"
	"sync/atomic"
	"time"
)

const (
	// progressDelay is how long a run lasts before its progress is shown.
	progressDelay    = time.Second
	progressInterval = 200 * time.Millisecond

	megabyte = 1e6
)

// progress counts how far a run has come. It is safe for concurrent use.
type progress struct {
	bytes, resources atomic.Int64
}

// counting returns a reader of r whose bytes count as progress.
func (p *progress) counting(r io.Reader) io.Reader { return countingReader{r, &p.bytes} }

// show keeps a status line up to date until stop is called. The total of bytes is
// 0 if it is not known.
func (p *progress) show(con *console, total int64) (stop func()) {
	if !con.terminal {
		return func() {}
	}
	done := make(chan struct{})
	var running sync.WaitGroup
	running.Go(func() {
		for wait := progressDelay; ; wait = progressInterval {
			select {
			case <-time.After(wait):
				con.showStatus(p.status(total))
			case <-done:
				con.showStatus("")
				return
			}
		}
	})
	return func() {
		close(done)
		running.Wait()
	}
}

func (p *progress) status(total int64) string {
	read := p.bytes.Load()
	if read < megabyte && total == 0 {
		return "" // Someone may be typing the input.
	}
	status := fmt.Sprintf("%.0f MB", float64(read)/megabyte)
	if total > 0 {
		status = fmt.Sprintf("%d%% of %.0f MB", min(100, 100*read/total), float64(total)/megabyte)
	}
	if n := p.resources.Load(); n > 0 {
		status += ", " + count(n, "resource")
	}
	return status
}

type countingReader struct {
	r io.Reader
	n *atomic.Int64
}

func (c countingReader) Read(p []byte) (int, error) {
	n, err := c.r.Read(p)
	c.n.Add(int64(n))
	return n, err
}
