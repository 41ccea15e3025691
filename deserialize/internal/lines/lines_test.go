package lines_test

import (
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize/internal/lines"
)

// split returns the lines by their number, with "?" for one that was thrown away.
func split(r io.Reader, maxLine int) (map[int]string, error) {
	found := make(map[int]string)
	splitter := lines.NewSplitter(r, maxLine)
	for chunk, err := splitter.Next(nil); ; chunk, err = splitter.Next(chunk.Data) {
		if err != nil {
			return found, err
		}
		if chunk.Skipped {
			found[chunk.First-1] = "?"
		}
		number := chunk.First
		for line := range strings.Lines(string(chunk.Data)) {
			found[number] = line
			number++
		}
	}
}

func TestSplitter(t *testing.T) {
	long, tooLong := strings.Repeat("x", 3*lines.ChunkSize), strings.Repeat("y", 8*lines.ChunkSize)
	text := "a\r\n\n" + long + "\n" + tooLong + "\nb\n" + tooLong
	for name, wrap := range map[string]func(io.Reader) io.Reader{
		"halves": iotest.HalfReader, "bytes": iotest.OneByteReader, "data with EOF": iotest.DataErrReader,
	} {
		found, err := split(wrap(strings.NewReader(text)), len(long))
		require.ErrorIs(t, err, io.EOF, name)
		assert.Equal(t, map[int]string{1: "a\r\n", 2: "\n", 3: long + "\n", 4: "?", 5: "b\n", 6: "?"}, found, name)
	}
}

func TestLineCutShortByAnErrorIsNotReturned(t *testing.T) {
	broken := errors.New("broken")
	found, err := split(io.MultiReader(strings.NewReader("a\nb"), iotest.ErrReader(broken)), 10)
	require.ErrorIs(t, err, broken)
	assert.Equal(t, map[int]string{1: "a\n"}, found)
}

func TestAChunkHasFewLines(t *testing.T) {
	const total = 100_000
	text := strings.Repeat("x\n", total-1) + "y"
	splitter := lines.NewSplitter(strings.NewReader(text), 100)
	var joined []byte
	for next := 1; ; {
		chunk, err := splitter.Next(nil)
		if err != nil {
			require.ErrorIs(t, err, io.EOF)
			break
		}
		require.Equal(t, next, chunk.First)
		require.LessOrEqual(t, len(chunk.Data), lines.ChunkLines*len("x\n"))
		next += len(chunk.Data) / len("x\n")
		joined = append(joined, chunk.Data...)
	}
	require.Equal(t, text, string(joined))
}
