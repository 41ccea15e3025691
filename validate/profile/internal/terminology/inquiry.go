package terminology

import (
	"context"
	"slices"
	"unicode/utf8"
)

// An Answer is the result of a check. The order makes min "and" and max "or".
type Answer int8

// The answers.
const (
	No Answer = iota - 1
	Unknown
	Yes
)

func (a Answer) String() string { return [...]string{"no", "unknown", "yes"}[a-No] }

func (a Answer) not() Answer { return -a }

func answer(yes bool) Answer {
	if yes {
		return Yes
	}
	return No
}

// A Coding is the code that a question is about. The version is that of the system,
// and may be empty.
type Coding struct{ System, Version, Code string }

// A Budget limits the work of one validation.
type Budget interface {
	// Spend takes steps from the budget, and reports whether there were enough.
	Spend(steps int) bool
}

// An Inquiry is what the questions of one validation share.
type Inquiry struct {
	// Context is passed to the Service.
	Context context.Context
	// Budget pays for the questions, unless it is nil. Once it has run out, they
	// answer Unknown, and its owner must say that the validation was cut short. What a
	// question costs does not depend on what other validations have asked.
	Budget Budget
	// Replies, unless it is nil, spares the Service a question that it has had.
	Replies *Replies
	// Offline is set if the Service must not be asked.
	Offline bool
}

func (in Inquiry) spend(steps int) bool { return in.Budget == nil || in.Budget.Spend(steps) }

// Costs are in the steps of a validation, which take about 20 ns.
const (
	// bytesPerStep is how much text can be hashed or compared in one step.
	bytesPerStep = 16
	// stepsPerSlowByte is the cost of parsing a unit, or of changing case beyond ASCII.
	stepsPerSlowByte = 3
	// stepsPerLink is the cost of following a link, and of noting where it led.
	stepsPerLink = 8
	// stepsPerQuery is the cost of each new query to the Service. It bounds the requests
	// that one input can cause, and the memory of the replies.
	stepsPerQuery = 2500
)

// steps returns the cost of looking the coding up once.
func (c Coding) steps() int {
	if c.System == ucumSystem || !isASCII(c.Code) {
		return 2 + times(len(c.Code), stepsPerSlowByte)
	}
	const foldedPerStep = 4
	return 2 + len(c.Code)/foldedPerStep
}

func isASCII(s string) bool { return span(s, func(c byte) bool { return c < utf8.RuneSelf }) == len(s) }

// maxSteps caps a single cost, so that sums of a few fit into 32 bits.
const maxSteps = 1 << 29

// times multiplies two costs.
func times(a, b int) int { return int(min(int64(a)*int64(b), maxSteps)) }

// A question is one coding that is being put to a value set.
type question struct {
	Inquiry
	Coding

	// Value sets that each include the next one twice would take exponential time.
	// So after the first few nested sets, their answers are remembered.
	nested  int
	answers map[*ValueSet]Answer
}

// fewNested is how many nested value sets a question visits before it remembers them.
const fewNested = 32

// askNested puts the question to a value set that a rule names.
func (q *question) askNested(vs *ValueSet) Answer {
	q.nested++
	if q.nested <= fewNested {
		return vs.contains(q)
	}
	if !q.spend(stepsPerLink) {
		return Unknown
	}
	if known, ok := q.answers[vs]; ok {
		return known
	}
	if q.answers == nil {
		q.answers = map[*ValueSet]Answer{}
	}
	result := vs.contains(q)
	q.answers[vs] = result
	return result
}

// A visited is a set that allocates nothing while it is small.
type visited[T comparable] struct {
	first [16]T
	count int
	rest  map[T]bool
}

// add adds an item, and reports whether it is new.
func (v *visited[T]) add(item T) bool {
	switch {
	case slices.Contains(v.first[:v.count], item):
		return false
	case v.count < len(v.first):
		v.first[v.count] = item
		v.count++
	case v.rest[item]:
		return false
	case v.rest == nil:
		v.rest = map[T]bool{item: true}
	default:
		v.rest[item] = true
	}
	return true
}
