package tolerance

import (
	"sync/atomic"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes"
)

// A Rule is one line of a tolerance file.
type Rule struct {
	// Line is the number of the line, counted from 1.
	Line int
	// Name is a code, the name of a type rule, or the key of an invariant.
	Name string
	// Place is where the rule holds, or "" for everywhere.
	Place string
}

// String returns the rule as it would stand in a file.
func (r Rule) String() string {
	if r.Place == "" {
		return r.Name
	}
	return r.Name + " " + r.Place
}

// Rules are the rules of a tolerance file. They remember which of them have
// matched, and are safe for concurrent use. A nil *Rules tolerates nothing.
type Rules struct {
	lines []line
	// byName holds a tree of places for each name, so that the time to find a rule
	// does not grow with the file.
	byName map[string]*node
}

// A line is a rule and the node at which its place ends.
type line struct {
	Rule
	end *node
}

// A node is one step of a place. The root of a tree stands for everywhere.
type node struct {
	next    map[string]*node // by the name of the step, or by wildcard
	hasRule bool
	matched atomic.Bool
}

// wildcard stands for any one step.
const wildcard = "*"

func (r *Rules) add(rule Rule) {
	n := child(r.byName, rule.Name)
	for rest := rule.Place; rest != ""; {
		var step string
		step, rest = cutStep(rest)
		n = child(n.next, step)
	}
	n.hasRule = true
	r.lines = append(r.lines, line{rule, n})
}

// child returns the node under name, which it adds if need be.
func child(nodes map[string]*node, name string) *node {
	if nodes[name] == nil {
		nodes[name] = &node{next: make(map[string]*node)}
	}
	return nodes[name]
}

// Tolerates reports whether a rule names the issue's Code or Rule and covers its
// Place. No rule tolerates a READ code, or an issue that stands for a limit.
func (r *Rules) Tolerates(issue fhir.Issue) bool {
	if r == nil || !canBeTolerated(string(issue.Code)) {
		return false
	}
	byCode := r.byName[string(issue.Code)].covers(issue.Place)
	byRule := r.byName[issue.Rule].covers(issue.Place)
	return byCode || byRule
}

// canBeTolerated is false for the codes which say that some of the input was not
// read, not checked or not reported. Hiding one would let unknown faults pass.
func canBeTolerated(code string) bool {
	return !codes.Unreadable(code) && code != codes.WorkLimit && code != codes.IssueLimit
}

// covers reports whether a rule ends at n, or further along the rest of a place.
// It finds all such rules, so that none of them is later called unused.
func (n *node) covers(rest string) bool {
	if n == nil {
		return false
	}
	// Loading first keeps goroutines from fighting over the flag's cache line.
	if n.hasRule && !n.matched.Load() {
		n.matched.Store(true)
	}
	if rest == "" {
		return n.hasRule
	}
	step, rest := cutStep(rest)
	byName := n.next[step].covers(rest)
	byWildcard := step != wildcard && n.next[wildcard].covers(rest)
	return n.hasRule || byName || byWildcard
}

// Unused returns the rules that have tolerated nothing so far, in the order of the
// file. Either the sender has mended the fault, or the rule is misspelled.
func (r *Rules) Unused() []Rule {
	if r == nil {
		return nil
	}
	var unused []Rule
	for _, l := range r.lines {
		if !l.end.matched.Load() {
			unused = append(unused, l.Rule)
		}
	}
	return unused
}
