package profile_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4b"
	"github.com/fhirkeep/fhirkeep/fhir/r5"
	"github.com/fhirkeep/fhirkeep/internal/testing/fixture"
	"github.com/fhirkeep/fhirkeep/validate/profile"
	"github.com/fhirkeep/fhirkeep/validate/profile/r4bcore"
	"github.com/fhirkeep/fhirkeep/validate/profile/r5core"
)

// A trueFault is a kind of error that published data really has.
type trueFault struct {
	kind      string // a code, or the key of an invariant
	resources int
	reason    string
}

const (
	unquotedMIME    = "An Endpoint's MIME type has a parameter with a slash or a space, which must be quoted."
	fullURLOfOther  = "A RESTful fullUrl ends in another id than the resource has."
	unknownModifier = "The definitions of the modifier extensions at example.org do not exist."
	noSuchValueSet  = "A PlanDefinition has local canonicals, such as #CardiologyReferralReasonValues, for resources that it does not contain."
	wrongTarget     = "A relative reference, or Reference.type, names a type that the element does not allow, such as an Encounter as a performer."
	longID          = "The id of a SearchParameter has 67 characters."
	bareOID         = "An identifier of the system urn:ietf:rfc:3986 is no URI."
	noBase          = "Logical models that are not abstract have no base."
	repeatedLinkID  = "Generated Questionnaires give the items for each type of a choice the same linkId."
	wrongMapping    = "Maps name codes that their systems or value sets lack, such as UNK as a gender, not-done as a resource status, and several codes joined by commas."
	relativeSystem  = "The system of an include is a relative URI, such as #hacked."
	scoreUnit       = "The unit (score) is not UCUM, in which an annotation stands in braces."
)

var (
	r4Faults = []trueFault{
		{"ATTACHMENT_MISMATCH", 1, "The hash is in hexadecimal."},
		{"BINDING_REQUIRED", 1, unquotedMIME},
		{"BUNDLE_FULL_URL", 3, fullURLOfOther},
		{"CARDINALITY_MIN", 14, "SearchParameters lack base, ImplementationGuides name and status, a Questionnaire linkId, and a body temperature its time."},
		{"CODE_SYSTEM_PROPERTY", 1, "The sketch of SNOMED CT declares the property Laterality twice."},
		{"CONCEPT_MAP_CODE", 20, wrongMapping},
		{"CODE_UNKNOWN", 31, "Units such as mcg, ea and month are not UCUM, and dose forms such as Tab and patch are not in HL7 v3's case-sensitive system."},
		{"EXTENSION_UNKNOWN_MODIFIER", 1, unknownModifier},
		{"EXTENSION_URL", 1, "An HLA report calls the part url of an extension uri."},
		{"NARRATIVE_LINK", 27, "Narratives link to anchors that they do not have."},
		{"PVAL115", 4, "A narrative has only white space."},
		{"REFERENCE_NOT_FOUND", 1, noSuchValueSet},
		{"REFERENCE_TARGET_TYPE", 4, wrongTarget},
		{"SEARCH_PARAMETER_MISMATCH", 4, "CapabilityStatements give search parameters other types than their definitions do."},
		{"TYPE_INVALID_ID", 1, longID},
		{"TYPE_INVALID_URI", 3, "A UUID is in capitals, and an OID is X.Y.Z."},
		{"URI_NOT_ABSOLUTE", 3, bareOID + " A canonical is a bare id."},
		{"VALUE_SET_SYSTEM", 1, relativeSystem},
		{"sdf-4", 4, noBase},
	}
	r4bFaults = []trueFault{
		{"BINDING_REQUIRED", 1, unquotedMIME},
		{"BUNDLE_FULL_URL", 2, fullURLOfOther},
		{"CARDINALITY_MIN", 124, "Code systems and value sets claim a shareable profile but lack a publisher or a description, or even a status; SearchParameters lack base, and a body temperature its time."},
		{"EXTENSION_UNKNOWN_MODIFIER", 2, unknownModifier},
		{"REFERENCE_NOT_FOUND", 1, noSuchValueSet},
		{"REFERENCE_TARGET_TYPE", 3, wrongTarget},
		{"TYPE_INVALID_ID", 1, longID},
		{"URI_NOT_ABSOLUTE", 1, bareOID},
		{"CONCEPT_MAP_CODE", 11, wrongMapping},
		{"VALUE_SET_SYSTEM", 1, relativeSystem},
		{"cmd-1", 2, "A narrower mapping has no comment."},
		{"csd-1", 1, "The code indicated-only-before is defined twice."},
		{"que-2", 68, repeatedLinkID},
		{"sdf-10", 3, "A binding has neither a value set nor a description."},
		{"sdf-4", 4, noBase},
	}
	r5Faults = []trueFault{
		{"BINDING_REQUIRED", 1, unquotedMIME},
		{"BUNDLE_FULL_URL", 1, fullURLOfOther},
		{"CARDINALITY_MIN", 1, "A body temperature lacks its time."},
		{"CODE_UNKNOWN", 1, "The annotation {delivered dose} has a space, which UCUM forbids."},
		{"EXTENSION_UNKNOWN_MODIFIER", 2, unknownModifier},
		{"NARRATIVE_LINK", 1, "A narrative links to an anchor that it does not have."},
		{"REFERENCE_NOT_FOUND", 1, noSuchValueSet},
		{"REFERENCE_TARGET_TYPE", 5, wrongTarget},
		{"TYPE_INVALID_INTEGER", 12, "The size of an attachment is an integer64, which JSON has as a string."},
		{"URI_NOT_ABSOLUTE", 1, bareOID},
		{"CONCEPT_MAP_CODE", 6, wrongMapping},
		{"VALUE_SET_SYSTEM", 1, relativeSystem},
		{"ele-1", 1, "An identifier has an id in place of a value."},
		{"que-2", 77, repeatedLinkID},
		{"sdf-27", 6, "Logical models have a base but no derivation."},
	}
	bulkFaults   = []trueFault{{"CODE_UNKNOWN", 2, scoreUnit}}
	bundleFaults = []trueFault{
		{"BINDING_REQUIRED", 2, "The ethnicity 2135-2 stands as a category of race."},
		{"CODE_UNKNOWN", 1, scoreUnit},
	}
)

