package word

// The functions here pass over long text, such as an attachment, in blocks of BlockSize
// bytes. On amd64 they are written in assembly. Their twins in Go serve everywhere
// else, and a test holds the two to the same results.

// BlockSize is the number of bytes that are tested at once.
const BlockSize = 16

// PlainBlocks returns the length of the whole blocks at the start of s in which
// [JSONSpecial] marks nothing.
func PlainBlocks(s string) int { return plainBlocks(s) }

// Base64Blocks returns the length of the whole blocks at the start of s that hold
// nothing but letters, digits, + and /.
func Base64Blocks(s string) int { return base64Blocks(s) }

func plainBlocksInGo(s string) int {
	rest := s
	for len(rest) >= BlockSize && JSONSpecial(Load(rest))|JSONSpecial(Load(rest[8:])) == 0 {
		rest = rest[BlockSize:]
	}
	return len(s) - len(rest)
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
