// Package pipeline works on the batches of a stream on several goroutines, and
// keeps their order.
package pipeline

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// A Pipeline turns batches of input, of type B, into results of type R.
type Pipeline[B, R any] struct {
	// Next fills in the next batch and returns its size in bytes. The batch is zero,
	// or an earlier one whose memory it may reuse. An error ends the input.
	Next func(batch *B) (size int, err error)
	// Work passes each result of a batch to emit, and stops once that returns false.
	// It is the only function that runs on other goroutines.
	Work func(batch *B, emit func(R) bool)
	// Emit takes the results in order. It returns false to end the run.
	Emit func(R) bool
}

// bytesPerWorker is the input that may be read ahead for each worker, beyond the
// one batch that keeps it busy. It keeps huge batches from piling up.
const bytesPerWorker = 128 << 10

// Run returns the error of Next once all earlier results are emitted, or nil if
// Emit ended the run. It leaves no goroutine behind. If Work panics, Run emits the
// results that came before, and then panics with the same value on the caller's
// goroutine, where it can be recovered.
func (p Pipeline[B, R]) Run(workers int) error {
	if workers <= 1 {
		return p.runInTurn()
	}
	// With two batches for each worker, none waits while the caller emits. More would
	// only give the garbage collector more to mark.
	r := &parallel[B, R]{Pipeline: p, workers: workers, queue: make(chan *job[B, R], 2*workers)}
	defer r.stop()
	for {
		r.readAhead()
		if len(r.pending) == 0 {
			return r.err
		}
		if !r.emitOldest() {
			return nil
		}
	}
}

func (p Pipeline[B, R]) runInTurn() error {
	wanted := true
	emit := func(result R) bool {
		wanted = wanted && p.Emit(result)
		return wanted
	}
	var batch B
	for wanted {
		if _, err := p.Next(&batch); err != nil {
			return err
		}
		p.Work(&batch, emit)
	}
	return nil
}

// A job is one batch on its way through a worker.
type job[B, R any] struct {
	batch   B
	size    int
	results []R
	// finished is set if Work returned. Otherwise it panicked with the value failure
	// or, if that is nil, called runtime.Goexit.
	finished bool
	failure  any
	done     chan struct{}
}

// parallel is the state of a run on several goroutines. The workers use only queue
// and abandoned; the rest belongs to the caller's goroutine.
type parallel[B, R any] struct {
	Pipeline[B, R]
	workers, started int
	queue            chan *job[B, R]
	abandoned        atomic.Bool
	group            sync.WaitGroup

	pending     []*job[B, R] // not yet emitted, the oldest first
	pendingSize int
	spare       []*job[B, R]
	err         error // of Next
}

// readAhead queues batches until the workers have enough or the input ends.
func (r *parallel[B, R]) readAhead() {
	for r.err == nil && r.hasRoom() {
		j := r.newJob()
		j.size, r.err = r.Next(&j.batch)
		if r.err != nil {
			return
		}
		// Workers start one by one, so that a short stream starts few.
		if r.started < r.workers {
			r.started++
			r.group.Go(r.serve)
		}
		r.pending = append(r.pending, j)
		r.pendingSize += j.size
		r.queue <- j
	}
}

func (r *parallel[B, R]) hasRoom() bool {
	if len(r.pending) < r.workers {
		return true
	}
	return len(r.pending) < cap(r.queue) && r.pendingSize < r.workers*bytesPerWorker
}

func (r *parallel[B, R]) newJob() *job[B, R] {
	last := len(r.spare) - 1
	if last < 0 {
		return &job[B, R]{done: make(chan struct{}, 1)}
	}
	j := r.spare[last]
	r.spare = r.spare[:last]
	return j
}

// emitOldest waits for the oldest job, and reports whether Emit took all its results.
func (r *parallel[B, R]) emitOldest() bool {
	j := r.pending[0]
	<-j.done
	for _, result := range j.results {
		if !r.Emit(result) {
			return false
		}
	}
	switch {
	case j.failure != nil:
		panic(j.failure)
	case !j.finished:
		runtime.Goexit()
	}

	clear(j.results)
	j.results, j.finished = j.results[:0], false
	r.pending = r.pending[1:]
	r.pendingSize -= j.size
	r.spare = append(r.spare, j)
	return true
}

// serve is the loop of a worker.
func (r *parallel[B, R]) serve() {
	for j := range r.queue {
		if r.abandoned.Load() {
			return
		}
		r.work(j)
		// With all cores busy, the caller would otherwise not run until the queue is empty.
		runtime.Gosched()
	}
}

func (r *parallel[B, R]) work(j *job[B, R]) {
	defer func() {
		j.failure = recover()
		j.done <- struct{}{}
	}()
	r.Work(&j.batch, func(result R) bool {
		j.results = append(j.results, result)
		return !r.abandoned.Load()
	})
	j.finished = true
}

func (r *parallel[B, R]) stop() {
	r.abandoned.Store(true)
	close(r.queue)
	r.group.Wait()
}
