package main

import (
	"bytes"
	"errors"
	"io"
	"sync/atomic"
)

const (
	// defaultMaxCompression leaves ample room: real data comes to about 30, and to 150
	// if it is very repetitive.
	defaultMaxCompression = 250
	// freeUnpackedSize is what any compressed file may unpack to.
	freeUnpackedSize = 16 << 20

	// Work goes by the number of things more than by their bytes. So each of these counts
	// as so many more unpacked bytes.
	valueCost  = 32
	recordCost = 64
	memberCost = 4 << 10
)

var errUnpackLimit = errors.New("it unpacks to too much for its size, so the rest was not read; if you trust it, raise --max-compression")

// An unpackLimit holds what one compressed source unpacks to in proportion to its size.
// It goes by the packed bytes that have been read so far, so a bomb is stopped at its
// start. It is safe for concurrent use.
type unpackLimit struct {
	ratio            int64
	packed, unpacked atomic.Int64
}

// charge counts unpacked bytes, and fails once they are too many.
func (l *unpackLimit) charge(cost int) error {
	beyondFree := l.unpacked.Add(int64(cost)) - freeUnpackedSize
	if beyondFree/l.ratio > l.packed.Load() {
		return errUnpackLimit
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
	// Nearly every value of JSON, and every element of XML, comes with one of these.
	values := 0
	for _, mark := range []byte(",{[<") {
		values += bytes.Count(p[:n], []byte{mark})
	}
	if err := c.limit.charge(n + valueCost*values); err != nil {
		return n, err
	}
	return n, err
}
