package ucum

import (
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestValid(t *testing.T) {
	for unit := range strings.FieldsSeq(`m kg mg/dL mm[Hg] cm[H2O] /min 10*3/uL 10^9/L {beats}/min % 1 kg/m2
		mL/min/{1.73_m2} m[IU]/L [lb_av] Cel [degF] g/(24.h) s-1 m+2 dB[10.nV] [m/s2/Hz^(1/2)] daL KiBy
		mg{creat} /100{WBCs} ' '' %[slope] cal_[15] 4.[pi].10*-7.N/A2 ug/(8.h){shift}`) {
		assert.True(t, Valid(unit), unit)
	}
	for _, unit := range []string{
		"", "lbs", "mmHg", "KG", "mcg", "k[lb_av]", "kh", "m/", "m..s", "//m", "(m", "m)", "()", "m s", "{a b}", "{a",
		"{a}{b}", "{a}m", "[s]", "m-", "-1", "µg", "m99999999999", "{é}", "1.5e3",
		strings.Repeat("(", 1000) + "m" + strings.Repeat(")", 1000),
	} {
		assert.False(t, Valid(unit), unit)
	}
}

func TestEveryAtomReduces(t *testing.T) {
	for symbol, a := range atoms() {
		assert.True(t, a.unit == "" || Valid(a.unit), symbol)
		_, ok := ScaleOf(symbol)
		assert.True(t, ok, symbol)
	}
	week, _ := ScaleOf("wk")
	assert.Equal(t, Time, week.Dimension())
}

func TestConversion(t *testing.T) {
	for _, c := range []struct{ value, from, want, to string }{
		{"1", "[lb_av]", "0.45359237", "kg"},
		{"1", "[mi_i]", "1.609344", "km"},
		{"1", "[gal_us]", "3.785411784", "L"},
		{"100", "mg/dL", "1", "g/L"},
		{"37", "Cel", "98.6", "[degF]"},
		{"1000", "mCel", "274.15", "K"},
		{"1", "a", "12", "mo"},
		{"1", "10*3/uL", "1", "10*9/L"},
		{"60", "{beats}/min", "1", "Hz"},
		{"1", "g/(24.h)", "1", "g/d"},
		{"1", "/m.s", "1", "s/m"},
		{"1", "[IU]/mL", "1000", "m[iU]/mL"},
		{"50", "%", "0.5", "1"},
		{"1", "[pi]99.a", "12", "[pi]99.mo"},
		{"1", "km50", "1", "10*150.m50"},
		{"1", "m/010", "1", "dm"},
	} {
		from, ok := ScaleOf(c.from)
		require.True(t, ok, c.from)
		to, ok := ScaleOf(c.to)
		require.True(t, ok, c.to)
		assert.Equal(t, from.Dimension(), to.Dimension(), c)
		assert.Equal(t, number(c.want).String(), from.Convert(number(c.value), to).String(), c)
	}
}

func TestHugeFactorsAreRounded(t *testing.T) {
	from, _ := ScaleOf("[pi]99")
	one, _ := ScaleOf("1")
	got := from.Convert(number("1"), one)
	assert.Less(t, got.Num().BitLen(), 1000)
	approximately, _ := got.Float64()
	assert.InEpsilon(t, math.Pow(math.Pi, 99), approximately, 1e-12)
	assert.True(t, one.Finer(from))
	assert.Nil(t, from.InBaseUnits(number("1")))
}

func TestUnitsThatDoNotConvert(t *testing.T) {
	for _, pair := range [][2]string{{"m", "s"}, {"[iU]", "[arb'U]"}, {"[iU]", "1"}, {"[pH]", "mol/L"}} {
		a, _ := ScaleOf(pair[0])
		b, _ := ScaleOf(pair[1])
		assert.NotEqual(t, a.Dimension(), b.Dimension(), pair)
	}
	for _, unit := range []string{"Cel/h", "Cel2", "m/0", "10*30000", "lbs"} {
		_, ok := ScaleOf(unit)
		assert.False(t, ok, unit)
	}
}

func TestProducts(t *testing.T) {
	for _, c := range []struct{ a, b, product, quotient string }{
		{"m", "m", "m2", "1"},
		{"g", "m", "g.m", "g/m"},
		{"1", "s", "s", "1/s"},
		{"mg/kg", "kg", "mg", "mg/kg2"},
		{"{tbl}", "{tbl}/d", "{tbl}.{tbl}/d", "d"},
	} {
		got, _ := Multiply(c.a, c.b)
		assert.Equal(t, c.product, got)
		got, _ = Divide(c.a, c.b)
		assert.Equal(t, c.quotient, got)
	}
	_, ok := Multiply("m", "lbs")
	assert.False(t, ok)
}

func FuzzScaleOf(f *testing.F) {
	f.Add("mg/(24.h){x}.10*-3")
	f.Fuzz(func(t *testing.T, unit string) {
		if _, ok := ScaleOf(unit); ok {
			square, _ := Multiply(unit, unit)
			require.True(t, Valid(unit))
			require.True(t, Valid(square), square)
		}
	})
}
