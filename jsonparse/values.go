package jsonparse

import (
	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/parse"
)

// values is one member that is being read: what its name means, and where its
// values go.
type values struct {
	parse.Target
	Member schema.Member
	// companion is set for the member _x of a primitive x.
	companion bool
}

// index returns the place in the struct of the value that was added last.
func (vs *values) index() int {
	if !vs.Member.List() {
		return schema.NoIndex
	}
	return vs.Member.Len() - 1
}

// value reads all that stands after a member's colon. The member is the current element.
func (r *reader) value(o *parse.Object, vs *values) {
	if r.Thorough && !vs.companion {
		r.Mark(o, vs.Name, schema.NoIndex, r.here())
	}
	if r.peek() == '[' {
		r.array(o, vs)
		return
	}
	if at := r.here(); r.item(o, vs) {
		o.Suspect = true
		r.Report(ExpectedPrimitiveNotNull, at, "expected a value, found null; leave an absent element out")
	}
}

// array reads the array at the cursor, and those nested in it, as one list.
func (r *reader) array(o *parse.Object, vs *values) {
	start := r.here()
	items, nulls := 0, 0
	for depth := 0; ; {
		if r.peek() != '[' {
			at := r.here()
			r.SetIndex(items)
			if items++; r.item(o, vs) {
				nulls++
				o.Value.EnsureAnnex().Shape |= schema.HeldNull
				r.Append(vs.Member, schema.Value{})
				r.Mark(o, vs.Name, vs.index(), at)
			}
			r.SetIndex(schema.NoIndex)
		} else if r.enterArray(o, depth) {
			depth++
			continue
		}
		for depth > 0 && !r.Stopped() && !r.more(']') {
			if depth--; depth > 0 {
				r.Unnest()
			}
		}
		if depth == 0 || r.Stopped() {
			break
		}
	}
	switch {
	case nulls == 0 || r.Stopped():
	case nulls == items:
		r.onlyNulls(vs, start)
	case vs.Field != nil && vs.Field.Choice && vs.Member.At(0).IsZero():
		vs.typeFirstNull()
	}
}

// enterArray passes the bracket of an array within depth others, and reports
// whether items follow.
func (r *reader) enterArray(o *parse.Object, depth int) bool {
	at := r.here()
	if depth > 0 {
		if r.TooDeep(at, 1) {
			return false
		}
		r.nestedArray(at)
	}
	if r.open(']') {
		r.emptyArray(o, at)
		return false
	}
	if depth > 0 {
		r.Nest()
	}
	return true
}

func (r *reader) nestedArray(at parse.Pos) {
	r.Report(NestedArray, at, "expected a flat list, found an array in an array")
}

func (r *reader) emptyArray(o *parse.Object, at parse.Pos) {
	o.Suspect = true
	r.Report(ArraysCannotBeEmpty, at, "expected at least one item; leave an empty array out")
}

func (r *reader) onlyNulls(vs *values, at parse.Pos) {
	r.Report(PrimitiveArraysOnlyNull, at, "expected at least one item that is not null; leave such an array out")
	if vs.IsDynamic() || vs.Field.Choice || vs.Type != nil && vs.Type.Kind == schema.Primitive {
		vs.typeFirstNull()
	}
}

// typeFirstNull makes the null with which a list starts remember the array that it
// came in and the variant of a choice, so that both are written back.
func (vs *values) typeFirstNull() {
	if e := vs.Member.Entry; e != nil && vs.Type != nil {
		e.Values[0] = schema.New(vs.Type)
	} else if e != nil {
		e.Values[0] = schema.New(parse.DynamicPrimitive())
	}
	shape := schema.NullValue
	if vs.companion {
		shape = schema.NullCompanion
	}
	vs.Member.At(0).EnsureAnnex().Shape |= shape
}

// item reads one object or literal, and reports whether it was null instead.
func (r *reader) item(o *parse.Object, vs *values) (null bool) {
	if r.peek() == '{' {
		r.objectItem(o, vs)
		return false
	}
	at := r.here()
	text, literal, ok := r.literal()
	switch {
	case !ok:
	case literal == rules.Untyped:
		return true
	case vs.IsResource() || vs.Type != nil && vs.Type.Kind != schema.Primitive:
		r.bareItem(vs, text, literal, at)
	default:
		if vs.companion {
			r.ReportValue(UnderscoreShouldBeObject, at, "expected an object with id or extension under a name with an underscore, found a "+literal.String(), text)
		}
		v := r.AddTo(vs.Member, &vs.Target, parse.DynamicPrimitive)
		r.SetPrimitive(o, vs.Name, vs.index(), v, text, literal, at)
	}
	return false
}

// bareItem keeps a literal that stands where an object belongs.
func (r *reader) bareItem(vs *values, text string, literal rules.Literal, at parse.Pos) {
	v := r.AddTo(vs.Member, &vs.Target, r.Model.Dynamic)
	if vs.IsResource() {
		r.EnterResource(v, at)
		defer r.EndResource(v)
	}
	r.ReportValue(UnexpectedPrimitiveValueForNonPrimitive, at, "expected an object, found a "+literal.String(), text)
	r.SetBare(v, text, literal, at)
}

func (r *reader) objectItem(o *parse.Object, vs *values) {
	at := r.here()
	switch {
	case vs.IsResource():
		v := r.resource(nil, false)
		if v.IsZero() {
			o.Suspect = true
			return
		}
		r.Append(vs.Member, v)
		if vs.Field.List { // contained resources have a rule of their own
			r.Mark(o, vs.Name, vs.index(), at)
		}
	case vs.companion || vs.Type != nil && vs.Type.Kind == schema.Primitive:
		r.companionItem(o, vs, at)
	case !r.element(r.AddTo(vs.Member, &vs.Target, parse.DynamicElement)):
		vs.Member.RemoveLast()
		o.Suspect = true
	}
}

// companionItem reads an object as the id and extensions of a primitive.
func (r *reader) companionItem(o *parse.Object, vs *values, at parse.Pos) {
	v := r.AddTo(vs.Member, &vs.Target, parse.DynamicPrimitive)
	if o.Suspect = true; !vs.companion {
		r.Report(UnexpectedObjectValueForPrimitive, at, "expected a primitive, found an object; an id and extensions belong under the name with an underscore")
		r.Mark(o, vs.Name, vs.index(), at)
		v.EnsureAnnex().Shape |= schema.AsObject
	}
	if r.element(v.EnsureHolder()) {
		return
	}
	if !vs.Member.List() {
		vs.Member.RemoveLast()
	} else if a := v.Annex(); a != nil {
		a.Shape = 0 // the item stays, to keep values and companions in line
	}
}
