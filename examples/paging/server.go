package main

import (
	"fmt"
	"net/http"
	"net/http/httptest"
)

const (
	firstPage = `{"resourceType":"Bundle","type":"searchset",
		"link":[{"relation":"next","url":"http://%s/page/2"}],
		"entry":[
			{"resource":{"resourceType":"Observation","id":"k","status":"final",
				"extension":[{"url":"` + sample + `","extension":[{"url":"tube","valueCoding":{"code":"serum"}}]}],
				"code":{"coding":[{"system":"http://loinc.org","code":"2823-3"}]},
				"subject":{"reference":"Patient/ada/_history/3"},
				"valueQuantity":{"value":4.20}}},
			{"resource":{"resourceType":"Patient","id":"ada"},"search":{"mode":"include"}}]}`
	lastPage = `{"resourceType":"Bundle","type":"searchset","entry":[
		{"resource":{"resourceType":"Observation","id":"room","status":"final","code":{"text":"Room temperature"}}}]}`
)

// newServer starts a stand-in for a FHIR server on this machine.
func newServer() *httptest.Server {
	mux := http.NewServeMux()
	mux.HandleFunc("/Observation", func(w http.ResponseWriter, r *http.Request) { fmt.Fprintf(w, firstPage, r.Host) })
	mux.HandleFunc("/page/2", func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, lastPage) })
	return httptest.NewServer(mux)
}
