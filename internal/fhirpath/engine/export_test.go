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
	r, err := newRegex(regexSpec{pattern: pattern})
	if err != nil {
		return 0, err
	}
	return int(matcher{e: new(Evaluator), regex: r}.count(text)), nil
}
