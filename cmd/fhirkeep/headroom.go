package main

import (
	"os"
	"runtime"
)

// A headroom is memory that is held for the sake of the garbage collector.
//
// A stream keeps so little alive that Go would collect every few milliseconds, and
// stopping all cores that often costs most of what they gain. The collector paces
// itself by what is alive, so a block that is never touched makes it run less often.
// Unlike a higher GOGC, this does not multiply what a large document takes.
type headroom []byte

// adjust takes the headroom once a run has come far enough to gain from it.
func (h *headroom) adjust(p *progress) {
	const perCore, most = 8 << 20, 32 << 20
	isLong := p.bytes.Load() >= 2<<20 || p.resources.Load() >= 1000
	if *h != nil || !isLong {
		return
	}
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return // The user steers the collector.
	}
	*h = make(headroom, min(runtime.GOMAXPROCS(0), most/perCore)*perCore)
}
