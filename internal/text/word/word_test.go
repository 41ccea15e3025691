package word

import (
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/require"
)

func TestMasksFindTheFirstMatch(t *testing.T) {
	masks := map[string]struct {
		mask    func(uint64) uint64
		matches func(byte) bool
	}{
		"Equal":       {func(w uint64) uint64 { return Equal(w, '<') }, func(c byte) bool { return c == '<' }},
		"Below":       {func(w uint64) uint64 { return Below(w, '!') }, func(c byte) bool { return c < '!' }},
		"JSONSpecial": {JSONSpecial, func(c byte) bool { return c < ' ' || c == '"' || c == '\\' || c >= 0x80 }},
	}
	for name, m := range masks {
		for place := range 8 {
			for c := range 256 {
				text := []byte("a!#=;[]~")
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

func TestRuneStarts(t *testing.T) {
	for _, text := range []string{"abcdefgh", "äöüß", "a€bcde", "😀😀"} {
		require.Equal(t, utf8.RuneCountInString(text), RuneStarts(Load(text)), text)
	}
}
