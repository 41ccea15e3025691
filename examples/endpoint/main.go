// Endpoint is an HTTP server that takes a Patient in JSON or XML, and answers bad
// input with an OperationOutcome and the status that fits.
//
//	go run ./examples/endpoint
//	curl -i -H 'Content-Type: application/fhir+json' --data-binary @testdata/imperfect-patient.json localhost:8080/Patient
package main

import (
	"crypto/rand"
	"errors"
	"flag"
	"log"
	"mime"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/modes"
	"github.com/fhirkeep/fhirkeep/serialize"
)

const maxBody = 1 << 20

func main() {
	address := flag.String("listen", "localhost:8080", "the address to listen on")
	flag.Parse()
	server := &http.Server{Addr: *address, Handler: routes(), ReadTimeout: 30 * time.Second}
	log.Printf("POST a Patient to http://%s/Patient", *address)
	log.Fatal(server.ListenAndServe())
}

func routes() http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("POST /Patient", createPatient)
	return mux
}

func createPatient(w http.ResponseWriter, r *http.Request) {
	format := formatOf(r.Header.Get("Content-Type"))
	if format == deserialize.Detect {
		refuse(w, r, http.StatusUnsupportedMediaType, "not-supported", "send application/fhir+json or application/fhir+xml")
		return
	}

	patient, err := deserialize.DeserializeReader[r4.Patient](http.MaxBytesReader(w, r.Body, maxBody),
		deserialize.UsingMode(modes.Strict), deserialize.UsingFormat(format))
	var failed *deserialize.DeserializationFailed
	var tooLarge *http.MaxBytesError
	switch {
	case errors.As(err, &failed):
		log.Print(err) // safe: unlike the OperationOutcome, it quotes no patient data
		respond(w, r, statusOf(failed), r4.Model.OperationOutcome(failed.Issues))
	case errors.As(err, &tooLarge):
		refuse(w, r, http.StatusRequestEntityTooLarge, "too-long", "the body is larger than 1 MiB")
	case err != nil:
		refuse(w, r, http.StatusBadRequest, "incomplete", "the body could not be received")
	default:
		patient.ID = fhir.NewID(rand.Text()) // a real server would now store it
		w.Header().Set("Location", "/Patient/"+patient.ID.Value())
		respond(w, r, http.StatusCreated, patient)
	}
}

// statusOf is 400 for a body that could not be read in full, and 422 for one that
// was understood but does not conform.
func statusOf(failed *deserialize.DeserializationFailed) int {
	if slices.ContainsFunc(failed.Issues, func(i fhir.Issue) bool { return i.Severity == fhir.SeverityFatal }) {
		return http.StatusBadRequest
	}
	return http.StatusUnprocessableEntity
}

// formatOf returns Detect for a media type that is not FHIR's.
func formatOf(contentType string) deserialize.Format {
	switch mediaType, _, _ := mime.ParseMediaType(contentType); mediaType {
	case "application/fhir+json", "application/json":
		return deserialize.JSON
	case "application/fhir+xml", "application/xml", "text/xml":
		return deserialize.XML
	}
	return deserialize.Detect
}

func refuse(w http.ResponseWriter, r *http.Request, status int, issueType, message string) {
	issue := fhir.Issue{Severity: fhir.SeverityError, Type: issueType, Message: message}
	respond(w, r, status, r4.Model.OperationOutcome([]fhir.Issue{issue}))
}

func respond(w http.ResponseWriter, r *http.Request, status int, resource fhir.Resource) {
	write, contentType := serialize.JSON, "application/fhir+json"
	if strings.HasPrefix(r.Header.Get("Accept"), "application/fhir+xml") {
		write, contentType = serialize.XML, "application/fhir+xml"
	}
	body, err := write(resource)
	if err != nil {
		http.Error(w, err.Error(), http.StatusNotAcceptable)
		return
	}
	w.Header().Set("Content-Type", contentType)
	w.WriteHeader(status)
	if _, err := w.Write(body); err != nil {
		log.Print(err)
	}
}
