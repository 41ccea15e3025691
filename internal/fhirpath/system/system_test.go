package system

import (
	"fmt"
	"hash/maphash"
	"math/big"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/fhirkeep/fhirkeep/internal/testing/fixture"
)

// values draws from few enough numbers, units and moments that equal pairs are common.
func values() *rapid.Generator[Value] {
	of := func(kind Kind, pattern string) *rapid.Generator[Value] {
		return rapid.Map(rapid.StringMatching(pattern), func(text string) Value { return Parse(kind, text) })
	}
	return rapid.OneOf(
		of(Integer, `-?(0|1|12|100)`),
		of(Decimal, `-?(0|1|12|100)(\.0|\.00|\.5)?(e2|e-2)?`),
		of(Quantity, `(0|1|12|100|273\.15)(\.0)? ('1'|'%'|'m'|'cm'|'a'|'mo'|year|months|'K'|'Cel'|'lbs')`),
		of(Quantity, `(1|12|30|360|365|365\.25) ('a'|'mo'|'d'|year|months|days)`),
		rapid.Map(rapid.SampledFrom([]string{"a", "mo"}), func(unit string) Value { return ElementQuantity(Int(1), unit) }),
		of(Date, `2020(-01(-0[12])?)?`),
		of(DateTime, `2020(-01(-0[12](T1[01](:[03]0(:00(\.0|\.5)?)?)?(Z|\+01:00|\+00:30)?)?)?)?`),
	).Filter(Value.Exists)
}

func TestEqualityAgreesWithOrderAndHash(t *testing.T) {
	seed := maphash.MakeSeed()
	fixture.Property(t, "100", func(t *rapid.T) {
		list := rapid.SliceOfN(values(), 20, 20).Draw(t, "values")
		for _, a := range list {
			for _, b := range list {
				require.Equal(t, Equal(a, b), Equal(b, a), "%v, %v", a, b)
				if Equal(a, b) == True {
					require.Equal(t, Hash(seed, a), Hash(seed, b), "%v, %v", a, b)
					require.True(t, Equivalent(a, b), "%v, %v", a, b)
				}
				if Ordered(a.Kind(), b.Kind()) {
					forth, known := Compare(a, b)
					back, _ := Compare(b, a)
					require.True(t, !known || forth == -back, "%v, %v", a, b)
				}
			}
		}
	})
}

func TestArithmeticIsExact(t *testing.T) {
	decimals := rapid.StringMatching(`-?[0-9]{1,30}\.[0-9]{1,30}`)
	fixture.Property(t, "200", func(t *rapid.T) {
		a, b := Parse(Decimal, decimals.Draw(t, "a")), Parse(Decimal, decimals.Draw(t, "b"))
		x, y := toRat(a.decimal()), toRat(b.decimal())
		for op, want := range map[string]*big.Rat{"+": new(big.Rat).Add(x, y), "-": new(big.Rat).Sub(x, y), "*": new(big.Rat).Mul(x, y)} {
			got, err := Arithmetic(op, a, b)
			require.NoError(t, err)
			require.Equal(t, want.String(), toRat(got.decimal()).String())
		}
	})
}

func TestLongsOverflowToNothing(t *testing.T) {
	fixture.Property(t, "200", func(t *rapid.T) {
		a, b := rapid.Int64().Draw(t, "a"), rapid.Int64().Draw(t, "b")
		x, y := big.NewInt(a), big.NewInt(b)
		for op, want := range map[string]*big.Int{"+": new(big.Int).Add(x, y), "-": new(big.Int).Sub(x, y), "*": new(big.Int).Mul(x, y)} {
			got, err := Arithmetic(op, Whole(Long, a), Whole(Long, b))
			require.NoError(t, err)
			require.Equal(t, Parse(Long, want.String()), got)
		}
	})
}

func TestDurationsAgreeWithPackageTime(t *testing.T) {
	fixture.Property(t, "200", func(t *rapid.T) {
		zone := time.FixedZone("", rapid.IntRange(-24, 28).Draw(t, "zone")*30*60)
		start := time.UnixMilli(rapid.Int64Range(0, 4e12).Draw(t, "start")).In(zone)
		minutes := rapid.IntRange(-1e8, 1e8).Draw(t, "minutes")
		from, want := FromTime(DateTime, start), FromTime(DateTime, start.Add(time.Duration(minutes)*time.Minute))

		got, err := Arithmetic("+", from, Parse(Quantity, fmt.Sprint(minutes, " minutes")))
		require.NoError(t, err)
		require.Equal(t, want, got)
		passed, err := Between(from, got, "minutes", true)
		require.NoError(t, err)
		require.Equal(t, Int(minutes), passed)
	})
}
