package main

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
)

// maxDocument is the size of the largest resource that is read whole.
const maxDocument = 1 << 30

// content is what a source holds, decompressed. Once a read has failed, all later
// ones fail alike, so a fault met while looking ahead is met again in its turn.
type content struct {
	r io.Reader
	io.Closer
	gzipped bool
	err     error
}

// open returns the content of the source. Its bytes count towards p.
func (s source) open(ctx context.Context, p *progress) (*content, error) {
	if s.err != nil {
		return nil, s.err
	}
	raw := io.NopCloser(s.stdin)
	if s.stdin == nil {
		file, err := os.Open(s.name)
		if err != nil {
			return nil, err
		}
		raw = file
	}
	if !s.isRegular() {
		raw = interruptible(ctx, raw)
	}

	buffered := bufio.NewReader(&content{r: p.counting(raw)})
	c := &content{r: buffered, Closer: raw}
	if magic, _ := buffered.Peek(2); string(magic) == "\x1f\x8b" {
		unzipped, err := gzip.NewReader(buffered)
		c.r, c.gzipped = unzipped, true
		c.fail(err)
	}
	return c, nil
}

func (c *content) Read(p []byte) (n int, err error) {
	if c.err == nil {
		n, err = c.r.Read(p)
		c.fail(err)
	}
	return n, c.err
}

// finish closes the content after a read that ended with err. If that is the
// content's own failure, it is returned without the wrapping it has gained.
func (c *content) finish(err error) error {
	c.Close()
	if c.err != nil && errors.Is(err, c.err) {
		return c.err
	}
	return err
}

func (c *content) fail(err error) {
	if c.err = err; c.gzipped && err != nil && !errors.Is(err, io.EOF) {
		c.err = fmt.Errorf("the gzip data is damaged or cut short: %w", err)
	}
}

// interruptible returns a reader of r that does not keep waiting once ctx has
// ended. Closing it closes r, as soon as no read of r is blocked.
func interruptible(ctx context.Context, r io.ReadCloser) io.ReadCloser {
	pr, pw := io.Pipe()
	go func() {
		defer r.Close()
		defer context.AfterFunc(ctx, func() { pw.CloseWithError(ctx.Err()) })()
		_, err := io.Copy(pw, r)
		pw.CloseWithError(err)
	}()
	return pr
}

// readUpTo extends data from r until it has limit bytes or r ends.
func readUpTo(r io.Reader, data []byte, limit int) ([]byte, error) {
	buffer := bytes.NewBuffer(data)
	_, err := buffer.ReadFrom(io.LimitReader(r, int64(limit-len(data))))
	return buffer.Bytes(), err
}
