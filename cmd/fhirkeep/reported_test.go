package main

import (
	"encoding/json"
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A reportedCase is a call that once gave a wrong result. The cases are model-written.
type reportedCase struct {
	Name, Why, Topic string
	// Files are written into an empty folder. The package cache is under its "home".
	Files map[string]reportedFile
	Args  []string
	Exit  int
	// Has and Lacks are texts that the output must, and must not, contain.
	Has, Lacks []string
}

// A reportedFile is written as text, or as {"base64": "..."}.
type reportedFile string

func (f *reportedFile) UnmarshalJSON(data []byte) error {
	if data[0] == '"' {
		return json.Unmarshal(data, (*string)(f))
	}
	var binary struct{ Base64 []byte }
	err := json.Unmarshal(data, &binary)
	*f = reportedFile(binary.Base64)
	return err
}

func TestReportedCases(t *testing.T) {
	data, err := os.ReadFile(sample("reported.json"))
	require.NoError(t, err)
	var cases []reportedCase
	require.NoError(t, json.Unmarshal(data, &cases))
	require.NotEmpty(t, cases)

	for _, c := range cases {
		t.Run(c.Topic+"/"+c.Name, func(t *testing.T) {
			inputs := files{}
			for name, text := range c.Files {
				inputs[name] = string(text)
			}
			inputs.enter(t)
			setHome(t, "home")

			got := call(c.Args...)
			output := got.stdout + got.stderr
			assert.Equal(t, c.Exit, got.code, "%s\n%s", c.Why, output)
			for _, text := range c.Has {
				assert.Contains(t, output, text, c.Why)
			}
			for _, text := range c.Lacks {
				assert.NotContains(t, output, text, c.Why)
			}
		})
	}
}
