package main

import (
	"errors"

	"github.com/fhirkeep/fhirkeep/internal/parse"
	"github.com/fhirkeep/fhirkeep/serialize"
	"github.com/fhirkeep/fhirkeep/validate/profile/txclient"
)

// options are a call of a command that reads resources, parsed.
type options struct {
	command string
	files   []string
	release release
	policy  policy
	output  string
	many    bool
	// maxCompression is how many times its own size a compressed file may unpack to.
	maxCompression int

	// These belong to convert.
	to       string // json or xml
	pretty   bool
	outDir   string
	summary  serialize.SummaryForm
	elements []string

	// These belong to validate.
	profiles, packages []string
	terminology        *txclient.Client // nil without --tx
	failOn             string           // error or warning
	verbose            bool

	// These belong to path.
	expression string
	unchecked  bool
}

// The values of --output.
const (
	outputText       = "text"
	outputJSON       = "json"
	outputOutcome    = "outcome"
	outputTolerances = "tolerances"
)

func defaultOptions() *options {
	return &options{
		release:        releases()[0],
		policy:         policy{maxExpansion: parse.DefaultMaxExpansion},
		output:         outputText,
		maxCompression: defaultMaxCompression,
		failOn:         "error",
	}
}

// setOperands takes the arguments that are no flags, and checks the call as a whole.
func (o *options) setOperands(operands []string) error {
	if o.command == "path" {
		switch {
		case len(operands) == 0:
			return errors.New("expected an expression")
		case len(operands) > 2:
			return errors.New("expected one expression and at most one file or folder; put the expression in quotes")
		}
		o.expression, o.files = operands[0], operands[1:]
		return nil
	}
	switch {
	case o.command == "convert" && o.to == "":
		return errors.New("convert needs --to json or --to xml")
	case len(operands) == 0:
		return errors.New("expected a file, a folder, or - for standard input")
	}
	o.files = operands
	return nil
}
