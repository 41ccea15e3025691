package engine_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/check"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/engine"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/testing/fixture"
)

// extremes are operands at the edges of their types.
func extremes() []string {
	zeros := strings.Repeat("0", 990)
	return []string{
		"{}", "true", "''", "'é(b'", "'day'", "'hex'", "0", "2", "(-1)", "2147483647", "(-2147483648)",
		"(-9223372036854775808L)", "0.0", "(-0.5)", "1.0", "1" + zeros + ".0", "0." + zeros + "1", "1." + zeros + "1",
		"1 'mg'", "0 ''", "(-1 year)", "1" + zeros + " 's'", "0." + zeros + "1 'Ym99'", "1 'Cel'",
		"@0001", "@9999-12-31", "@9999-12-31T23:59:60.9999999999-14:00", "@2020-01-01T10", "@T00",
		"status", "type", "period", "$this.type()", "(1 | 'a')",
	}
}

func operators() []string {
	return strings.Fields("+ - * / div mod & | = != ~ !~ < <= > >= in contains and or xor implies")
}

// A trial evaluates expressions, which must not panic, and holds the checker to
// its promise: it may not refuse an expression that gives a result.
type trial struct {
	engine.Evaluator
	focus schema.Value
}

func (r *trial) try(t require.TestingT, source string) {
	program, err := engine.Compile(source)
	if err != nil {
		return
	}
	r.Limits = engine.Limits{Steps: 300_000}
	items, err := r.Evaluate(program, r.focus)
	if refusal := check.Program(program, (*schema.Model)(r4.Model), "Encounter"); refusal != nil && !strings.Contains(source, "{}") {
		// In these two the checker is stricter than evaluation on purpose.
		excused := strings.Contains(source, "iif") || strings.Contains(refusal.Message, "has no element")
		require.True(t, err != nil || len(items) == 0 || excused, "%.300s: %v", source, refusal)
	}
}

func TestEveryFunctionOnExtremeOperands(t *testing.T) {
	r, operands := trial{focus: encounter(t)}, extremes()
	for _, a := range operands {
		for name, arity := range engine.Arities() {
			if arity[0] == 0 {
				r.try(t, a+"."+name+"()")
			}
			for i := 0; i < len(operands) && arity[1] > 0 && !strings.HasPrefix(name, "repeat"); i++ {
				r.try(t, a+"."+name+"("+operands[i]+strings.Repeat(", 'day'", max(arity[0]-1, 0))+")")
			}
		}
		for _, op := range operators() {
			for _, b := range operands {
				r.try(t, a+" "+op+" "+b)
			}
		}
	}
}

func TestGeneratedExpressions(t *testing.T) {
	arities := engine.Arities()
	names, leaves := slices.Sorted(maps.Keys(arities)), append(extremes(), "$this", "$index", "$total", "%context", "Coding")
	var draw func(t *rapid.T, depth int) string
	draw = func(t *rapid.T, depth int) string {
		switch form := rapid.IntRange(0, 2).Draw(t, "form"); {
		case depth == 0 || form == 2:
			return rapid.SampledFrom(leaves).Draw(t, "leaf")
		case form == 1:
			return "(" + draw(t, depth-1) + " " + rapid.SampledFrom(operators()).Draw(t, "op") + " " + draw(t, depth-1) + ")"
		}
		name := rapid.SampledFrom(names).Draw(t, "function")
		args := make([]string, rapid.IntRange(arities[name][0], min(arities[name][1], 3)).Draw(t, "arguments"))
		for i := range args {
			args[i] = draw(t, depth-1)
		}
		return draw(t, depth-1) + "." + name + "(" + strings.Join(args, ", ") + ")"
	}

	focus := encounter(t)
	e := engine.Evaluator{Env: engine.Env{Limits: engine.Limits{Steps: 50_000}}}
	fixture.Property(t, "3000", func(t *rapid.T) {
		program, err := engine.Compile(draw(t, 3))
		if err != nil {
			return
		}
		if refusal := check.Program(program, (*schema.Model)(r4.Model), "Encounter"); refusal != nil {
			require.Positive(t, refusal.Column)
		}
		first, firstErr := e.Evaluate(program, focus)
		n := len(first)
		second, secondErr := e.Evaluate(program, focus)
		require.Equal(t, firstErr, secondErr, "an evaluation leaves nothing behind")
		require.Len(t, second, n)
	})
}
