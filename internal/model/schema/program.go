package schema

import "sync/atomic"

// A Purpose names one of the programs that are kept for a [Type] or a [Model].
// Each belongs to one package, which always stores the same Go type under it.
type Purpose uint8

// The purposes.
const (
	ReadJSON Purpose = iota
	ReadXML
	WriteJSON
	WriteXML

	purposeCount
)

// programs holds what the parsers and the writers have compiled from one field
// table or one model.
type programs [purposeCount]atomic.Value

// Program returns the program that t keeps for a purpose. If there is none yet,
// it keeps the result of compile, which must not be nil. A type can serve several
// models, so whatever depends on the model belongs in a [ModelProgram].
//
// Goroutines that ask at the same moment may each call compile, but all get the
// same program. Types can hold themselves, so compile must not ask for the
// programs of the fields' types: the program does that when it first needs them.
func Program[P any](t *Type, purpose Purpose, compile func(*Type) *P) *P {
	return loadOrCompile(&t.programs[purpose], t, compile)
}

// ModelProgram is [Program] for what is compiled once for a whole model.
func ModelProgram[P any](m *Model, purpose Purpose, compile func(*Model) *P) *P {
	return loadOrCompile(&m.programs[purpose], m, compile)
}

func loadOrCompile[S, P any](slot *atomic.Value, source S, compile func(S) *P) *P {
	if program, ok := slot.Load().(*P); ok {
		return program
	}
	slot.CompareAndSwap(nil, compile(source))
	return slot.Load().(*P)
}
