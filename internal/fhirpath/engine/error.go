package engine

import (
	"errors"
	"fmt"

	"github.com/fhirkeep/fhirkeep/internal/fhirpath/syntax"
)

// ErrorKind says at what stage, or why, an expression failed.
type ErrorKind uint8

// The kinds of error.
const (
	SyntaxError ErrorKind = iota + 1
	TypeError
	EvaluationError
	LimitError
)

// An Error is a fault of an expression. Its message may quote the expression,
// but never the data.
type Error struct {
	Kind         ErrorKind
	Line, Column int // from 1; zero if no one place is at fault
	Message      string
	Err          error // from a hook or the context
}

// NewError returns an error at a byte offset of source.
func NewError(kind ErrorKind, source string, offset int, format string, args ...any) *Error {
	line, column := syntax.Position(source, offset)
	return &Error{Kind: kind, Line: line, Column: column, Message: fmt.Sprintf(format, args...)}
}

func (e *Error) Error() string {
	text := e.Message
	if e.Err != nil {
		text += ": " + e.Err.Error()
	}
	switch {
	case e.Line > 1:
		return fmt.Sprintf("line %d, column %d: %s", e.Line, e.Column, text)
	case e.Line == 1:
		return fmt.Sprintf("column %d: %s", e.Column, text)
	}
	return text
}

func (e *Error) Unwrap() error { return e.Err }

// IsLimit reports whether err comes from a limit, also one that an evaluation within
// a hook passed.
func IsLimit(err error) bool {
	e, ok := errors.AsType[*Error](err)
	return ok && (e.Kind == LimitError || IsLimit(e.Err))
}

// caught turns what recover returned into an error. Other panics, such as a
// hook's, go on.
func caught(r any) error {
	if r == nil {
		return nil
	}
	if err, ok := r.(*Error); ok {
		return err
	}
	panic(r)
}

// A site is an operator or a call in the source, to blame for an error.
type site struct {
	source string
	offset int
	name   string // such as `"+"` or "substring()"
}

// fail ends the evaluation with a message that goes on from the site's name.
func (s *site) fail(format string, args ...any) {
	panic(NewError(EvaluationError, s.source, s.offset, "%s %s", s.name, fmt.Sprintf(format, args...)))
}

// check ends the evaluation if a hook or an operator returned an error.
func (s *site) check(err error) {
	if err != nil {
		failure := NewError(EvaluationError, s.source, s.offset, "%s failed", s.name)
		failure.Err = err
		panic(failure)
	}
}

// exceed ends the evaluation, or the compilation, at a limit.
func (s *site) exceed(err error) {
	panic(NewError(LimitError, s.source, s.offset, "%s cannot be used: %v", s.name, err))
}

// reject ends the compilation.
func (s *site) reject(format string, args ...any) {
	panic(NewError(SyntaxError, s.source, s.offset, "%s %s", s.name, fmt.Sprintf(format, args...)))
}
