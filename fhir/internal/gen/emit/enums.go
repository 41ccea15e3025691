package emit

import (
	"strconv"
	"strings"
)

// enums writes a string type, its constants and its Codes method for each value set.
func (g *generator) enums() {
	var s source
	for _, set := range g.release.ValueSets {
		name := g.names.enums[set.ID]
		if g.declared[name] {
			continue
		}
		s.linef("\n// %s is a code from the value set %s.", name, set.ID)
		s.linef("type %s string\n\n// The codes of [%[1]s].\nconst (", name)
		for _, code := range set.Codes {
			s.linef("%s%s %[1]s = %[3]q", name, codeName(code), code)
		}
		s.linef(")\n\n// Codes returns all the codes of the value set.")
		s.linef("func (%s) Codes() []string {\nreturn %s\n}", name, stringSlice(set.Codes))
	}
	g.add("codes", &s)
}

// stringSlice returns a []string literal, on several lines if it is long.
func stringSlice(items []string) string {
	const width = 96
	lines := []string{""}
	for _, item := range items {
		item = strconv.Quote(item) + ", "
		if last := lines[len(lines)-1]; last != "" && len(last)+len(item) > width {
			lines = append(lines, "")
		}
		lines[len(lines)-1] += item
	}
	if len(lines) == 1 {
		return "[]string{" + lines[0] + "}"
	}
	return "[]string{\n" + strings.Join(lines, "\n") + "\n}"
}
