package plan

import (
	"slices"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
)

// inheritedTests returns the tests of a value that the sliced element itself yields
// at a discriminator's path, such as its own pattern, or a required binding of its
// datatype. Every slice has a copy of those rules, so they tell no slices apart.
func (c *Compiler) inheritedTests(kind definitions.DiscriminatorType, sliced Source, path Path) []Test {
	s := search{Compiler: c, kind: kind, entersTypes: true}
	if !s.byValue() {
		return nil
	}
	unsliced := *sliced.Node
	unsliced.Slices = nil
	return s.tests(sliced.at(&unsliced), path)
}

// typeOf returns the definition of an element's one type, whose children the element
// has if its snapshot lists none.
func (c *Compiler) typeOf(at Source) (root Source, ok bool) {
	if len(at.Children) > 0 || len(at.Types) != 1 {
		return Source{}, false
	}
	d := c.Definition(definitions.CorePrefix + at.Types[0].Code)
	if d.Err != nil {
		return Source{}, false
	}
	return d.root(), true
}

// asksTheSame reports whether two tests pass the same values.
func (t Test) asksTheSame(other Test) bool {
	return slices.Equal(t.Path, other.Path) && slices.EqualFunc(t.Criteria, other.Criteria, Criterion.asksTheSame)
}

// asksTheSame is false of criteria that name a profile, which may be one that is not at hand.
func (c Criterion) asksTheSame(other Criterion) bool {
	switch {
	case c.Candidate != nil || other.Candidate != nil:
		return false
	case c.Binding != nil && other.Binding != nil:
		return c.Binding.URL == other.Binding.URL && c.Binding.version == other.Binding.version
	}
	return c.Binding == other.Binding && c.Text == other.Text && c.TypeName == other.TypeName &&
		schema.Equal(c.Fixed, other.Fixed) && schema.Equal(c.Pattern, other.Pattern) &&
		slices.EqualFunc(c.All, other.All, Test.asksTheSame)
}
