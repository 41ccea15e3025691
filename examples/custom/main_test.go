package main

func Example() {
	main()
	// Output:
	// plate: KX 4021
	// holder: Patient/ada
	// <ParkingPermit xmlns="http://hl7.org/fhir"><holder><reference value="Patient/ada"/></holder><plate value="KX 4021"/><validDate value="2025-06-01"/></ParkingPermit>
	// PVAL105 ParkingPermit.holder
	// PVAL103 ParkingPermit.plate
	// PVAL101 ParkingPermit.valid
}
