package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/fhirpath"
	"github.com/fhirkeep/fhirkeep/validate/profile"
)

// A query evaluates one expression on each resource.
type query struct {
	*batch
	expression *fhirpath.Expression
	// validator answers memberOf() and conformsTo() from the core definitions.
	validator *profile.Validator
	// checked has, for the name of a resource type, what checking against it gave.
	checked sync.Map
	// explained has the type errors that were printed.
	explained map[error]bool
}

func runPath(ctx context.Context, b *batch) int {
	expression, err := fhirpath.Compile(b.opts.expression)
	q := &query{batch: b, expression: expression, explained: map[error]bool{}}
	if err != nil {
		q.explain("", err)
		return exitTrouble
	}
	q.validator, err = profile.New(b.opts.release.model, b.opts.release.core)
	if err != nil {
		b.console.complain("%v", err)
		return exitTrouble
	}
	if len(b.opts.files) > 0 {
		return b.run(ctx, command{process: q.process})
	}

	a := q.evaluate(ctx, "", nil)
	q.print("", a)
	if a.err != nil {
		return exitFailed
	}
	return exitPassed
}

// An answer is the result of the expression on one input, ready to be printed.
type answer struct {
	text   []byte
	traces []string
	err    error
}

func (q *query) process(ctx context.Context, it item) func() {
	prefix := it.String() + ": "
	label := prefix
	if it.file.layout == oneDocument && it.file.name == q.opts.files[0] {
		label = "" // There is just the one resource.
	}
	resource, issues := it.read(ctx)
	v := it.judge(issues)
	var a answer
	// A resource that fails still has an answer, unless some of it is missing.
	if !slices.ContainsFunc(issues, isFatal) {
		a = q.evaluate(ctx, label, resource)
		v.ok = v.ok && a.err == nil
	}
	if a.text == nil && label != "" && q.opts.output == outputJSON {
		a.text = []byte("null\n") // The lines still match the resources.
	}
	return func() {
		q.report.add(v)
		q.print(prefix, a)
	}
}

// evaluate starts each line of text output with label. The resource may be nil.
func (q *query) evaluate(ctx context.Context, label string, resource fhir.Resource) (a answer) {
	a.err = q.check(resource)
	if a.err != nil {
		return a
	}
	trace := func(name string, items []fhirpath.Item) {
		text, _ := itemsJSON(items) // Without it, the trace still has its name.
		a.traces = append(a.traces, fmt.Sprintf("trace %s: %s", name, strings.TrimSpace(string(text))))
	}
	items, err := q.expression.Evaluate(ctx, resource, fhirpath.WithTrace(trace),
		fhirpath.WithMemberOf(q.validator.MemberOf), fhirpath.WithConformsTo(q.validator.ConformsTo))
	switch {
	case err != nil:
		a.err = err
	case q.opts.output == outputJSON:
		a.text, a.err = itemsJSON(items)
	default:
		a.text, a.err = itemsText(label, items)
	}
	return a
}

// check returns the same error for all resources of a type. A type that the model
// does not know cannot be checked against.
func (q *query) check(resource fhir.Resource) error {
	if resource == nil || q.opts.unchecked {
		return nil
	}
	model, name := q.opts.release.model, resource.ResourceType()
	outcome, done := q.checked.Load(name)
	if !done {
		if _, known := model.New(name).(fhir.Resource); !known {
			return nil
		}
		outcome, _ = q.checked.LoadOrStore(name, q.expression.Check(model, name))
	}
	err, _ := outcome.(error)
	return err
}

func (q *query) print(prefix string, a answer) {
	for _, trace := range a.traces {
		q.console.err.line("%s%s", prefix, trace)
	}
	if a.err != nil {
		q.explain(prefix, a.err)
	}
	q.console.out.write(a.text)
}

// explain prints an error, and points at its place in the expression. A type error
// is printed once, however many resources have the type.
func (q *query) explain(prefix string, err error) {
	failure, ok := errors.AsType[*fhirpath.Error](err)
	if ok && failure.Kind == fhirpath.TypeError {
		if q.explained[err] {
			return
		}
		q.explained[err] = true
	}
	q.console.complain("%s%s", prefix, strings.TrimPrefix(err.Error(), "fhirpath: "))

	lines := strings.Split(strings.NewReplacer("\t", " ", "\r", " ").Replace(q.opts.expression), "\n")
	if ok && failure.Line > 0 && failure.Line <= len(lines) {
		q.console.err.line("  %s", lines[failure.Line-1])
		q.console.err.line("  %*s", failure.Column, "^")
	}
}
