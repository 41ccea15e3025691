//go:build !purego

package schema

// prefetch asks the processor to bring size bytes from start on into its cache. That
// is only a hint: it loads nothing that the program sees, and never faults, whatever
// the address.
func prefetch(start, size uintptr)
