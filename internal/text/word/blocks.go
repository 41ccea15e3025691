package word

// CopyLong and Base64Blocks pass over text in blocks. On amd64 they are written in
// assembly. This file has their twins in Go, which serve everywhere else. A test holds
// both to the same results.

// BlockSize is the number of bytes that are tested at once.
const BlockSize = 16

func copyLongInGo(dst []byte, s string) bool {
	copy(dst, s)
	special := JSONSpecial(Load(s[len(s)-8:])) // It may overlap the word before.
	for ; len(s) > 8; s = s[8:] {
		special |= JSONSpecial(Load(s))
	}
	return special == 0
}

func base64BlocksInGo(s string) int {
	rest := s
	for len(rest) >= BlockSize && isBase64(Load(rest)) && isBase64(Load(rest[8:])) {
		rest = rest[BlockSize:]
	}
	return len(s) - len(rest)
}

// isBase64 reports whether each byte of w is a letter, a digit, + or /.
func isBase64(w uint64) bool {
	letters := allWithin(w|ones*0x20, 'a', 'z') // That bit turns upper case into lower.
	return letters|allWithin(w, '/', '9')|AllEqual(w, '+') == tops
}

// allWithin marks exactly the bytes of w from first to last, which are ASCII.
func allWithin(w, first, last uint64) uint64 {
	// The first sum sets the top bit of a byte that is at least first, and the second
	// that of one above last.
	low := w & lows
	return (low + ones*(0x80-first)) &^ (low + ones*(0x7F-last)) &^ w & tops
}
