package fhirpath_test

import (
	"bytes"
	"context"
	"errors"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/fhir/r5"
	"github.com/fhirkeep/fhirkeep/fhirpath"
	"github.com/fhirkeep/fhirkeep/internal/testing/fixture"
)

func selected[T any](t *testing.T, source string, input fhir.Base, options ...fhirpath.Option) []T {
	t.Helper()
	result, err := fhirpath.Select[T](t.Context(), fhirpath.MustCompile(source), input, options...)
	require.NoError(t, err, source)
	return result
}

func failure(t *testing.T, source string, input fhir.Base, options ...fhirpath.Option) *fhirpath.Error {
	t.Helper()
	x, err := fhirpath.Compile(source)
	if err == nil {
		_, err = x.Evaluate(t.Context(), input, options...)
	}
	var failed *fhirpath.Error
	require.ErrorAs(t, err, &failed, source)
	return failed
}

func TestSelect(t *testing.T) {
	p := testPatient(t)
	assert.Same(t, &p.Name[1], selected[*r4.HumanName](t, "name", p)[1])
	assert.Same(t, &p.BirthDate, selected[fhirpath.Item](t, "birthDate", p)[0].Element())
	assert.Nil(t, selected[fhirpath.Item](t, "1", p)[0].Element())
	assert.Equal(t, p.Contained, selected[fhir.Resource](t, "contained", p))
	assert.Len(t, selected[*fhir.String](t, "name.given", p), 4)
	assert.Equal(t, []string{"Ada", "Zoë", "Addy"}, selected[string](t, "name.given", p))
	assert.Equal(t, []bool{true, false}, selected[bool](t, "active | false", p))
	assert.Equal(t, []int{2, 39}, selected[int](t, "multipleBirth | shoeSize", p))
	assert.Equal(t, []int64{1 << 40}, selected[int64](t, "1099511627776L", nil))
	assert.Equal(t, []float64{4.5, 1}, selected[float64](t, "pet.weight | 1", p))

	_, err := fhirpath.Select[*r4.Address](t.Context(), fhirpath.MustCompile("name"), p)
	require.EqualError(t, err, "fhirpath: item 0 of the result is HumanName, which is no *r4.Address")
	_, err = fhirpath.Select[int](t.Context(), fhirpath.MustCompile("1 | 1.5"), p)
	require.ErrorContains(t, err, "item 1 of the result is Decimal")
}

func TestBoolAndText(t *testing.T) {
	p := testPatient(t)
	for source, want := range map[string]bool{"active": true, "deceased": false, "gender": true, "pet.tame": false} {
		got, err := fhirpath.MustCompile(source).Bool(t.Context(), p)
		require.NoError(t, err)
		assert.Equal(t, want, got, source)
	}
	for source, want := range map[string]string{"gender": "female", "deceased": "", "1 + 1": "2"} {
		got, err := fhirpath.MustCompile(source).Text(t.Context(), p)
		require.NoError(t, err)
		assert.Equal(t, want, got, source)
	}
	_, err := fhirpath.MustCompile("name").Bool(t.Context(), p)
	require.ErrorContains(t, err, "expects one item, but got 2")
	for _, source := range []string{"name.given", "name.first()"} {
		_, err = fhirpath.MustCompile(source).Text(t.Context(), p)
		require.Error(t, err, source)
	}
}

func TestAbsentInput(t *testing.T) {
	var none *r4.Patient
	for _, input := range []fhir.Base{nil, none, &new(r4.Patient).BirthDate} {
		assert.Equal(t, []bool{true}, selected[bool](t, "empty() and name.empty() and %resource.empty()", input))
	}
}

func TestErrorPosition(t *testing.T) {
	err := failure(t, "name\n  .where(use = )", nil)
	assert.Equal(t, [2]int{2, 16}, [2]int{err.Line, err.Column})
	require.EqualError(t, err, `fhirpath: line 2, column 16: expected an expression, found ")"`)
	assert.Panics(t, func() { fhirpath.MustCompile("(") })
}

func TestErrorsHoldNoData(t *testing.T) {
	bundle := testBundle(t)
	for _, source := range []string{
		"family + 1", "family < 1", "family.abs()", "'a'.matches(family + '(')", "'a'.encode(family)",
		"@2020 + 1.toQuantity().select((value.toString() + ' \\'Oka' + 'for\\'').toQuantity())",
		"defineVariable(family).defineVariable(family)", "%rootResource.entry.last().resource + 1",
	} {
		text := failure(t, source, &testPatient(t).Name[0], fhirpath.WithRoot(bundle)).Error()
		assert.NotContains(t, text, "Okafor")
		assert.NotContains(t, text, "Starship")
	}
}

