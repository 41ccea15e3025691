package definitions

import (
	"bytes"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/text/input"
)

// A batch is what has been found so far in one source: a file, a folder or a package.
type batch struct {
	model *fhir.Model
	// source names the source in notes. It is empty for a stream or an fs.FS.
	source string
	// isPackage is set for a package, whose Bundles are examples and are not opened.
	isPackage bool

	entries []*entry
	notes   []Note
	unused  []string // the type of each conformance resource that is of no use
}

func (l *Loader) newBatch(source string, isPackage bool) *batch {
	return &batch{model: l.model, source: source, isPackage: isPackage}
}

// note adds a note about a file of the source, or about the source itself if name is empty.
func (b *batch) note(kind NoteKind, name, text string) {
	if place := filepath.Join(b.source, name); place != "" {
		text = place + ": " + text
	}
	b.notes = append(b.notes, Note{kind, text})
}

// addFile indexes one file of a folder or package, and passes over one that is about
// something else. It does not keep data. If reread is nil, it keeps a copy of a definition
// until that is needed.
func (b *batch) addFile(name string, data []byte, reread func() ([]byte, error)) error {
	text, undecodable := input.Decode(data)
	if undecodable != nil {
		b.note(Skipped, name, "the file was skipped: its encoding cannot be read")
		return nil //nolint:nilerr // It may be no definition at all, so the note is enough.
	}
	found, err := scanJSON(text)
	_, isDefinition := classOf(found.resourceType)
	switch {
	case isDefinition && err != nil:
		return within(name, err)
	case isDefinition:
		b.addScanned(name, text, found, reread)
		return nil
	case found.resourceType != "" && found.resourceType != "Bundle":
		b.addUnused(found.resourceType)
		return nil
	case found.resourceType == "Bundle" && b.isPackage:
		return nil
	}

	// What is left is XML, a Bundle, or JSON that names no type.
	if !mentionsDefinition(text) {
		if bytes.Contains(text, []byte(`"baseDefinition"`)) {
			b.note(Skipped, name, "the file was skipped: it looks like a StructureDefinition, but has no resourceType")
		}
		return nil
	}
	resource, err := parse(b.model, data)
	if err != nil {
		return within(name, err)
	}
	if resource.TypeName() != "Bundle" || !b.isPackage {
		b.addResource(name, resource)
	}
	return nil
}

// mentionsDefinition reports whether a document seems to hold a definition,
// and so is worth parsing, and worth an error if it cannot be parsed.
func mentionsDefinition(text []byte) bool {
	has := func(s string) bool { return bytes.Contains(text, []byte(s)) }
	isJSONResource := has(`"resourceType"`)
	for c := range classCount {
		if c == questionnaireClass && has("<QuestionnaireResponse") && !has("<Bundle") {
			continue
		}
		if has("<"+c.String()) || has(":"+c.String()+" ") || isJSONResource && has(`"`+c.String()+`"`) {
			return true
		}
	}
	return false
}

// addScanned adds a definition in JSON without parsing it yet.
func (b *batch) addScanned(name string, text []byte, found scanned, reread func() ([]byte, error)) {
	switch {
	case found.url == "":
		b.skipWithoutURL(name, found.class)
		return
	case found.class == guideClass && !bytes.Contains(text, []byte(`"global"`)):
		b.addUnused(found.resourceType) // Its global profiles are all that a guide is read for.
		return
	case found.class == structureClass && !bytes.Contains(text, []byte(`"path"`)):
		b.noteEmpty(name, found.url)
	}
	if reread == nil {
		kept := found.withoutNarrative(text)
		reread = func() ([]byte, error) { return kept, nil }
	}
	b.addLazy(found.header, name, reread)
}

// addLazy adds an entry that reads and converts its file when it is first needed.
func (b *batch) addLazy(h header, name string, read func() ([]byte, error)) {
	model, source := b.model, b.source
	b.entries = append(b.entries, &entry{header: h.normal(), read: sync.OnceValues(func() (definition, error) {
		data, err := read()
		if err != nil {
			return definition{}, fmt.Errorf("%s %s: %w", h.class, h.url, err)
		}
		resource, err := parse(model, data)
		if err != nil {
			return definition{}, fmt.Errorf("%s %s in %s: %w", h.class, h.url, filepath.Join(source, name), err)
		}
		if resource.TypeName() != h.class.String() {
			return definition{}, fmt.Errorf("%s %s: %s holds another type of resource", h.class, h.url, filepath.Join(source, name))
		}
		return convert(h.class, resource)
	})})
}

// addResource adds the definitions that a resource is, or holds as a Bundle.
func (b *batch) addResource(name string, resource schema.Value) {
	if resource.IsZero() {
		return
	}
	c, isDefinition := classOf(resource.TypeName())
	switch {
	case resource.TypeName() == "Bundle":
		for item := range children(resource, "entry") {
			b.addResource(name, item.Child("resource"))
		}
	case !isDefinition:
		b.addUnused(resource.TypeName())
	case resource.ChildText("url") == "":
		b.skipWithoutURL(name, c)
	default:
		d, err := convert(c, resource)
		if d.structure != nil && d.structure.IsEmpty() {
			b.noteEmpty(name, d.structure.URL)
		}
		b.entries = append(b.entries, &entry{header: headerOf(c, resource), read: func() (definition, error) { return d, err }})
	}
}

func (b *batch) skipWithoutURL(name string, c class) {
	if c.isDocument() {
		b.addUnused(c.String()) // These are often data, and need no URL.
		return
	}
	b.note(Skipped, name, "a "+c.String()+" was skipped: it has no url")
}

func (b *batch) noteEmpty(name, url string) {
	b.note(Skipped, name, "the StructureDefinition "+url+" has no differential and no snapshot, so it adds no rule to its base")
}

// addUnused counts a resource that is of no use, if it is a conformance resource.
// Those are the types that have a publisher.
func (b *batch) addUnused(resourceType string) {
	if t := (*schema.Model)(b.model).Resource(resourceType); t != nil && t.Field("publisher") != nil {
		b.unused = append(b.unused, t.Name)
	}
}

// noteUnused says in one note what was passed over. It is not for packages, nearly all of
// which hold such resources.
func (b *batch) noteUnused() {
	if len(b.unused) > 0 {
		b.note(Unused, "", "passed over, since validation has no use for it: "+strings.Join(sortedSet(slices.Clone(b.unused)), ", "))
	}
}
