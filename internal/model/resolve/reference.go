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

// Parse takes a reference apart. It does not know which resource types exist:
// any capitalized word will do.
func Parse(reference string) Reference {
	var r Reference
	r.URL, r.Fragment, _ = strings.Cut(reference, "#")
	if url, version, ok := strings.Cut(r.URL, "/_history/"); ok && rules.R4.Valid(rules.ID, version) {
		r.URL, r.Version = url, version
	}
	slash := strings.LastIndexByte(r.URL, '/')
	if slash < 0 {
		return r
	}
	start := strings.LastIndexByte(r.URL[:slash], '/') + 1
	base, typeName, id := r.URL[:start], r.URL[start:slash], r.URL[slash+1:]
	if isTypeName(typeName) && rules.R4.Valid(rules.ID, id) && (base == "" || IsAbsolute(base) && !strings.Contains(base, "?")) {
		r.Base, r.Type, r.ID = base, typeName, id
	}
	return r
}

// IsAbsolute reports whether a URI starts with a scheme.
func IsAbsolute(uri string) bool {
	for i := range len(uri) {
		switch c := uri[i]; {
		case c == ':':
			return i > 0
		case !isLetter(c) && (i == 0 || c-'0' > 9 && c != '+' && c != '-' && c != '.'):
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
	return s != "" && s[0] <= 'Z'
}

func isLetter(c byte) bool { return c|0x20-'a' < 26 }
