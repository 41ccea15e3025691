package fhir_test

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/assert"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/fhir/r4b"
	"github.com/fhirkeep/fhirkeep/fhir/r5"
	"github.com/fhirkeep/fhirkeep/modes"
)

func TestDiff(t *testing.T) {
	for _, c := range []struct{ a, b, want string }{
		{`{"active":true}`, `{"active":true}`, `[]`},
		{`{"active":true,"gender":"male"}`, `{"active":false}`, `[Patient.active: true != false Patient.gender: "male" != absent]`},
		{`{"name":[{"family":"A"}]}`, `{"name":[{"family":"A"},{"family":"B"}]}`, `[Patient.name[1]: absent != {"family":"B"}]`},
		{`{"deceasedBoolean":true}`, `{"deceasedDateTime":"2020"}`, `[Patient.deceased: boolean true != dateTime "2020"]`},
		{`{"gender":"male"}`, `{"gender":"male","_gender":{"id":"g"}}`, `[Patient.gender.id: absent != "g"]`},
		{`{"ward":{"bed":1}}`, `{"ward":{"bed":"1"},"wing":2}`, `[Patient.ward.bed: 1 != "1" Patient.wing: absent != 2]`},
		{`{"active":true}`, `{"active":[true]}`, `[Patient.active: true != absent Patient.active[0]: absent != true]`},
	} {
		assert.Equal(t, c.want, fmt.Sprint(fhir.Diff(read[r4.Patient](t, c.a), read[r4.Patient](t, c.b))))
	}
	assert.Equal(t, `[Custom: absent != (Custom)]`, fmt.Sprint(fhir.Diff(nil, &custom{})))
	assert.Empty(t, fhir.Diff(nil, (*r4.Patient)(nil)))
}

func TestGoCmpAgreesWithEqual(t *testing.T) {
	variants := []string{
		irregular, `{}`, `{"active":true}`, `{"active":"true"}`, `{"active":true,"_active":{"id":"a"}}`, `{"gender":"male"}`,
		`{"_gender":{"extension":[{"url":"u","valueCoding":{"code":"c"}}]}}`, `{"x":1}`, `{"x":2}`, `{"name":[{"x":{"y":1}}]}`,
		`{"deceasedWobble":1}`, `{"deceasedWobble":{"a":1}}`, `{"deceasedWibble":1}`,
	}
	for i, a := range variants {
		for j, b := range variants {
			// Positions are kept beside overflow, and must not count.
			annotated, _, _ := deserialize.TryDeserialize[r4.Patient]([]byte(b), deserialize.UsingMode(modes.Ostrich), deserialize.AnnotateLineInfo())
			assert.Equal(t, i == j, cmp.Diff(read[r4.Patient](t, a), annotated) == "", "%s and %s", a, b)
		}
	}
	assert.Contains(t, cmp.Diff(read[r4.Patient](t, `{"ward":1}`), read[r4.Patient](t, `{"ward":2}`)), `{"ward":2}`)
}

// go-cmp panics at an unexported field, unless it is within a type that has an
// Equal method.
func TestGoCmpMeetsNoUnexportedField(t *testing.T) {
	seen := make(map[reflect.Type]bool)
	var check func(reflect.Type)
	check = func(goType reflect.Type) {
		if seen[goType] {
			return
		}
		seen[goType] = true
		if method, ok := goType.MethodByName("Equal"); ok && method.Type.In(1) == goType {
			return
		}
		switch goType.Kind() {
		case reflect.Pointer, reflect.Slice:
			check(goType.Elem())
		case reflect.Struct:
			for field := range goType.Fields() {
				assert.True(t, field.IsExported(), "%v.%s", goType, field.Name)
				check(field.Type)
			}
		default:
		}
	}
	for _, model := range []*fhir.Model{r4.Model, r4b.Model, r5.Model} {
		for _, name := range append(model.ResourceTypes(), "oid", "uuid", "ElementDefinition") {
			check(reflect.TypeOf(model.New(name)))
		}
	}
	assert.Greater(t, len(seen), 2000)
}

func TestDeleteFunc(t *testing.T) {
	isName := func(_ string, element fhir.Base) bool { return fhir.TypeName(element) == "HumanName" }
	for input, want := range map[string]string{
		`{"name":[{"family":"A"},{"family":"B"}],"active":true}`:                 `,"active":true`,
		`{"name":{"family":"A"}}`:                                                ``,
		`{"name":"A B"}`:                                                         ``,
		`{"contact":[{"name":{"family":"A"}},{"name":["B"],"gender":"male"}]}`:   `,"contact":[{"gender":"male"}]`,
		`{"contact":{"name":{"family":"A"},"gender":"male"},"z":1}`:              `,"contact":{"gender":"male"},"z":1`,
		`{"contained":[{"resourceType":"Person","name":[{"family":"A"}]}]}`:      `,"contained":[{"resourceType":"Person"}]`,
		`{"_active":{"extension":[{"valueHumanName":{"family":"A"}}]},"id":"p"}`: `,"id":"p"`,
	} {
		patient := read[r4.Patient](t, input)
		fhir.DeleteFunc(patient, isName)
		assertJSON(t, `{"resourceType":"Patient"`+want+`}`, patient)
	}
	fhir.DeleteFunc(nil, isName)
}

func TestDeleteFuncGivesThePathsBeforeRemoval(t *testing.T) {
	name := r4.NewHumanName("F", "A", "B", "C")
	earlier := *name
	var asked []string
	fhir.DeleteFunc(name, func(path string, _ fhir.Base) bool {
		asked = append(asked, path)
		return strings.HasSuffix(path, "[0]")
	})
	assert.Equal(t, []string{"HumanName.family", "HumanName.given[0]", "HumanName.given[1]", "HumanName.given[2]"}, asked)
	assert.Equal(t, r4.NewHumanName("F", "B", "C"), name)
	assert.Equal(t, r4.NewHumanName("F", "A", "B", "C"), &earlier)
}

func TestSetTextKeepsExtensions(t *testing.T) {
	patient := read[r4.Patient](t, `{"active":"yes","birthDate":"1970-03-04","_birthDate":{"id":"b"},"gender":""}`)
	earlier := *patient
	patient.Active.SetText("true")
	patient.BirthDate.SetText("1970")
	patient.Gender.SetText("")

	assertJSON(t, `{"resourceType":"Patient","active":true,"birthDate":"1970","_birthDate":{"id":"b"}}`, patient)
	assert.True(t, patient.Gender.IsZero())
	assertJSON(t, `{"resourceType":"Patient","active":"yes","birthDate":"1970-03-04","_birthDate":{"id":"b"},"gender":""}`, &earlier)
}
