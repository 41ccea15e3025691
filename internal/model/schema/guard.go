package schema

// A Guard ends the recursion over a struct that contains itself. The zero Guard
// is ready for use.
//
// It refuses the elements that are being visited already. Once it has refused
// one, it also stops forgetting the elements that were left. From then on each is
// entered at most once, so cycles that branch cannot take exponential time.
type Guard = guard[Value]

type guard[K comparable] struct {
	entered map[K]bool
	cyclic  bool
}

// Enter reports whether the element should be visited. If so, the caller calls
// Leave after the visit.
func (g *guard[K]) Enter(element K) bool {
	if g.entered[element] {
		g.cyclic = true
		return false
	}
	if g.entered == nil {
		g.entered = make(map[K]bool)
	}
	g.entered[element] = true
	return true
}

// Leave ends the visit that Enter began.
func (g *guard[K]) Leave(element K) {
	if !g.cyclic {
		delete(g.entered, element)
	}
}
