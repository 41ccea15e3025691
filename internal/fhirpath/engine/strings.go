package engine

import (
	"strings"
	"unicode/utf8"

	"github.com/fhirkeep/fhirkeep/internal/fhirpath/system"
)

// Positions and lengths in strings count characters, not bytes.
func addStringFunctions(table map[string]function) {
	table["startsWith"] = predicate(strings.HasPrefix)
	table["endsWith"] = predicate(strings.HasSuffix)
	table["contains"] = predicate(strings.Contains)
	table["indexOf"] = position(strings.Index)
	table["lastIndexOf"] = position(strings.LastIndex)
	table["upper"] = rewriting(strings.ToUpper)
	table["lower"] = rewriting(strings.ToLower)
	table["trim"] = pure(aString, func(v system.Value) system.Value { return system.Text(strings.TrimSpace(v.String())) })
	table["length"] = pure(aString, func(v system.Value) system.Value { return system.Int(utf8.RuneCountInString(v.String())) })
	table["substring"] = scalar(substring, 1, aString, anInteger, anInteger)
	table["replace"] = scalar(replace, 0, aString, aString, aString)
	table["toChars"] = function{0, 0, split}
	table["split"] = function{1, 1, split}
	table["join"] = function{0, 1, join}
	table["matches"] = function{1, 2, matches(false)}
	table["matchesFull"] = function{1, 2, matches(true)}
	table["replaceMatches"] = function{2, 3, replaceMatches}
	table["encode"] = scalar(encode, 0, aString, aString)
	table["decode"] = scalar(decode, 0, aString, aString)
	table["escape"] = scalar(escape, 0, aString, aString)
	table["unescape"] = scalar(unescape, 0, aString, aString)
}

func predicate(f func(s, part string) bool) function {
	return function{1, 1, func(k *call) *step {
		input, arg := k.input(), k.arg(0)
		return testing(func(e *Evaluator) system.Truth {
			if s := e.operand(input, aString, k.at); s.Exists() {
				if part := e.operand(arg, aString, k.at); part.Exists() {
					return system.TruthOf(f(s.String(), part.String()))
				}
			}
			return system.Unknown
		})
	}}
}

func position(find func(s, part string) int) function {
	return scalar(func(_ *Evaluator, _ *site, v values) system.Value {
		s := v[0].String()
		if i := find(s, v[1].String()); i >= 0 {
			return system.Int(utf8.RuneCountInString(s[:i]))
		}
		return system.Int(-1)
	}, 0, aString, aString)
}

func rewriting(f func(string) string) function {
	return scalar(func(e *Evaluator, _ *site, v values) system.Value {
		e.reserve(int64(v[0].Size()))
		e.charge(v[0].Size() / 2) // character by character
		return system.Text(f(v[0].String()))
	}, 0, aString)
}

func substring(_ *Evaluator, _ *site, v values) system.Value {
	s := v[0].String()
	s = s[characterOffset(s, v[1].Int64()):]
	if s == "" || v[1].Int64() < 0 {
		return system.Value{}
	}
	if v[2].Exists() {
		s = s[:characterOffset(s, v[2].Int64())]
	}
	return system.Text(s)
}

// characterOffset returns where character n of s starts, or the length of s.
func characterOffset(s string, n int64) int {
	for i := range s {
		if n <= 0 {
			return i
		}
		n--
	}
	return len(s)
}

func replace(e *Evaluator, _ *site, v values) system.Value {
	s, old, substitute := v[0].String(), v[1].String(), v[2].String()
	n := strings.Count(s, old)
	e.reserve(int64(len(s)) + int64(n)*int64(len(substitute)))
	e.charge(n)
	return system.Text(strings.ReplaceAll(s, old, substitute))
}

// split without a separator is toChars.
func split(k *call) *step {
	gather := k.gather(1, aString, aString)
	return pushing(func(e *Evaluator) {
		if v, ok := gather(e); ok {
			for part := range strings.SplitSeq(v[0].String(), v[1].String()) {
				e.pushValue(system.Text(part))
			}
		}
	})
}

func join(k *call) *step {
	input, arg := k.input(), constant()
	if k.has(0) {
		arg = k.arg(0)
	}
	return computing(func(e *Evaluator) system.Value {
		base := e.run(input)
		separator := e.operand(arg, aString, k.at).String()
		var parts []string
		var size int64
		for i := base; i < len(e.stack); i++ {
			if v := e.valueOf(&e.stack[i], aString, k.at); v.Exists() {
				parts = append(parts, v.String())
				size += int64(v.Size()) + int64(len(separator))
			}
		}
		e.drop(base)
		if parts == nil {
			return system.Value{}
		}
		e.reserve(size)
		return system.Text(strings.Join(parts, separator))
	})
}
