package main

import "runtime"

// A queue runs work on all cores, and finishes it in the order in which it was
// added, on the goroutine that adds it. The zero queue is empty.
type queue struct {
	pending []task
	bytes   int
}

type task struct {
	bytes  int
	finish <-chan func()
}

// add starts work, which holds about so many bytes of input and returns what is to
// be done in its turn. It first finishes enough earlier work to bound the memory.
func (q *queue) add(bytes int, work func() (finish func())) {
	for len(q.pending) > 0 && !q.hasRoomFor(bytes) {
		q.finishOldest()
	}
	finish := make(chan func(), 1)
	q.pending = append(q.pending, task{bytes, finish})
	q.bytes += bytes
	go func() { finish <- work() }()
}

func (q *queue) hasRoomFor(bytes int) bool {
	const tasksPerCore, bytesPerCore = 4, 4 << 20
	cores := runtime.GOMAXPROCS(0)
	return len(q.pending) < tasksPerCore*cores && q.bytes+bytes <= bytesPerCore*cores
}

// then calls finish after that of all the work so far.
func (q *queue) then(finish func()) { q.add(0, func() func() { return finish }) }

// wait finishes all the work.
func (q *queue) wait() {
	for len(q.pending) > 0 {
		q.finishOldest()
	}
}

func (q *queue) finishOldest() {
	oldest := q.pending[0]
	q.pending = q.pending[1:]
	q.bytes -= oldest.bytes
	finish := <-oldest.finish
	finish()
}
