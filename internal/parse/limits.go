package parse

import (
	"cmp"
	"fmt"
	"math"

	"github.com/fhirkeep/fhirkeep/internal/codes"
)

// TooDeep stops the read, and returns true, if the current element lies deeper
// than the limit. extra is any nesting that neither the path nor Nest has counted.
func (s *State) TooDeep(pos Pos, extra int) bool {
	if len(s.path)+s.nested+extra <= s.MaxDepth {
		return false
	}
	s.stopTooDeep(pos)
	return true
}

func (s *State) stopTooDeep(pos Pos) {
	s.Stop(codes.LimitExceeded, pos, fmt.Sprintf("elements are nested deeper than the limit of %d", s.MaxDepth))
}

// TooLarge returns the message for a resource of over limit bytes.
func TooLarge(limit int) string {
	return fmt.Sprintf("the resource is larger than the limit of %d bytes", limit)
}

// A budget bounds what a document, a line or a part of a stream may cost, in
// proportion to its size.
//
// The Allocator counts elements and text. This package adds issues, marks and the
// like with Charge. A charge never fails: the next Poll stops the read. Charges
// depend on the input and the settings alone, so the verdict is always the same.
type budget struct {
	// input is the size of the input, apart from what State.Progress tells.
	input int64
	// nextAudit is the value of Allocator.Spent at which Poll looks closer.
	nextAudit int64
	exceeded  bool
	// pathBytes counts the text of the paths that hooks were given.
	pathBytes int64
	// marks is the most marks that were held at once. Their memory is used again,
	// so only a rise is charged.
	marks int
}

const (
	// A short text can ask for large structs and still be sane. So the first
	// generousBytes of an input count generousFactor times, and leastInput is added.
	// The latter is small, since every line of NDJSON gets it.
	generousBytes  = 32 << 10
	generousFactor = 4
	leastInput     = 256

	// auditInterval is the memory, or the like amount of other work, between two
	// looks at the context.
	auditInterval = 256 << 10
)

// AddInput lets the budget grow with size more bytes of input.
func (s *State) AddInput(size int) {
	s.budget.input += int64(size)
	s.AllowBlocks(size)
}

// inputSize returns the bytes of input that are known to the current budget.
func (s *State) inputSize() int64 {
	if s.Progress != nil {
		return s.budget.input + s.Progress()
	}
	return s.budget.input
}

// WithinBudget reports whether an input of some size may cost what has been spent.
func (s *State) WithinBudget(size int) bool { return s.Spent <= s.memoryLimit(int64(size)) }

// memoryLimit returns the bytes that may be spent on an input of some size.
func (s *State) memoryLimit(size int64) int64 {
	size += (generousFactor-1)*min(size, generousBytes) + leastInput
	factor := int64(s.maxExpansion())
	if size > math.MaxInt64/factor {
		return math.MaxInt64
	}
	return size * factor
}

func (s *State) maxExpansion() int { return cmp.Or(s.MaxExpansion, DefaultMaxExpansion) }

// Poll stops the read at pos if it has passed its budget, and halts it if its
// context has ended. It is cheap. Open, SetPrimitive, Mark and Report call it; a
// parser calls it only in a loop that may never reach one of those.
func (s *State) Poll(pos Pos) {
	if s.Spent >= s.budget.nextAudit {
		s.audit(pos)
	}
}

// Tick is Poll after a step that took time but no memory.
func (s *State) Tick(pos Pos) {
	s.tick()
	s.Poll(pos)
}

// tick brings the next audit nearer, for work that takes time but no memory.
func (s *State) tick() { s.budget.nextAudit -= auditInterval / 1024 }

func (s *State) audit(pos Pos) {
	limit := s.memoryLimit(s.inputSize())
	if s.Spent > limit && !s.budget.exceeded {
		s.budget.exceeded = true
		s.Stop(codes.LimitExceeded, pos, fmt.Sprintf(
			"the input needs more memory than the limit of %d bytes for each of its own", s.maxExpansion()))
	}
	if s.ctx != nil && !s.stopped {
		s.cancelled = s.ctx.Err()
		s.stopped = s.cancelled != nil
	}
	s.budget.nextAudit = min(s.Spent+auditInterval, limit)
}
