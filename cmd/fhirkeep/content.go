package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/klauspost/compress/gzip"
)

// A content is what a source or a member of an archive holds, decompressed. Once a
// read has failed, all later ones fail alike, so a fault that is met while looking
// ahead is met again in its turn.
type content struct {
	ctx context.Context
	r   io.Reader
	io.Closer
	// ahead has been read from r by peek, and not yet by Read.
	ahead []byte
	err   error
	// size is the expected length, or 0. It only saves allocations.
	size int64
	// limit is shared by all that comes out of one source.
	limit      *unpackLimit
	compressed bool
}

// open returns the content of the source. Its bytes count towards p.
func (s source) open(ctx context.Context, opts *options, p *progress) (*content, error) {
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
	limit := &unpackLimit{ratio: int64(opts.maxCompression)}
	c := &content{ctx: ctx, r: countingReader{p.counting(raw), &limit.packed}, Closer: raw, size: s.size(), limit: limit}
	return c.gunzipped(), nil
}

// gunzipped returns c, or what c unpacks to if it is gzip data.
func (c *content) gunzipped() *content {
	const magic = "\x1f\x8b"
	if start, _ := c.peek(len(magic)); string(start) != magic {
		return c
	}
	r := c.limit.charging(&gzipReader{packed: c})
	return &content{ctx: c.ctx, r: r, Closer: c, limit: c.limit, compressed: true}
}

func (c *content) Read(p []byte) (int, error) {
	if len(c.ahead) == 0 {
		return c.readOn(p)
	}
	n := copy(p, c.ahead)
	c.ahead = c.ahead[n:]
	if len(c.ahead) == 0 {
		c.ahead = nil // Let go of the memory.
	}
	return n, nil
}

// readOn reads what follows c.ahead.
func (c *content) readOn(p []byte) (n int, err error) {
	if c.err == nil {
		c.err = c.ctx.Err()
	}
	if c.err == nil {
		const most = 1 << 20 // So that Ctrl-C need not wait for a gigabyte.
		n, c.err = c.r.Read(p[:min(len(p), most)])
	}
	return n, c.err
}

// peek returns the next n bytes without consuming them, or fewer at the end of the
// content or with an error.
func (c *content) peek(n int) ([]byte, error) {
	for len(c.ahead) < n && c.err == nil {
		if len(c.ahead) == cap(c.ahead) {
			c.grow(n)
		}
		read, _ := c.readOn(c.ahead[len(c.ahead):min(n, cap(c.ahead))])
		c.ahead = c.ahead[:len(c.ahead)+read]
	}
	if len(c.ahead) < n && !errors.Is(c.err, io.EOF) {
		return c.ahead, c.err
	}
	return c.ahead[:min(n, len(c.ahead))], nil
}

// grow makes room to look ahead up to n bytes.
func (c *content) grow(n int) {
	held := int64(len(c.ahead))
	room := max(2*held, bytes.MinRead)
	if c.size >= held && c.size > 0 {
		room = c.size + 1 // The end is found by a read that has room and gets nothing.
	}
	// Whoever looks beyond the head goes on to the end, so make all the room at once.
	if n <= headSize || c.size == 0 {
		room = min(room, int64(n))
	}
	c.ahead = append(make([]byte, 0, min(room, maxDocument+1)), c.ahead...)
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

// A gzipReader unpacks gzip data, and says so in its errors.
type gzipReader struct {
	packed   *content
	unpacked *gzip.Reader
}

func (g *gzipReader) Read(p []byte) (n int, err error) {
	if g.unpacked == nil {
		g.unpacked, err = gzip.NewReader(g.packed)
	}
	if err == nil {
		n, err = g.unpacked.Read(p)
	}
	// A failure to get the packed bytes is not the gzip data's fault.
	if err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, g.packed.err) {
		err = fmt.Errorf("the gzip data is damaged or cut short: %w", err)
	}
	return n, err
}

// interruptible returns a reader of r that does not keep waiting once ctx has
// ended. Closing it closes r, as soon as no read of r is blocked.
func interruptible(ctx context.Context, r io.ReadCloser) io.ReadCloser {
	pr, pw := io.Pipe()
	go func() {
		defer r.Close()
		stop := context.AfterFunc(ctx, func() { pw.CloseWithError(ctx.Err()) })
		defer stop()
		_, err := io.Copy(pw, r)
		pw.CloseWithError(err)
	}()
	return pr
}
