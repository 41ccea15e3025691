package main

func Example() {
	main()
	// Output:
	// {"resourceType":"Parameters","parameter":[{"name":"name","valueString":"Wards"},{"name":"display","valueString":"Ward 4B"},{"name":"property","part":[{"name":"code","valueCode":"floor"},{"name":"value","valueInteger":4}]}]}
	// {"resourceType":"OperationOutcome","issue":[{"severity":"error","code":"value","details":{"coding":[{"system":"https://github.com/fhirkeep/fhirkeep/CodeSystem/issue-code","code":"PVAL101","display":"type not allowed in this choice"}],"text":"expected the parameter coding to hold one Coding"},"diagnostics":"expected the parameter coding to hold one Coding","expression":["Parameters.parameter[0]"]}]}
}
