package fhirpath

import (
	"errors"

	"github.com/fhirkeep/fhirkeep/internal/fhirpath/engine"
)

// An ErrorKind says why an expression failed.
type ErrorKind uint8

const (
	// SyntaxError is for text that is not FHIRPath, an unknown function, or the
	// wrong number of arguments.
	SyntaxError = ErrorKind(engine.SyntaxError)
	// TypeError is what [Expression.Check] finds.
	TypeError = ErrorKind(engine.TypeError)
	// EvaluationError is for an operand that does not fit, a hook that failed, or
	// a context that is done.
	EvaluationError = ErrorKind(engine.EvaluationError)
	// LimitError is for an expression or an evaluation that passed a limit.
	LimitError = ErrorKind(engine.LimitError)
)

// String names the kind in words, such as "syntax error".
func (k ErrorKind) String() string {
	switch k {
	case SyntaxError:
		return "syntax error"
	case TypeError:
		return "type error"
	case EvaluationError:
		return "evaluation error"
	case LimitError:
		return "limit error"
	}
	return "error"
}

// An Error is the failure of an expression. Its message may quote the
// expression, but never the data.
type Error struct {
	Kind ErrorKind
	// Line and Column locate the fault in the expression. They count from 1,
	// the column in characters, and are 0 if no one place is at fault.
	Line, Column int
	Message      string
	// Err is the underlying error, such as a hook's or the context's, or nil.
	Err error
}

func (e *Error) Error() string {
	inner := engine.Error{Line: e.Line, Column: e.Column, Message: e.Message, Err: e.Err}
	return "fhirpath: " + inner.Error()
}

// Unwrap returns e.Err.
func (e *Error) Unwrap() error { return e.Err }

func exported(err error) error {
	if e, ok := errors.AsType[*engine.Error](err); ok {
		return &Error{Kind: ErrorKind(e.Kind), Line: e.Line, Column: e.Column, Message: e.Message, Err: e.Err}
	}
	return err
}
