package schema

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/fhirkeep/fhirkeep/internal/model/rules"
)

const fhirPackage = "github.com/fhirkeep/fhirkeep/fhir"

// cache holds every table built so far, by the identity of the pointer type.
// The map is replaced, never changed, so that reading it takes no lock.
var cache struct {
	building sync.Mutex
	types    atomic.Pointer[map[typeID]*Type]
	// quick has, for each hash of a typeID, the first such table that was asked for. It
	// is several times as fast as the map, and every value of a choice is looked up.
	quick [1 << typeHashBits]atomic.Pointer[Type]
}

// TypeFor returns the table of the struct type T.
func TypeFor[T any]() *Type { return TypeOf((*T)(nil)) }

// TypeOf returns the table of the struct to which x points. The pointer may be nil.
func TypeOf(x any) *Type {
	id := typeIDOf(x)
	slot := &cache.quick[hashOf(id)]
	first := slot.Load()
	if first != nil && first.words.id == id {
		return first
	}
	if types := cache.types.Load(); types != nil {
		if t := (*types)[id]; t != nil {
			if first == nil && t.words.id == id {
				slot.Store(t)
			}
			return t
		}
	}
	return build(x)
}

// build adds the table of x to the cache, with all the tables that it needs.
func build(x any) *Type {
	goType := reflect.TypeOf(x)
	if goType == nil {
		return &Type{Wrapper: true, Err: notAPointer(nil)}
	}

	cache.building.Lock()
	defer cache.building.Unlock()
	b := builder{types: make(map[typeID]*Type)}
	if types := cache.types.Load(); types != nil {
		b.types = maps.Clone(*types)
	}
	if goType.Kind() == reflect.Pointer {
		b.declare(goType.Elem())
		b.finish()
	} else {
		b.defineByValue(x)
	}
	cache.types.Store(&b.types)
	return b.types[typeIDOf(x)]
}

func notAPointer(goType reflect.Type) error {
	return fmt.Errorf("%v is not a pointer to a FHIR element", goType)
}

// A builder builds one type and all that its fields can hold.
type builder struct {
	types map[typeID]*Type
	fresh []*Type // those that were not in the cache
}

// declare returns the table of goType, which stays empty until it is defined.
// Declaring first lets types refer to each other.
func (b *builder) declare(goType reflect.Type) *Type {
	id := typeIDOf(reflect.Zero(reflect.PointerTo(goType)).Interface())
	if b.types[id] == nil {
		b.types[id] = &Type{goType: goType, size: goType.Size(), words: interfaceWords{id: id}}
		b.fresh = append(b.fresh, b.types[id])
	}
	return b.types[id]
}

// defineByValue makes the table of a struct that is an element without being a
// pointer, because it embeds one. The table has no goType, since a [Value] of it
// does not point to the struct.
func (b *builder) defineByValue(x any) {
	id, goType := typeIDOf(x), reflect.TypeOf(x)
	if b.types[id] == nil {
		b.types[id] = &Type{Name: goType.Name(), Err: notAPointer(goType), words: interfaceWords{id: id}}
		b.types[id].describeWrapper(goType)
	}
}

// finish defines all the types that were declared.
func (b *builder) finish() {
	for i := 0; i < len(b.fresh); i++ { // defining a type declares more
		b.define(b.fresh[i])
	}

	// An error spreads to the types that hold a faulty one. Types can hold each
	// other, so this is repeated until nothing changes.
	for changed := true; changed; {
		changed = false
		for _, t := range b.fresh {
			for _, f := range t.Fields {
				if t.Err == nil && f.Type != nil && f.Type.Err != nil {
					t.Err = f.Type.Err
					changed = true
				}
			}
		}
	}
}

// define fills in a table that was declared, unless that has been done.
func (b *builder) define(t *Type) {
	if t.Kind != 0 {
		return
	}
	t.Kind, t.Name = Complex, t.goType.Name()
	if err := b.describeBase(t); err != nil {
		t.fail(err)
		t.describeWrapper(t.goType)
		return
	}
	if resource, ok := reflect.TypeAssert[interface{ ResourceType() string }](reflect.New(t.goType)); ok {
		t.Name = resource.ResourceType()
	}
	for field := range t.goType.Fields() {
		if err := b.addField(t, field); err != nil {
			t.fail(fmt.Errorf("field %s: %w", field.Name, err))
			t.addStray(field)
		}
	}
	if t.Dynamic {
		t.Name = ""
	}
	t.derive()
}

// fail keeps the first error in the tags of t.
func (t *Type) fail(err error) {
	if t.Err == nil {
		t.Err = fmt.Errorf("type %v: %w", t.goType, err)
	}
}

// derive fills in what follows from the name and the fields of t.
func (t *Type) derive() {
	t.Suffix = Suffix(t.Name)
	t.names = newNameTable(t.Fields)
	for _, f := range t.Fields {
		if f.Min > 0 {
			t.Required |= f.Bit
		}
		requiredWithoutBit := f.Min > 0 && f.Bit == 0
		boundedList := f.Min > 1 || f.List && f.Max != Unbounded
		if requiredWithoutBit || boundedList {
			t.Counted = true
		}
		if f.Choice {
			t.choices = append(t.choices, f)
		}
	}
}

