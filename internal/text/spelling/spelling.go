// Package spelling finds the name that a misspelled one was meant to be.
package spelling

import "math/bits"

// Suggest returns the end of a message that names the candidate nearest to a
// misspelled name, or "" if none is near.
func Suggest(name string, candidates []string) string {
	letters := letterSet(name)
	best, bestDistance := "", min(len(name)/3, 3)+1
	for _, candidate := range candidates {
		if max(len(name)-len(candidate), len(candidate)-len(name)) >= bestDistance {
			continue
		}
		// Each letter that only one of the two has takes an edit.
		if other := letterSet(candidate); max(bits.OnesCount32(letters&^other), bits.OnesCount32(other&^letters)) >= bestDistance {
			continue
		}
		if d := distance(name, candidate); d < bestDistance {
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
func same(a, b byte) bool { return a == b || a^b == 0x20 && a|0x20-'a' < 26 }

// distance counts the insertions, deletions, replacements and swaps of
// neighboring bytes that turn a into b. Letter case does not count.
func distance(a, b string) int {
	width := len(b) + 1
	const usual = 40 // rows up to this width stay on the stack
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
	}
	return row[len(b)]
}
