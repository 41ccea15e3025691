package main

import (
	"fmt"
	"runtime"
	"slices"
	"time"
)

// A timing is what one pass of some work costs.
type timing struct {
	elapsed time.Duration
	allocs  uint64
}

// speed returns the throughput for a pass over size bytes.
func (t timing) speed(size int) string {
	return fmt.Sprintf("%.0f MB/s", float64(size)/1e6/t.elapsed.Seconds())
}

// over returns how many times as long t takes as other.
func (t timing) over(other timing) float64 { return t.elapsed.Seconds() / other.elapsed.Seconds() }

// race times passes of work in turns, so that a noisy moment hits all alike, and
// returns the median of each. A first round warms up and does not count.
func race(passes ...func() error) ([]timing, error) {
	samples := make([][]timing, len(passes))
	for round := range *rounds + 1 {
		for i, pass := range passes {
			t, err := timed(pass)
			if err != nil {
				return nil, err
			}
			if round > 0 {
				samples[i] = append(samples[i], t)
			}
		}
	}
	medians := make([]timing, len(passes))
	for i, s := range samples {
		slices.SortFunc(s, func(a, b timing) int { return int((a.elapsed - b.elapsed).Microseconds()) })
		medians[i] = s[len(s)/2]
	}
	return medians, nil
}

// shortest is how long a sample lasts at least. Repeating short passes makes each
// pay for collecting its own garbage.
const shortest = 250 * time.Millisecond

func timed(pass func() error) (timing, error) {
	var before, after runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&before)
	start, n := time.Now(), uint64(0)
	for ; time.Since(start) < shortest; n++ {
		if err := pass(); err != nil {
			return timing{}, err
		}
	}
	elapsed := time.Since(start)
	runtime.ReadMemStats(&after)
	return timing{elapsed / time.Duration(n), (after.Mallocs - before.Mallocs) / n}, nil
}

// each returns a pass that applies work to every item.
func each[T any](items []T, work func(T) error) func() error {
	return func() error {
		for _, item := range items {
			if err := work(item); err != nil {
				return err
			}
		}
		return nil
	}
}

func times(ratio float64) string { return fmt.Sprintf("%.2f×", ratio) }
