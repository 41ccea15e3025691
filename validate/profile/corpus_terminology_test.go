package profile_test

const (
	wrongMapping   = "Maps name codes that their systems or value sets lack, such as UNK as a gender, not-done as a resource status, and several codes joined by commas."
	relativeSystem = "The system of an include is a relative URI, such as #hacked."
)

func init() {
	r4Faults = append(r4Faults,
		trueFault{"CODE_SYSTEM_PROPERTY", 1, "The sketch of SNOMED CT declares the property Laterality twice."},
		trueFault{"CONCEPT_MAP_CODE", 20, wrongMapping}, trueFault{"VALUE_SET_SYSTEM", 1, relativeSystem})
	r4bFaults = append(r4bFaults, trueFault{"CONCEPT_MAP_CODE", 11, wrongMapping}, trueFault{"VALUE_SET_SYSTEM", 1, relativeSystem})
	r5Faults = append(r5Faults, trueFault{"CONCEPT_MAP_CODE", 6, wrongMapping}, trueFault{"VALUE_SET_SYSTEM", 1, relativeSystem})
}
