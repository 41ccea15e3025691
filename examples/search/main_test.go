package main

func Example() {
	main()
	// Output:
	// code http://loinc.org|29463-7
	// date 2024-05-17
	// patient Patient/p1
	// practitioner Practitioner/d1
	// value-quantity 72.5|http://unitsofmeasure.org|kg
}