func TestCheckTakesElementPaths(t *testing.T) {
	x := fhirpath.MustCompile("name.family | %resource.gender")
	require.NoError(t, x.Check(r4.Model, "Patient.contact"))
	require.NoError(t, fhirpath.MustCompile("unit").Check(r4.Model, "Observation.value[x]"))
	require.ErrorContains(t, x.Check(r4.Model, "HumanName"), `has no element "name"`)
	require.ErrorContains(t, x.Check(r4.Model, "Patient.contacts"), `R4 has no element "Patient.contacts"`)
	require.ErrorContains(t, x.Check(r4.Model, "Starship"), "R4 has no resource or datatype")
	require.Error(t, x.Check(nil, "Patient"))
}

type Starship struct {
	r4.DomainResource
	Crew []r4.HumanName `fhir:"crew"`
}

func (*Starship) ResourceType() string { return "Starship" }

func TestOtherModels(t *testing.T) {
	model, err := r4.Model.With(new(Starship))
	require.NoError(t, err)
	const source = "Starship.crew.family"
	require.NoError(t, fhirpath.MustCompile(source).Check(model, "Starship"))
	ship := &Starship{Crew: []r4.HumanName{{Family: fhir.NewString("Kim")}}}
	assert.Equal(t, []string{"Kim"}, selected[string](t, source, ship))

	request, err := deserialize.DeserializeString[r5.MedicationRequest](`{"resourceType": "MedicationRequest",
		"contained": [{"resourceType": "Medication", "id": "m"}], "status": "active", "intent": "order",
		"medication": {"reference": {"reference": "#m"}}, "subject": {"display": "x"}}`)
	require.NoError(t, err)
	assert.Equal(t, []string{"m"}, selected[string](t, "medication.resolve().id", request))
}

func TestVariables(t *testing.T) {
	p := testPatient(t)
	for source, value := range map[string]any{
		"%v = gender":                r4.AdministrativeGenderFemale,
		"%v is Integer and %v = 2":   2,
		"%v = 3":                     uint8(3),
		"%v is Long":                 int64(1 << 40),
		"%v = 0.1":                   0.1,
		"%v = active":                true,
		"%v = @2024-05-17T07:30:00Z": fixedClock(),
		"%v.empty()":                 nil,
		"%v = ('a' | 1)":             []any{"a", 1},
		"%v = name":                  p.Name,
		"%v = birthDate":             p.BirthDate,
		"%v.gender = gender":         p,
		"%v = 4 'mg'":                selected[fhirpath.Item](t, "4 'mg'", nil),
	} {
		other := fhirpath.WithVariable("other", 1)
		assert.Equal(t, []bool{true}, selected[bool](t, source, p, other, fhirpath.WithVariable("v", value)), source)
	}
	require.ErrorContains(t, failure(t, "1", p, fhirpath.WithVariable("v", struct{}{})), "%v cannot hold this struct {}")
	require.ErrorContains(t, failure(t, "1", p, fhirpath.WithVariable("ucum", "x")), "standard variable")
}

func TestSurroundings(t *testing.T) {
	bundle := testBundle(t)
	observation := bundle.Entry[1].Resource.(*r4.Observation)
	root := fhirpath.WithRoot(bundle)
	const ids = "%resource.id.combine(%rootResource.id)"

	assert.Equal(t, []string{"ada"}, selected[string](t, "subject.resolve().id", observation, root))
	assert.Equal(t, []string{"bp", "bp"}, selected[string](t, ids, observation, root))
	assert.Equal(t, []string{"org", "bp"}, selected[string](t, ids, observation.Contained[0], root))
	assert.Empty(t, selected[string](t, ids, &observation.Performer[0]))
	assert.Equal(t, []string{"South Lab", "bp"},
		selected[string](t, "resolve().name | %resource.id", &observation.Performer[0], fhirpath.WithResource(observation)))
}

func TestResolver(t *testing.T) {
	bundle := testBundle(t)
	observation := bundle.Entry[1].Resource
	var asked []string
	resolver := fhirpath.WithResolver(func(_ context.Context, reference string) (fhir.Resource, error) {
		asked = append(asked, reference)
		if reference == "Patient/ada" {
			return bundle.Entry[0].Resource, nil
		}
		return nil, nil
	})
	const source = "(subject.resolve().managingOrganization.combine(performer)).resolve().name" +
		" | subject.resolve().generalPractitioner.resolve() | '#none'.resolve()"
	assert.Equal(t, []string{"North Clinic", "South Lab"}, selected[string](t, source, observation, resolver))
	assert.Equal(t, []string{"Patient/ada", "Practitioner/far"}, asked)

	down := errors.New("down")
	broken := fhirpath.WithResolver(func(context.Context, string) (fhir.Resource, error) { return nil, down })
	require.ErrorIs(t, failure(t, "subject.resolve()", observation, broken), down)
}

