package errata

// An invariant holds only if it is true, so most faults are of one kind: the
// expression is empty when an optional element is absent.
const whenAbsent = "It is not true when an optional element is absent."

var invariants = []Erratum{
	{
		Published: "name.matches('[A-Z]([A-Za-z0-9_]){0,254}')",
		Corrected: "name.exists() implies …",
		Reason:    whenAbsent,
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
		Key:       "tim-9",
		Published: "offset.empty() or (when.exists() and ((when in ('C' | 'CM' | 'CD' | 'CV')).not()))",
		Corrected: "offset.empty() or (when.exists() and when.where($this in ('C' | 'CM' | 'CD' | 'CV')).empty())",
		Reason:    "It cannot be evaluated when `when` has several values.",
	},
	{
		Key:       "vs-1",
		Published: "($this as dateTime).toString().length() >= 8",
		Corrected: "$this.ofType(dateTime).where(toString().length() < 8).empty()",
		Reason:    "It is not true of a Period, which the profile allows.",
	},
}
