package definitions

import "fmt"

// A Note tells of something in loading that is no error but may change a verdict.
// Package validate/profile documents it.
type Note struct {
	Kind NoteKind
	Text string
}

// A NoteKind tells what a Note is about.
type NoteKind string

// The kinds of Note.
const (
	StandIn NoteKind = "stand-in"
	Skipped NoteKind = "skipped"
	Unused  NoteKind = "unused"
)

type notes []Note

func (n *notes) add(kind NoteKind, format string, args ...any) {
	*n = append(*n, Note{kind, fmt.Sprintf(format, args...)})
}
