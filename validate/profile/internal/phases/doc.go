// Package phases is the engine of package validate/profile.
//
// A validation has three steps. First the input is read, and what the parsers find
// becomes the issues of the structural and primitive phases. Then the resource is
// walked once. Each value comes with a [plan.Plan], which merges all that the
// definitions say about it, and each phase looks at the two. Last, the issues are
// put in the order of the phases and given their positions.
//
// These are the main types, each in the file of its name:
//
//   - A [Validator] is the settings and the compiled definitions. Goroutines share it.
//   - A validation is one call of a Validator. It owns the findings and the budget.
//   - A phase is a group of checks. All nine are listed in builtInPhases.
//   - A walk goes through a value and all that is in it, and applies the phases.
//   - A trial asks whether a value meets a definition, for a slice, a target profile
//     or conformsTo(). It has a walk of its own, which reports nothing, ends at the
//     first error, and applies all nine phases whichever are switched off.
//   - The findings are the issues, and the record of what was not checked.
//   - The budget is the work that a validation may still do.
//
// To add a check of all values of one type, see content.go.
package phases
