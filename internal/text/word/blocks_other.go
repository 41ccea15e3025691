//go:build !amd64 || purego

package word

func copyLong(dst []byte, s string) bool { return copyLongInGo(dst, s) }

func base64Blocks(s string) int { return base64BlocksInGo(s) }
