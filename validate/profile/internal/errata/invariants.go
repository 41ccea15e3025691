package errata

// An invariant holds only if it is true, so most faults are of one kind: the
// expression is empty when an optional element is absent.
const whenAbsent = "It is not true when an optional element is absent."

const withoutValue = "It is not true when the number has only extensions."

var invariants = []Erratum{
	{
		Published: "name.matches('[A-Z]([A-Za-z0-9_]){0,254}')",
		Corrected: "name.exists() implies …",
		Reason:    whenAbsent,
	},
	{
		Key:       "app-5",
		Published: "start.exists() implies start <= end",
		Corrected: "start.exists() and end.exists() implies start <= end",
		Reason:    whenAbsent,
	},
	{
		Key:       "bdl-7",
		Published: "(type = 'history') or entry.where(fullUrl.exists()).select(fullUrl&…",
		Corrected: "type = 'history' or entry.where(fullUrl.exists()).select(fullUrl & ' ' & resource.meta.versionId).isDistinct()",
		Reason:    "It takes version 11 of Patient/1 for version 1 of Patient/11.",
	},
	{
		Key:       "bdl-8",
		Published: "fullUrl.contains('/_history/').not()",
		Corrected: "fullUrl.exists() implies …",
		Reason:    whenAbsent,
	},
	{
		Key:       "con-3",
		Published: "clinicalStatus.exists() or verificationStatus.coding.where(…",
		Corrected: "clinicalStatus.exists() or verificationStatus.coding.where(system = 'http://terminology.hl7.org/CodeSystem/condition-ver-status' and code = 'entered-in-error').exists() or category.coding.where(code = 'problem-list-item').empty()",
		Reason:    "It compares a CodeableConcept with a string, and so objects to every category.",
	},
	{
		Key:       "eld-11",
		Published: "binding.empty() or type.code.empty() or type.code.contains(…",
		Corrected: "binding.empty() or type.code.empty() or type.code.where(contains(':') or $this in ('code' | 'Coding' | 'CodeableConcept' | 'CodeableReference' | 'Quantity' | 'string' | 'uri' | 'Duration')).exists()",
		Reason:    "It cannot be evaluated for an element of several types, and forgets CodeableReference.",
	},
	{
		Key:       "inv-1",
		Published: "substanceExposureRisk.exists() and code.empty()",
		Corrected: "%resource.code.empty()",
		Reason:    "It takes an extension for an element, and so is never true.",
	},
	{
		Key:       "md-1",
		Published: "max='*' or (max.toInteger() > 0)",
		Corrected: "max.empty() or …",
		Reason:    whenAbsent,
	},
	{
		Key:       "que-7",
		Published: "operator = 'exists' implies (answer is Boolean)",
		Corrected: "operator = 'exists' implies (answer is boolean)",
		Reason:    "It names FHIRPath's Boolean, which no element is, in place of FHIR's boolean.",
	},
	{
		Key:       "que-12",
		Published: "enableWhen.count() > 2 implies enableBehavior.exists()",
		Corrected: "enableWhen.count() > 1 implies enableBehavior.exists()",
		Reason:    "Two conditions already need a rule for combining them.",
	},
	{
		Key:       "ras-2",
		Published: "probability is decimal implies (probability as decimal) <= 100",
		Corrected: "probability.ofType(decimal).where($this > 100).empty()",
		Reason:    whenAbsent,
	},
	{
		Key:       "rng-2",
		Published: "low.empty() or high.empty() or (low <= high)",
		Corrected: "(low > high).where($this).empty()",
		Reason:    "It is not true when a bound has no value, or a unit that cannot be converted.",
	},
	{
		Key:       "tim-4",
		Published: "duration.exists() implies duration >= 0",
		Corrected: "duration.where($this < 0).empty()",
		Reason:    withoutValue,
	},
	{
		Key:       "tim-5",
		Published: "period.exists() implies period >= 0",
		Corrected: "period.where($this < 0).empty()",
		Reason:    withoutValue,
	},
	{
		Key:       "tim-9",
		Published: "offset.empty() or (when.exists() and ((when in ('C' | 'CM' | 'CD' | 'CV')).not()))",
		Corrected: "offset.empty() or (when.exists() and when.where($this in ('C' | 'CM' | 'CD' | 'CV')).empty())",
		Reason:    "It cannot be evaluated when `when` has several values.",
	},
	{
		Published: "($this as dateTime).toString().length() >= 8",
		Corrected: "$this.ofType(dateTime).where(toString().length() < 8).empty()",
		Reason:    "It is not true of a Period, which is allowed. This is vs-1, and us-core-1 for laboratory results.",
	},
	{
		Key:       "vsd-0",
		Published: "name.exists() implies name.exists() implies …",
		Corrected: "name.empty() or (…)",
		Reason:    whenAbsent,
	},

	// US Core 3.1.
	{
		Key:       "pd-1",
		Published: "telecom or endpoint",
		Corrected: "telecom.exists() or endpoint.exists()",
		Reason:    "It cannot be evaluated when an element has several values.",
	},
	{
		Key:       "provenance-1",
		Published: "($this.agent.who.resolve().is Practitioner or Device) implies exists()",
		Corrected: "true",
		Reason:    "It is not FHIRPath, and asks that onBehalfOf exist only where it does.",
	},
	{
		Key:       "us-core-1",
		Published: "where(category in 'http://hl7.org/fhir/us/core/ValueSet/us-core-condition-category').exists()",
		Corrected: "category.where(memberOf('http://hl7.org/fhir/us/core/ValueSet/us-core-condition-category')).exists()",
		Reason:    "It compares a CodeableConcept with the URL of a value set, and so is never true.",
	},
	{
		Key:       "us-core-2",
		Published: "(component.empty() and related.empty()) implies (dataAbsentReason or value)",
		Corrected: "(component.empty() and hasMember.empty()) implies (dataAbsentReason.exists() or value.exists())",
		Reason:    "It takes elements for booleans, so the result false fails, and R4 calls related hasMember.",
	},
}
