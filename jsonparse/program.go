package jsonparse

import (
	"math/bits"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/text/word"
)

// A program is the decode program of one type in one model: a table from the name
// of a member to the operation that reads it. Each variant of a choice has a name of
// its own there. It is safe for concurrent use.
//
// The fast loop first predicts that the same name comes next as in earlier objects, which
// takes no hash. It consults the table only if that is wrong.
//
// An operation is compiled when its name is first met. Most data uses few of a type's
// names, and an open choice would otherwise cost the field tables of some 50 types.
type program struct {
	model *schema.Model
	t     *schema.Type
	// table is a hash table with linear probing. Its length is a power of two, and it
	// is never more than half full. A slot, once set, does not change.
	table []atomic.Pointer[operation]
	// first is the prediction for the first member of an object.
	first atomic.Pointer[operation]
	// adding is held while an operation is added.
	adding sync.Mutex
}

// An operation says how to read one member, if that is regular.
type operation struct {
	key key
	// next is the prediction for the member that follows this one. Predictions affect speed alone.
	next atomic.Pointer[operation]
	// quoted is the name as it stands in JSON, with its quotes.
	quoted string
	field  *schema.Field
	// slot, bit and list are copied from field, which saves the fast loop a load.
	slot schema.Slot
	bit  uint64
	list bool
	// direct is set if the field is neither a list nor a choice, so that a primitive
	// needs no memory of its own.
	direct bool
	kind   kind
	// t is the type of the values, or nil if they are resources.
	t *schema.Type
	// program is that of t, for an element.
	program *program
}

// A kind is a way in which the fast loop reads one value.
type kind uint8

const (
	readString    kind = iota // a string or markdown: any text
	readToken                 // a code or a URI: mostly text without spaces
	readEnum                  // one of a short list of codes
	readFormatted             // a date, a time or an id: text that is valid only if it is plain
	readBase64
	readText      // any other primitive that is a JSON string
	readNarrative // XHTML
	readNumber
	readBoolean
	// The kinds from here on are no primitives.
	readElement
	readResource
	readResourceType // the member resourceType, which has no field
)

// isPrimitive reports whether the value is a literal that goes into a field.
func (k kind) isPrimitive() bool { return k < readElement }

// isPlainText reports whether a scan for special bytes can prove the value valid.
func (k kind) isPlainText() bool { return k == readString || k == readToken }

// cameBefore reports whether o has had the operation's field already.
func (op *operation) cameBefore(o *object) bool { return o.Seen&op.bit != 0 }

// programs has the programs of one model, by *schema.Type.
type programs struct{ byType sync.Map }

// programOf returns the program of a complex type or a resource.
func (r *reader) programOf(t *schema.Type) *program {
	all := schema.ModelProgram(r.Model, schema.ReadJSON, func(*schema.Model) *programs { return new(programs) })
	p, ok := all.byType.Load(t)
	if !ok {
		p, _ = all.byType.LoadOrStore(t, newProgram(r.Model, t))
	}
	return p.(*program)
}

func newProgram(model *schema.Model, t *schema.Type) *program {
	names := len(t.Fields) + 1 // The one is resourceType.
	for _, f := range t.ChoiceFields() {
		names += len(model.ChoiceTypes(f))
	}
	size := 2 << bits.Len(uint(names)) // The least power of two above twice the names.
	return &program{model: model, t: t, table: make([]atomic.Pointer[operation], size)}
}

// A key is the first keySize bytes of a name in its quotes, as two words, and
// masks for those of their bytes that it fills. So it can be compared with the input
// without first finding where the name ends there.
type key struct{ low, high, lowMask, highMask uint64 }

const keySize = 16

func keyOf(quoted string) key {
	var text, mask [keySize]byte
	for i := range copy(text[:], quoted) {
		mask[i] = 0xFF
	}
	return key{word.Load(text[:]), word.Load(text[8:]), word.Load(mask[:]), word.Load(mask[8:])}
}

// matches reports whether two words of the input start with the key.
func (k *key) matches(low, high uint64) bool {
	return (low^k.low)&k.lowMask|(high^k.high)&k.highMask == 0
}

// restMatches reports whether text, which starts with the operation's key, has all of its name.
func (op *operation) restMatches(text string) bool {
	return len(op.quoted) <= keySize || strings.HasPrefix(text, op.quoted)
}

