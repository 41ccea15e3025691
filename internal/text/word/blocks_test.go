package word

import (
	"bytes"
	"iter"
	"strings"
	"testing"
)

const base64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"

// withEachByte yields base64 text of each size with every byte at every place, and that place.
func withEachByte(sizes ...int) iter.Seq2[string, int] {
	return func(yield func(string, int) bool) {
		for _, size := range sizes {
			for place := range size {
				for c := range 256 {
					text := []byte(base64[len(base64)-size:])
					text[place] = byte(c)
					if !yield(string(text), place) {
						return
					}
				}
			}
		}
	}
}

func TestBase64BlocksAndItsTwin(t *testing.T) {
	for text, place := range withEachByte(1, 15, 16, 17, 47, 48, 64) {
		valid := len(text)
		if strings.IndexByte(base64, text[place]) < 0 {
			valid = place
		}
		want := valid - valid%BlockSize
		if got, twin := Base64Blocks(text), base64BlocksInGo(text); got != want || twin != want {
			t.Fatalf("%q: got %d, and %d from the twin; want %d", text, got, twin, want)
		}
	}
}

func TestCopyLongAndItsTwin(t *testing.T) {
	for name, copyText := range map[string]func([]byte, string) bool{"CopyLong": CopyLong, "the twin": copyLongInGo} {
		for text, place := range withEachByte(16, 17, 31, 32, 33, 48, 49, 64) {
			c := text[place]
			want := c >= ' ' && c < 0x80 && c != '"' && c != '\\'
			// The dots on both sides must stay.
			const margin = "................"
			buffer := bytes.Repeat([]byte("."), len(text)+2*len(margin))
			got := copyText(buffer[len(margin):][:len(text)], text)
			if got != want || string(buffer) != margin+text+margin {
				t.Fatalf("%s of %q: got %t and %q, want %t", name, text, got, buffer, want)
			}
		}
	}
}
