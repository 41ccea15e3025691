package engine_test

import (
	"bytes"
	"maps"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/fhir/r4b"
	"github.com/fhirkeep/fhirkeep/fhir/r5"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/check"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/engine"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/testing/fixture"
	"github.com/fhirkeep/fhirkeep/modes"
)

// wrongInR4 lists the invariants and search parameters of R4 that fail the type
// check, or fail to run on some example, because of a mistake of their own.
var wrongInR4 = map[string]string{
	"cid-0":             "it tests name, which ChargeItemDefinition does not have",
	"inv-1":             "it stands on an extension, but is written for the AllergyIntolerance around that",
	"example-extension": "its base is Patient, but its expression is for DocumentReference",
}

// A rule is an expression that R4 publishes.
type rule struct {
	name    string
	program *engine.Program
}

// rules are indexed by where they apply: a type's name, or an element's path.
type rules map[string][]rule

func (r rules) add(tb testing.TB, place, name, source string) {
	tb.Helper()
	for _, known := range r[place] {
		if known.program.Source() == source {
			return
		}
	}
	if source != "" {
		program, err := engine.Compile(source)
		require.NoError(tb, err, "%s: %s", name, source)
		r[place] = append(r[place], rule{name, program})
	}
}

func (r rules) addInvariants(tb testing.TB, definition schema.Value) {
	tb.Helper()
	if definition.TypeName() != "StructureDefinition" || definition.ChildText("kind") == "logical" {
		return
	}
	for element := range definition.Child("differential").Member("element").Values() {
		for c := range element.Member("constraint").Values() {
			r.add(tb, strings.TrimSuffix(element.ChildText("path"), "[x]"), c.ChildText("key"), c.ChildText("expression"))
		}
	}
}

// apply calls f with each rule on each element that it applies to.
func (r rules) apply(e *engine.Evaluator, v schema.Value, place string, f func(rule, schema.Value)) {
	if v.Type().Kind == schema.Resource {
		defer func(resource, root schema.Value) { e.Resource, e.RootResource = resource, root }(e.Resource, e.RootResource)
		e.Resource = v
		if !strings.HasSuffix(place, ".contained") {
			e.RootResource = v
		}
	}
	for _, rule := range r[place] {
		f(rule, v)
	}
	for t := v.Type(); t != nil; t = t.Base {
		if t.Name != place {
			for _, rule := range r[t.Name] {
				f(rule, v)
			}
		}
	}
	for m := range v.Members() {
		for child := range m.Values() {
			r.apply(e, child, v.TypeName()+"."+m.Name(), f)
		}
	}
}

func read(tb testing.TB, model *fhir.Model, archive string, wanted func(data []byte) bool) (resources []schema.Value) {
	tb.Helper()
	d := deserialize.New(model, deserialize.UsingMode(modes.Ostrich))
	for _, file := range fixture.Archive(tb, archive) {
		if wanted == nil || wanted(file.Data) {
			resource, err := d.Deserialize(file.Data)
			require.NoError(tb, err, file.Name)
			resources = append(resources, schema.ValueOf(resource))
		}
	}
	return resources
}

func isDefinition(data []byte) bool { return bytes.Contains(data, []byte(`"differential"`)) }

func TestR4ExpressionsRunOnR4Examples(t *testing.T) {
	examples := read(t, r4.Model, "r4-json.zip", nil)
	invariants, searches := rules{}, rules{}
	for _, example := range examples {
		invariants.addInvariants(t, example)
		if example.TypeName() != "SearchParameter" {
			continue
		}
		name := example.ChildText("id")
		searches.add(t, "", name, example.ChildText("expression"))
		for component := range example.Member("component").Values() {
			searches.add(t, "", name, component.ChildText("expression"))
		}
		for base := range example.Member("base").Values() {
			searches.add(t, base.Text(), name, example.ChildText("expression"))
			for component := range example.Member("component").Values() {
				searches.add(t, base.Text(), name, "("+example.ChildText("expression")+").select("+component.ChildText("expression")+")")
			}
		}
	}
	delete(searches, "") // these only had to compile

	failures := map[string]error{}
	typeCheck(invariants, failures)
	typeCheck(searches, failures)
	var e engine.Evaluator
	ran := map[string]bool{}
	for _, example := range examples {
		references := engine.References{Root: example}
		e.Resolve = func(reference string, from schema.Value) (schema.Value, error) {
			return references.Resolve(reference, from, e.Resource), nil
		}
		invariants.apply(&e, example, "", func(r rule, v schema.Value) {
			ran[r.name] = true
			if _, err := e.Test(r.program, v); err != nil {
				failures[r.name] = err
			}
		})
		searches.apply(&e, example, "", func(r rule, v schema.Value) {
			ran[r.name] = true
			if _, err := e.Evaluate(r.program, v); err != nil {
				failures[r.name] = err
			}
		})
	}

	t.Logf("%d invariants and search parameters ran on %d examples", len(ran), len(examples))
	assert.Greater(t, len(ran), 1500)
	for name := range wrongInR4 {
		assert.Contains(t, failures, name, "it passes now: take it off the list")
	}
	maps.DeleteFunc(failures, func(name string, _ error) bool { return wrongInR4[name] != "" })
	for name, err := range failures {
		t.Errorf("%s: %v", name, err)
	}
}

func typeCheck(r rules, failures map[string]error) {
	model := (*schema.Model)(r4.Model)
	for place, list := range r {
		if name, _, _ := strings.Cut(place, "."); r4.Model.New(name) == nil {
			continue // an abstract type
		}
		for _, rule := range list {
			if err := check.Program(rule.program, model, place); err != nil {
				failures[rule.name] = err
			}
		}
	}
}

func TestLaterInvariantsCompile(t *testing.T) {
	for archive, model := range map[string]*fhir.Model{"r4b-json.zip": r4b.Model, "r5-json.zip": r5.Model} {
		invariants := rules{}
		for _, definition := range read(t, model, archive, isDefinition) {
			invariants.addInvariants(t, definition)
		}
		assert.NotEmpty(t, invariants, archive)
	}
}

// BenchmarkCoreInvariants runs every invariant of R4's base definitions on the
// bulk export, except those on narrative, which measure the XML tokenizer.
func BenchmarkCoreInvariants(b *testing.B) {
	invariants := rules{}
	for _, definition := range read(b, r4.Model, "r4-json.zip", isDefinition) {
		if definition.ChildText("derivation") != "constraint" {
			invariants.addInvariants(b, definition)
		}
	}
	delete(invariants, "Narrative.div")

	type job struct {
		program         *engine.Program
		focus, resource schema.Value
	}
	var jobs []job
	var e engine.Evaluator
	resources := 0
	d := deserialize.New(r4.Model, deserialize.UsingMode(modes.Ostrich))
	for _, file := range fixture.Archive(b, "bulk.zip") {
		for line := range bytes.Lines(file.Data) {
			resource, err := d.Deserialize(line)
			require.NoError(b, err)
			resources++
			invariants.apply(&e, schema.ValueOf(resource), "", func(r rule, v schema.Value) {
				jobs = append(jobs, job{r.program, v, e.Resource})
			})
		}
	}

	b.ReportAllocs()
	for b.Loop() {
		for _, j := range jobs {
			e.Resource, e.RootResource = j.resource, j.resource
			if _, err := e.Test(j.program, j.focus); err != nil {
				b.Fatal(err)
			}
		}
	}
	each := float64(b.Elapsed().Nanoseconds()) / float64(b.N)
	b.ReportMetric(each/float64(resources), "ns/resource")
	b.ReportMetric(each/float64(len(jobs)), "ns/invariant")
}
