package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// printable escapes what would move a terminal's cursor or change how it shows
// text: control characters, marks of direction, and bytes that are not UTF-8.
func printable(text string) string {
	if isPrintableASCII(text) || utf8.ValidString(text) && !strings.ContainsFunc(text, isUnprintable) {
		return text
	}
	var b strings.Builder
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		char := text[:size]
		if isUnprintable(r) || !utf8.ValidString(char) {
			char = strings.Trim(strconv.Quote(char), `"`)
		}
		b.WriteString(char)
		text = text[size:]
	}
	return b.String()
}

// compactJSON is json.Marshal that leaves <, > and & as they are.
func compactJSON[T jsonVerdict | []jsonItem](value T) ([]byte, error) {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(value)
	return bytes.TrimSuffix(text.Bytes(), []byte{'\n'}), err
}

// jsonLine makes compact JSON as harmless as printable makes text, without
// changing what it says, and ends the line. It may reuse the memory of compact.
func jsonLine(compact []byte) []byte {
	if isPrintableASCII(compact) {
		return append(compact, '\n')
	}
	line := make([]byte, 0, len(compact)+1)
	for _, r := range string(compact) {
		if !isUnprintable(r) {
			line = utf8.AppendRune(line, r)
			continue
		}
		for _, unit := range utf16.AppendRune(nil, r) {
			line = fmt.Appendf(line, `\u%04x`, unit)
		}
	}
	return append(line, '\n')
}

func isPrintableASCII[T string | []byte](text T) bool {
	for i := range len(text) {
		if text[i] < ' ' || text[i] > '~' {
			return false
		}
	}
	return true
}

func isUnprintable(r rune) bool { return (r < ' ' || r > '~') && !strconv.IsGraphic(r) }
