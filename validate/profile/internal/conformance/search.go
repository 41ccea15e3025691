package conformance

import (
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/engine"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/facts"
)

// SearchParameter checks a SearchParameter against the one that it derives from.
func (c *Checker) SearchParameter(resource schema.Value) {
	canonical := resource.ChildText("derivedFrom")
	if canonical == "" {
		return
	}
	original, ok := c.searchParameter(canonical)
	if !ok {
		const message = "the original is not at hand, so the search parameter was not compared with it"
		c.Report(Fault{codes.BaseNotChecked, message, canonical, schema.Path{member("derivedFrom")}})
		return
	}
	c.compareSearchType(resource, original, nil)
	for step, base := range c.items(resource, "base") {
		t := c.Model.Resource(base.Text())
		isFor := func(name string) bool { return engine.TypeIs(t, name) }
		if t != nil && len(original.Bases) > 0 && c.Charge(len(original.Bases)) && !slices.ContainsFunc(original.Bases, isFor) {
			c.report(codes.SearchParameterMismatch, nil, step, "the original is not for "+t.Name)
		}
	}
}

// CapabilityStatement checks the search parameters of a server against their definitions.
func (c *Checker) CapabilityStatement(resource schema.Value) {
	check := func(holder schema.Value, at ...schema.Step) {
		for step, parameter := range c.items(holder, "searchParam") {
			if original, ok := c.searchParameter(parameter.ChildText("definition")); ok {
				c.compareSearchType(parameter, original, below(at, step))
			}
		}
	}
	for restStep, rest := range c.items(resource, "rest") {
		check(rest, restStep)
		for step, served := range c.items(rest, "resource") {
			check(served, restStep, step)
		}
	}
}

func (c *Checker) compareSearchType(parameter schema.Value, original facts.SearchParameter, at schema.Path) {
	if stated := parameter.ChildText("type"); stated != "" && original.Type != "" && stated != original.Type {
		c.Report(Fault{codes.SearchParameterMismatch, "expected the type of the original, " + original.Type, stated, below(at, member("type"))})
	}
}

// searchParameter finds one that is loaded, or else one of the release.
func (c *Checker) searchParameter(canonical string) (facts.SearchParameter, bool) {
	if canonical == "" || !c.Charge(stepsPerLookup+len(canonical)) {
		return facts.SearchParameter{}, false
	}
	if loaded, err := c.Set.SearchParameter(canonical); err == nil {
		p := facts.SearchParameter{Type: loaded.Resource.ChildText("type")}
		for _, base := range c.items(loaded.Resource, "base") {
			p.Bases = append(p.Bases, base.Text())
		}
		return p, true
	}
	release := definitions.ReleaseNumber(c.Set.Release())
	url, version := definitions.SplitCanonical(canonical)
	if version != "" && definitions.ReleaseNumber(version) != release {
		return facts.SearchParameter{}, false
	}
	return facts.ReleaseOf(release).SearchParameter(url)
}

// QueryFault tells what is wrong with the query of a conditional reference, such as
// "Patient?identifier=1". It returns "" for a sound one, and for any other reference.
func QueryFault(reference string, model *schema.Model) string {
	typeName, query, isConditional := strings.Cut(reference, "?")
	if !isConditional || model.Resource(typeName) == nil || !strings.Contains(query, "=") {
		return "" // Without any parameter it is no reference at all, which another check reports.
	}
	for parameter := range strings.SplitSeq(strings.TrimSuffix(query, "&"), "&") {
		name, _, hasValue := strings.Cut(parameter, "=")
		switch {
		case !hasValue:
			return "expected name=value for each parameter of the query"
		case !isParameterName(name):
			return "expected the name of a search parameter before each equals sign"
		}
	}
	return ""
}

// isParameterName also takes modifiers, chains and escapes, as in "subject:Patient.name".
func isParameterName(name string) bool {
	for i := range len(name) {
		c := name[i]
		isLetter := 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || c == '_'
		if !isLetter && (i == 0 || strings.IndexByte("0123456789-.:%", c) < 0) {
			return false
		}
	}
	return name != ""
}
