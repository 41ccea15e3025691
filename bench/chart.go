package main

import (
	"bytes"
	"fmt"
	"html"
)

// A group is the bars of the chart for one input: speeds, with samply's as 1. Only the
// first group has google/fhir.
type group struct {
	label            string
	fhirkeep, google float64
}

// The chart's measures, in pixels, and its colours.
const (
	chartWidth  = 760
	margin      = 20
	barsLeft    = 260
	longestBar  = 420
	barHeight   = 16
	barPitch    = 19
	groupGap    = 14
	headerSpace = 88

	ourColour    = "#0969da"
	samplyColour = "#9aa4af"
	googleColour = "#bf8700"
)

// chart draws the speeds of reading as an SVG. It has a background of its own, so
// that it can be read on a dark page too.
func chart(groups []group) []byte {
	fastest := 1.0
	for _, g := range groups {
		fastest = max(fastest, g.fhirkeep, g.google)
	}

	var body bytes.Buffer
	text := func(x float64, y int, style, content string) {
		fmt.Fprintf(&body, "<text x=\"%.0f\" y=\"%d\" %s>%s</text>\n", x, y, style, html.EscapeString(content))
	}
	box := func(x float64, y int, width float64, height int, colour string) {
		fmt.Fprintf(&body, "<rect x=\"%.0f\" y=\"%d\" width=\"%.0f\" height=\"%d\" rx=\"2\" fill=\"%s\"/>\n", x, y, width, height, colour)
	}
	const title = "Speed of reading a FHIR bulk export on one core"
	text(margin, 32, `font-size="17" font-weight="600"`, title)
	for _, key := range []struct {
		x            float64
		name, colour string
	}{
		{margin, "fhirkeep: checks, keeps all", ourColour},
		{barsLeft, "samply with goccy: drops unknown data", samplyColour},
		{570, "google/fhir: validates", googleColour},
	} {
		box(key.x, 49, 12, 12, key.colour)
		text(key.x+18, 60, `fill="#59636e"`, key.name)
	}

	y := headerSpace
	bar := func(speed float64, colour, style string) {
		width := speed / fastest * longestBar
		box(barsLeft, y, width, barHeight, colour)
		text(barsLeft+width+6, y+13, style, times(speed))
		y += barPitch
	}
	for _, g := range groups {
		text(margin, y+13, `font-weight="500"`, g.label)
		bar(g.fhirkeep, ourColour, `font-weight="600"`)
		bar(1, samplyColour, `fill="#59636e"`)
		if g.google > 0 {
			bar(g.google, googleColour, `fill="#59636e"`)
		}
		y += groupGap
	}

	height := y + margin - groupGap
	return fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" width="%[1]d" height="%[2]d" viewBox="0 0 %[1]d %[2]d" role="img" font-family="Helvetica, Arial, sans-serif" font-size="13" fill="#1f2328">
<title>%[3]s</title>
<rect width="%[1]d" height="%[2]d" rx="8" fill="#ffffff"/>
%[4]s</svg>
`, chartWidth, height, title, &body)
}
