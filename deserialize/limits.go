package deserialize

import (
	"math"

	"github.com/fhirkeep/fhirkeep/internal/parse"
)

// MaxDepth limits how deeply elements nest, the root counting as one. The default
// is 512, and the most that can be set 4,000. A limit below 1 means the default.
func MaxDepth(levels int) Option {
	return func(s *settings) {
		s.config.MaxDepth = min(orDefault(levels, parse.DefaultMaxDepth), parse.DeepestLimit)
	}
}

// MaxSize limits the bytes of one resource: of a whole input, of a [Record],
// or of an entry of a streamed Bundle. The default is 1 GiB. A limit below 1
// means the default.
func MaxSize(bytes int) Option {
	return func(s *settings) { s.config.MaxSize = orDefault(bytes, parse.DefaultMaxSize) }
}

// MaxIssues limits the issues that are kept for one resource; ignored ones do not
// count. Past it, the resource is still read to its end, and one [LimitExceeded]
// stands for the other issues. The default is 10,000. A limit below 1 means the
// default.
func MaxIssues(n int) Option {
	return func(s *settings) { s.config.MaxIssues = min(orDefault(n, parse.DefaultMaxIssues), math.MaxInt/4) }
}

// MaxExpansion limits the memory that reading one resource may allocate, to factor
// times the size of its text and a small allowance. Past it, reading stops with a
// [LimitExceeded]. Real data stays far below the default; input that is made to
// hurt, such as a long list of numbers where large elements belong, does not. A
// factor below 1 means the default.
func MaxExpansion(factor int) Option {
	return func(s *settings) { s.config.MaxExpansion = orDefault(factor, parse.DefaultMaxExpansion) }
}

func orDefault(n, fallback int) int {
	if n < 1 {
		return fallback
	}
	return n
}
