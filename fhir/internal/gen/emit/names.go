package emit

import (
	"fmt"
	"strings"

	"github.com/fhirkeep/fhirkeep/fhir/internal/gen/facts"
)

// names are the Go names of one release's package.
//
// Datatypes and resources keep their FHIR names. A nested element is named for
// its path, with "Component" added if a type has that name. A code type is
// named for its value set, with "Code" added if a struct has that name. Any
// other clash is an error, to be settled by a person and not by the order of
// the definitions.
type names struct {
	structs map[string]string // by path
	enums   map[string]string // by value set id
	owners  map[string]string // what each Go name stands for
}

// newNames names the types first, then their nested elements, then the value sets.
// In a clash, the earlier kind keeps its name.
func newNames(release *facts.Release) (*names, error) {
	n := &names{
		structs: map[string]string{},
		enums:   map[string]string{},
		owners:  map[string]string{"Model": "the model", "DynamicResource": "unknown resources"},
	}
	for _, t := range release.Types {
		n.structs[t.Name] = t.Name
		n.owners[t.Name] = t.Name
	}
	for _, t := range release.Types {
		if err := n.addNested(release, t); err != nil {
			return nil, err
		}
	}
	isStruct := map[string]bool{}
	for _, name := range n.structs {
		isStruct[name] = true
	}
	for _, set := range release.ValueSets {
		name := enumName(set)
		if isStruct[name] {
			name += "Code"
		}
		if err := n.addEnum(set, name); err != nil {
			return nil, err
		}
	}
	return n, nil
}

func (n *names) addNested(release *facts.Release, t *facts.Type) error {
	for _, e := range t.Elements {
		if !e.IsNested() {
			continue
		}
		name := t.Name + exported(strings.TrimPrefix(e.Path, t.Name))
		if release.Type(name) != nil {
			name += "Component"
		}
		n.structs[e.Path] = name
		if err := n.claim(name, e.Path); err != nil {
			return err
		}
	}
	return nil
}

func (n *names) addEnum(set *facts.ValueSet, name string) error {
	n.enums[set.ID] = name
	if err := n.claim(name, "value set "+set.ID); err != nil {
		return err
	}
	for _, code := range set.Codes {
		if err := n.claim(name+codeName(code), fmt.Sprintf("code %q of %s", code, set.ID)); err != nil {
			return err
		}
	}
	return nil
}

// claim reserves a Go name, and fails if it is taken.
func (n *names) claim(name, owner string) error {
	if other, taken := n.owners[name]; taken {
		return fmt.Errorf("both %s and %s would be named %s", other, owner, name)
	}
	n.owners[name] = owner
	return nil
}

// enumName returns HL7's name for a value set in Go's spelling, unless that
// name is misspelt, shared with another value set, or says too little.
func enumName(set *facts.ValueSet) string {
	switch set.ID {
	case "claim-outcome", "claim-use", "coverage-kind", "medication-statement-status", "remittance-outcome":
		return exported(set.ID)
	case "biologicallyderivedproductdispense-status":
		return "BiologicallyDerivedProductDispenseStatus"
	case "verificationresult-status":
		return "VerificationResultStatus"
	case "medicationrequest-status":
		return "MedicationRequestStatus"
	case "messageheader-response-request":
		return "MessageHeaderResponseRequest"
	case "observation-triggeredbytype":
		return "TriggeredByType"
	case "http://terminology.hl7.org/ValueSet/v3-ConfidentialityClassification":
		return "ConfidentialityClassification"
	}
	return strings.TrimSuffix(strings.TrimSuffix(exported(set.Name), "Codes"), "VS")
}

// fieldName returns the Go name of an element. One that would hide a method or an
// inherited field of its struct has "Element" added.
func fieldName(e *facts.Element, inResource bool) string {
	name := exported(e.Name())
	switch name {
	case "Model", "Overflow", "HasOverflow", "FindExtension", "MarshalJSON", "UnmarshalJSON":
		return name + "Element"
	case "ResourceType", "ResourceID", "MarshalXML", "UnmarshalXML":
		if inResource {
			return name + "Element"
		}
	}
	return name
}
