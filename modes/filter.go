package modes

import (
	"maps"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes"
)

// A Filter decides which issues are ignored. It never changes: its methods
// return a new one. The zero Filter ignores nothing.
type Filter struct {
	mode    Mode
	ignored map[fhir.IssueCode]bool // the codes that were named, true to ignore
}

// Ignoring returns a filter that ignores the given codes and treats all others
// as f does. The name of a type rule, such as TYPE_INVALID_ID, serves as a code.
// It has no effect on the READ codes.
func (f Filter) Ignoring(codes ...fhir.IssueCode) Filter { return f.with(codes, true) }

// Enforcing returns a filter that leaves the given codes and treats all others
// as f does.
func (f Filter) Enforcing(codes ...fhir.IssueCode) Filter { return f.with(codes, false) }

func (f Filter) with(codes []fhir.IssueCode, ignore bool) Filter {
	ignored := make(map[fhir.IssueCode]bool, len(f.ignored)+len(codes))
	maps.Copy(ignored, f.ignored)
	for _, code := range codes {
		ignored[code] = ignore
	}
	return Filter{f.mode, ignored}
}

// Ignores reports whether the filter sets an issue aside. It looks at the Rule,
// the Code and the Severity only. If both the Rule and the Code were named, the
// Rule decides, since it is the narrower.
func (f Filter) Ignores(issue fhir.Issue) bool {
	if codes.Unreadable(string(issue.Code)) {
		return false
	}
	if ignore, named := f.ignored[fhir.IssueCode(issue.Rule)]; named && issue.Rule != "" {
		return ignore
	}
	if ignore, named := f.ignored[issue.Code]; named {
		return ignore
	}
	return f.mode.ignores(issue.Code, issue.Severity)
}
