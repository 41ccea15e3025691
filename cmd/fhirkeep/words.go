package main

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// count returns "1 file" or "2 files".
func count[N int | int64](n N, noun string) string { return fmt.Sprint(n, " ", plural(n, noun)) }

// plural returns the form of a noun that follows the number n.
func plural[N int | int64](n N, noun string) string {
	if n == 1 {
		return noun
	}
	return noun + "s"
}

// listOf returns "a", "a or b" or "a, b or c", with the given conjunction.
func listOf(words []string, conjunction string) string {
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	last := len(words) - 1
	return strings.Join(words[:last], ", ") + " " + conjunction + " " + words[last]
}

// shorten replaces the middle of a text of more than limit bytes with an ellipsis.
func shorten(text string, limit int) string {
	if len(text) <= limit {
		return text
	}
	end, start := limit/2, len(text)-limit/2
	for end > 0 && !utf8.RuneStart(text[end]) {
		end--
	}
	for start < len(text) && !utf8.RuneStart(text[start]) {
		start++
	}
	return text[:end] + "…" + text[start:]
}
