package errata

import (
	"regexp"
	"strings"
	"sync"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// IsVoid reports whether a core invariant asks nothing of a type. HL7 gives its rule on
// the form of a name, whose key ends in "-0", also to resources that have no name.
func IsVoid(key, expression string, t *schema.Type) bool {
	return strings.HasSuffix(key, "-0") && strings.HasPrefix(expression, "name.") && t.Field("name") == nil
}

var castToSystemType = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`\bas[ (]\s*(Boolean|String|Integer|Decimal|Date|DateTime|Time)\b`)
})

// CastsToSystemType reports whether an expression has a cast such as "value as String". By
// the letter that selects nothing, since no element is of FHIRPath's own type String. Guides
// from before R5 rely on tools that overlooked the capital; from R5 on the letter holds.
func CastsToSystemType(expression string) bool { return castToSystemType().MatchString(expression) }
