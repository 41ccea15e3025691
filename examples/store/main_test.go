package main

func Example() {
	main()
	// Output:
	// 1970-03
	// {"resourceType":"Patient","id":"p1","gender":"F","birthDate":"1970-03","ward":"7b"}
}
