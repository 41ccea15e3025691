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
		s.linef("func (%s) Codes() []string {\nreturn release.Codes(%s)\n}", name, joined(set.Codes))
	}
	g.add("codes", &s, releasePackage)
}

// joined returns a string literal of the codes with spaces between them, on several
// lines if it is long. It is much quicker to compile than a list.
func joined(codes []string) string {
	lines := wrap(codes, " ")
	for i, line := range lines {
		lines[i] = strconv.Quote(line)
	}
	return strings.Join(lines, " +\n")
}

// stringSlice returns a []string literal, on several lines if it is long.
func stringSlice(items []string) string {
	quoted := make([]string, len(items))
	for i, item := range items {
		quoted[i] = strconv.Quote(item)
	}
	lines := wrap(quoted, ", ")
	if len(lines) == 1 {
		return "[]string{" + lines[0] + "}"
	}
	return "[]string{\n" + strings.Join(lines, "\n") + ",\n}"
}

// wrap joins items with a separator, and cuts the result into lines after some of
// the separators.
func wrap(items []string, separator string) []string {
	const width = 96
	var lines []string
	line := ""
	for i, item := range items {
		if i < len(items)-1 {
			item += separator
		}
		if line != "" && len(line)+len(item) > width {
			lines = append(lines, line)
			line = ""
		}
		line += item
	}
	return append(lines, line)
}
