package profile

import (
	"context"

	"github.com/fhirkeep/fhirkeep/validate/profile/internal/phases"
)

// CacheSize sets the bytes at which the cache of plans is dropped.
func CacheSize(bytes int64) Option { return func(s *settings) { s.config.CacheSize = bytes } }

// ValidateCounting is Validate that also returns the steps of work that it took.
func (v *Validator) ValidateCounting(ctx context.Context, data []byte, profiles ...string) (*Result, int64, error) {
	r, steps := &Result{model: v.model}, int64(0)
	err := v.engine.Bytes(ctx, data, profiles, func(found phases.Result) {
		r.take(found)
		steps = found.Steps
	})
	return r, steps, err
}
