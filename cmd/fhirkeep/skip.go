package main

import (
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/text/input"
)

// A skipReason says why a file of a folder or an archive is not read. It is empty for
// a file that is read.
type skipReason string

const (
	// skipNotFHIR is only counted. Each of the others gets a note.
	skipNotFHIR  skipReason = "it has no FHIR content"
	skipManifest skipReason = "it is the manifest of a bulk export"
	skipLog      skipReason = "it is the log of a bulk export"
	skipArchive  skipReason = "an archive is read only if it is named as an argument"
	skipLink     skipReason = "it is a link within an archive"
)

// A peeker returns up to n bytes from the start of a file.
type peeker func(n int) ([]byte, error)

// reasonToSkip judges a file of a folder or an archive by its name, and where that does
// not tell, by its start. A file that cannot be read counts, so that it is reported.
func reasonToSkip(name string, peek peeker) skipReason {
	if hasFHIRExtension(name) {
		return exportFile(name, peek)
	}
	head, err := peek(64 << 10)
	switch {
	case err != nil || looksLikeFHIR(head):
		return ""
	case isTar(head) || isZip(head) && strings.HasSuffix(strings.ToLower(name), ".zip"): // Office documents are zips too.
		return skipArchive
	}
	return skipNotFHIR
}

// exportFile tells the two files that tools leave beside the data of a bulk export.
// Both the name and the content must fit.
func exportFile(name string, peek peeker) skipReason {
	stem, extension := splitName(name)
	switch strings.ToLower(stem) + extension {
	case "manifest.json":
		if hasMembersButNoResource(peek, "transactionTime", "output") {
			return skipManifest
		}
	case "log.ndjson":
		if hasMembersButNoResource(peek, "eventId") {
			return skipLog
		}
	}
	return ""
}

// hasMembersButNoResource reports whether the JSON objects at the start of a file have
// members with these names, and none has a resourceType.
func hasMembersButNoResource(peek peeker, names ...string) bool {
	head, err := peek(headSize)
	if err != nil {
		return false
	}
	text, _ := input.Decode(head) // The head may end within a character.
	found := map[string]bool{}
	decoder := newLenientDecoder(text)
	for {
		token, err := decoder.ReadToken()
		if err != nil {
			break
		}
		// In an object, names and values alternate, so an odd count of tokens ends with a name.
		depth := decoder.StackDepth()
		if kind, tokens := decoder.StackIndex(depth); depth == 1 && kind == '{' && tokens%2 == 1 {
			found[token.String()] = true
		}
	}
	for _, name := range names {
		if !found[name] {
			return false
		}
	}
	return !found["resourceType"]
}
