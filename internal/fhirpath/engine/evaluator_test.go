package engine_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/engine"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/system"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

func compile(t *testing.T, source string) *engine.Program {
	t.Helper()
	program, err := engine.Compile(source)
	require.NoError(t, err)
	return program
}

func encounter(t *testing.T) schema.Value {
	t.Helper()
	resource, err := deserialize.DeserializeString[r4.Encounter](`{
		"resourceType": "Encounter", "status": "finished", "class": {"system": "urn:a", "code": "AMB"},
		"type": [{"text": "one"}, {"text": "two"}], "subject": {"reference": "Patient/1"},
		"period": {"start": "2020-01-01T10:00:00+01:00", "end": "2020-01-01T09:30:00Z"}}`)
	require.NoError(t, err)
	return schema.ValueOf(resource)
}

func TestTypicalInvariantsDoNotAllocate(t *testing.T) {
	focus := encounter(t)
	e := engine.Evaluator{Env: engine.Env{Resource: focus, RootResource: focus}}
	for _, source := range []string{
		"hasValue() or (children().count() > id.count())",
		"period.all(start.hasValue().not() or end.hasValue().not() or (start <= end))",
		"subject.reference.startsWith('#').not() or (subject.reference.substring(1) in %rootResource.contained.id)",
		"status in ('planned' | 'finished') implies class.where(system = 'urn:a' and code = 'AMB').exists()",
		"type.isDistinct() and type.all(text.length() = %resource.class.code.length())",
		"descendants().ofType(Reference).exists() != extension('urn:x').exists()",
	} {
		program := compile(t, source)
		var truth system.Truth
		assert.Zero(t, testing.AllocsPerRun(10, func() { truth, _ = e.Test(program, focus) }), source)
		assert.Equal(t, system.True, truth, source)
	}
}

func TestHooksMayUseTheEvaluator(t *testing.T) {
	var e engine.Evaluator
	e.ConformsTo = func(element schema.Value, profile string) (system.Truth, error) {
		_, err := e.Evaluate(compile(t, "(1 | 2).single()"), element)
		require.Error(t, err)
		return e.Test(compile(t, "descendants().exists($this = '"+profile+"')"), element)
	}
	items, err := e.Evaluate(compile(t, "type.where(conformsTo('two') and $index = 1).text | status"), encounter(t))
	require.NoError(t, err)
	require.Len(t, items, 2)
	assert.Equal(t, "two finished", items[0].Text()+" "+items[1].Text())
}
