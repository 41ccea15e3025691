package deserialize

import (
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/fhirkeep/fhirkeep/deserialize/internal/lines"
)

// maxWorkers bounds the input that is read ahead for the workers.
const maxWorkers = 1024

// A stream keeps so little alive that Go would collect garbage every few
// milliseconds, and stopping all workers that often costs most of what they gain.
// So a long stream holds headroom: memory that it never uses, but by which the
// collector paces itself.
const (
	longStream        = 16 // batches
	headroomPerWorker = 8 << 20
	maxHeadroom       = 32 << 20
)

// A batch is one chunk of lines on its way through a worker.
type batch struct {
	chunk   lines.Chunk
	records []Record
	done    chan struct{}
}

// decodeInParallel is decodeInTurn on several goroutines. The caller's goroutine
// does all the reading and all the emitting, in order; the workers only decode.
func (d *Deserializer) decodeInParallel(splitter *lines.Splitter, workers int, emit func(Record) bool) error {
	window := 2 * workers // more would only give the garbage collector more to mark
	work := make(chan *batch, window)
	var abandoned atomic.Bool
	var group sync.WaitGroup
	var headroom []byte
	defer func() {
		runtime.KeepAlive(headroom)
		abandoned.Store(true)
		close(work)
		group.Wait()
	}()
	decode := func() {
		for b := range work {
			d.decodeChunk(b.chunk, func(record Record) bool {
				b.records = append(b.records, record)
				return !abandoned.Load()
			})
			b.done <- struct{}{}
			runtime.Gosched() // with all cores busy, the caller would otherwise wait for the work to run out
		}
	}

	var pending, spare []*batch
	var err error
	for batches, size := 0, 0; ; {
		// Bytes count as well as batches, so that huge lines do not pile up.
		for err == nil && (len(pending) < workers || len(pending) < window && size < window*lines.ChunkSize) {
			b := &batch{done: make(chan struct{}, 1)}
			if last := len(spare) - 1; last >= 0 {
				b, spare = spare[last], spare[:last]
			}
			if b.chunk, err = splitter.Next(b.chunk.Data); err != nil {
				break
			}
			if batches++; batches <= workers {
				group.Go(decode)
			}
			if batches == longStream {
				headroom = make([]byte, min(workers, maxHeadroom/headroomPerWorker)*headroomPerWorker)
			}
			pending, size = append(pending, b), size+len(b.chunk.Data)
			work <- b
		}
		if len(pending) == 0 {
			return err
		}

		b := pending[0]
		<-b.done
		for _, record := range b.records {
			if !emit(record) {
				return nil
			}
		}
		clear(b.records)
		b.records = b.records[:0]
		pending, spare, size = pending[1:], append(spare, b), size-len(b.chunk.Data)
	}
}
