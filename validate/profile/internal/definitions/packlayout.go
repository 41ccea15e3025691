package definitions

import "github.com/fhirkeep/fhirkeep/internal/model/schema"

// A coder either writes the values that it is pointed to or fills them in. The
// functions of this file thus describe each record once, for both directions.
type coder interface {
	number(*int)
	flag(*bool)
	// text codes a reference to a string, and inline the string itself, which
	// is shorter for one that is unlikely to recur.
	text(*string)
	inline(*string)
	// similar codes a string by how it differs from another.
	similar(s *string, other string)
	value(*schema.Value)
	// count codes the length of a list, and returns it.
	count(int) int
	// shared codes a group of values that is likely to recur as a whole.
	shared(func())
}

func codeName[T ~string](c coder, name *T) {
	s := string(*name)
	c.text(&s)
	*name = T(s)
}

// codeList codes a list. When reading, the count differs from the length, and the list is made.
func codeList[T any](c coder, list *[]T, item func(coder, *T)) {
	if n := c.count(len(*list)); n != len(*list) {
		*list = make([]T, n)
	}
	for i := range *list {
		item(c, &(*list)[i])
	}
}

// codeOptional codes a pointer that may be nil.
func codeOptional[T any](c coder, p **T, content func(coder, *T)) {
	present := *p != nil
	c.flag(&present)
	if !present {
		return
	}
	if *p == nil {
		*p = new(T)
	}
	c.shared(func() { content(c, *p) })
}

func codeStructure(c coder, s *Structure) {
	codeName(c, &s.Kind)
	c.text(&s.Type)
	c.text(&s.Base)
	codeName(c, &s.Derivation)
	c.flag(&s.Abstract)
	codeList(c, &s.Contexts, func(c coder, x *Context) {
		codeName(c, &x.Type)
		c.text(&x.Expression)
	})
	codeList(c, &s.ContextInvariants, coder.text)
	codeList(c, &s.Imposes, coder.text)
	codeElements(c, &s.Snapshot)
	codeElements(c, &s.Differential)
	codeContained(c, &s.contained)
}

// codeElements codes each path by how it differs from the one before, which is little.
func codeElements(c coder, elements *[]Element) {
	previous := ""
	codeList(c, elements, func(c coder, e *Element) {
		c.similar(&e.Path, previous)
		previous = e.Path
		c.shared(func() {
			c.similar(&e.ID, e.Path)
			c.similar(&e.Base.Path, e.Path)
			codeRules(c, e)
		})
	})
}

func codeRules(c coder, e *Element) {
	c.text(&e.SliceName)
	codeOptional(c, &e.Slicing, codeSlicing)
	c.shared(func() {
		for _, n := range [...]*int{&e.Min, &e.Max, &e.Base.Min, &e.Base.Max, &e.MaxLength} {
			c.number(n)
		}
		c.text(&e.ContentReference)
		c.text(&e.Regex)
		c.flag(&e.IsModifier)
		c.flag(&e.MustSupport)
		c.flag(&e.MustHaveValue)
		codeList(c, &e.ValueAlternatives, coder.text)
	})
	c.shared(func() {
		for _, v := range [...]*schema.Value{&e.Fixed, &e.Pattern, &e.MinValue, &e.MaxValue} {
			c.value(v)
		}
	})
	c.shared(func() { codeList(c, &e.Types, codeType) })
	c.shared(func() { codeList(c, &e.Constraints, codeConstraint) })
	codeOptional(c, &e.Binding, codeBinding)
}

func codeSlicing(c coder, s *Slicing) {
	codeList(c, &s.Discriminators, func(c coder, d *Discriminator) {
		codeName(c, &d.Type)
		c.text(&d.Path)
	})
	c.flag(&s.Ordered)
	codeName(c, &s.Rules)
}

func codeType(c coder, t *Type) {
	c.text(&t.Code)
	c.flag(&t.System)
	c.text(&t.Regex)
	codeList(c, &t.Profiles, func(c coder, p *ProfileRef) {
		c.text(&p.URL)
		c.text(&p.Element)
	})
	codeList(c, &t.TargetProfiles, coder.text)
	codeList(c, &t.Aggregation, codeName)
	codeName(c, &t.Versioning)
}

// codeConstraint leaves out the text for humans: a pack holds facts, not prose.
func codeConstraint(c coder, x *Constraint) {
	c.shared(func() {
		c.text(&x.Key)
		codeName(c, &x.Severity)
		c.text(&x.Expression)
		c.text(&x.Source)
		c.flag(&x.BestPractice)
	})
}

func codeBinding(c coder, b *Binding) {
	codeName(c, &b.Strength)
	c.text(&b.ValueSet)
	c.text(&b.MaxValueSet)
	codeList(c, &b.Additional, func(c coder, a *AdditionalBinding) {
		c.text(&a.Purpose)
		c.text(&a.ValueSet)
		c.flag(&a.Any)
		c.flag(&a.Limited)
	})
}

func codeContained(c coder, contained *[]*ValueSet) {
	codeList(c, contained, func(c coder, p **ValueSet) {
		codeOptional(c, p, func(c coder, vs *ValueSet) {
			c.text(&vs.URL)
			codeValueSet(c, vs)
		})
	})
}

func codeValueSet(c coder, vs *ValueSet) {
	codeList(c, &vs.Include, codeConceptSet)
	codeList(c, &vs.Exclude, codeConceptSet)
	c.flag(&vs.ActiveOnly)
	codeList(c, &vs.Expansion, func(c coder, x *Coding) {
		c.text(&x.System)
		c.inline(&x.Code)
	})
	c.flag(&vs.Expanded)
	codeContained(c, &vs.contained)
}

func codeConceptSet(c coder, s *ConceptSet) {
	c.text(&s.System)
	c.text(&s.Version)
	codeList(c, &s.Codes, coder.inline)
	codeList(c, &s.Filters, func(c coder, f *Filter) {
		c.text(&f.Property)
		c.text(&f.Op)
		c.text(&f.Value)
	})
	codeList(c, &s.ValueSets, coder.text)
}

func codeCodeSystem(c coder, cs *CodeSystem) {
	codeName(c, &cs.Content)
	c.flag(&cs.CaseSensitive)
	c.flag(&cs.Compositional)
	c.text(&cs.Supplements)
	c.text(&cs.ValueSet)
	codeList(c, &cs.Concepts, func(c coder, x *Concept) {
		c.inline(&x.Code)
		c.shared(func() {
			codeList(c, &x.Parents, coder.inline)
			codeList(c, &x.Properties, func(c coder, p *Property) {
				c.text(&p.Code)
				c.text(&p.Value)
			})
		})
	})
}
