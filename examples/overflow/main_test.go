package main

func Example() {
	main()
	// Output:
	// as read: {"resourceType":"Patient","name":[{"family":"Lindqvist","given":["Tomas"],"middleName":"Erik"}],"ward":{"floor":4,"wing":"B"}}
	// overflow: Patient.ward = {"floor":4,"wing":"B"}
	// overflow: Patient.name[0].middleName = "Erik"
	// overflow: Patient.ward.floor = 4
	// overflow: Patient.ward.wing = "B"
	// cleaned: {"resourceType":"Patient","name":[{"family":"Lindqvist","given":["Tomas","Erik"]}]}
}
