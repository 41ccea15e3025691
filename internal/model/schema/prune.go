package schema

// ClearOverflow drops the overflow of v and of all its descendants, and the
// descendants that held nothing else.
func (v Value) ClearOverflow() {
	p := pruner{dropOverflow: true}
	p.prune(v)
}

// DeleteFunc drops the descendants of v for which drop returns true, and the
// descendants that held nothing else. It asks about parents first. The path is
// valid during the call only.
func (v Value) DeleteFunc(drop func(Path, Value) bool) {
	p := pruner{drop: drop, path: Root(v)}
	p.prune(v)
}

// A pruner removes elements from a tree. It replaces a list, an annex or a
// companion that loses something, since a struct copy of an element shares those.
type pruner struct {
	dropOverflow bool
	drop         func(Path, Value) bool // may be nil
	path         Path
	guard        Guard
}

// prune removes what should go from within v, and reports whether there was any.
func (p *pruner) prune(v Value) (dropped bool) {
	v = v.Unwrap()
	if v.IsZero() || v.Holder().IsZero() || !p.guard.Enter(v) {
		return false
	}
	defer p.guard.Leave(v)

	v.OwnCompanion()
	for _, f := range v.t.Fields {
		m := v.Field(f)
		kept, changed := p.pruneMember(m)
		dropped = dropped || changed
		if len(kept) < m.Len() {
			m.clearField()
			for _, value := range kept {
				m.Append(value)
			}
		}
	}
	if v.Annex() != nil && p.pruneOverflow(v) {
		dropped = true
	}
	if dropped {
		v.DropEmptyCompanion()
	}
	return dropped
}

// pruneOverflow gives v a new annex, with what stays of its overflow.
func (p *pruner) pruneOverflow(v Value) (dropped bool) {
	old := v.Annex()
	annex := old.withoutOverflow()
	*v.Holder().annexSlot() = annex
	if p.dropOverflow {
		annex.Shape &^= Bare | AsObject
		return len(old.Overflow()) > 0
	}
	for _, e := range old.Overflow() {
		kept, changed := p.pruneMember(e.Member())
		dropped = dropped || changed
		if len(kept) > 0 {
			annex.add(e.withValues(kept))
		}
	}
	return dropped
}

// pruneMember returns the values of m that stay, and reports whether anything
// was dropped from it at any depth.
func (p *pruner) pruneMember(m Member) (kept []Value, dropped bool) {
	for i := range m.Len() {
		p.path = append(p.path, m.Step(i))
		switch child := m.At(i); {
		case child.IsZero():
			kept = append(kept, child) // a null slot
		case p.drop != nil && !child.IsNull() && p.drop(p.path, child):
			dropped = true
		case p.prune(child):
			dropped = true
			if rest := child.Unwrap(); rest.isTypedResource() || !rest.IsEmpty() {
				kept = append(kept, child)
			}
		default:
			kept = append(kept, child)
		}
		p.path = p.path[:len(p.path)-1]
	}
	return kept, dropped
}
