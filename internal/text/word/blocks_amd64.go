//go:build !purego

package word

// CopyLong copies s, which has at least BlockSize bytes, to dst, which is as long. It
// reports whether s is free of what [JSONSpecial] marks.
func CopyLong(dst []byte, s string) (plain bool) {
	_, _ = s[BlockSize-1], dst[len(s)-1] // The assembly checks no bounds.
	return copyBlocks(&dst[0], s)
}

//go:noescape
func copyBlocks(dst *byte, s string) (plain bool)

// Base64Blocks returns the length of the whole blocks at the start of s that hold
// nothing but letters, digits, + and /.
//
//go:noescape
func Base64Blocks(s string) int