func TestPublishedDataHasOnlyTrueFaults(t *testing.T) {
	of := func(model *fhir.Model, core *profile.Core) *profile.Validator {
		v, err := profile.New(model, core)
		require.NoError(t, err)
		return v
	}
	for archive, c := range map[string]struct {
		validator *profile.Validator
		faults    []trueFault
	}{
		"r4-json.zip":  {newValidator(t), r4Faults},
		"r4b-json.zip": {of(r4b.Model, r4bcore.Definitions), r4bFaults},
		"r5-json.zip":  {of(r5.Model, r5core.Definitions), r5Faults},
		"bulk.zip":     {withUSCore(t), bulkFaults},
		"bundles.zip":  {withUSCore(t), bundleFaults},
	} {
		t.Run(archive, func(t *testing.T) {
			t.Parallel()
			want, got, first := map[string]int{}, map[string]int{}, map[string]string{}
			for _, fault := range c.faults {
				want[fault.kind] = fault.resources
			}
			for _, file := range resourcesIn(t, archive) {
				result, err := c.validator.Validate(t.Context(), file.Data)
				require.NoError(t, err)
				for kind, issue := range faultsOf(result) {
					got[kind]++
					if got[kind] == 1 {
						first[kind] = file.Name + ":" + issue.String()
					}
				}
			}
			assert.Equal(t, want, got, "%q", first)
		})
	}
}

// faultsOf returns one error of each kind. An invariant that cannot be evaluated
// counts too, since it may hide one.
func faultsOf(result *profile.Result) map[string]profile.Issue {
	faults := make(map[string]profile.Issue)
	for _, issue := range errorsOf(result) {
		if issue.Code == profile.ConstraintFailed {
			faults[issue.Rule] = issue
		} else {
			faults[string(issue.Code)] = issue
		}
	}
	for _, issue := range result.Issues {
		if issue.Code == profile.ConstraintNotChecked && !strings.Contains(issue.Message, "not at hand") {
			faults[string(issue.Code)] = issue
		}
	}
	return faults
}

func resourcesIn(t *testing.T, archive string) (files []fixture.File) {
	t.Helper()
	if archive != "bulk.zip" {
		return fixture.Archive(t, archive)
	}
	for _, line := range fixture.Lines(t, archive) {
		files = append(files, fixture.File{Name: archive, Data: line})
	}
	return files
}
