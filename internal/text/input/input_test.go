package input_test

import (
	"encoding/binary"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/internal/text/input"
)

func utf16Of(order binary.AppendByteOrder, s string) string {
	var b []byte
	for _, unit := range utf16.Encode([]rune(s)) {
		b = order.AppendUint16(b, unit)
	}
	return string(b)
}

func utf32Of(order binary.AppendByteOrder, s string) string {
	var b []byte
	for _, r := range s {
		b = order.AppendUint32(b, uint32(r))
	}
	return string(b)
}

func declared(encoding, body string) string {
	return `<?xml version="1.0" encoding="` + encoding + `"?>` + body
}

// decode decodes data whole and one byte at a time, and requires that both agree.
func decode(t *testing.T, data string) (string, *input.Error) {
	t.Helper()
	whole, fault := input.Decode([]byte(data))
	streamed, err := io.ReadAll(input.NewReader(iotest.OneByteReader(strings.NewReader(data))))
	require.Equal(t, string(whole), string(streamed))
	if fault == nil {
		require.NoError(t, err)
	} else {
		require.Equal(t, fault, err)
	}
	return string(whole), fault
}

func TestDecode(t *testing.T) {
	const doc = "{\"a\":\"é😀\uFFFD\"}"
	long := "<a>" + strings.Repeat("é😀", 5000) + "</a>"
	le, be := binary.LittleEndian, binary.BigEndian
	for name, c := range map[string]struct{ data, want string }{
		"empty":                  {"", ""},
		"plain":                  {doc, doc},
		"UTF-8 mark":             {"\uFEFF" + doc, doc},
		"UTF-16LE mark":          {utf16Of(le, "\uFEFF"+doc), doc},
		"UTF-16BE mark":          {utf16Of(be, "\uFEFF"+doc), doc},
		"UTF-16LE":               {utf16Of(le, doc), doc},
		"UTF-16BE":               {utf16Of(be, "\r\n"+doc), "\r\n" + doc},
		"UTF-16, long":           {utf16Of(le, long), long},
		"UTF-16, only a mark":    {"\xFF\xFE", ""},
		"UTF-32LE mark":          {utf32Of(le, "\uFEFF"+doc), doc},
		"UTF-32BE":               {utf32Of(be, doc), doc},
		"UTF-16 declaring UTF-8": {utf16Of(le, declared("UTF-8", "<é/>")), declared("UTF-8", "<é/>")},
		"UTF-8 declaring UTF-16": {declared("utf-16", "<é/>"), declared("utf-16", "<é/>")},
		"mark over declaration":  {"\uFEFF" + declared("latin1", "<é/>"), declared("latin1", "<é/>")},
		"Latin-1":                {declared("ISO-8859-1", "<\xE9/>"), declared("ISO-8859-1", "<é/>")},
		"after blank lines":      {"\n\n\n\n\n\n" + declared("latin1", "\xE9"), "\n\n\n\n\n\n" + declared("latin1", "é")},
		"single quotes":          {"<?xml version='1.0' encoding = 'cp1252'?>\x80", "<?xml version='1.0' encoding = 'cp1252'?>€"},
		"Shift JIS":              {declared("Shift_JIS", "\x93\xFA"), declared("Shift_JIS", "日")},
		"ASCII":                  {declared("US-ASCII", "<a/>"), declared("US-ASCII", "<a/>")},
		"not a declaration":      {`<?xml-model encoding="x"?>`, `<?xml-model encoding="x"?>`},
		"binary is left alone":   {"\x00\x00\x00\x18ftyp", "\x00\x00\x00\x18ftyp"},
	} {
		t.Run(name, func(t *testing.T) {
			got, fault := decode(t, c.data)
			require.Nil(t, fault)
			assert.Equal(t, c.want, got)
		})
	}
}

