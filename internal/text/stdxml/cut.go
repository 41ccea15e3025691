package stdxml

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"maps"
	"slices"
	"strconv"
)

// cutElement reads to the end of the element that start opens, and returns it as
// a document of its own.
//
// The content is copied byte for byte, since narrative is kept as it came. Only
// the root's tags are written anew, with the namespaces that the content takes
// from around it.
func cutElement(d *xml.Decoder, start xml.StartElement) ([]byte, error) {
	var captured struct {
		Content []byte        `xml:",innerxml"`
		Names   resolvedNames `xml:",any"`
	}
	if err := d.DecodeElement(&captured, &start); err != nil {
		return nil, err
	}
	scope, err := namespacesIn(captured.Content, captured.Names)
	if err != nil {
		return nil, err
	}

	// What the root declares itself is certain, and so replaces what was inferred.
	var attributes []xml.Attr
	for _, a := range start.Attr {
		if prefix, ok := declaredPrefix(a.Name); ok {
			scope[prefix] = a.Value
		} else {
			attributes = append(attributes, a)
		}
	}
	root := scope.elementName(start.Name)

	var b bytes.Buffer
	b.WriteString("<" + root)
	for _, a := range attributes {
		writeAttribute(&b, scope.prefixedName(a.Name), a.Value)
	}
	scope.writeDeclarations(&b)
	b.WriteString(">")
	b.Write(captured.Content)
	b.WriteString("</" + root + ">")
	return b.Bytes(), nil
}

// resolvedNames lists the names of elements and attributes in the order of the
// document. Each has its namespace in Space.
type resolvedNames []xml.Name

func (names *resolvedNames) add(start xml.StartElement) {
	*names = append(*names, start.Name)
	for _, a := range start.Attr {
		*names = append(*names, a.Name)
	}
}

// UnmarshalXML adds the names of an element and of all that is in it.
func (names *resolvedNames) UnmarshalXML(d *xml.Decoder, start xml.StartElement) error {
	names.add(start)
	for depth := 1; depth > 0; {
		token, err := d.Token()
		if err != nil {
			return err
		}
		switch token := token.(type) {
		case xml.StartElement:
			names.add(token)
			depth++
		case xml.EndElement:
			depth--
		}
	}
	return nil
}

// namespaces maps prefixes to namespaces. The prefix "" is the default namespace.
type namespaces map[string]string

// namespacesIn returns what each prefix in content means where it is first used.
// A Decoder does not tell which prefixes are in scope, but it resolves the names.
// So the content is read once more for the prefixes, and the two lists are paired.
func namespacesIn(content []byte, resolved resolvedNames) (namespaces, error) {
	scope := namespaces{}
	d := xml.NewDecoder(bytes.NewReader(content))
	for len(resolved) > 0 {
		token, err := d.RawToken()
		if errors.Is(err, io.EOF) {
			return nil, errors.New("fhirkeep: a resource cannot be read from an xml.TokenReader")
		}
		if err != nil {
			return nil, err
		}
		start, ok := token.(xml.StartElement)
		if !ok || len(resolved) <= len(start.Attr) {
			continue
		}
		scope.infer(start.Name.Space, resolved[0].Space)
		for i, a := range start.Attr {
			if a.Name.Space != "" { // the default namespace does not apply to attributes
				scope.infer(a.Name.Space, resolved[1+i].Space)
			}
		}
		resolved = resolved[1+len(start.Attr):]
	}
	return scope, nil
}

func (scope namespaces) infer(prefix, namespace string) {
	if _, known := scope[prefix]; !known && prefix != "xml" && prefix != "xmlns" {
		scope[prefix] = namespace
	}
}

// elementName returns how to write the name of an element. It uses the default
// namespace unless that is taken.
func (scope namespaces) elementName(name xml.Name) string {
	scope.infer("", name.Space)
	if scope[""] == name.Space {
		return name.Local
	}
	return scope.prefixedName(name)
}

// prefixedName returns how to write a name, with a new prefix if it has a namespace.
func (scope namespaces) prefixedName(name xml.Name) string {
	switch name.Space {
	case "":
		return name.Local
	case "http://www.w3.org/XML/1998/namespace":
		return "xml:" + name.Local
	}
	for n := len(scope); ; n++ {
		prefix := "ns" + strconv.Itoa(n)
		if _, taken := scope[prefix]; !taken {
			scope[prefix] = name.Space
			return prefix + ":" + name.Local
		}
	}
}

func (scope namespaces) writeDeclarations(b *bytes.Buffer) {
	for _, prefix := range slices.Sorted(maps.Keys(scope)) {
		name := "xmlns"
		if prefix != "" {
			name += ":" + prefix
		}
		writeAttribute(b, name, scope[prefix])
	}
}

// declaredPrefix returns the prefix that an attribute declares, if it does.
func declaredPrefix(attribute xml.Name) (prefix string, ok bool) {
	if attribute.Space == "xmlns" {
		return attribute.Local, true
	}
	return "", attribute == xml.Name{Local: "xmlns"}
}

func writeAttribute(b *bytes.Buffer, name, value string) {
	b.WriteString(" " + name + `="`)
	_ = xml.EscapeText(b, []byte(value)) // a Buffer does not fail
	b.WriteString(`"`)
}
