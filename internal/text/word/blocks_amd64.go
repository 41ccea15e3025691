//go:build !purego

package word

// These use SSE2, which every amd64 processor has. blocks.go says what they return.

// copyBlocks needs an s of at least BlockSize bytes, and room for it at dst.
//
//go:noescape
func copyBlocks(dst *byte, s string) (plain bool)

func copyLong(dst []byte, s string) bool {
	_, _ = s[BlockSize-1], dst[len(s)-1] // The assembly checks no bounds.
	return copyBlocks(&dst[0], s)
}

//go:noescape
func base64Blocks(s string) int
