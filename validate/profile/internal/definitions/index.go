package definitions

import (
	"bytes"
	"fmt"
	"sync"

	"github.com/goccy/go-json/jsontext"

	"github.com/fhirkeep/fhirkeep/fhir"
)

// index returns the definitions in one file of a folder or package, and none
// for a file that is about something else. It does not keep data.
func (l *Loader) index(name string, data []byte, openBundles bool) ([]*entry, error) {
	if h, resourceType, err := scanHeader(data); resourceType != "" {
		_, isDefinition := classOf(resourceType)
		switch {
		case isDefinition && err != nil:
			return nil, within(name, err)
		case isDefinition && h.url != "":
			kept := bytes.Clone(data)
			return []*entry{lazyEntry(l.model, h, name, func() ([]byte, error) { return kept, nil })}, nil
		case resourceType != "Bundle" || !openBundles:
			return nil, nil
		}
	}
	if !mentionsDefinition(data) {
		return nil, nil
	}
	resource, err := parse(l.model, data)
	if err != nil {
		return nil, within(name, err)
	}
	if resource.TypeName() == "Bundle" && !openBundles {
		return nil, nil
	}
	return entriesOf(resource), nil
}

// mentionsDefinition reports whether a document seems to hold a definition,
// and so is worth parsing, and worth an error if it cannot be parsed.
func mentionsDefinition(data []byte) bool {
	isJSONResource := bytes.Contains(data, []byte(`"resourceType"`))
	for c := structureClass; c <= codeSystemClass; c++ {
		if bytes.Contains(data, []byte("<"+c.String())) || bytes.Contains(data, []byte(":"+c.String()+" ")) ||
			isJSONResource && bytes.Contains(data, []byte(`"`+c.String()+`"`)) {
			return true
		}
	}
	return false
}

// lazyEntry returns an entry that reads and converts its file when first needed.
func lazyEntry(model *fhir.Model, h header, name string, read func() ([]byte, error)) *entry {
	return &entry{header: h.normal(), load: sync.OnceValues(func() (definition, error) {
		data, err := read()
		if err != nil {
			return definition{}, fmt.Errorf("%s %s: %w", h.class, h.url, err)
		}
		resource, err := parse(model, data)
		if err != nil {
			return definition{}, fmt.Errorf("%s %s in %s: %w", h.class, h.url, name, err)
		}
		if resource.TypeName() != h.class.String() {
			return definition{}, fmt.Errorf("%s %s: %s holds another type of resource", h.class, h.url, name)
		}
		return convert(h.class, resource)
	})}
}

// scanHeader reads as little of a JSON resource as is needed to index it. The
// resource type is empty if data is not JSON, or is broken before naming one.
func scanHeader(data []byte) (h header, resourceType string, err error) {
	d := jsontext.NewDecoder(bytes.NewBuffer(withoutBOM(data)),
		jsontext.AllowDuplicateNames(true), jsontext.AllowInvalidUTF8(true))
	if d.PeekKind() != '{' {
		return h, "", nil
	}
	if _, err = d.ReadToken(); err != nil {
		return h, "", err
	}
	for d.PeekKind() != '}' {
		name, err := d.ReadToken()
		if err != nil {
			return h, resourceType, err
		}
		var target *string
		switch name.String() {
		case "resourceType":
			target = &resourceType
		case "url":
			target = &h.url
		case "version":
			target = &h.version
		case "supplements":
			target = &h.supplements
		case "valueSet":
			target = &h.valueSet
		}
		if err := scanValue(d, target); err != nil {
			return h, resourceType, err
		}
		if resourceType == "" {
			continue
		}
		var isDefinition bool
		h.class, isDefinition = classOf(resourceType)
		if !isDefinition || h.class != codeSystemClass && h.url != "" && h.version != "" {
			break
		}
	}
	return h, resourceType, nil
}

// scanValue passes over a value, and stores its text in target unless that is nil.
func scanValue(d *jsontext.Decoder, target *string) error {
	if kind := d.PeekKind(); target == nil || kind != '"' && kind != '0' {
		return d.SkipValue()
	}
	token, err := d.ReadToken()
	if err == nil {
		*target = token.String()
	}
	return err
}

func withoutBOM(data []byte) []byte { return bytes.TrimPrefix(data, []byte("\uFEFF")) }