// describeBase fills in what t takes from the type that it embeds. It fails if
// the layout of t is none of those in the package comment.
func (b *builder) describeBase(t *Type) error {
	root, ok := embedded(t.goType)
	if !ok {
		return errors.New("not a struct that starts with an embedded FHIR base type")
	}
	tag := root.Tag.Get("fhir")
	t.Release = releaseOf(t.goType)

	switch {
	case isFHIR(root.Type, "primitive"):
		b.describePrimitive(t, root.Type, tag)
		return nil
	case isFHIR(root.Type, "Core"):
		if !isFHIR(t.goType, "Element") {
			t.Kind = Resource
		}
		return nil
	}

	base := b.declare(root.Type)
	b.define(base)
	switch {
	case base.Wrapper:
		return base.Err
	case base.Kind == Primitive:
		return errors.New("a primitive cannot be embedded")
	case base.Err != nil:
		t.fail(base.Err)
	}
	t.Base, t.Kind, t.Dynamic, t.nameOffset = base, base.Kind, base.Dynamic, base.nameOffset
	t.Release = cmp.Or(t.Release, base.Release)
	t.Fields = append(t.Fields, base.Fields...)
	for _, index := range base.strays {
		t.strays = append(t.strays, slices.Concat(root.Index, index))
	}
	if tag != "" {
		t.Name, t.Nested = tag, strings.Contains(tag, ".")
	}
	return nil
}

// releaseOf returns the name of the release whose package declares goType, or "".
func releaseOf(goType reflect.Type) string {
	// The packages of the releases are fhir/r4 and its like.
	rest, ok := strings.CutPrefix(goType.PkgPath(), fhirPackage+"/r")
	if !ok || strings.HasSuffix(rest, "_test") {
		return ""
	}
	return "R" + strings.ToUpper(rest)
}

func (b *builder) describePrimitive(t *Type, layout reflect.Type, name string) {
	t.Kind, t.Name = Primitive, name
	t.Rule, _ = rules.TypeNamed(name)
	t.Literal = t.Rule.Literal()
	companion := layout.Field(layout.NumField() - 1).Type.Elem()
	t.Base = b.declare(companion)
	b.define(t.Base)
	t.Fields = t.Base.Fields

	// An enumerated code names its value set in a leading field of size zero.
	if marker := t.goType.Field(0).Type; marker.Kind() == reflect.Array {
		t.Codes = reflect.Zero(marker.Elem()).Interface().(interface{ Codes() []string }).Codes()
	}
	const longList = 16 // from here on, a map is quicker than a search
	if len(t.Codes) > longList {
		t.codeSet = make(map[string]bool, len(t.Codes))
		for _, code := range t.Codes {
			t.codeSet[code] = true
		}
	}
}

// embedded returns the embedded struct with which goType starts. Fields of size
// zero before it do not count.
func embedded(goType reflect.Type) (reflect.StructField, bool) {
	if goType.Kind() == reflect.Struct {
		for field := range goType.Fields() {
			if field.Type.Size() > 0 {
				return field, field.Anonymous && field.Type.Kind() == reflect.Struct
			}
		}
	}
	return reflect.StructField{}, false
}

func isFHIR(goType reflect.Type, name string) bool {
	return goType.Name() == name && goType.PkgPath() == fhirPackage
}

// addField adds a field of the struct to its table, unless it is left out.
func (b *builder) addField(t *Type, field reflect.StructField) error {
	tag, tagged := field.Tag.Lookup("fhir")
	switch {
	case field.Anonymous && field.Offset == 0: // the base
		return nil
	case tag == "-", !tagged && !field.IsExported():
		return nil
	case !tagged:
		return errors.New(`no fhir tag; use fhir:"-" to leave the field out`)
	case tag == ",typename" && field.Type.Kind() == reflect.String:
		t.Dynamic, t.nameOffset = true, field.Offset
		return nil
	}

	f := &Field{Index: len(t.Fields), Bit: 1 << len(t.Fields), offset: field.Offset, goType: field.Type}
	if err := b.setStorage(f); err != nil {
		return err
	}
	f.setProbes()
	if err := f.parseTag(tag); err != nil {
		return err
	}
	for _, other := range t.Fields {
		if other.Name == f.Name {
			return fmt.Errorf("the name %q is taken", f.Name)
		}
	}
	if t.Kind == Resource && f.Name == "resourceType" {
		return errors.New("a resource cannot have an element named resourceType")
	}
	t.Fields = append(t.Fields, f)
	return nil
}

// setStorage fills in what follows from the Go type of a field.
func (b *builder) setStorage(f *Field) error {
	item := f.goType
	f.Max = 1
	if item.Kind() == reflect.Slice {
		f.List, f.Max, item = true, Unbounded, item.Elem()
	}
	f.Resource, f.Choice = isFHIR(item, "Resource"), isFHIR(item, "Datatype")

	switch {
	case f.List && f.Resource:
		f.storage = boxedSlice
	case f.List && item.Kind() == reflect.Struct && !isResource(item):
		f.storage, f.Type = inlineSlice, b.declare(item)
	case f.List:
		return errors.New("a list holds primitives, structs by value, or fhir.Resource")
	case f.Resource || f.Choice:
		f.storage = boxed
	case isPrimitive(item):
		f.storage, f.Type = inline, b.declare(item)
	case item.Kind() == reflect.Pointer && !isPrimitive(item.Elem()) && !isResource(item.Elem()):
		f.storage, f.Type = pointer, b.declare(item.Elem())
	default:
		return errors.New("not a primitive, a pointer to a complex element, a slice, fhir.Datatype or fhir.Resource")
	}
	return nil
}

func isPrimitive(goType reflect.Type) bool {
	root, ok := embedded(goType)
	return ok && isFHIR(root.Type, "primitive")
}

func isResource(goType reflect.Type) bool {
	return reflect.PointerTo(goType).Implements(reflect.TypeFor[interface{ ResourceID() string }]())
}
