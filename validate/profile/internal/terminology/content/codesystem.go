package content

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/terminology"
)

// A codeSystem is what the checks of a CodeSystem's concepts need to know of it.
type codeSystem struct {
	// propertyTypes gives the type of each declared property, by its code.
	propertyTypes map[string]string
	// base is the system that a supplement adds to, and otherwise nil.
	base        *terminology.CodeSystem
	baseVersion string
}

func (c *checker) checkCodeSystem(resource schema.Value) {
	cs := codeSystem{propertyTypes: c.checkDeclarations(resource)}
	content, supplemented := resource.ChildText("content"), resource.ChildText("supplements")
	isSupplement := content == string(definitions.Supplement)
	switch {
	case supplemented == "" && isSupplement:
		c.fault(codes.CodeSystemSupplement, "a supplement must name the code system that it adds to", "")
	case supplemented != "" && !isSupplement:
		c.faultIn(resource, "content", codes.CodeSystemSupplement, "expected the content supplement, since the code system adds to another")
	case supplemented != "":
		url, version := definitions.SplitCanonical(supplemented)
		base := c.catalog.CodeSystem(url)
		if problem := SystemProblem(url, base); problem != "" {
			c.faultIn(resource, "supplements", codes.CodeSystemSupplement, ExpectedSystem+problem)
		} else {
			cs.base, cs.baseVersion = base, version
		}
	}
	c.checkCount(resource, c.checkConcepts(resource, &cs))
}

// checkDeclarations checks the properties that a code system declares, and returns
// their types.
func (c *checker) checkDeclarations(resource schema.Value) map[string]string {
	types := map[string]string{}
	for property := range c.each(resource, "property") {
		code, declaredType := property.ChildText("code"), property.ChildText("type")
		if _, seen := types[code]; seen {
			c.fault(codes.CodeSystemProperty, "an earlier property has the same code", code)
			continue
		}
		types[code] = declaredType

		name, isStandard := strings.CutPrefix(property.ChildText("uri"), definitions.StandardProperty)
		if expected := standardPropertyType(name); isStandard && expected != "" && declaredType != "" && declaredType != expected {
			c.warn(codes.CodeSystemProperty, "FHIR gives the property with this URI the type "+expected, declaredType)
		}
	}
	return types
}

// standardPropertyType returns the type of a property that FHIR defines for all code
// systems, or the empty string.
func standardPropertyType(name string) string {
	switch name {
	case "inactive", "notSelectable":
		return "boolean"
	case "parent", "child", "status":
		return "code"
	case "deprecationDate", "retirementDate", "effectiveDate":
		return "dateTime"
	}
	return ""
}

// checkConcepts checks the concepts under v at any depth, and returns their number.
func (c *checker) checkConcepts(v schema.Value, cs *codeSystem) (count int) {
	for concept := range c.each(v, "concept") {
		if cs.base != nil && c.lacks(cs.base, cs.baseVersion, concept.ChildText("code")) {
			c.faultIn(concept, "code", codes.CodeSystemSupplement, "the code system that this one adds to has no such code")
		}
		for property := range c.each(concept, "property") {
			c.checkProperty(property, cs)
		}
		count += 1 + c.checkConcepts(concept, cs)
	}
	return count
}

// checkProperty holds the property of a concept to its declaration.
func (c *checker) checkProperty(property schema.Value, cs *codeSystem) {
	code, value := property.ChildText("code"), property.Child("value")
	declaredType, isDeclared := cs.propertyTypes[code]
	switch {
	case code == "" || value.IsZero():
	case !isDeclared:
		// A supplement may use the properties of its base, and any system the standard ones.
		if cs.base == nil && standardPropertyType(code) == "" {
			c.warn(codes.CodeSystemProperty, "the code system declares no such property", code)
		}
	case isPropertyType(declaredType) && value.TypeName() != declaredType:
		c.fault(codes.CodeSystemProperty, "expected a value of the property's type, which is "+declaredType, code)
	}
}

func isPropertyType(name string) bool {
	return isOneOf(name, "code", "Coding", "string", "integer", "boolean", "dateTime", "decimal")
}

// checkCount holds the number of concepts to what the code system says of it.
func (c *checker) checkCount(resource schema.Value, found int) {
	content := definitions.Content(resource.ChildText("content"))
	if content == definitions.NotPresent && found > 0 {
		c.faultIn(resource, "content", codes.CodeSystemCount, "the concepts are said not to be present, but there are some")
	}
	stated, err := strconv.Atoi(resource.ChildText("count"))
	if err != nil || content == definitions.Supplement || !c.spend(1) {
		return // Without a budget, the concepts were not all counted.
	}
	// A summary of a complete code system keeps the count and has no concepts.
	tooFew := content == definitions.Complete && found > 0 && found < stated
	if tooFew || found > stated {
		c.faultIn(resource, "count", codes.CodeSystemCount, fmt.Sprintf("the count does not fit the number of concepts, which is %d", found))
	}
}