// hashOf returns the hash of the quoted name with which a word of the input starts.
func hashOf(low uint64) int {
	const odd = 0x9E3779B97F4A7C15 // Multiplying by it spreads all bits to the top.
	// Shifting drops the opening quote.
	name := low >> 8
	upToQuote := word.Through(name, word.Equal(name, '"'))
	return int(upToQuote * odd >> 48)
}

// slot returns the slot for a hash. The search for a name goes on at hash+1.
func (p *program) slot(hash int) *atomic.Pointer[operation] { return &p.table[hash&(len(p.table)-1)] }

// match returns the operation for the quoted name with which text starts, if that
// has been compiled and has no escapes. text is longer than keySize.
func (p *program) match(text string) *operation {
	low, high := word.Load(text), word.Load(text[8:])
	for hash := hashOf(low); ; hash++ {
		op := p.slot(hash).Load()
		if op == nil || op.key.matches(low, high) && op.restMatches(text) {
			return op
		}
	}
}

// maxName is the length of the longest name that gets an operation. It is twice that of
// any in FHIR, and lets operationFor work in a small buffer on the stack.
const maxName = 62

// operationFor returns the operation for a name, which it compiles if need be. It
// returns nil for a name that only the plain route reads.
func (r *reader) operationFor(p *program, name string) *operation {
	if len(name) > maxName {
		return nil
	}
	f, t := p.t.Field(name), (*schema.Type)(nil)
	switch {
	case f != nil && !f.Choice:
		t = f.Type
	case f != nil:
		return nil // A choice without its suffix.
	case name == typeKey && p.t.Kind == schema.Resource:
	default:
		f, t = r.Variant(p.t, name)
		if f == nil {
			return nil
		}
	}
	if f != nil && !r.canBeRegular(f, t) {
		return nil
	}

	// The padding makes the text long enough for match.
	var buffer [maxName + len(`""`)]byte
	quoted := append(append(append(buffer[:0], '"'), name...), '"')
	if op := p.match(string(buffer[:max(len(quoted), 1+keySize)])); op != nil {
		return op
	}
	return p.add(r.compile(string(quoted), f, t))
}

// canBeRegular reports whether the fast loop can read values of type t for the field
// f. It cannot tell that a field without a bit has come before, and it leaves no
// mark for the validator to find a list of the wrong length by.
func (r *reader) canBeRegular(f *schema.Field, t *schema.Type) bool {
	bounded := f.List && (f.Min > 1 || f.Max != schema.Unbounded)
	return f.Bit != 0 && !bounded && (t == nil || !t.Dynamic) && (!f.Choice || r.Model.Allows(f, t))
}

// compile returns the operation for values of type t in the field f. Without a
// field, it is that for resourceType.
func (r *reader) compile(quoted string, f *schema.Field, t *schema.Type) *operation {
	op := &operation{key: keyOf(quoted), quoted: quoted, field: f, t: t, kind: kindOf(f, t)}
	if f != nil {
		op.slot, op.bit, op.list = f.Slot(), f.Bit, f.List
		op.direct = !f.List && !f.Choice
	}
	if op.kind == readElement {
		op.program = r.programOf(t)
	}
	return op
}

// maxEnum is the most codes that are compared one by one.
const maxEnum = 16

func kindOf(f *schema.Field, t *schema.Type) kind {
	switch {
	case f == nil:
		return readResourceType
	case f.Resource:
		return readResource
	case t.Kind != schema.Primitive:
		return readElement
	case t.Literal == rules.NumberLiteral:
		return readNumber
	case t.Literal == rules.BooleanLiteral:
		return readBoolean
	case len(t.Codes) > maxEnum:
		return readText
	case t.Codes != nil:
		return readEnum
	}
	switch t.Rule {
	case rules.String, rules.Markdown:
		return readString
	case rules.Code, rules.URI, rules.URL, rules.Canonical:
		return readToken
	case rules.Date, rules.DateTime, rules.Instant, rules.Time, rules.ID:
		return readFormatted
	case rules.Base64Binary:
		return readBase64
	case rules.XHTML:
		return readNarrative
	default:
		return readText
	}
}

// add puts op in the table and returns it or, if another goroutine has been
// quicker, the same operation of that one's.
func (p *program) add(op *operation) *operation {
	p.adding.Lock()
	defer p.adding.Unlock()
	for hash := hashOf(op.key.low); ; hash++ {
		slot := p.slot(hash)
		switch held := slot.Load(); {
		case held == nil:
			slot.Store(op)
			return op
		case held.quoted == op.quoted:
			return held
		}
	}
}
