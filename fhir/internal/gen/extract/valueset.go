package extract

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/fhir/internal/gen/facts"
)

type valueSet struct {
	URL, Name string

	Compose struct{ Include, Exclude []conceptSet }
}

type conceptSet struct {
	System   string
	Concept  []concept
	Filter   []struct{}
	ValueSet []string
}

type codeSystem struct {
	URL, Content string

	Concept []concept
}

type concept struct {
	Code     string
	Concept  []concept
	Property []conceptProperty
}

type conceptProperty struct {
	Code         string
	ValueBoolean bool
}

// errOpen says that a value set draws on codes that are not in the package,
// such as MIME types or currencies.
var errOpen = errors.New("the codes cannot be listed")

// enums lists the value sets that codes in types are required to draw from.
func (d *definitions) enums(types []*facts.Type) ([]*facts.ValueSet, error) {
	bound := map[string]bool{}
	for _, t := range types {
		for _, e := range t.Elements {
			if e.IsBoundCode() {
				bound[e.Binding.ValueSet] = true
			}
		}
	}
	var sets []*facts.ValueSet
	for _, id := range slices.Sorted(maps.Keys(bound)) {
		url := id
		if !strings.Contains(id, ":") { // one of the release's own
			url = valueSetPrefix + id
		}
		codes, err := d.expand(url, nil)
		if errors.Is(err, errOpen) {
			continue
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", url, err)
		}
		sets = append(sets, &facts.ValueSet{ID: id, Name: d.valueSets[url].Name, Codes: codes})
	}
	return sets, nil
}

// expand returns the codes of a value set, each once, in HL7's order.
// importers are the value sets through which this one was reached.
func (d *definitions) expand(url string, importers []string) ([]string, error) {
	set := d.valueSets[url]
	switch {
	case set == nil || len(set.Compose.Include) == 0:
		return nil, errOpen
	case slices.Contains(importers, url):
		return nil, errors.New("the value set includes itself")
	case len(set.Compose.Exclude) > 0:
		return nil, errors.New("exclusions are not supported")
	}
	var codes []string
	for _, include := range set.Compose.Include {
		included, err := d.include(include, append(importers, url))
		if err != nil {
			return nil, err
		}
		for _, code := range included {
			if !slices.Contains(codes, code) {
				codes = append(codes, code)
			}
		}
	}
	return codes, nil
}

// include returns the codes of one part of a value set. It refuses the forms that
// no required binding uses: a guess at them would silently widen or narrow what a
// parser accepts.
func (d *definitions) include(set conceptSet, importers []string) ([]string, error) {
	switch {
	case len(set.Filter) > 0:
		return nil, errors.New("filters are not supported")
	case len(set.ValueSet) == 1 && set.System == "":
		return d.expand(unversioned(set.ValueSet[0]), importers)
	case len(set.ValueSet) > 0:
		return nil, errors.New("intersections are not supported")
	case len(set.Concept) > 0:
		return appendSelectable(nil, set.Concept), nil
	}
	system := d.codeSystems[set.System]
	if system == nil || system.Content != "complete" {
		return nil, errOpen
	}
	return appendSelectable(nil, system.Concept), nil
}

// appendSelectable flattens a hierarchy, without the codes that only group others.
func appendSelectable(codes []string, concepts []concept) []string {
	for _, c := range concepts {
		if !slices.Contains(c.Property, conceptProperty{Code: "notSelectable", ValueBoolean: true}) {
			codes = append(codes, c.Code)
		}
		codes = appendSelectable(codes, c.Concept)
	}
	return codes
}
