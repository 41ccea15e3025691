package phases

import (
	"bytes"
	"net/url"

	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/text/xmltoken"
	"github.com/fhirkeep/fhirkeep/validate"
)

// eachTag calls visit at each start tag of a narrative, as far as it is well-formed.
func eachTag(div string, visit func(*xmltoken.Tokenizer)) {
	var tokens xmltoken.Tokenizer
	tokens.Reset(schema.Bytes(div), xmltoken.Limits{})
	for kind := tokens.NextSignificant(); kind != xmltoken.Done; kind = tokens.Next() {
		if kind == xmltoken.Start {
			visit(&tokens)
		}
	}
}

// addressOf returns the address that a link or an image has.
func addressOf(tag *xmltoken.Tokenizer) (address []byte, ok bool) {
	name := string(tag.Name().Local)
	for _, attr := range tag.Attrs() {
		if name == "a" && string(attr.Local) == "href" || name == "img" && string(attr.Local) == "src" {
			return attr.Value, true
		}
	}
	return nil, false
}

// checkNarrative checks what the tag validator does not: links, and the content of
// paragraphs.
func (w *walk) checkNarrative(div string) {
	w.charge(len(div) / 2)
	paragraph := 0 // the depth of the open paragraph
	eachTag(div, func(tag *xmltoken.Tokenizer) {
		if tag.Depth() <= paragraph {
			paragraph = 0
		}
		switch name := tag.Name().Local; string(name) {
		case "p", "div", "blockquote", "table", "ol", "ul":
			if paragraph > 0 {
				w.report(Primitive, fault{code: validate.NarrativeXMLIsInvalid, message: "a paragraph cannot hold the element " + string(name)})
			} else if string(name) == "p" {
				paragraph = tag.Depth()
			}
		}
		if address, ok := addressOf(tag); ok {
			w.checkNarrativeLink(address)
		}
	})
}

func (w *walk) checkNarrativeLink(address []byte) {
	message := "expected a URL without white space, markup or other characters that must be escaped"
	switch fragment, local := bytes.CutPrefix(address, []byte("#")); {
	case local && (len(fragment) == 0 || w.hasAnchor(string(fragment))):
		return
	case local:
		message = "the link names no anchor, element or contained resource"
	case len(address) > 0 && !bytes.ContainsAny(address, rules.Space+"<>\"{}\\^`"), bytes.HasPrefix(address, []byte("data:")):
		return
	}
	w.report(Primitive, fault{code: codes.NarrativeLink, message: message, value: string(address)})
}

// hasAnchor reports whether anything in the root has an id. The narratives of a
// Bundle are shown together, so a link may lead from one to another.
func (w *walk) hasAnchor(id string) bool {
	if w.lookups.anchors == nil {
		w.lookups.anchors = anchorsIn(w.root)
	}
	if w.lookups.anchors[id] {
		return true
	}
	unescaped, err := url.PathUnescape(id)
	return err == nil && w.lookups.anchors[unescaped]
}

func anchorsIn(root schema.Value) map[string]bool {
	anchors := make(map[string]bool)
	walkAll(root, func(v schema.Value) {
		if id := v.ChildText("id"); id != "" {
			anchors[id] = true
		}
		if v.Type().Rule == rules.XHTML {
			eachTag(v.Text(), func(tag *xmltoken.Tokenizer) {
				for _, attr := range tag.Attrs() {
					if name := string(attr.Local); name == "id" || name == "name" {
						anchors[string(attr.Value)] = true
					}
				}
			})
		}
	})
	return anchors
}

// eachNarrativeLink calls visit with the address of each link and image, other than
// a link to the top of the page.
func eachNarrativeLink(div string, visit func(address string)) {
	eachTag(div, func(tag *xmltoken.Tokenizer) {
		if address, ok := addressOf(tag); ok && string(address) != "#" {
			visit(string(address))
		}
	})
}
