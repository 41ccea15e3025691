package xmltoken

// The namespaces that are met often enough to be worth no allocation.
const (
	FHIRSpace  = "http://hl7.org/fhir"
	XHTMLSpace = "http://www.w3.org/1999/xhtml"
	XSISpace   = "http://www.w3.org/2001/XMLSchema-instance"
	XMLSpace   = "http://www.w3.org/XML/1998/namespace"
	xmlnsSpace = "http://www.w3.org/2000/xmlns/"
)

// none stands for the index of a binding that does not exist.
const none = -1

// A binding is a namespace declaration that is in scope.
type binding struct {
	prefix   string // "" for the default namespace
	space    string
	id       int   // the same for all bindings in scope to one space; see identify
	depth    int   // the number of ancestors of the element that has it
	shadowed int   // the binding of the same prefix that it hides
	copiedTo int64 // the offset of the last subtree that inherited it
}

// namespaces has the declarations in scope, the innermost last.
type namespaces struct {
	bindings     []binding
	prefixes     map[string]int // the innermost binding of each prefix
	spaces       map[string]int // the outermost prefixed binding to each space
	current      int            // the innermost binding of the default namespace
	defaultSpace string
}

// intern returns a lasting string for a namespace.
func intern(space []byte) string {
	for _, known := range [...]string{FHIRSpace, XHTMLSpace, XSISpace} {
		if string(space) == known {
			return known
		}
	}
	return string(space)
}

// lookup returns the index of the binding for prefix.
func (n *namespaces) lookup(prefix []byte) int {
	if prefix == nil {
		return n.current
	}
	if i, ok := n.prefixes[string(prefix)]; ok {
		return i
	}
	return none
}

func (n *namespaces) bind(prefix []byte, space string, depth int) {
	b := binding{prefix: string(prefix), space: space, depth: depth, shadowed: n.lookup(prefix), copiedTo: none}
	index := len(n.bindings)
	if prefix == nil {
		n.current, n.defaultSpace = index, space
	} else {
		if n.prefixes == nil {
			n.prefixes, n.spaces = map[string]int{}, map[string]int{}
		}
		n.prefixes[b.prefix] = index
		b.id = n.identify(space, index)
	}
	n.bindings = append(n.bindings, b)
}

// identify numbers a space, so that comparing those of two attributes costs the
// same however long they are.
func (n *namespaces) identify(space string, index int) int {
	if id, ok := n.spaces[space]; ok {
		return id
	}
	n.spaces[space] = index
	return index
}

// unbind ends the declarations of an element that has depth ancestors.
func (n *namespaces) unbind(depth int) {
	for len(n.bindings) > 0 && n.bindings[len(n.bindings)-1].depth >= depth {
		n.pop()
	}
}

// pop ends the innermost binding, and brings back the one that it hid.
func (n *namespaces) pop() {
	index := len(n.bindings) - 1
	b := n.bindings[index]
	n.bindings = n.bindings[:index]
	if b.prefix == "" {
		n.current, n.defaultSpace = b.shadowed, ""
		if b.shadowed != none {
			n.defaultSpace = n.bindings[b.shadowed].space
		}
		return
	}
	if b.id == index {
		delete(n.spaces, b.space)
	}
	if b.shadowed == none {
		delete(n.prefixes, b.prefix)
	} else {
		n.prefixes[b.prefix] = b.shadowed
	}
}

// resolve takes the declarations out of the current tag's attributes, gives each
// name its namespace, and checks that no attribute is there twice.
func (t *Tokenizer) resolve() error {
	attrs := t.attrs[:0]
	for i := range t.attrs {
		var err error
		switch attr := &t.attrs[i]; {
		case attr.Prefix == nil && string(attr.Local) == "xmlns":
			err = t.declare(nil, attr)
		case string(attr.Prefix) == "xmlns":
			err = t.declare(attr.Local, attr)
		default:
			attrs = append(attrs, *attr)
		}
		if err != nil {
			return err
		}
	}
	t.attrs = attrs

	t.name.Space = t.defaultSpace
	if err := t.qualify(&t.name, t.Offset()); err != nil {
		return err
	}
	for i := range attrs {
		if err := t.qualify(&attrs[i].Name, attrs[i].Offset); err != nil {
			return err
		}
	}
	if twice := t.repeatedAttr(); twice != nil {
		return t.malformed(int(twice.Offset-t.base), attrTwice)
	}
	return nil
}

const attrTwice = "the element has this attribute twice"

// declare checks and binds the declaration attr. A nil prefix is the default namespace.
func (t *Tokenizer) declare(prefix []byte, attr *Attr) error {
	space, at := intern(attr.Value), int(attr.Offset-t.base)
	switch earlier := t.lookup(prefix); {
	case earlier != none && t.bindings[earlier].depth == len(t.open):
		return t.malformed(at, attrTwice)
	case string(prefix) == "xmlns" || space == xmlnsSpace || (string(prefix) == "xml") != (space == XMLSpace):
		return t.malformed(at, "the prefixes xml and xmlns and their namespaces are reserved")
	case prefix != nil && space == "":
		return t.malformed(at, "a prefix cannot be declared with an empty namespace")
	}
	t.bind(prefix, space, len(t.open))
	return nil
}

// qualify gives a name that has a prefix its namespace.
func (t *Tokenizer) qualify(name *Name, offset int64) error {
	if name.Prefix == nil {
		return nil
	}
	switch i := t.lookup(name.Prefix); {
	case i != none:
		name.Space = t.bindings[i].space
	case string(name.Prefix) == "xml":
		name.Space = XMLSpace
	default:
		return t.malformed(int(offset-t.base), "the prefix of this name has no namespace declaration")
	}
	return nil
}

// spaceID returns a number that two attributes share if they share a namespace.
func (t *Tokenizer) spaceID(attr *Attr) int {
	const noSpace, xmlSpace = -1, -2
	switch {
	case attr.Prefix == nil:
		return noSpace
	case string(attr.Prefix) == "xml":
		return xmlSpace
	}
	return t.bindings[t.lookup(attr.Prefix)].id
}

// repeatedAttr returns the first attribute whose name an earlier one has.
func (t *Tokenizer) repeatedAttr() *Attr {
	const few = 8 // up to which comparing all pairs is quicker than a map
	if len(t.attrs) <= few {
		for i := 1; i < len(t.attrs); i++ {
			for j := range i {
				if a, b := &t.attrs[i], &t.attrs[j]; string(a.Local) == string(b.Local) && t.spaceID(a) == t.spaceID(b) {
					return a
				}
			}
		}
		return nil
	}
	type key struct {
		space int
		local string
	}
	seen := make(map[key]bool, len(t.attrs))
	for i := range t.attrs {
		k := key{t.spaceID(&t.attrs[i]), string(t.attrs[i].Local)}
		if seen[k] {
			return &t.attrs[i]
		}
		seen[k] = true
	}
	return nil
}
