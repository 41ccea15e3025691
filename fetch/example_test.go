package fetch_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"net/http"
	"net/http/httptest"
	"os"

	"github.com/fhirkeep/fhirkeep/fetch"
)

// This example needs the network, so the tests compile it but do not run it.
func Example() {
	fetcher, err := fetch.New()
	if err != nil {
		log.Fatal(err)
	}
	for p, err := range fetcher.Fetch(context.Background(), "hl7.fhir.us.core#6.1.0") {
		if err != nil {
			fmt.Println("not fetched:", err) // The other packages still come.
			continue
		}
		fmt.Println("in the cache:", p.ID)
	}
}

func ExampleWithRegistries() {
	// This stands in for a registry of your own, and has no packages.
	registry := httptest.NewServer(http.NotFoundHandler())
	cache, err := os.MkdirTemp("", "packages")
	if err != nil {
		log.Fatal(err)
	}

	fetcher, err := fetch.New(
		fetch.WithRegistries(registry.URL),
		fetch.WithHTTPClient(registry.Client()),
		fetch.WithCache(cache),
		fetch.MaxPackageSize(100<<20),
		fetch.OnProgress(func(id string, received, total int64) { log.Println(id, received, "of", total) }),
	)
	if err != nil {
		log.Fatal(err)
	}
	for p, err := range fetcher.Fetch(context.Background(), "example.guide#1.0.0") {
		switch {
		case errors.Is(err, fetch.ErrNotFound):
			fmt.Println("there is no", p.ID)
		case err != nil:
			fmt.Println("try again later:", err)
		case p.Unverified:
			fmt.Println(p.ID, "came without a checksum")
		}
	}
	registry.Close()
	if err := os.RemoveAll(cache); err != nil {
		log.Fatal(err)
	}
	// Output: there is no example.guide#1.0.0
}
