// Package plan compiles definitions into tables for the walk.
package plan

import (
	"github.com/fhirkeep/fhirkeep/internal/definitions"
	"github.com/fhirkeep/fhirkeep/internal/snapshot"
	"github.com/fhirkeep/fhirkeep/internal/terminology"
)

// A Compiler makes the plans of a set of definitions.
type Compiler struct {
	Store   *snapshot.Store
	Catalog *terminology.Catalog
}

// NewCompiler returns a Compiler. The service may be nil.
func NewCompiler(set *definitions.Set, service terminology.Service) *Compiler {
	return &Compiler{snapshot.NewStore(set), terminology.NewCatalog(set, service)}
}
