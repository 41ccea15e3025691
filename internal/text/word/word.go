// Package word examines text eight bytes at a time.
//
// A test returns a mask in which the top bit of a byte is set if that byte
// matches. Only the lowest match is exact: bytes above it may be false hits.
package word

import "math/bits"

const (
	ones = 0x0101010101010101
	tops = 0x8080808080808080
)

// Load returns the first eight bytes of s, the first in the lowest place.
func Load[S string | []byte](s S) uint64 {
	_ = s[7]
	return uint64(s[0]) | uint64(s[1])<<8 | uint64(s[2])<<16 | uint64(s[3])<<24 |
		uint64(s[4])<<32 | uint64(s[5])<<40 | uint64(s[6])<<48 | uint64(s[7])<<56
}

// Equal marks the bytes of w that are c.
func Equal(w uint64, c byte) uint64 { return Below(w^(ones*uint64(c)), 1) }

// Below marks the bytes of w that are less than c, which is at most 128.
func Below(w uint64, c byte) uint64 { return (w - ones*uint64(c)) &^ w & tops }

// JSONSpecial marks the bytes that a JSON string cannot hold without a closer
// look: quotes, backslashes, control characters and all that is not ASCII.
func JSONSpecial(w uint64) uint64 {
	// XOR with 2 swaps the quote with the space, which puts it beside the
	// control characters, so that one subtraction finds them all.
	return (w | (w ^ ones*2 - ones*0x21) | (w ^ ones*'\\' - ones)) & tops
}

// First returns the index of the lowest byte that a non-zero mask marks.
func First(mask uint64) int { return bits.TrailingZeros64(mask) / 8 }

// RuneStarts counts the bytes of w that do not continue a character in UTF-8.
func RuneStarts(w uint64) int { return 8 - bits.OnesCount64(w&^(w<<1)&tops) }
