// Transaction does what a server does with a transaction that creates resources:
// it gives each an id and a version, points the references at those, and answers.
//
//	go run ./examples/transaction
package main

import (
	"fmt"
	"log"
	"strconv"
	"time"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/serialize"
)

const received = `{"resourceType":"Bundle","type":"transaction","entry":[
	{"request":{"method":"POST","url":"Flag"},
	 "resource":{"resourceType":"Flag","status":"active","code":{"text":"Fall risk"},
		"subject":{"reference":"urn:uuid:0c3151bd-1cbf-4d64-b04d-cd9187a4c6e0"}}},
	{"request":{"method":"POST","url":"Patient"},
	 "fullUrl":"urn:uuid:0c3151bd-1cbf-4d64-b04d-cd9187a4c6e0",
	 "resource":{"resourceType":"Patient","meta":{"source":"urn:ward:4b"}}}]}`

func main() {
	transaction, err := deserialize.DeserializeString[r4.Bundle](received)
	if err != nil {
		log.Fatal(err)
	}
	var s store
	answer := s.transact(transaction, time.Date(2025, 3, 1, 9, 30, 0, 0, time.UTC))

	for _, resource := range append(s.resources, answer) {
		out, err := serialize.JSON(resource)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(string(out))
	}
}

// A store stands in for a database.
type store struct{ resources []fhir.Resource }

// transact stores all the resources of a transaction, or none. It returns the
// response, or an OperationOutcome.
func (s *store) transact(transaction *r4.Bundle, now time.Time) fhir.Resource {
	if transaction.Type.Value() != r4.BundleTypeTransaction {
		return refusal(fhir.Issue{Path: "Bundle.type", Message: "expected a transaction"})
	}
	response := &r4.Bundle{Type: fhir.NewEnum(r4.BundleTypeTransactionResponse)}

	// A reference may point to a later entry, so all ids are given out first.
	targets := make(map[string]string)
	for i, entry := range transaction.Entry {
		path := fmt.Sprintf("Bundle.entry[%d]", i)
		if entry.Resource == nil || fhir.OrEmpty(entry.Request).Method.Value() != r4.HTTPVerbPOST {
			return refusal(fhir.Issue{Path: path, Message: "expected a POST with a resource"})
		}
		location, err := identify(entry.Resource, strconv.Itoa(len(s.resources)+i+1), now)
		if err != nil {
			return refusal(fhir.Issue{Path: path, Message: err.Error()})
		}
		if fullURL := entry.FullURL.Value(); fullURL != "" {
			if targets[fullURL] != "" {
				return refusal(fhir.Issue{Path: path, Message: "an earlier entry has the same fullUrl"})
			}
			targets[fullURL] = r4.ReferenceTo(entry.Resource).Reference.Value()
		}
		created := &r4.BundleEntryResponse{Status: fhir.NewString("201 Created"), Location: fhir.NewURI(location.String())}
		response.Entry = append(response.Entry, r4.BundleEntry{Response: created})
	}

	if unresolved := fhir.ReplaceReferences(transaction, targets); len(unresolved) > 0 {
		return refusal(fhir.Issue{Message: "a reference names no entry", Value: unresolved[0]})
	}
	for resource := range fhir.Resources[fhir.Resource](transaction) {
		s.resources = append(s.resources, resource)
	}
	return response
}

// identify gives a resource of any type and release an id and its first version,
// and returns where it is then found.
func identify(resource fhir.Resource, id string, now time.Time) (fhir.ReferenceParts, error) {
	location := fhir.ReferenceParts{Type: resource.ResourceType(), ID: id, Version: "1"}
	if err := fhir.Set(resource, "id", new(fhir.NewID(id))); err != nil {
		return location, err
	}
	return location, fhir.SetVersion(resource, location.Version, now)
}

func refusal(issue fhir.Issue) fhir.Resource { return r4.Model.OperationOutcome([]fhir.Issue{issue}) }
