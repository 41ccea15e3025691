package profile

import (
	"context"

	"github.com/fhirkeep/fhirkeep/validate/profile/internal/terminology"
)

// A Terminology answers what the loaded definitions cannot, usually by asking a
// server. It must be safe for concurrent use, and should cache its answers.
// Package txclient has one for FHIR terminology servers.
type Terminology interface {
	// ValidateCode reports whether the code is valid. An error means that it could
	// not be checked, which never makes a resource invalid.
	ValidateCode(ctx context.Context, query CodeQuery) (bool, error)
}

// A CodeQuery is a question to a [Terminology]. It is comparable, so it can be the
// key of a cache.
type CodeQuery struct {
	// ValueSet is the canonical of the value set that must hold the code. If it is
	// empty, the question is whether the system defines the code. A value set that
	// is contained in a form or in the data is named "urn:sha256:" and a digest of its rules.
	ValueSet string
	// System is empty for an element of type code, and Version unless the coding
	// names a version of the system.
	System, Version string
	Code            string
}

// WithTerminology asks service about the codes that cannot be checked offline.
func WithTerminology(service Terminology) Option {
	return func(s *settings) {
		if service == nil {
			s.config.Terminology = nil
			return
		}
		s.config.Terminology = func(ctx context.Context, q terminology.Query) (bool, error) {
			return service.ValidateCode(ctx, CodeQuery(q))
		}
	}
}