func TestReferencesResolveWhereTheyStand(t *testing.T) {
	patient, other := testPatient(t), testBundle(t)
	observation := other.Entry[1].Resource
	assert.Equal(t, []string{"South Lab"}, selected[string](t, "%o.performer.resolve().name", patient, fhirpath.WithVariable("o", observation)),
		"the input contains an Organization with the same id")
	assert.Equal(t, []string{"Okafor"}, selected[string](t, "%o.subject.reference.resolve().name.family", nil,
		fhirpath.WithVariable("o", observation), fhirpath.WithVariable("b", other)))

	var asked []string
	resolver := fhirpath.WithResolver(func(_ context.Context, reference string) (fhir.Resource, error) {
		asked = append(asked, reference)
		if reference == "Bundle/b" {
			return other, nil
		}
		return nil, nil
	})
	const source = "'Bundle/b'.resolve().entry.resource.subject.resolve().select(name.family | generalPractitioner.resolve())"
	assert.Equal(t, []string{"Okafor"}, selected[string](t, source, nil, resolver))
	assert.Equal(t, []string{"Bundle/b", "https://example.org/fhir/Practitioner/far"}, asked)
}

func TestRegularExpressionsKeepToTheLimits(t *testing.T) {
	text := fhirpath.WithVariable("s", strings.Repeat("ab", 5000))
	limits := fhirpath.WithLimits(fhirpath.Limits{Steps: 200_000})
	assert.Equal(t, []int{5000}, selected[int](t, "%s.replaceMatches('a', '').length()", nil, text, limits))
	assert.Equal(t, fhirpath.LimitError, failure(t, "%s.replaceMatches('^a|a.*c|a', '')", nil, text, limits).Kind, "each search reads to the end")

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	stop := fhirpath.WithTrace(func(string, []fhirpath.Item) { cancel() })
	_, err := fhirpath.MustCompile("%s.trace('t').matches('(a|b){1,500}c')").Evaluate(ctx, nil, text, stop)
	require.ErrorIs(t, err, context.Canceled)
}

func TestOrdinaryArithmeticIsWellWithinTheLimits(t *testing.T) {
	numbers := make([]int, 10_000)
	for i := range numbers {
		numbers[i] = i * 7919 % len(numbers)
	}
	for _, source := range []string{"%n.select(power(2)).count()", "%n.select($this * 1.5 'mg').sort().count()"} {
		assert.Equal(t, []int{len(numbers)}, selected[int](t, source, nil, fhirpath.WithVariable("n", numbers)))
	}
}

func TestMemberOfAndTrace(t *testing.T) {
	var traced []string
	options := []fhirpath.Option{
		fhirpath.WithMemberOf(func(_ context.Context, item fhirpath.Item, valueSet string) (bool, error) {
			return valueSet == "urn:vs" && item.String() == "official", nil
		}),
		fhirpath.WithTrace(func(name string, items []fhirpath.Item) {
			traced = append(traced, name, items[0].String())
		}),
	}
	assert.Equal(t, []int{1}, selected[int](t, "name.where(use.memberOf('urn:vs')).trace('t', family).count()", testPatient(t), options...))
	assert.Equal(t, []string{"t", "Okafor"}, traced)
}

func TestDefaultLimits(t *testing.T) {
	const ten = "'0123456789'.toChars()"
	for name, source := range map[string]string{
		"longer than": strings.Repeat("1+", 40_000) + "1",
		"nested":      strings.Repeat("(", 300) + "1" + strings.Repeat(")", 300),
		"bytes":       "'ab'.repeatAll($this + $this)",
		"bytes of":    "'ab'" + strings.Repeat(".replace('', '0123456789')", 12),
		"items":       "1.repeatAll(" + ten + ")",
	} {
		err := failure(t, source, nil)
		assert.Equal(t, fhirpath.LimitError, err.Kind, name)
		assert.Contains(t, err.Message, name)
	}
	assert.Equal(t, []int{12}, selected[int](t, "1.5.repeat($this * $this).count()", nil), "decimals overflow to nothing")
	assert.Equal(t, []int{30_001}, selected[int](t, strings.Repeat("1+", 30_000)+"1", nil))
}

