package serialize

import (
	"fmt"
	"io"
)

// An output gathers text for a writer, and remembers that writer's first failure.
type output struct {
	w   io.Writer
	buf []byte
	err error
}

// flushAt is how much an output gathers before it writes.
const flushAt = 64 << 10

func (o *output) flushIfFull() error {
	if len(o.buf) < flushAt {
		return o.err
	}
	return o.flush()
}

func (o *output) flush() error {
	if o.err != nil || len(o.buf) == 0 {
		return o.err
	}
	if _, err := o.w.Write(o.buf); err != nil {
		o.err = fmt.Errorf("serialize: writing the output: %w", err)
	}
	o.buf = emptied(o.buf)
	return o.err
}

// emptied returns buf without its content, or nil if it has grown too large to keep.
func emptied(buf []byte) []byte {
	if cap(buf) > maxPooled {
		return nil
	}
	return buf[:0]
}
