package main

import (
	"cmp"
	"fmt"
	"runtime"
	"runtime/metrics"
	"slices"
	"time"
)

// A timing is what one pass of some work costs.
type timing struct {
	// elapsed and allocs are those of the median round.
	elapsed time.Duration
	allocs  uint64
	// rounds has the time in each round.
	rounds []time.Duration
}

// speed returns the throughput for a pass over size bytes.
func (t timing) speed(size int) string {
	return fmt.Sprintf("%.0f MB/s", float64(size)/1e6/t.elapsed.Seconds())
}

// over returns how many times as long t takes as other, which ran in the same race.
// It is the median of the rounds' own ratios, since a machine's speed drifts.
func (t timing) over(other timing) float64 {
	ratios := make([]float64, len(t.rounds))
	for i := range ratios {
		ratios[i] = t.rounds[i].Seconds() / other.rounds[i].Seconds()
	}
	slices.Sort(ratios)
	return ratios[len(ratios)/2]
}

// race is raceBy in CPU time, which other processes disturb less than the clock.
func race(passes ...func() error) ([]timing, error) { return raceBy(cpuTime, passes...) }

// clockTime is for work on several cores, or in other processes.
func clockTime() time.Duration { return time.Since(programStart) }

var programStart = time.Now()

// raceBy times passes of work in turns, so that a noisy moment hits all alike, and
// returns the median of each. A first round warms up and does not count.
func raceBy(now func() time.Duration, passes ...func() error) ([]timing, error) {
	samples := make([][]timing, len(passes))
	for round := range *rounds + 1 {
		for i, pass := range passes {
			t, err := timed(now, pass)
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
		var rounds []time.Duration
		for _, t := range s {
			rounds = append(rounds, t.elapsed)
		}
		slices.SortFunc(s, func(a, b timing) int { return cmp.Compare(a.elapsed, b.elapsed) })
		medians[i] = s[len(s)/2]
		medians[i].rounds = rounds
	}
	return medians, nil
}

// A sample repeats its pass for at least shortest, and then until a garbage collection
// has just ended. So each contestant pays for collecting all its own garbage: in a fixed
// time, the faster one can reach a collection that the slower one leaves to the next
// sample. Only work that has made less than littleGarbage does not wait for one.
const (
	shortest      = 250 * time.Millisecond
	littleGarbage = 4 << 20
)

// heapTotals returns the number of collections that have ended, and the bytes that were allocated.
func heapTotals() (collections, allocated uint64) {
	totals := []metrics.Sample{{Name: "/gc/cycles/total:gc-cycles"}, {Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(totals)
	return totals[0].Value.Uint64(), totals[1].Value.Uint64()
}

func timed(now func() time.Duration, pass func() error) (timing, error) {
	var before, after runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&before)
	start, n := now(), uint64(0)
	for done := false; !done; n++ {
		earlier, _ := heapTotals()
		if err := pass(); err != nil {
			return timing{}, err
		}
		collections, allocated := heapTotals()
		paid := collections > earlier || allocated < before.TotalAlloc+littleGarbage
		done = paid && now()-start >= shortest
	}
	elapsed := now() - start
	runtime.ReadMemStats(&after)
	return timing{elapsed: elapsed / time.Duration(n), allocs: (after.Mallocs - before.Mallocs) / n}, nil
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
