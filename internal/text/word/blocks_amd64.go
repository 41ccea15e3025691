//go:build !purego

package word

// These use SSE2, which every amd64 processor has. blocks.go says what they return.

//go:noescape
func plainBlocks(s string) int

//go:noescape
func base64Blocks(s string) int
