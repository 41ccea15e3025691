package plan

import (
	"slices"
	"strings"
	"sync"

	"github.com/fhirkeep/fhirkeep/internal/fhirpath/engine"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
)

// A Target is what one source asks of the resource that a reference points to.
type Target struct {
	Profile     string
	Aggregation []definitions.Aggregation
	Versioning  definitions.Versioning
	// Candidates returns what the resource must be one of. With none, any will do.
	Candidates func() []Candidate

	canonicals []string
}

// A Candidate is a type or a profile that a value may be of.
type Candidate struct {
	// TypeName is empty if any type will do, or if the profile is missing or broken.
	TypeName string
	// Definition is nil if the type is all that is asked.
	Definition *Definition
}

// Admits reports whether a value of type t could be the candidate.
func (c Candidate) Admits(t *schema.Type) bool {
	return c.TypeName == "" || c.TypeName == t.Name || engine.TypeIs(t, c.TypeName)
}

func (p *Plan) addTarget(s Source, types []definitions.Type) {
	if len(types) == 0 || p.Role != Reference && p.Role != CodeableReference && p.Role != Canonical {
		return
	}
	t := &Target{Profile: s.Profile, Versioning: types[0].Versioning, canonicals: targetsOf(types)}
	for _, allowed := range types {
		t.Aggregation = append(t.Aggregation, allowed.Aggregation...)
	}
	t.Candidates = sync.OnceValue(func() []Candidate { return p.compiler.candidates(t.canonicals) })
	if !slices.ContainsFunc(p.Targets, t.same) && !t.same(&Target{}) {
		p.Targets = append(p.Targets, t)
	}
}

func (t *Target) same(other *Target) bool {
	return t.Versioning == other.Versioning && slices.Equal(t.Aggregation, other.Aggregation) && slices.Equal(t.canonicals, other.canonicals)
}

// targetsOf returns the target profiles of types, or nil if one takes any target.
func targetsOf(types []definitions.Type) []string {
	var canonicals []string
	for _, t := range types {
		if len(t.TargetProfiles) == 0 {
			return nil
		}
		canonicals = append(canonicals, t.TargetProfiles...)
	}
	return canonicals
}

func (c *Compiler) candidates(canonicals []string) []Candidate {
	candidates := make([]Candidate, len(canonicals))
	for i, canonical := range canonicals {
		url, _ := definitions.SplitCanonical(canonical)
		if name, core := strings.CutPrefix(url, definitions.CorePrefix); core && c.isResource(name) {
			candidates[i].TypeName = name // The type is all that is asked, so its definition is not read.
		} else {
			candidates[i] = c.Definition(canonical).Candidate()
		}
	}
	return candidates
}

func (c *Compiler) isResource(name string) bool {
	return name == "Resource" || name == "DomainResource" || c.model.Resource(name) != nil
}

// Candidate returns d as what a value may be of.
func (d *Definition) Candidate() Candidate {
	if d.Err != nil {
		return Candidate{Definition: d}
	}
	return Candidate{d.Structure.Type, d}
}

// Admits reports whether the target may be of a type, which is nil if not known.
func (t *Target) Admits(resource *schema.Type) bool {
	if resource == nil || len(t.canonicals) == 0 {
		return true
	}
	// The very type is nearly always listed, which is quicker to see than an ancestor.
	candidates := t.Candidates()
	return slices.ContainsFunc(candidates, func(c Candidate) bool { return c.TypeName == resource.Name }) ||
		slices.ContainsFunc(candidates, func(c Candidate) bool { return c.Admits(resource) })
}

// AdmitsAny reports whether the target may be of a type that the model does not know.
func (t *Target) AdmitsAny() bool {
	return len(t.canonicals) == 0 || slices.ContainsFunc(t.Candidates(), func(c Candidate) bool { return c.TypeName == "" || c.TypeName == "Resource" })
}

// TypeNames lists the types of the candidates for a message.
func (t *Target) TypeNames() string {
	var names []string
	for _, c := range t.Candidates() {
		if !slices.Contains(names, c.TypeName) {
			names = append(names, c.TypeName)
		}
	}
	return strings.Join(names, " or ")
}
