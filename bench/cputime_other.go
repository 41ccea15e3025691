//go:build !unix

package main

import "time"

// cpuTime falls back on the clock, which on a quiet machine gives the same ratios.
func cpuTime() time.Duration { return clockTime() }
