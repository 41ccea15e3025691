package word

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// Every byte is tried at every place of texts that end within a block, and at its end.
func TestBlocksAgreeWithTheirTwinsAndWithALoopOverBytes(t *testing.T) {
	const base64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
	for name, test := range map[string]struct {
		fast, twin func(string) int
		passes     func(byte) bool
	}{
		"plain":  {PlainBlocks, plainBlocksInGo, func(c byte) bool { return c >= ' ' && c < 0x80 && c != '"' && c != '\\' }},
		"base64": {Base64Blocks, base64BlocksInGo, func(c byte) bool { return strings.IndexByte(base64, c) >= 0 }},
	} {
		require.Zero(t, test.fast("")+test.twin(""), name)
		for _, size := range []int{1, 15, 16, 17, 47, 48} {
			for place := range size {
				for c := range 256 {
					text := []byte(base64[len(base64)-size:])
					text[place] = byte(c)
					passing := size
					if !test.passes(byte(c)) {
						passing = place
					}
					want := passing - passing%BlockSize
					if fast, twin := test.fast(string(text)), test.twin(string(text)); fast != want || twin != want {
						t.Fatalf("%s: %q: got %d, and %d from the twin; want %d", name, text, fast, twin, want)
					}
				}
			}
		}
	}
}
