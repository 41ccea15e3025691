package pipeline_test

import (
	"io"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/internal/pipeline"
)

// counting yields the numbers below 1,000 in batches of ten, and calls check with each.
func counting(size int, check func(int), emit func(int) bool) (p pipeline.Pipeline[int, int], read *int) {
	read = new(int)
	p.Next = func(first *int) (int, error) {
		if *read == 1000 {
			return 0, io.EOF
		}
		*first = *read
		*read += 10
		return size, nil
	}
	p.Work = func(first *int, emit func(int) bool) {
		for n := *first; n < *first+10; n++ {
			check(n)
			if !emit(n) {
				return
			}
		}
	}
	p.Emit = emit
	return p, read
}

func TestKeepsTheOrder(t *testing.T) {
	for _, workers := range []int{1, 2, 7} {
		next := 0
		p, _ := counting(1, func(int) {}, func(n int) bool {
			assert.Equal(t, next, n)
			next++
			return true
		})
		require.ErrorIs(t, p.Run(workers), io.EOF)
		assert.Equal(t, 1000, next)
	}
}

func TestReadsLittleAhead(t *testing.T) {
	for size, want := range map[int]int{1: 60, 1 << 20: 30} {
		p, read := counting(size, func(int) {}, func(int) bool { return false })
		require.NoError(t, p.Run(3))
		assert.Equal(t, want, *read, "batches of %d bytes", size)
	}
}

func TestPanicReachesTheCaller(t *testing.T) {
	for _, workers := range []int{1, 4} {
		emitted := 0
		p, _ := counting(1, func(n int) {
			if n >= 125 {
				panic(n)
			}
		}, func(int) bool {
			emitted++
			return true
		})
		assert.PanicsWithValue(t, 125, func() { _ = p.Run(workers) })
		assert.Equal(t, 125, emitted)
	}
}

func TestGoexitEndsTheCaller(t *testing.T) {
	p, _ := counting(1, func(int) { runtime.Goexit() }, func(int) bool { return true })
	returned := make(chan bool)
	go func() {
		defer close(returned)
		_ = p.Run(2)
		returned <- true
	}()
	assert.False(t, <-returned)
}
