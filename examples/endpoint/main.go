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
	"io"
	"log"
	"net/http"
	"slices"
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
	format, ok := deserialize.FormatOf(r.Header.Get("Content-Type"))
	if !ok {
		refuse(w, r, http.StatusUnsupportedMediaType, "not-supported", "send application/fhir+json or application/fhir+xml")
		return
	}
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, maxBody))
	if errors.As(err, new(*http.MaxBytesError)) {
		refuse(w, r, http.StatusRequestEntityTooLarge, "too-long", "the body is larger than 1 MiB")
		return
	}
	if err != nil {
		refuse(w, r, http.StatusBadRequest, "incomplete", "the body could not be received")
		return
	}

	patient, err := deserialize.DeserializeContext[r4.Patient](r.Context(), body,
		deserialize.UsingMode(modes.Strict), deserialize.UsingFormat(format),
		deserialize.RefuseUnknownModifiers(), deserialize.MaxIssues(100))
	if failed, ok := errors.AsType[*deserialize.DeserializationFailed](err); ok {
		log.Print(err) // Unlike the OperationOutcome, the error quotes no patient data.
		respond(w, r, statusOf(failed), r4.Model.OperationOutcome(failed.Issues))
		return
	}
	if err != nil {
		refuse(w, r, http.StatusServiceUnavailable, "timeout", "the request was cancelled")
		return
	}

	patient.ID = fhir.NewID(rand.Text()) // A real server would now store it.
	w.Header().Set("Location", "/Patient/"+patient.ID.Value())
	respond(w, r, http.StatusCreated, patient)
}

// statusOf is 400 for a body that could not be read in full, and 422 for one that
// was understood but does not conform.
func statusOf(failed *deserialize.DeserializationFailed) int {
	if slices.ContainsFunc(failed.Issues, func(i fhir.Issue) bool { return i.Severity == fhir.SeverityFatal }) {
		return http.StatusBadRequest
	}
	return http.StatusUnprocessableEntity
}

func refuse(w http.ResponseWriter, r *http.Request, status int, issueType, message string) {
	issue := fhir.Issue{Severity: fhir.SeverityError, Type: issueType, Message: message}
	respond(w, r, status, r4.Model.OperationOutcome([]fhir.Issue{issue}))
}

func respond(w http.ResponseWriter, r *http.Request, status int, resource fhir.Resource) {
	format, write := deserialize.JSON, serialize.JSON
	if wanted, _ := deserialize.AcceptedFormat(r.Header.Get("Accept")); wanted == deserialize.XML {
		format, write = deserialize.XML, serialize.XML
	}
	body, err := write(resource)
	if err != nil {
		http.Error(w, err.Error(), http.StatusNotAcceptable)
		return
	}
	w.Header().Set("Content-Type", format.MediaType())
	w.WriteHeader(status)
	if _, err := w.Write(body); err != nil {
		log.Print(err)
	}
}
