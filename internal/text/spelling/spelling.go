// Package spelling finds the name that a misspelled one was meant to be.
package spelling

import (
	"math/bits"
	"slices"
)

// Suggest returns the end of a message that names the candidate nearest to a
// misspelled name, or "" if none is near.
func Suggest(name string, candidates []string) string {
	letters := letterSet(name)
	// A candidate is near if it takes one edit for each three bytes, and three at most.
	best, bestDistance := "", min(len(name)/3, 3)+1
	for _, candidate := range candidates {
		// Two cheap tests rule out most: each byte that one is longer takes an edit, and
		// so does each letter that only one of the two has.
		if max(len(name)-len(candidate), len(candidate)-len(name)) >= bestDistance {
			continue
		}
		other := letterSet(candidate)
		if max(bits.OnesCount32(letters&^other), bits.OnesCount32(other&^letters)) >= bestDistance {
			continue
		}
		if d := distance(name, candidate, bestDistance); d < bestDistance {
			best, bestDistance = candidate, d
		}
	}
	if best == "" {
		return ""
	}
	return "; did you mean " + best + "?"
}

// letterSet has a bit for each letter of s, in either case. Other bytes share
// the bits of letters.
func letterSet(s string) (set uint32) {
	for i := range len(s) {
		set |= 1 << (s[i] % 32)
	}
	return set
}

// same reports whether two bytes are equal but for letter case.
func same(a, b byte) bool { return lower(a) == lower(b) }

func lower(c byte) byte {
	if 'A' <= c && c <= 'Z' {
		return c - 'A' + 'a'
	}
	return c
}

// distance counts the insertions, deletions, replacements and swaps of neighboring
// bytes that turn a into b. Letter case does not count. Once the count is sure to reach
// limit, it returns limit.
func distance(a, b string, limit int) int {
	// A common start, such as that of a choice's variants, takes no edit.
	for a != "" && b != "" && same(a[0], b[0]) {
		a, b = a[1:], b[1:]
	}

	// row[j] is the distance from the part of a that is done to b[:j]. A swap looks
	// two rows back, so three are kept.
	width := len(b) + 1
	const usual = 40 // Rows up to this width stay on the stack.
	rows := append(make([]int, 0, 3*usual), make([]int, 3*width)...)
	older, previous, row := rows[:width], rows[width:2*width], rows[2*width:]
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		older, previous, row = previous, row, older
		row[0] = i + 1
		for j := range len(b) {
			replace := previous[j]
			if !same(a[i], b[j]) {
				replace++
			}
			row[j+1] = min(replace, previous[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && same(a[i], b[j-1]) && same(a[i-1], b[j]) {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
		if slices.Min(row) >= limit { // No later row has a smaller number.
			return limit
		}
	}
	return row[len(b)]
}