func TestOwnLimits(t *testing.T) {
	p := testPatient(t)
	const source = "descendants().select(type().name).join('').length() > 0"
	assert.Equal(t, []bool{true}, selected[bool](t, source, p, fhirpath.WithLimits(fhirpath.Limits{Steps: 5000, Items: 200, Bytes: 5000})))
	for want, limits := range map[string]fhirpath.Limits{"50 steps": {Steps: 50}, "20 items": {Items: 20}, "100 bytes": {Bytes: 100}} {
		require.ErrorContains(t, failure(t, source, p, fhirpath.WithLimits(limits)), want)
	}
}

func TestStructThatHoldsItself(t *testing.T) {
	loop := func() *r4.Reference {
		reference := &r4.Reference{Identifier: new(r4.Identifier)}
		reference.Identifier.Assigner = reference
		return reference
	}
	options := []fhirpath.Option{fhirpath.WithVariable("other", loop()), fhirpath.WithLimits(fhirpath.Limits{Steps: 500_000})}
	for _, source := range []string{"descendants()", "$this = %other", "$this ~ %other"} {
		assert.Equal(t, fhirpath.LimitError, failure(t, source, loop(), options...).Kind, source)
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	calls := 0
	_, err := fhirpath.MustCompile("1.repeat(trace('t') + 1)").Evaluate(ctx, nil, fhirpath.WithTrace(func(string, []fhirpath.Item) {
		calls++
		cancel()
	}))
	require.ErrorIs(t, err, context.Canceled)
	assert.Less(t, calls, 2000)

	_, err = fhirpath.MustCompile("true").Bool(ctx, nil)
	require.ErrorIs(t, err, context.Canceled)
}

// The limit on steps stands in for a clock: quadratic work would pass it many times over.
func TestLargeCollectionsTakeLinearWork(t *testing.T) {
	const n = 5000
	p := new(r4.Patient)
	for i := range n {
		organization := new(r4.Organization)
		organization.ID = fhir.NewID(strconv.Itoa(i))
		p.Contained = append(p.Contained, organization)
		p.GeneralPractitioner = append(p.GeneralPractitioner, r4.Reference{Reference: fhir.NewString("#" + strconv.Itoa(i))})
	}
	for _, source := range []string{
		"contained.isDistinct()",
		"(generalPractitioner | contained | generalPractitioner).count() = 10000",
		"contained.id.intersect(contained.id.tail()).subsetOf(contained.id)",
		"contained.all('#' + id in %resource.descendants().reference)",
		"contained.all(id.subsetOf(%resource.contained.id))",
		"generalPractitioner.resolve().count() = 5000",
		"repeat(contained).count() = 5000",
		"contained ~ contained",
	} {
		assert.Equal(t, []bool{true}, selected[bool](t, source, p, fhirpath.WithLimits(fhirpath.Limits{Steps: 200 * n})), source)
	}
}

func TestSharedAmongGoroutines(t *testing.T) {
	bundle := testBundle(t)
	x, root := fhirpath.MustCompile("subject.resolve().name.given.where(matches('^Z'))"), fhirpath.WithRoot(bundle)
	var group sync.WaitGroup
	for range 16 {
		group.Go(func() {
			for range 50 {
				got, err := x.Text(t.Context(), bundle.Entry[1].Resource, root)
				assert.Equal(t, "Zoë", got, err)
			}
		})
	}
	group.Wait()
}

// BenchmarkPatient compares a typical expression with reading the same Patient.
func BenchmarkPatient(b *testing.B) {
	var data []byte
	for _, file := range fixture.Archive(b, "bulk.zip") {
		if strings.HasPrefix(file.Name, "Patient.") {
			data, _, _ = bytes.Cut(file.Data, []byte("\n"))
		}
	}
	d := deserialize.New(r4.Model)
	patient, err := d.Deserialize(data)
	require.NoError(b, err)

	const source = "name.where(use = 'official').given"
	b.Run("Deserialize", func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			_, err = d.Deserialize(data)
		}
		require.NoError(b, err)
	})
	b.Run("Evaluate", func(b *testing.B) {
		x, ctx := fhirpath.MustCompile(source), b.Context()
		var items []fhirpath.Item
		b.ReportAllocs()
		for b.Loop() {
			items, _ = x.Evaluate(ctx, patient)
		}
		require.NotEmpty(b, items)
	})
	b.Run("Compile", func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			fhirpath.MustCompile(source)
		}
	})
}
