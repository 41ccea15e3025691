// Package phases is the engine of package validate/profile.
//
// A run has three steps. The input is read, and the parsers' findings become the
// issues of the structural and primitive phases. The resource is then walked once:
// each value comes with a [plan.Plan], which merges all that the definitions say
// about it, and each phase that is on looks at the two. Last, the issues are put
// in the order of the phases and given their positions.
//
// A trial is a walk that only asks whether a value meets a definition, for slices,
// target profiles and conformsTo(). It reports nothing, and uses all built-in
// phases, so that its answer does not depend on which are switched off.
package phases
