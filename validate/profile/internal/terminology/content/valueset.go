package content

import (
	"cmp"
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/terminology"
)

func (c *checker) checkValueSet(resource schema.Value) {
	for compose := range c.each(resource, "compose") {
		for include := range c.each(compose, "include") {
			c.checkRule(include)
		}
		for exclude := range c.each(compose, "exclude") {
			c.checkRule(exclude)
		}
	}
}

// checkRule checks an include or an exclude.
func (c *checker) checkRule(rule schema.Value) {
	for imported := range c.each(rule, "valueSet") {
		url, _ := definitions.SplitCanonical(imported.Text())
		if c.catalog.CodeSystem(url).Kind() == terminology.NamesCodeSystem && c.catalog.ValueSet(url).Err() != nil {
			c.fault(codes.ValueSetSystem, "expected the URL of a value set, found that of a code system", imported.Text())
		}
	}

	url, version := definitions.SplitCanonical(rule.ChildText("system"))
	if url == "" {
		return
	}
	system, version := c.catalog.CodeSystem(url), cmp.Or(version, rule.ChildText("version"))
	if problem := SystemProblem(url, system); problem != "" {
		c.faultIn(rule, "system", codes.ValueSetSystem, ExpectedSystem+problem)
		return
	}
	for concept := range c.each(rule, "concept") {
		if c.lacks(system, version, concept.ChildText("code")) {
			c.faultIn(concept, "code", codes.ValueSetCode, "the code system has no such code")
		}
	}
	for f := range c.each(rule, "filter") {
		c.checkFilter(filter{
			Filter: definitions.Filter{Property: f.ChildText("property"), Op: f.ChildText("op"), Value: f.ChildText("value")},
			system: system, version: version,
		})
	}
}

// A filter is a filter of a value set, with the code system that it is put to.
type filter struct {
	definitions.Filter
	system  *terminology.CodeSystem
	version string
}

// operands returns the values that the filter compares with.
func (f filter) operands() []string {
	if f.Op == "in" || f.Op == "not-in" {
		return terminology.SplitList(f.Value)
	}
	return []string{f.Value}
}

func (c *checker) checkFilter(f filter) {
	if f.Property == "" || f.Op == "" || f.Value == "" {
		return // That is a matter of cardinality.
	}
	// These two operators take the same values whatever the system is.
	switch {
	case f.Op == "regex" && terminology.IsRegex(c.in, f.Value) == terminology.No:
		c.fault(codes.ValueSetFilter, "expected a regular expression as the value", f.Value)
	case f.Op == "exists" && !isOneOf(f.Value, "true", "false"):
		c.fault(codes.ValueSetFilter, "expected true or false as the value of the operator exists", f.Value)
	}

	def := f.system.Definition(c.in, f.version)
	if def == nil {
		return
	}
	operators, isDeclared := def.FilterOperators[f.Property]
	propertyType, isProperty := def.PropertyTypes[f.Property]
	onConcept := isOneOf(f.Property, "concept", "code", "parent", "child")
	switch {
	case isDeclared && !isProperty && !onConcept:
		// The code system gives the operators of its own filters, and their values only in words.
		if c.spend(len(operators)) && !slices.Contains(operators, f.Op) {
			c.fault(codes.ValueSetFilter, "the code system does not allow this operator for the filter", f.Op)
		}
	case f.Op == "regex" || f.Op == "exists":
	case onConcept:
		if slices.ContainsFunc(f.operands(), func(code string) bool { return c.lacks(f.system, f.version, code) }) {
			c.fault(codes.ValueSetFilter, "the value is no code of the code system", f.Value)
		}
	case isProperty:
		c.checkOperands(f, propertyType)
	case !def.BuiltIn && standardPropertyType(f.Property) == "" && !isOneOf(f.Property, "display", "designation"):
		// A supplement may add the property, so this is not certain.
		c.warn(codes.ValueSetFilter, "the code system declares no such property or filter", f.Property)
	}
}

// checkOperands checks that a filter compares a property with values of its type.
func (c *checker) checkOperands(f filter, propertyType string) {
	for _, operand := range f.operands() {
		if problem := c.operandProblem(operand, propertyType); problem != "" {
			c.fault(codes.ValueSetFilter, problem, f.Value)
			return
		}
	}
}

func (c *checker) operandProblem(operand, propertyType string) string {
	rule := rules.String
	switch propertyType {
	case "Coding":
		return c.codingProblem(operand)
	case "boolean":
		rule = rules.Boolean
	case "code":
		rule = rules.Code
	case "integer":
		rule, operand = rules.Integer, withoutComparison(operand)
	case "decimal":
		rule, operand = rules.Decimal, withoutComparison(operand)
	case "dateTime":
		rule, operand = rules.DateTime, withoutComparison(operand)
	}
	if rule != rules.String && !c.rules.Valid(rule, operand) {
		return "expected a value of the property's type, which is " + propertyType
	}
	return ""
}

// codingProblem checks a Coding that is written as system#code or system|version#code.
func (c *checker) codingProblem(operand string) string {
	canonical, code, _ := strings.Cut(operand, "#")
	url, version := definitions.SplitCanonical(canonical)
	switch {
	case url == "" || code == "":
		return "expected a value of the form system#code, since the property is a Coding"
	case c.lacks(c.catalog.CodeSystem(url), version, code):
		return "the value names a code that its code system does not have"
	}
	return ""
}

// withoutComparison removes a prefix such as the lt of lt2, as in a search.
func withoutComparison(operand string) string {
	if len(operand) > 2 && isOneOf(operand[:2], "eq", "ne", "gt", "lt", "ge", "le", "sa", "eb", "ap") {
		return operand[2:]
	}
	return operand
}
