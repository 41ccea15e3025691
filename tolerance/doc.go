// Package tolerance records what one sender gets wrong, so that exactly that
// passes and anything new still fails.
//
// A tolerance file has one rule on a line: a name and, after spaces or tabs, a
// place. A # starts a comment.
//
//	PVAL116          Patient.contact.gender   # the ward system sends letters
//	TYPE_INVALID_ID  *.id
//	dom-6
//
// The name is an issue's code, the name of a type rule or the key of an invariant.
// The place is a path from the nearest resource, as in [fhir.Issue.Place], so one
// rule serves NDJSON, Bundles and contained resources. It has no indexes and no
// choice suffixes, covers all that is below it, and * stands for any one step.
// A name that is no identifier stands in backticks. Without a place, the rule
// holds everywhere.
//
// [Parse] reads a file, for the option Tolerating of the packages deserialize and
// validate/profile. A [Draft] writes the file that would let some input pass.
package tolerance
