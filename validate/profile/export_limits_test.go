package profile

import "context"

// CacheSize sets the bytes at which the cache of plans is dropped.
func CacheSize(bytes int64) Option { return func(s *settings) { s.config.CacheSize = bytes } }

// ValidateCounting is Validate that also returns the steps of work that it took.
func (v *Validator) ValidateCounting(ctx context.Context, data []byte, profiles ...string) (*Result, int64, error) {
	found, err := v.engine.Bytes(ctx, data, profiles)
	result, err := v.result(found, err)
	return result, found.Steps, err
}
