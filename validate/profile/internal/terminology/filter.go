package terminology

import (
	"regexp"
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
)

// A filter is a compiled [definitions.Filter].
type filter struct {
	passes func(code string) Answer
	// vouches is set if a Yes from the filter also proves that the code exists,
	// as it does for a code that the value set's author spelled out.
	vouches bool
}

// filter compiles f. One that it cannot evaluate answers Unknown.
func (s *system) filter(f definitions.Filter) filter {
	if f.Property == "concept" || f.Property == "code" {
		switch f.Op {
		case "is-a", "descendent-of", "descendent-leaf", "child-of", "generalizes":
			return filter{passes: s.hierarchyFilter(f.Op, f.Value), vouches: true}
		case "is-not-a":
			isA := s.hierarchyFilter("is-a", f.Value)
			return filter{passes: func(code string) Answer { return isA(code).not() }}
		case "=", "in":
			list := s.listOf(operands(f))
			return filter{passes: func(code string) Answer { return answer(list.has(code)) }, vouches: true}
		}
		if matches := valueTest(f); matches != nil {
			negated := f.Op == "not-in"
			return filter{passes: func(code string) Answer { return answer(matches(code) != negated) }}
		}
	}
	return filter{passes: s.propertyFilter(f)}
}

func operands(f definitions.Filter) []string {
	if f.Op == "=" {
		return []string{f.Value}
	}
	list := strings.Split(f.Value, ",")
	for i := range list {
		list[i] = strings.TrimSpace(list[i])
	}
	return list
}

// valueTest returns the test that f puts to one value, before any negation, or
// nil if there is none that we know.
func valueTest(f definitions.Filter) func(string) bool {
	switch f.Op {
	case "=", "in", "not-in":
		list := operands(f)
		return func(value string) bool { return slices.Contains(list, value) }
	case "exists":
		return func(string) bool { return true }
	case "regex":
		if re, err := regexp.Compile("^(?:" + f.Value + ")$"); err == nil {
			return re.MatchString
		}
	}
	return nil
}

func (s *system) hierarchyFilter(op, anchor string) func(string) Answer {
	selected := make([]bool, len(s.concepts))
	if start, ok := s.index.find(anchor); ok {
		parents, children := s.hierarchy()
		switch op {
		case "generalizes":
			reach(parents, start, selected)
		case "child-of":
			for _, i := range children[start] {
				selected[i] = true
			}
		default:
			reach(children, start, selected)
		}
		for i := range selected {
			selected[i] = selected[i] && (op != "descendent-leaf" || len(children[i]) == 0)
		}
	}

	self, includesSelf := s.listOf([]string{anchor}), op == "is-a" || op == "generalizes"
	return func(code string) Answer {
		i, listed := s.index.find(code)
		switch {
		case self.has(code):
			return answer(includesSelf && s.defines(code) != No)
		case listed && selected[i]:
			return Yes
		case s.whole:
			return No
		}
		return min(Unknown, s.defines(code)) // the links that would select it may be missing
	}
}

// hierarchy returns, for each concept, the positions of its parents and children.
func (s *system) hierarchy() (parents, children [][]int) {
	parents, children = make([][]int, len(s.concepts)), make([][]int, len(s.concepts))
	for _, c := range s.concepts {
		child, _ := s.index.find(c.Code) // a code may be listed under several parents
		for _, code := range c.Parents {
			if parent, ok := s.index.find(code); ok {
				parents[child], children[parent] = append(parents[child], parent), append(children[parent], child)
			}
		}
	}
	return parents, children
}

// reach marks all that the links lead to from start.
func reach(links [][]int, start int, marked []bool) {
	for queue := []int{start}; len(queue) > 0; queue = queue[1:] {
		for _, next := range links[queue[0]] {
			if !marked[next] {
				marked[next] = true
				queue = append(queue, next)
			}
		}
	}
}

func (s *system) propertyFilter(f definitions.Filter) func(string) Answer {
	values, matches := s.propertyValues(f.Property), valueTest(f)
	if matches == nil || !slices.ContainsFunc(values, func(v []string) bool { return len(v) > 0 }) {
		return func(string) Answer { return Unknown }
	}
	negated := f.Op == "not-in" || f.Op == "exists" && f.Value == "false"
	selected := make([]bool, len(values))
	for i, v := range values {
		unsetFlag := len(v) == 0 && f.Op == "=" && f.Value == "false"
		selected[i] = unsetFlag || slices.ContainsFunc(v, matches) != negated
	}
	return func(code string) Answer {
		if i, ok := s.index.find(code); ok {
			return answer(selected[i])
		}
		return Unknown
	}
}

// propertyValues returns the values that each concept has for a property.
func (s *system) propertyValues(property string) [][]string {
	values := make([][]string, len(s.concepts))
	if property == "parent" || property == "child" {
		links, children := s.hierarchy()
		if property == "child" {
			links = children
		}
		for i, linked := range links {
			for _, j := range linked {
				values[i] = append(values[i], s.concepts[j].Code)
			}
		}
		return values
	}
	for i, c := range s.concepts {
		for _, p := range c.Properties {
			if p.Code == property {
				values[i] = append(values[i], p.Value)
			}
		}
	}
	return values
}
