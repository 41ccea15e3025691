package fhir_test

import (
	"encoding/json"
	"math"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
)

func TestZeroMeansAbsent(t *testing.T) {
	var absent fhir.Boolean
	assert.True(t, absent.IsZero())
	assert.False(t, absent.HasValue() || absent.Value() || absent.HasOverflow())
	assert.Empty(t, absent.ElementID())
	assert.Empty(t, absent.Extensions())
	assert.Nil(t, absent.FindExtension("u"))
	_, err := absent.Bool()
	require.ErrorIs(t, err, fhir.ErrNoValue)

	assert.True(t, fhir.NewBoolean(false).HasValue())
	assert.True(t, fhir.NewInteger(0).HasValue())
	assert.True(t, fhir.NewString("").IsZero())
	assert.True(t, read[r4.HumanName](t, `{"text":""}`).Text.HasValue())
}

func TestNumbers(t *testing.T) {
	assert.Equal(t, math.MinInt32, fhir.NewInteger(math.MinInt32).Value())
	assert.Equal(t, -1, fhir.NewPositiveInt(-1).Value())
	assert.Equal(t, 7, fhir.NewUnsignedInt(7).Value())
	assert.Equal(t, int64(math.MaxInt64), fhir.NewInteger64(math.MaxInt64).Value())

	exact, err := fhir.NewDecimal("1.10e-22").Rat()
	require.NoError(t, err)
	assert.Equal(t, "11/100000000000000000000000", exact.String())
	huge, err := fhir.NewDecimal("1e400").Float64()
	require.NoError(t, err)
	assert.True(t, math.IsInf(huge, 1))

	for _, text := range []string{"1/3", "0x10", "Secret", "1e999999999"} {
		_, err = fhir.NewDecimal(text).Rat()
		require.ErrorIs(t, err, fhir.ErrInvalidValue, text)
		assert.NotContains(t, err.Error(), text)
	}
	_, err = read[r4.ContactPoint](t, `{"rank":1.5}`).Rank.Int()
	assert.ErrorIs(t, err, fhir.ErrInvalidValue)
}

func TestTimes(t *testing.T) {
	for _, c := range []struct {
		text, want string
		precision  fhir.Precision
	}{
		{"2011", "2011-01-01T00:00:00Z", fhir.PrecisionYear},
		{"2011-04", "2011-04-01T00:00:00Z", fhir.PrecisionMonth},
		{"2011-04-09", "2011-04-09T00:00:00Z", fhir.PrecisionDay},
		{"2015-06-30T23:59:60Z", "2015-07-01T00:00:00Z", fhir.PrecisionSecond},
		{"2011-04-09T08:15:00.05-03:30", "2011-04-09T08:15:00.05-03:30", fhir.PrecisionFraction},
		{"2011-04-09T08:15:00.1234567899Z", "2011-04-09T08:15:00.123456789Z", fhir.PrecisionFraction},
	} {
		moment, err := fhir.NewDateTime(c.text).Time()
		require.NoError(t, err)
		assert.Equal(t, c.want, moment.Format(time.RFC3339Nano))
		assert.Equal(t, c.precision, fhir.NewDateTime(c.text).Precision())
	}
	_, err := fhir.NewDate("2011-02-30").Time()
	require.ErrorIs(t, err, fhir.ErrInvalidValue)
	assert.Zero(t, fhir.NewInstant("2011").Precision())

	sinceMidnight, err := fhir.NewTime("01:02:03.5").Duration()
	require.NoError(t, err)
	assert.Equal(t, "1h2m3.5s", sinceMidnight.String())

	moment := time.Date(2024, 1, 15, 0, 10, 0, 5e8, time.FixedZone("", 3600))
	assert.Equal(t, "2024-01-15", fhir.DateOf(moment).Value())
	assert.Equal(t, "00:10:00.5", fhir.TimeOf(moment).Value())
	assert.Equal(t, "2024-01-15T00:10:00.5+01:00", fhir.InstantOf(moment).Value())
	assert.Equal(t, "2024-01-14T23:10:00.5Z", fhir.DateTimeOf(moment.In(time.FixedZone("", 1172))).Value(), "a zone with seconds")
}

func TestBase64(t *testing.T) {
	assert.Equal(t, "QUJD", fhir.Base64BinaryOf([]byte("ABC")).Value())
	data, err := fhir.NewBase64Binary("QUJD \r\n\tRA==").Bytes()
	require.NoError(t, err)
	assert.Equal(t, "ABCD", string(data))
	_, err = fhir.NewBase64Binary("QUJ").Bytes()
	assert.ErrorIs(t, err, fhir.ErrInvalidValue)
}

func TestEnum(t *testing.T) {
	assert.True(t, fhir.NewEnum(r4.AdministrativeGenderFemale).IsKnown())
	unknown := read[r4.Patient](t, `{"gender":"woman"}`).Gender
	assert.False(t, unknown.IsKnown())
	assert.Equal(t, r4.AdministrativeGender("woman"), unknown.Value())
}

func TestCopiesOfAPrimitiveAreIndependent(t *testing.T) {
	original := fhir.NewDate("1970")
	original.SetExtensions(fhir.NewExtension("u", new(fhir.NewBoolean(true))))

	changed := original
	changed.SetElementID("d")
	require.NoError(t, fhir.Set(&changed, "extension"))
	assert.Empty(t, original.ElementID())
	assert.NotNil(t, original.FindExtension("u"))

	changed.SetElementID("")
	assert.Equal(t, fhir.NewDate("1970"), changed)

	out, err := json.Marshal(original)
	require.NoError(t, err)
	var back fhir.Date
	require.NoError(t, json.Unmarshal(out, &back))
	assert.True(t, fhir.Equal(&original, &back), "%s", out)
}

func TestTextTypes(t *testing.T) {
	const text = "urn:oid:1.2"
	for name, p := range map[string]interface {
		fhir.Datatype
		Value() string
	}{
		"string": new(fhir.NewString(text)), "markdown": new(fhir.NewMarkdown(text)), "code": new(fhir.NewCode(text)),
		"id": new(fhir.NewID(text)), "uri": new(fhir.NewURI(text)), "url": new(fhir.NewURL(text)),
		"canonical": new(fhir.NewCanonical(text)), "oid": new(fhir.NewOID(text)), "uuid": new(fhir.NewUUID(text)),
		"xhtml": new(fhir.NewXHTML(text)),
	} {
		assert.Equal(t, name, fhir.TypeName(p))
		assert.Equal(t, text, p.Value())
	}
}
