package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes"
)

// parseCodes reads the value of --ignore or --enforce. A misspelled code is an error,
// since it would otherwise silently do nothing. For profile validation, the list may
// also have that validation's codes and the keys of invariants.
func parseCodes(list string, inProfiles bool) ([]fhir.IssueCode, error) {
	var found []fhir.IssueCode
	for _, word := range strings.FieldsFunc(list, func(r rune) bool { return r == ',' || r == ' ' }) {
		code := strings.ToUpper(word)
		_, known := codes.Lookup(code)
		switch {
		case known && isRaised(code, inProfiles):
			found = append(found, fhir.IssueCode(code))
		case known && inProfiles:
			return nil, fmt.Errorf("validate reports %s as %s; name that instead", code, codes.InProfiles(code))
		case known:
			return nil, fmt.Errorf("only validate raises %s; expected a code such as PVAL116", code)
		case inProfiles && strings.Contains(word, "-"):
			found = append(found, fhir.IssueCode(word))
		case inProfiles:
			return nil, fmt.Errorf("unknown code %q; expected one such as %s, or a key such as dom-6", word, codes.BindingRequired)
		default:
			return nil, fmt.Errorf("unknown code %q; expected one such as PVAL116, or a rule such as %s", word, codes.TypeInvalidID)
		}
	}
	return found, nil
}

// isRaised reports whether a code of the catalogue can come up, in profile validation
// or else in deserialization. There, a type rule's name is the Rule of an issue.
func isRaised(code string, inProfiles bool) bool {
	if inProfiles {
		return codes.InProfiles(code) == ""
	}
	return isReadingCode(code) || strings.HasPrefix(code, "TYPE_")
}

// isReadingCode reports whether deserialization raises code.
func isReadingCode(code string) bool {
	switch strings.TrimRight(code, "0123456789") {
	case "JSON", "XML", "PVAL", "READ":
		return true
	}
	return false
}

// completeCodes offers codes, with their labels, for the last word of a list.
func completeCodes(inProfiles bool) cobra.CompletionFunc {
	return func(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
		start := strings.LastIndexByte(typed, ',') + 1
		earlier, word := typed[:start], strings.ToUpper(typed[start:])
		var offers []string
		for _, entry := range codes.All() {
			if strings.HasPrefix(entry.Code, word) && isRaised(entry.Code, inProfiles) && !codes.Unreadable(entry.Code) {
				offers = append(offers, cobra.CompletionWithDesc(earlier+entry.Code, entry.Label))
			}
		}
		return offers, cobra.ShellCompDirectiveNoFileComp
	}
}
