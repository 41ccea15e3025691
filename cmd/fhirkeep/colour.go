package main

import (
	"io"
	"os"
	"runtime"

	"github.com/fhirkeep/fhirkeep/fhir"
)

// A style is the parameters of a terminal's escape sequence for colour.
type style string

const (
	styleBad    style = "1;31" // bold red
	styleWary   style = "33"   // yellow
	styleRemark style = "36"   // cyan
	styleGood   style = "32"   // green
)

// wantsColour reports whether w is a terminal that shows colour, and the user has not
// declined it with NO_COLOR.
func wantsColour(w io.Writer) bool {
	terminal := os.Getenv("TERM")
	switch {
	case os.Getenv("NO_COLOR") != "" || terminal == "dumb":
		return false
	case runtime.GOOS == "windows" && terminal == "" && os.Getenv("WT_SESSION") == "":
		return false // The old console would print the escape sequences.
	}
	return isTerminal(w)
}

// paint returns text in a style, if the stream has colour. The text must be printable.
func (s *stream) paint(st style, text string) string {
	if !s.colour {
		return text
	}
	return "\x1b[" + string(st) + "m" + text + "\x1b[0m"
}

func styleOf(severity fhir.Severity) style {
	switch severity {
	case fhir.SeverityWarning:
		return styleWary
	case fhir.SeverityInformation:
		return styleRemark
	}
	return styleBad
}
