# Go and make are all that "make test" needs. Tests that need the public test data
# find it through FHIRKEEP_SHARED, and skip when that is unset.

GOLANGCI_LINT := github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0
APIDIFF       := golang.org/x/exp/cmd/apidiff@v0.0.0-20261121134650-e1094eeca1b5
MODULES       := . bench examples/beam
FUZZTIME      ?= 1m

ifdef FHIRKEEP_SHARED
override FHIRKEEP_SHARED := $(abspath $(FHIRKEEP_SHARED))
export FHIRKEEP_SHARED
corpus := $(FHIRKEEP_SHARED)/corpus
BENCHFLAGS ?= -ndjson $(corpus)/bulk.zip -xml $(corpus)/r4-xml.zip -package $(corpus)/hl7.fhir.us.core-3.1.0.tgz -chart $(CURDIR)/docs/speed.svg
endif

.PHONY: test test-race test-386 test-modules test-install cross vet lint api-check api-record fuzz bench generate

test:
	go test ./...

# The race detector also switches on the checks of unsafe pointers. The public
# test data would take it many minutes and adds no concurrency.
test-race:
	FHIRKEEP_SHARED= go test -race -timeout 30m ./...

test-386:
	scripts/test-386.sh

test-modules:
	go -C bench test ./...
	go -C examples/beam mod download
	scripts/loopback-only.sh go -C examples/beam test ./...

# Installs the last commit as users would.
test-install:
	scripts/test-install.sh

cross:
	GOOS=windows GOARCH=amd64 go build ./...
	GOOS=darwin GOARCH=arm64 go build ./...

vet:
	for module in $(MODULES); do go -C $$module vet ./... || exit; done

lint: bin/golangci-lint
	for module in $(MODULES); do (cd $$module && "$(CURDIR)/bin/golangci-lint" run ./...) || exit; done

api-check: bin/apidiff
	scripts/api.sh check

# Adds what is new to the promises in api/. It refuses to drop any.
api-record: api-check
	scripts/api.sh record
	go test ./internal/codes -update

fuzz:
	scripts/fuzz.sh $(FUZZTIME)

bench:
	go -C bench run . $(BENCHFLAGS)

# Needs npm, to fetch HL7's definitions.
generate:
	scripts/fetch-definitions.sh
	go run ./fhir/internal/gen -packages .cache/hl7
	go run ./validate/profile/internal/definitions/mkpack -packages .cache/hl7
	go run ./validate/profile/internal/facts/mkfacts -packages .cache/hl7
	go test ./internal/codes -update

bin/golangci-lint: Makefile
	GOBIN="$(CURDIR)/bin" go install $(GOLANGCI_LINT)

bin/apidiff: Makefile
	GOBIN="$(CURDIR)/bin" go install $(APIDIFF)
