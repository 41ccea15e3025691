package deserialize_test

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
)

// many returns each record as its position and then "ok", or its issues with theirs.
func many(d *deserialize.Deserializer, r io.Reader) (string, error) {
	var records []string
	for record, err := range d.Many(context.Background(), r) {
		if err != nil {
			return strings.Join(records, "; "), err
		}
		text := fmt.Sprintf("%d:%d", record.Line, record.Column)
		if record.OK() {
			text += " ok"
		}
		for _, issue := range record.Issues {
			text += fmt.Sprintf(" %s@%d:%d", issue.Code, issue.Line, issue.Column)
		}
		records = append(records, text)
	}
	return strings.Join(records, "; "), nil
}

const smallPatient = `{"resourceType":"Patient"}`

// withPatients puts smallPatient, which has 26 characters, in place of each lone P.
func withPatients(input string) string {
	return strings.NewReplacer("Patient", "Patient", "P", smallPatient).Replace(input)
}

var manyCases = map[string]string{
	"":                   "",
	" [ ] ":              "",
	"P":                  "1:1 ok",
	"[P,P]":              "1:2 ok; 1:29 ok",
	"PP\r\n P":           "1:1 ok; 1:27 ok; 2:2 ok",
	"[P]\n[\n P\n]\nP":   "1:2 ok; 3:2 ok; 5:1 ok",
	"\uFEFFP\n\uFEFFP":   "1:1 ok; 2:1 ok",
	"\x1EP\n\x1EP\n":     "1:2 ok; 2:2 ok",
	`[null,"]",7,[P],P]`: "1:2 READ104@1:2; 1:7 READ104@1:7; 1:11 READ104@1:11; 1:13 READ104@1:13; 1:42 ok",
	"[P,]":               "1:2 ok; 1:29 READ101@1:29",
	"[P":                 "1:2 ok; 1:28 READ101@1:28",
	"[7":                 "1:2 READ104@1:2; 1:3 READ101@1:3",
	"[P P]":              "1:2 ok; 1:29 READ101@1:29",
	"[,P]":               "1:2 READ101@1:2",
	"P,P":                "1:1 ok; 1:27 READ101@1:27; 1:28 ok",
	"P\nrate limited\nP": "1:1 ok; 2:1 READ104@2:1; 3:1 ok",
	"P]\nP":              "1:1 ok; 1:27 READ104@1:27; 2:1 ok",
	`[{"resourceType":"Patient","name":[{"text":"é}]\"\\"}]},{"resourceType":"Patient",` + "\n" + `"gender":"F"}]`: "1:2 ok; 1:57 PVAL116@2:10",
	`[P,{"resourceType":"Patient","gender":"F"}]`:                                                                  "1:2 ok; 1:29 PVAL116@1:64",
}

func TestMany(t *testing.T) {
	onOneAndOnSeveralCores(t, func(t *testing.T, workers deserialize.Option) {
		t.Helper()
		d := deserialize.New(r4.Model, workers)
		for input, want := range manyCases {
			text := withPatients(input)
			for _, r := range []io.Reader{strings.NewReader(text), iotest.OneByteReader(strings.NewReader(text))} {
				got, err := many(d, r)
				require.NoError(t, err)
				assert.Equal(t, want, got, input)
			}
		}
	})
}

func TestManyGoesOnAfterALineThatWasCutShort(t *testing.T) {
	got, err := many(deserialize.New(r4.Model), strings.NewReader(`{"resourceType":"Patient","id":"a`+"\n"+smallPatient))
	require.NoError(t, err)
	assert.Regexp(t, `^1:1 READ101@\S+; 2:1 ok$`, got)
}

func TestManyHoldsNoValueOverMaxSize(t *testing.T) {
	large := patientWith(`"id":"` + strings.Repeat("a", 4<<20) + `"`)
	input := strings.NewReader("[" + large + ",\n" + smallPatient + "]")
	var got string
	var err error
	assert.Less(t, allocated(func() { got, err = many(deserialize.New(r4.Model, deserialize.MaxSize(100)), input) }), uint64(1<<20))
	require.NoError(t, err)
	assert.Equal(t, "1:2 READ106@1:2; 2:1 ok", got)
}

func TestManyTellsAFailedReaderFromBadData(t *testing.T) {
	broken := errors.New("connection reset")
	got, err := many(deserialize.New(r4.Model), io.MultiReader(strings.NewReader("["+smallPatient+`,{"reso`), iotest.ErrReader(broken)))
	require.ErrorIs(t, err, broken)
	assert.Equal(t, "1:2 ok", got)
}

// An array that encoding/json accepts gives its items, and nothing else passes as one.
func FuzzMany(f *testing.F) {
	for input := range manyCases {
		f.Add([]byte(withPatients(input)))
	}
	d := deserialize.New(r4.Model, deserialize.KeepRaw())
	f.Fuzz(func(t *testing.T, data []byte) {
		var got []string
		passed := true
		for record, err := range d.Many(t.Context(), bytes.NewReader(data)) {
			require.NoError(t, err)
			got = append(got, string(record.Raw))
			passed = passed && record.OK()
		}
		var items []json.RawMessage
		if json.Unmarshal(data, &items) == nil && items != nil {
			require.Len(t, got, len(items))
			for i, item := range items {
				require.Equal(t, string(item), got[i])
			}
		}
		if passed && !bytes.ContainsAny(data, "\x00\x1E\uFEFF\uFFFD") {
			decoder := json.NewDecoder(bytes.NewReader(data))
			for {
				err := decoder.Decode(new(json.RawMessage))
				if errors.Is(err, io.EOF) {
					break
				}
				require.NoError(t, err)
			}
		}
	})
}
