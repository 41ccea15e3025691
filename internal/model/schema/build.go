package schema

import (
	"errors"
	"fmt"
	"maps"
	"reflect"
	"strconv"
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
}

// TypeFor returns the table of the struct type T.
func TypeFor[T any]() *Type { return TypeOf((*T)(nil)) }

// TypeOf returns the table of the struct to which x points. The pointer may be nil.
func TypeOf(x any) *Type {
	if types := cache.types.Load(); types != nil {
		if t := (*types)[typeIDOf(x)]; t != nil {
			return t
		}
	}
	goType := reflect.TypeOf(x)
	if goType == nil || goType.Kind() != reflect.Pointer {
		return &Type{Err: fmt.Errorf("%v is not a pointer to a FHIR element", goType)}
	}

	cache.building.Lock()
	defer cache.building.Unlock()
	b := builder{types: make(map[typeID]*Type)}
	if types := cache.types.Load(); types != nil {
		b.types = maps.Clone(*types)
	}
	t := b.declare(goType.Elem())
	b.finish()
	cache.types.Store(&b.types)
	return t
}

// A builder builds one type and all that its fields can hold.
type builder struct {
	types map[typeID]*Type
	fresh []*Type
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

func (b *builder) finish() {
	for i := 0; i < len(b.fresh); i++ { // defining a type declares more
		b.define(b.fresh[i])
	}
	for spreading := true; spreading; {
		spreading = false
		for _, t := range b.fresh {
			for _, f := range t.Fields {
				if t.Err == nil && f.Type != nil && f.Type.Err != nil {
					t.Err, spreading = f.Type.Err, true
				}
			}
		}
	}
}

func (b *builder) define(t *Type) {
	if t.Kind != 0 {
		return
	}
	t.Kind = Complex
	if err := b.describe(t); err != nil {
		t.Fields, t.Dynamic, t.Err = nil, false, fmt.Errorf("type %v: %w", t.goType, err)
		return
	}
	t.Suffix = Suffix(t.Name)
	t.names, t.keys = newNameTable(t.Fields), newKeyTable(t.Fields)
	for _, f := range t.Fields {
		if f.Min > 0 {
			t.Required |= f.Bit
		}
		if f.Min > 1 || f.Min > 0 && f.Bit == 0 || f.List && f.Max != Unbounded {
			t.Counted = true
		}
		if f.Choice {
			t.choices = append(t.choices, f)
		}
	}
}

func (b *builder) describe(t *Type) error {
	root, ok := embedded(t.goType)
	if !ok {
		return errors.New("not a struct that starts with an embedded FHIR base type")
	}
	tag := root.Tag.Get("fhir")
	t.Name = t.goType.Name()

	switch {
	case isFHIR(root.Type, "primitive"):
		b.describePrimitive(t, root.Type, tag)
	case isFHIR(root.Type, "Core"):
		if !isFHIR(t.goType, "Element") {
			t.Kind = Resource
		}
	default:
		t.Base = b.declare(root.Type)
		if b.define(t.Base); t.Base.Err != nil {
			return t.Base.Err
		}
		if t.Base.Kind == Primitive {
			return errors.New("a primitive cannot be embedded")
		}
		t.Kind, t.Dynamic, t.nameOffset = t.Base.Kind, t.Base.Dynamic, t.Base.nameOffset
		t.Fields = append(t.Fields, t.Base.Fields...)
		if tag != "" {
			t.Name, t.Nested = tag, strings.Contains(tag, ".")
		}
	}
	if resource, ok := reflect.TypeAssert[interface{ ResourceType() string }](reflect.New(t.goType)); ok {
		t.Name = resource.ResourceType()
	}

	for field := range t.goType.Fields() {
		if err := b.addField(t, field); err != nil {
			return fmt.Errorf("field %s: %w", field.Name, err)
		}
	}
	if t.Dynamic {
		t.Name = ""
	}
	return nil
}

func (b *builder) describePrimitive(t *Type, layout reflect.Type, name string) {
	t.Kind, t.Name = Primitive, name
	t.Rule, _ = rules.TypeNamed(name)
	t.Literal = t.Rule.Literal()
	t.Base = b.declare(layout.Field(1).Type.Elem())
	b.define(t.Base)
	t.Fields = t.Base.Fields

	// An enumerated code names its value set in a leading field of size zero.
	if marker := t.goType.Field(0).Type; marker.Kind() == reflect.Array {
		t.Codes = reflect.Zero(marker.Elem()).Interface().(interface{ Codes() []string }).Codes()
	}
	if len(t.Codes) > 16 {
		t.codeSet = make(map[string]bool, len(t.Codes))
		for _, code := range t.Codes {
			t.codeSet[code] = true
		}
	}
}

// embedded returns the embedded struct with which goType starts.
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

func (b *builder) addField(t *Type, field reflect.StructField) error {
	tag, tagged := field.Tag.Lookup("fhir")
	switch {
	case field.Anonymous && field.Offset == 0, tag == "-", !tagged && !field.IsExported():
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
		root, _ := embedded(item)
		rule, _ := rules.TypeNamed(root.Tag.Get("fhir"))
		f.storage, f.Type, f.Text = inline, b.declare(item), rule.Literal() == rules.StringLiteral && rule != rules.XHTML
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

func (f *Field) parseTag(tag string) error {
	options := strings.Split(tag, ",")
	if f.Name = options[0]; !IsIdentifier(f.Name) || f.Name[0] == '_' {
		return fmt.Errorf("%q is not a FHIR name", f.Name)
	}
	f.JSONKey = `"` + f.Name + `":`
	typed := false
	for _, option := range options[1:] {
		key, value, _ := strings.Cut(option, "=")
		n, err := strconv.Atoi(value)
		count := f.List && err == nil && n >= 0
		switch {
		case option == "required":
			f.Min = 1
		case option == "summary":
			f.Summary = true
		case option == "modifier":
			f.Modifier = true
		case option == "attr" && f.storage == inline:
			f.Attr = true
		case key == "min" && count:
			f.Min = n
		case key == "max" && count:
			f.Max = n
		case key == "choice" && f.Choice && value != "":
			if typed = true; value != "*" {
				f.Choices = strings.Split(value, "|")
			}
		default:
			return fmt.Errorf("the option %q is unknown or does not fit the field's type", option)
		}
	}
	if f.Choice && !typed {
		return errors.New("an fhir.Datatype needs the option choice=")
	}
	return nil
}

// IsIdentifier reports whether name needs no quoting in a FHIRPath.
func IsIdentifier(name string) bool {
	for i := range len(name) {
		c := name[i]
		if letter := c|0x20-'a' < 26 || c == '_'; !letter && (i == 0 || c-'0' > 9) {
			return false
		}
	}
	return name != ""
}
