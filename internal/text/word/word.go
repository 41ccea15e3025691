// Package word examines text eight bytes at a time.
//
// A test returns a mask in which the top bit of a byte is set if that byte
// matches. Only the lowest match is exact: bytes above it may be false hits. The
// tests whose names start with All have no false hits, and cost a little more.
package word

import (
	"math/bits"
	"unicode/utf8"
)

const (
	ones = 0x0101010101010101
	tops = 0x8080808080808080
	lows = 0x7F7F7F7F7F7F7F7F
)

// Load returns the first eight bytes of s, the first in the lowest place.
func Load[S string | []byte](s S) uint64 {
	_ = s[7]
	return uint64(s[0]) | uint64(s[1])<<8 | uint64(s[2])<<16 | uint64(s[3])<<24 |
		uint64(s[4])<<32 | uint64(s[5])<<40 | uint64(s[6])<<48 | uint64(s[7])<<56
}

// LoadHalf is Load for four bytes.
func LoadHalf(s string) uint32 {
	_ = s[3]
	return uint32(s[0]) | uint32(s[1])<<8 | uint32(s[2])<<16 | uint32(s[3])<<24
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

// JSONSpecialOrSpace is JSONSpecial, and also marks spaces and exclamation marks.
func JSONSpecialOrSpace(w uint64) uint64 {
	return (w | (w - ones*('"'+1)) | (w ^ ones*'\\' - ones)) & tops
}

// AllEqual marks exactly the bytes of w that are c, which is ASCII.
func AllEqual(w uint64, c byte) uint64 {
	// Without their top bits, the bytes cannot carry into each other. Adding 0x7F
	// then sets the top bit of each but a zero.
	return ^((w&lows ^ ones*uint64(c)) + lows | w) & tops
}

// AllBrackets marks exactly the bytes of w that are one of [ \ ] ^ _ { | } ~ and DEL.
func AllBrackets(w uint64) uint64 {
	// Setting the bit of lower case turns the first five into the last, the highest in ASCII.
	return ((w&lows | ones*0x20) + ones*(0x80-'{')) &^ w & tops
}

// Odd reports whether an exact mask marks an odd number of bytes.
func Odd(mask uint64) bool { return mask>>7*ones>>56&1 != 0 }

// Through returns the bytes of w up to and with the lowest that mask marks, and
// zeros for the others. If mask is zero, that is all of w.
func Through(w, mask uint64) uint64 { return w & (mask ^ (mask - 1)) }

// First returns the index of the lowest byte that a non-zero mask marks.
func First(mask uint64) int { return bits.TrailingZeros64(mask) / 8 }

// RuneStarts counts the bytes of w that do not continue a character in UTF-8.
func RuneStarts(w uint64) int { return 8 - bits.OnesCount64(w&^(w<<1)&tops) }

// CountRunes counts the bytes of s that do not continue a character in UTF-8.
func CountRunes(s string) int {
	count := 0
	for n := 0; n < len(s)-31; n += 32 {
		part := s[n : n+32]
		a, b, c, d := Load(part), Load(part[8:]), Load(part[16:]), Load(part[24:])
		if (a|b|c|d)&tops == 0 {
			count += 32
		} else {
			count += RuneStarts(a) + RuneStarts(b) + RuneStarts(c) + RuneStarts(d)
		}
	}
	s = s[len(s)-len(s)%32:]
	for ; len(s) >= 8; s = s[8:] {
		count += RuneStarts(Load(s))
	}
	for i := range len(s) {
		if utf8.RuneStart(s[i]) {
			count++
		}
	}
	return count
}
