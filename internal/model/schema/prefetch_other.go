//go:build !amd64 || purego

package schema

// prefetch is a hint to the processor, so doing nothing is right too.
func prefetch(_, _ uintptr) {}
