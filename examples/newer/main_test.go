package main

func Example() {
	main()
	// Output:
	// tolerated: PVAL128 Bundle.entry[0].resource.triggeredBy
	// tolerated: PVAL130 Bundle.entry[1].resource
	// tolerated: PVAL128 Bundle.entry[1].resource.intent
	// tolerated: PVAL128 Bundle.entry[1].resource.requestedLocation
	// tolerated: PVAL128 Bundle.entry[1].resource.currentLocation
	// Magnesium was triggered as a reflex
	// Transport has the intent order
	// written back unchanged: true
}
