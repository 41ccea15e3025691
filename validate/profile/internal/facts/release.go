// Package facts knows the elements and the search parameters of R4, R4B and R5. A
// validator of one release thus knows the others without linking their structs or packs.
//
// The facts are lines of text that the command mkfacts writes. They are indexed on first use.
package facts

import (
	_ "embed" // for the tables
	"strings"
	"sync"
)

// Each table is a run of sections, one for each release, that start with a line such as "@4.0".
var (
	// A type has a line with its name and its base, followed by a line for each element
	// that it does not inherit. That line is indented by one space for each level, and has
	// the element's name, "!" for a modifier, and its types or its content reference:
	//
	//	Patient DomainResource
	//	 deceased[x]! boolean dateTime
	//	 contact BackboneElement
	//	  organization Reference(Organization)
	//
	//go:embed elements.txt
	elementTable string

	// A search parameter has a line with the end of its URL, its type, and the resource
	// types that it is for. Those are left out if the URL starts with the only one.
	//
	//go:embed searchparameters.txt
	searchParameterTable string
)

// A Release is the facts of one release of FHIR.
type Release struct {
	// These have the lines of each type and search parameter, by their first word.
	types, searchParameters map[string]string
}

// Numbers returns the numbers of the releases that are known.
func Numbers() [3]string { return [...]string{"4.0", "4.3", "5.0"} }

// ReleaseOf returns the release with a number such as "4.0", or nil.
func ReleaseOf(number string) *Release { return releases()[number] }

var releases = sync.OnceValue(func() map[string]*Release {
	all := map[string]*Release{}
	for _, number := range Numbers() {
		all[number] = &Release{index(elementTable, number), index(searchParameterTable, number)}
	}
	return all
})

// index returns the blocks of a release's section by their first word.
func index(table, number string) map[string]string {
	_, rest, _ := strings.Cut(table, "\n@"+number+"\n")
	rest, _, _ = strings.Cut(rest, "@")
	blocks := map[string]string{}
	for rest != "" {
		name, _, _ := strings.Cut(rest, " ")
		blocks[name], rest = cutBlock(rest)
	}
	return blocks
}

// cutBlock splits off the first line together with the lines that are indented further.
func cutBlock(lines string) (block, rest string) {
	indent := len(lines) - len(strings.TrimLeft(lines, " "))
	_, rest, _ = strings.Cut(lines, "\n")
	for len(rest) > indent && strings.TrimLeft(rest[:indent+1], " ") == "" {
		_, rest, _ = strings.Cut(rest, "\n")
	}
	return lines[:len(lines)-len(rest)], rest
}

// A SearchParameter is what a search parameter compares, and the resource types that it is for.
type SearchParameter struct {
	Type  string
	Bases []string
}

// SearchParameter returns the one of the release's search parameters that has a URL.
func (r *Release) SearchParameter(url string) (SearchParameter, bool) {
	id, isCore := strings.CutPrefix(url, "http://hl7.org/fhir/SearchParameter/")
	words := strings.Fields(r.searchParameters[id])
	switch {
	case !isCore || len(words) == 0:
		return SearchParameter{}, false
	case len(words) == 2:
		base, _, _ := strings.Cut(words[0], "-")
		return SearchParameter{words[1], []string{base}}, true
	}
	return SearchParameter{words[1], words[2:]}, true
}
