package main

import (
	"fmt"
	"io"
	"sync/atomic"
)

const (
	// defaultMaxCompression is far above the 10 to 50 times of real data, and a quarter of
	// the most that deflate can do.
	defaultMaxCompression = 250
	// freeUnpackedSize is what any compressed file may unpack to.
	freeUnpackedSize = 16 << 20

	// A member of an archive, and a line that fails, cost work however short they are.
	// Each counts as this many unpacked bytes.
	memberCost     = 4 << 10
	failedLineCost = 128
)

// An unpackLimit holds what one compressed source unpacks to in proportion to its size.
// It goes by the packed bytes that have been read so far, so a bomb is stopped at its
// start. It is safe for concurrent use.
type unpackLimit struct {
	ratio            int64
	packed, unpacked atomic.Int64
}

// charge counts unpacked bytes, and fails once they are too many.
func (l *unpackLimit) charge(bytes int) error {
	beyondFree := l.unpacked.Add(int64(bytes)) - freeUnpackedSize
	if beyondFree/l.ratio > l.packed.Load() {
		return fmt.Errorf("it unpacks to more than %d times its size, so the rest was not read; if you trust it, raise --max-compression", l.ratio)
	}
	return nil
}

// charging returns a reader of r whose bytes count as unpacked.
func (l *unpackLimit) charging(r io.Reader) io.Reader { return chargingReader{r, l} }

type chargingReader struct {
	r     io.Reader
	limit *unpackLimit
}

func (c chargingReader) Read(p []byte) (int, error) {
	n, err := c.r.Read(p)
	if tooMuch := c.limit.charge(n); tooMuch != nil {
		return n, tooMuch
	}
	return n, err
}
