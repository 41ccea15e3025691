package fhir_test

import (
	"fmt"

	"github.com/fhirkeep/fhirkeep/fhir"
)

func ExampleXHTML_PlainText() {
	div := fhir.NewXHTML(`<div xmlns="http://www.w3.org/1999/xhtml">
		<h1>Dosage</h1>
		<p>50&#181;g, <b>twice</b> a day</p>
	</div>`)
	fmt.Println(div.PlainText())
	// Output:
	// Dosage
	// 50µg, twice a day
}
