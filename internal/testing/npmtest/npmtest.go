// Package npmtest is a package registry on loopback, for tests.
package npmtest

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"crypto/sha1"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/internal/npm"
)

// A Server lists a package at /NAME, and gives its archives at /files/NAME/VERSION.
type Server struct {
	URL string

	mu       sync.Mutex
	listings map[string]*listing
	handlers map[string]http.HandlerFunc
	requests []string
}

type listing struct {
	Tags     map[string]string  `json:"dist-tags"`
	Versions map[string]version `json:"versions"`
}

type version struct {
	Dist map[string]string `json:"dist"`
}

// Start returns an empty registry, which runs until the test ends.
func Start(tb testing.TB) *Server {
	tb.Helper()
	s := &Server{listings: map[string]*listing{}, handlers: map[string]http.HandlerFunc{}}
	server := httptest.NewServer(http.HandlerFunc(s.serve))
	tb.Cleanup(server.Close)
	s.URL = server.URL
	return s
}

func (s *Server) serve(w http.ResponseWriter, r *http.Request) {
	s.mu.Lock()
	s.requests = append(s.requests, r.URL.Path)
	handler, ok := s.handlers[r.URL.Path]
	s.mu.Unlock()
	if !ok {
		handler = http.NotFound
	}
	handler(w, r)
}

// Publish adds an archive as "name#version", and tags it as the latest.
func (s *Server) Publish(id string, archive []byte) {
	p := npm.ParseID(id)
	file := "/files/" + p.Name + "/" + p.Version
	list := s.listings[p.Name]
	if list == nil {
		list = &listing{Versions: map[string]version{}}
		s.listings[p.Name] = list
	}
	list.Tags = map[string]string{"latest": p.Version}
	list.Versions[p.Version] = version{map[string]string{"shasum": Checksum(archive), "tarball": s.URL + file}}
	text, _ := json.Marshal(list) // Maps of strings always encode.
	s.Handle("/"+p.Name, Bytes(text))
	s.Handle(file, Bytes(archive))
}

// Handle sets the handler of a path, and returns the one that it replaces.
func (s *Server) Handle(path string, handler http.HandlerFunc) http.HandlerFunc {
	s.mu.Lock()
	defer s.mu.Unlock()
	earlier := s.handlers[path]
	s.handlers[path] = handler
	return earlier
}

// Requests returns the paths that were asked for.
func (s *Server) Requests() []string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clone(s.requests)
}

// Bytes returns a handler that answers with data.
func Bytes(data []byte) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Length", fmt.Sprint(len(data)))
		_, _ = w.Write(data)
	}
}

// Checksum returns what a listing says of an archive.
func Checksum(archive []byte) string { return fmt.Sprintf("%x", sha1.Sum(archive)) }

// A Member is one entry of an archive. With a Link, it is a symbolic link.
type Member struct{ Name, Text, Link string }

// Manifest returns the manifest of a package for R4 with its dependencies, each as
// "name#version".
func Manifest(id string, needs ...string) Member {
	dependencies := []string{`"hl7.fhir.r4.core":"4.0.1"`}
	for _, need := range needs {
		p := npm.ParseID(need)
		dependencies = append(dependencies, fmt.Sprintf("%q:%q", p.Name, p.Version))
	}
	p := npm.ParseID(id)
	text := fmt.Sprintf(`{"name":%q,"version":%q,"dependencies":{%s}}`, p.Name, p.Version, strings.Join(dependencies, ","))
	return Member{Name: "package/package.json", Text: text}
}

// Archive returns a .tgz file.
func Archive(tb testing.TB, members ...Member) []byte {
	tb.Helper()
	var data bytes.Buffer
	zipped, err := gzip.NewWriterLevel(&data, gzip.BestSpeed)
	require.NoError(tb, err)
	archive := tar.NewWriter(zipped)
	for _, m := range members {
		header := &tar.Header{Name: m.Name, Size: int64(len(m.Text)), Mode: 0o4777}
		if m.Link != "" {
			header.Typeflag, header.Linkname = tar.TypeSymlink, m.Link
		}
		require.NoError(tb, archive.WriteHeader(header))
		_, err := io.WriteString(archive, m.Text)
		require.NoError(tb, err)
	}
	require.NoError(tb, archive.Close())
	require.NoError(tb, zipped.Close())
	return data.Bytes()
}
