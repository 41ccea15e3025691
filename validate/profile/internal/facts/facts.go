// Package facts knows the elements and the search parameters of R4, R4B and R5. A
// validator of one release thus knows the others without linking their structs or packs.
//
// The facts are lines of text that the command mkfacts writes, and are read in place.
package facts

import (
	_ "embed" // for the tables
	"strings"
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
	elements string

	// A search parameter has a line with the end of its URL, its type, and the resource
	// types that it is for. Those are left out if the URL starts with the only one.
	//
	//go:embed searchparameters.txt
	searchParameters string
)

// section returns the lines for a release such as "4.0", each after a line break.
func section(table, release string) string {
	if strings.Contains(release, "\n") {
		return ""
	}
	_, lines, _ := strings.Cut(table, "\n@"+release+"\n")
	if lines == "" {
		return ""
	}
	lines = table[len(table)-len(lines)-1:] // with the line break before the first line
	if end := strings.IndexByte(lines, '@'); end >= 0 {
		return lines[:end]
	}
	return lines
}

// find returns the lines from the one whose first word is name, or "".
func find(lines, name string) string {
	if name == "" || strings.ContainsAny(name, " \n") {
		return ""
	}
	if i := strings.Index(lines, "\n"+name+" "); i >= 0 {
		return lines[i+1:]
	}
	return ""
}

// A SearchParameter is one of those that a release defines.
type SearchParameter struct {
	Type  string
	Bases []string
}

// SearchParameterOf returns the search parameter with a URL in a release such as "4.0".
func SearchParameterOf(release, url string) (SearchParameter, bool) {
	id, isCore := strings.CutPrefix(url, SearchParameterPrefix)
	if !isCore {
		return SearchParameter{}, false
	}
	line, _, _ := strings.Cut(find(section(searchParameters, release), id), "\n")
	words := strings.Fields(line)
	switch len(words) {
	case 0:
		return SearchParameter{}, false
	case 2:
		base, _, _ := strings.Cut(words[0], "-")
		return SearchParameter{words[1], []string{base}}, true
	}
	return SearchParameter{words[1], words[2:]}, true
}

// SearchParameterPrefix starts the URLs of the search parameters of every release.
const SearchParameterPrefix = "http://hl7.org/fhir/SearchParameter/"
