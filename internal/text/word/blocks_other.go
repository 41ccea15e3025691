//go:build !amd64 || purego

package word

// CopyLong copies s, which has at least BlockSize bytes, to dst, which is as long. It
// reports whether s is free of what [JSONSpecial] marks.
func CopyLong(dst []byte, s string) (plain bool) { return copyLongInGo(dst, s) }

// Base64Blocks returns the length of the whole blocks at the start of s that hold
// nothing but letters, digits, + and /.
func Base64Blocks(s string) int { return base64BlocksInGo(s) }
