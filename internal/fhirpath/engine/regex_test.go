package engine_test

import (
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/internal/fhirpath/engine"
)

// The count may take an empty match right after another for one more, but never misses one.
func TestCountBoundsTheMatches(t *testing.T) {
	for _, pattern := range []string{`a`, `a*`, `x*`, `^a`, `\b`, `$`, `é|`, `a.*c|a`, `(?m)^.`} {
		for _, text := range []string{"", "a", "aaa", "baab", "éaé a\nca", "\xffa"} {
			want := len(regexp.MustCompile("(?s)"+pattern).FindAllStringIndex(text, -1))
			got, err := engine.CountMatches(pattern, text)
			require.NoError(t, err)
			assert.GreaterOrEqual(t, got, want, "%s in %q", pattern, text)
			assert.LessOrEqual(t, got, 2*want+1, "%s in %q", pattern, text)
		}
	}
}
