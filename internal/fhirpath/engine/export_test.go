package engine

// Arities returns the least and the greatest number of arguments of each function.
func Arities() map[string][2]int {
	arities := map[string][2]int{}
	for name, f := range functions() {
		arities[name] = [2]int{f.min, f.max}
	}
	return arities
}
