package word

import (
	"bytes"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/require"
)

func TestMasksFindTheFirstMatch(t *testing.T) {
	masks := map[string]struct {
		mask    func(uint64) uint64
		matches func(byte) bool
	}{
		"Equal":              {func(w uint64) uint64 { return Equal(w, '<') }, func(c byte) bool { return c == '<' }},
		"Below":              {func(w uint64) uint64 { return Below(w, '!') }, func(c byte) bool { return c < '!' }},
		"JSONSpecialOrSpace": {JSONSpecialOrSpace, func(c byte) bool { return c <= '"' || c == '\\' || c >= 0x80 }},
		"JSONSpecial":        {JSONSpecial, func(c byte) bool { return c < ' ' || c == '"' || c == '\\' || c >= 0x80 }},
	}
	for name, m := range masks {
		for place := range 8 {
			for c := range 256 {
				text := []byte("a$#=;[]~")
				text[place] = byte(c)
				mask := m.mask(Load(text))
				require.Equal(t, m.matches(byte(c)), mask != 0, "%s: %q", name, text)
				if mask != 0 {
					require.Equal(t, place, First(mask), "%s: %q", name, text)
				}
			}
		}
	}
}

func TestExactMasksHaveNoFalseHit(t *testing.T) {
	for pair := range 1 << 16 {
		text := []byte{'a', byte(pair), byte(pair >> 8), 'a', 'a', 'a', 'a', '"'}
		var quotes, brackets uint64
		for i, c := range text {
			if c == '"' {
				quotes |= 0x80 << (8 * i)
			}
			if strings.IndexByte("[\\]^_{|}~\x7f", c) >= 0 {
				brackets |= 0x80 << (8 * i)
			}
		}
		w := Load(text)
		if AllEqual(w, '"') != quotes || AllBrackets(w) != brackets || Odd(quotes) != (bytes.Count(text, []byte(`"`))%2 == 1) {
			t.Fatalf("%q", text)
		}
	}
}

func TestCountRunes(t *testing.T) {
	text := strings.Repeat("a", 40) + strings.Repeat("äb€😀", 9)
	for start := range text {
		require.Equal(t, utf8.RuneCountInString(text[start:]), CountRunes(text[start:]))
	}
}

func TestRuneStarts(t *testing.T) {
	for _, text := range []string{"abcdefgh", "äöüß", "a€bcde", "😀😀"} {
		require.Equal(t, utf8.RuneCountInString(text), RuneStarts(Load(text)), text)
	}
}
