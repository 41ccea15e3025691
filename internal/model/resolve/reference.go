package resolve

import (
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/model/rules"
)

// A Reference is a literal reference taken apart. Only one in the RESTful form
// [base]Type/id[/_history/version] has a Type and an ID.
type Reference struct {
	// URL is the reference without its version and its fragment.
	URL string
	// Base is the server's address with its closing slash, or "" if there is none.
	Base     string
	Type, ID string
	Version  string
	// Fragment is the id of a contained resource, after "#".
	Fragment string
}

// Parse takes a reference apart by FHIR's rules, to judge it. It does not know
// which resource types exist: any capitalized word will do.
func Parse(reference string) Reference {
	return parse(reference, func(id string) bool { return rules.R4.Valid(rules.ID, id) })
}

// Split takes a reference apart to follow it. Unlike [Parse], it takes an id or a
// version that breaks the rule for ids, as those of real servers do.
func Split(reference string) Reference { return parse(reference, canBeID) }

// canBeID reports whether the end of a URL can name a resource or a version,
// rather than a search or an operation.
func canBeID(s string) bool {
	return s != "" && s[0] != '$' && s != "_history" && s != "_search" && !strings.ContainsAny(s, "/?")
}

func parse(reference string, isID func(string) bool) Reference {
	var r Reference
	r.URL, r.Fragment, _ = strings.Cut(reference, "#")
	if url, version, ok := strings.Cut(r.URL, "/_history/"); ok && isID(version) {
		r.URL, r.Version = url, version
	}

	// The last two segments may be a type and an id, and all before them a base.
	slash := strings.LastIndexByte(r.URL, '/')
	if slash < 0 {
		return r
	}
	start := strings.LastIndexByte(r.URL[:slash], '/') + 1
	base, typeName, id := r.URL[:start], r.URL[start:slash], r.URL[slash+1:]
	if isTypeName(typeName) && isID(id) && (base == "" || isBase(base)) {
		r.Base, r.Type, r.ID = base, typeName, id
	}
	return r
}

// IsRelative reports whether the reference is Type/id without a base.
func (r Reference) IsRelative() bool { return r.Type != "" && r.Base == "" }

func isBase(s string) bool { return IsAbsolute(s) && !strings.Contains(s, "?") }

// IsAbsolute reports whether a URI starts with a scheme.
func IsAbsolute(uri string) bool {
	for i := range len(uri) {
		switch c := uri[i]; {
		case isLetter(c):
		case i == 0:
			return false
		case c == ':':
			return true
		case '0' <= c && c <= '9', c == '+', c == '-', c == '.':
		default:
			return false
		}
	}
	return false
}

func isTypeName(s string) bool {
	for i := range len(s) {
		if !isLetter(s[i]) {
			return false
		}
	}
	return s != "" && isUpper(s[0])
}

func isLetter(c byte) bool { return isUpper(c) || 'a' <= c && c <= 'z' }
func isUpper(c byte) bool  { return 'A' <= c && c <= 'Z' }
