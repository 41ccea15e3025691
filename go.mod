module github.com/fhirkeep/fhirkeep

go 1.26.0

require (
	github.com/cockroachdb/apd/v3 v3.2.3
	github.com/goccy/go-json v0.12.0
	github.com/stretchr/testify v1.12.1
	golang.org/x/net v0.64.0
	golang.org/x/text v0.44.0
	pgregory.net/rapid v1.3.0
)

require go.yaml.in/yaml/v3 v3.0.5 // indirect
