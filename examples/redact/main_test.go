package main

func Example() {
	main()
	// Output:
	// {"resourceType":"Patient","gender":"male","birthDate":"1970","_birthDate":{"extension":[{"url":"http://example.org/estimated","valueBoolean":true}]}}
}
