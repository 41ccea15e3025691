// Paging follows a search through its pages and takes the Observations out. It
// reads elements that may be absent without checking any of them for nil.
//
//	go run ./examples/paging
package main

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"log"
	"net/http"
	"strings"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
)

const (
	loinc  = "http://loinc.org"
	sample = "http://example.org/StructureDefinition/sample"
)

func main() {
	server := newServer()
	defer server.Close()

	for observation, err := range search[*r4.Observation](context.Background(), server.URL, "Observation") {
		if err != nil {
			log.Print(err)
			return
		}
		report(observation)
	}
}

func report(observation *r4.Observation) {
	patient := observation.Subject.Parts().ID
	code := observation.Code.CodeIn(loinc)
	tube := fhir.ExtensionValue[r4.Coding](observation, sample, "tube").Code.Value()
	quantity, _ := observation.Value.(*r4.Quantity)
	value := fhir.OrEmpty(quantity).Value.String()

	fmt.Printf("%s: patient %q, code %q, tube %q, value %q\n", r4.ReferenceTo(observation).Parts(), patient, code, tube, value)
	if observation.Code.HasCode(loinc, "2823-3") && patient != "" {
		fmt.Println("  potassium; notify", fhir.ReferenceParts{Base: "https://ward.example/fhir", Type: "Patient", ID: patient})
	}
}

// search yields the resources of type T on all the pages of a search.
func search[T fhir.Resource](ctx context.Context, base, query string) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		var none T
		visited := make(map[string]bool)
		for url := base + "/" + query; url != ""; {
			// The server chooses the next URL, so it must not lead elsewhere, or in a circle.
			if !strings.HasPrefix(url, base+"/") || visited[url] {
				yield(none, errors.New("the next page is on another server, or has been read"))
				return
			}
			visited[url] = true

			page, err := get(ctx, url)
			if err != nil {
				yield(none, err)
				return
			}
			for resource := range fhir.Resources[T](page) {
				if !yield(resource, nil) {
					return
				}
			}
			url = page.LinkURL("next")
		}
	}
}

func get(ctx context.Context, url string) (*r4.Bundle, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, url, nil)
	if err != nil {
		return nil, err
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return nil, fmt.Errorf("the server answered with the status %d", response.StatusCode)
	}
	return deserialize.DeserializeReader[r4.Bundle](response.Body)
}
