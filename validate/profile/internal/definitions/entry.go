package definitions

import (
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// A class is one of the resource types that a Set holds.
type class byte

// The classes. A Pack holds the first three, and the others are kept as a Document.
const (
	structureClass class = iota
	valueSetClass
	codeSystemClass
	questionnaireClass
	searchParameterClass
	guideClass

	classCount
)

func (c class) String() string {
	return [...]string{"StructureDefinition", "ValueSet", "CodeSystem", "Questionnaire", "SearchParameter", "ImplementationGuide"}[c]
}

// classOf returns the class of a resource type, if it has one. Like the parsers, it
// forgives the wrong letter case.
func classOf(resourceType string) (class, bool) {
	for c := range classCount {
		if strings.EqualFold(c.String(), resourceType) {
			return c, true
		}
	}
	return 0, false
}

func (c class) isDocument() bool { return c >= questionnaireClass }

type key struct {
	class class
	url   string
}

// A definition has exactly one of its fields set.
type definition struct {
	structure  *Structure
	valueSet   *ValueSet
	codeSystem *CodeSystem
	document   *Document
}

// A header holds what is needed to index a definition.
type header struct {
	key
	version     string
	id, name    string // of a structure
	supplements string // of a code system
	valueSet    string // of a code system
}

func headerOf(c class, resource schema.Value) header {
	h := header{key: key{c, resource.ChildText("url")}, version: resource.ChildText("version")}
	switch c {
	case structureClass:
		h.id, h.name = resource.ChildText("id"), resource.ChildText("name")
	case codeSystemClass:
		h.supplements, h.valueSet = resource.ChildText("supplements"), resource.ChildText("valueSet")
	}
	return h.normal()
}

// normal moves a version out of the URL, where some of HL7's v2 tables have it.
func (h header) normal() header {
	if url, version := SplitCanonical(h.url); version != "" {
		h.url, h.version = url, version
	}
	return h
}

func (h header) canonical() string { return joinCanonical(h.url, h.version) }

// An entry is a definition that is indexed but perhaps not yet parsed. Each of its
// functions does its work once.
type entry struct {
	header
	// from is the package that the definition came in, or nil if it came in none.
	from *pkg
	// isImplied is set for a value set that exists only because a code system names it.
	isImplied bool

	// read parses and converts the definition.
	read func() (definition, error)
	// outline tells what a structure says itself, from before its canonicals are pinned.
	outline func() outline
	// load returns the definition with its canonicals pinned.
	load func() (definition, error)
}
