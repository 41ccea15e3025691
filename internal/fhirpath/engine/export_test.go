package engine

// Arities returns the least and the greatest number of arguments of each function.
func Arities() map[string][2]int {
	arities := map[string][2]int{}
	for name, f := range functions() {
		arities[name] = [2]int{f.min, f.max}
	}
	return arities
}

// CountMatches returns the bound on matches by which replaceMatches reserves its result.
func CountMatches(pattern, text string) (int, error) {
	r, err := newLinearPattern("(?s)"+pattern, false)
	if err != nil {
		return 0, err
	}
	return int(r.count(new(Evaluator), nil, text)), nil
}

// CacheSize returns how much e keeps between evaluations, counted in items.
func (e *Evaluator) CacheSize() int { return e.cache.size }

// EmptyCache makes e forget what it keeps between evaluations.
func (e *Evaluator) EmptyCache() { e.cache = cache{} }
