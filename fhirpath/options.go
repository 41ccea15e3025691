package fhirpath

import (
	"context"
	"fmt"
	"math"
	"reflect"
	"strconv"
	"time"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/engine"
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/system"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// An Option sets up an evaluation. Options apply left to right. One may be used
// for many evaluations, also at the same time.
type Option struct {
	apply func(*run)
}

// WithVariable gives %name a value. That may be an element of the model, a
// string, a bool, an integer, a float64, a time.Time, an [Item], a slice of
// these, or nil for an empty collection. Any other value fails the evaluation,
// and so does the name of a standard variable such as "resource" or "ucum".
func WithVariable(name string, value any) Option {
	items, ok := appendItems(nil, value)
	return Option{func(r *run) {
		switch {
		case engine.Reserved(name):
			r.err = &Error{Kind: EvaluationError, Message: "%" + name + " is a standard variable and cannot be set"}
		case !ok:
			r.err = &Error{Kind: EvaluationError, Message: fmt.Sprintf("%%%s cannot hold this %T", name, value)}
		case r.Variables == nil:
			r.Variables = map[string][]engine.Item{name: items}
		default:
			r.Variables[name] = items
		}
	}}
}

// appendItems adds a Go value to a collection. It reports false if FHIRPath has no type for the value.
func appendItems(items []engine.Item, value any) (_ []engine.Item, ok bool) {
	switch value := value.(type) {
	case nil:
		return items, true
	case Item:
		return append(items, value.item), value != Item{}
	case time.Time:
		return appendValue(items, system.FromTime(system.DateTime, value))
	case fhir.Base:
		v := schema.ValueOf(value)
		if v.IsNull() {
			return items, true
		}
		return append(items, engine.ElementItem(v)), v.Type().Err == nil
	}
	return appendReflected(items, reflect.ValueOf(value))
}

// appendReflected goes by kind, so that a code constant counts as a string.
func appendReflected(items []engine.Item, v reflect.Value) (_ []engine.Item, ok bool) {
	switch {
	case v.Kind() == reflect.String:
		return appendValue(items, system.Text(v.String()))
	case v.Kind() == reflect.Bool:
		return appendValue(items, system.Bool(v.Bool()))
	case v.CanInt():
		if n := system.Whole(system.Integer, v.Int()); n.Exists() {
			return appendValue(items, n)
		}
		return appendValue(items, system.Whole(system.Long, v.Int()))
	case v.CanUint():
		if v.Uint() <= math.MaxInt64 {
			return appendItems(items, int64(v.Uint()))
		}
	case v.CanFloat():
		return appendValue(items, system.Parse(system.Decimal, strconv.FormatFloat(v.Float(), 'f', -1, v.Type().Bits())))
	case v.Kind() == reflect.Struct: // an element by value, as fields and lists hold them
		pointer := reflect.New(v.Type())
		pointer.Elem().Set(v)
		if element, ok := reflect.TypeAssert[fhir.Base](pointer); ok {
			return appendItems(items, element)
		}
	case v.Kind() == reflect.Slice:
		ok = true
		for i := 0; i < v.Len() && ok; i++ {
			items, ok = appendItems(items, v.Index(i).Interface())
		}
	}
	return items, ok
}

func appendValue(items []engine.Item, v system.Value) ([]engine.Item, bool) {
	return append(items, engine.ValueItem(v)), v.Exists()
}

// WithResource names the resource that the input is a part of. It becomes
// %resource, which otherwise is the input if that is a resource, or else the
// root, or else empty.
func WithResource(resource fhir.Resource) Option {
	return Option{func(r *run) { r.Resource = schema.ValueOf(resource) }}
}

// WithRoot names the outermost resource around the input: the container of a
// contained resource, or the Bundle around an entry's. resolve() then searches
// all of it, and if %resource is contained, its container becomes %rootResource.
//
// The option indexes root when it is first used, and does not follow later
// changes. Make it once for a Bundle, and use it for all the entries.
func WithRoot(root fhir.Resource) Option {
	references := &engine.References{Root: schema.ValueOf(root)}
	return Option{func(r *run) { r.references = references }}
}

// WithClock replaces time.Now as the source of now(), today() and timeOfDay().
// It is called at most once in an evaluation, and its result's zone is used.
func WithClock(now func() time.Time) Option {
	return Option{func(r *run) { r.Clock = now }}
}

// WithResolver lets resolve() follow the references that lead outside the input
// and its root. A relative reference in a Bundle's entry with a RESTful fullUrl
// comes with the address of that server before it. The function returns nil for a
// reference without a target. Its error ends the evaluation. Without it, such
// references resolve to nothing.
func WithResolver(resolve func(ctx context.Context, reference string) (fhir.Resource, error)) Option {
	return Option{func(r *run) { r.fetch = resolve }}
}

// WithPlaceholders lets resolve() tell the type of a target that is not at hand, which
// search parameters such as subject.where(resolve() is Patient) rely on. For such a
// reference, resolve() gives a new resource of the model that holds only the id.
//
// The type is read from the reference's URL, as in "Patient/1" or "Patient?name=x", or else
// from Reference.type. A reference that names no resource of the model still resolves to
// nothing, and a target that is found, also by [WithResolver], comes first.
func WithPlaceholders(model *fhir.Model) Option {
	return Option{func(r *run) {
		if model == nil {
			r.err = &Error{Kind: EvaluationError, Message: "the model for placeholders is nil"}
			return
		}
		r.Placeholder = func(reference string, from schema.Value) schema.Value {
			return r.placeholder((*schema.Model)(model), reference, from)
		}
	}}
}

// WithMemberOf answers memberOf(), which is an error without it. The item is a
// code, a string, a Coding or a CodeableConcept, if the expression is right.
func WithMemberOf(memberOf func(ctx context.Context, item Item, valueSet string) (bool, error)) Option {
	return Option{func(r *run) {
		r.MemberOf = func(item engine.Item, valueSet string) (system.Truth, error) {
			member, err := memberOf(r.Context, Item{item}, valueSet)
			return system.TruthOf(member), err
		}
	}}
}

// WithConformsTo answers conformsTo(), which is an error without it. The
// function should return an error for a profile that it does not know.
func WithConformsTo(conformsTo func(ctx context.Context, element fhir.Base, profile string) (bool, error)) Option {
	return Option{func(r *run) {
		r.ConformsTo = func(element schema.Value, profile string) (system.Truth, error) {
			conforms, err := conformsTo(r.Context, base(element), profile)
			return system.TruthOf(conforms), err
		}
	}}
}

// WithTrace receives what trace() reports. Without it, trace() does nothing.
func WithTrace(trace func(name string, items []Item)) Option {
	return Option{func(r *run) {
		r.Trace = func(name string, items []engine.Item) {
			traced := make([]Item, len(items))
			for i, item := range items {
				traced[i] = Item{item}
			}
			trace(name, traced)
		}
	}}
}

// Limits bound the time and the memory of one evaluation. A field that is zero
// keeps its default.
type Limits struct {
	// Steps counts work. Visiting one element is about one step. The default is 50 million.
	Steps int
	// Items bounds the items that all collections hold at one time. The default is 4 million.
	Items int
	// Bytes bounds the text of all the strings that are built. The default is 128 MiB.
	Bytes int
}

// WithLimits replaces the default limits.
func WithLimits(limits Limits) Option {
	return Option{func(r *run) { r.Limits = engine.Limits(limits) }}
}
