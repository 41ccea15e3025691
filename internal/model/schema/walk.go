package schema

// Walk calls visit with v and every element in it, parents first, until visit
// returns false. The path is valid during the call only.
//
// Walk does not enter an element from within itself. If it meets such a cycle, it
// still visits every element, but not by every path.
func Walk(v Value, visit func(Path, Value) bool) {
	w := walker{visit: visit}
	w.walk(Root(v), v)
}

type walker struct {
	visit func(Path, Value) bool
	guard Guard
}

// walk reports whether the walk goes on.
func (w *walker) walk(path Path, v Value) bool {
	element := v.Unwrap()
	if element.IsZero() || element.Holder().IsZero() {
		return w.visit(path, v) // it has no children
	}
	if !w.guard.Enter(element) {
		return true
	}
	if !w.visit(path, v) {
		return false
	}
	path = append(path, Step{})
	for m := range element.Members() {
		for i := range m.Len() {
			path[len(path)-1] = m.Step(i)
			if child := m.At(i); !child.IsNull() && !w.walk(path, child) {
				return false
			}
		}
	}
	w.guard.Leave(element)
	return true
}