func TestDecodeFaults(t *testing.T) {
	le := binary.LittleEndian
	for name, c := range map[string]struct {
		data, before string
		line, column int
	}{
		"lone surrogate":   {utf16Of(le, "{\r\né") + "\x00\xD8a\x00", "{\r\né", 2, 2},
		"cut in a pair":    {utf16Of(le, "{ ") + "\x00\xD8", "{ ", 1, 3},
		"odd length":       {utf16Of(le, "{}") + "\n", "{}", 1, 3},
		"beyond Unicode":   {utf32Of(le, "{") + "\x00\x00\x11\x00", "{", 1, 2},
		"not ASCII":        {declared("ascii", "\n\xE9"), declared("ascii", "\n"), 2, 1},
		"not Shift JIS":    {declared("sjis", "\na\x93"), declared("sjis", "\na"), 2, 2},
		"unknown encoding": {"\n" + declared("klingon", "<a/>"), "", 2, 1},
	} {
		t.Run(name, func(t *testing.T) {
			got, fault := decode(t, c.data)
			require.NotNil(t, fault)
			assert.Equal(t, c.before, got)
			assert.Equal(t, input.Error{Code: "READ103", Line: c.line, Column: c.column, Message: fault.Message}, *fault)
			assert.Contains(t, fault.Error(), "UTF-8")
		})
	}
}

func TestUTF8IsNotCopied(t *testing.T) {
	data := []byte(declared("UTF-8", "<Patient/>"))
	assert.Zero(t, testing.AllocsPerRun(10, func() {
		text, _ := input.Decode(data)
		_, _ = input.Detect(text)
	}))
}

func TestDetect(t *testing.T) {
	for text, want := range map[string]input.Format{
		"{}": input.JSON, " \r\n[": input.JSON, "// note\n{}": input.JSON,
		"<Patient/>": input.XML, "\n<?xml version='1.0'?><BodyStructure/>": input.XML,
		"<!DOCTYPE Patient><Patient/>": input.XML, "<p:Patient/>": input.XML, "<": input.XML,
	} {
		got, fault := input.Detect([]byte(text))
		assert.Nil(t, fault, text)
		assert.Equal(t, want, got, text)

		r := input.NewReader(iotest.OneByteReader(strings.NewReader("\uFEFF" + text)))
		got, err := r.Detect()
		require.NoError(t, err)
		assert.Equal(t, want, got, text)
		require.NoError(t, iotest.TestReader(r, []byte(text)))
	}
}

func TestDetectNamesOtherInput(t *testing.T) {
	for text, want := range map[string]string{
		"": "empty", " \n": "empty",
		"<!doctype HTML>\n<html>": "HTML", "<HTML><BODY>": "HTML", "<h1>Bad gateway</h1>": "HTML",
		"<?xml version='1.0'?>\n<!-- a --><html xmlns='http://www.w3.org/1999/xhtml'>": "HTML",
		"\x1F\x8B\x08": "gzip", "PK\x03\x04": "zip", "%PDF-1.7": "PDF", "\x89PNG\r\n": "binary",
		"MSH|^~\\&|": "version 2", "HTTP/1.1 200 OK": "headers", "@prefix fhir:": "Turtle",
		`"{\"a\":1}"`: "encoded twice", "Not found": "neither", "null": "neither",
	} {
		format, fault := input.Detect([]byte(text))
		require.NotNil(t, fault, text)
		assert.Equal(t, input.Unknown, format)
		assert.Equal(t, "READ104", fault.Code)
		assert.Contains(t, fault.Message, want)

		_, err := input.NewReader(iotest.OneByteReader(strings.NewReader(text))).Detect()
		assert.Equal(t, fault, err)
	}
}

func TestFailureToReadIsNotAFault(t *testing.T) {
	broken := errors.New("broken pipe")
	for _, before := range []string{"", " ", `{"a":`, "\xFF\xFE{\x00\""} {
		open := func() *input.Reader {
			return input.NewReader(io.MultiReader(strings.NewReader(before), iotest.ErrReader(broken)))
		}
		_, err := io.ReadAll(open())
		require.ErrorIs(t, err, broken)
		if format, err := open().Detect(); format == input.Unknown {
			require.ErrorIs(t, err, broken)
		}
	}
}

func TestSlowStreamIsNotHeldBack(t *testing.T) {
	const line = `{"resourceType":"Patient"}` + "\n"
	pr, pw := io.Pipe()
	defer pw.Close()
	go func() { _, _ = io.WriteString(pw, line) }()

	r := input.NewReader(pr)
	format, err := r.Detect()
	require.NoError(t, err)
	assert.Equal(t, input.JSON, format)
	got := make([]byte, len(line))
	_, err = io.ReadFull(r, got)
	require.NoError(t, err)
	assert.JSONEq(t, line, string(got))
}
