package definitions

import (
	"encoding/binary"
	"math"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// A decoder is the coder that reads. Once it has met damage, all that it reads
// is empty.
type decoder struct {
	heap, rest string
	model      *schema.Model
	damaged    bool
}

// uvarint is binary.Uvarint for a string. The size is zero if there is no number.
func uvarint(s string) (n uint64, size int) {
	for i := range min(len(s), binary.MaxVarintLen32) {
		n |= uint64(s[i]&0x7f) << (7 * i)
		if s[i] < 0x80 {
			return n, i + 1
		}
	}
	return 0, 0
}

func blobAt(heap string, offset uint64) (string, bool) {
	if offset >= uint64(len(heap)) {
		return "", false
	}
	n, size := uvarint(heap[offset:])
	blob := heap[int(offset)+size:]
	if size == 0 || n > uint64(len(blob)) {
		return "", false
	}
	return blob[:n], true
}

// upTo reads a number, which must not exceed limit.
func (d *decoder) upTo(limit uint64) uint64 {
	n, size := uvarint(d.rest)
	if d.damaged = d.damaged || size == 0 || n > limit; d.damaged {
		return 0
	}
	d.rest = d.rest[size:]
	return n
}

func (d *decoder) number(n *int) { *n = int(int64(d.upTo(math.MaxInt32+1)) + Unstated) }
func (d *decoder) flag(b *bool)  { *b = d.upTo(1) == 1 }

// count relies on every item taking at least one byte.
func (d *decoder) count(int) int { return int(d.upTo(uint64(max(len(d.rest)-1, 0)))) }

func (d *decoder) text(s *string) {
	blob, ok := blobAt(d.heap, d.upTo(math.MaxInt32))
	*s, d.damaged = blob, d.damaged || !ok
}

func (d *decoder) inline(s *string) {
	n := d.count(0)
	if d.damaged = d.damaged || n > len(d.rest); !d.damaged {
		*s, d.rest = d.rest[:n], d.rest[n:]
	}
}

func (d *decoder) similar(s *string, other string) {
	dropped := int(d.upTo(uint64(len(other))))
	d.text(s)
	*s = other[:len(other)-dropped] + *s
}

func (d *decoder) shared(content func()) {
	var blob string
	d.text(&blob)
	outer := d.rest
	d.rest = blob
	content()
	d.rest, d.damaged = outer, d.damaged || d.rest != ""
}

func (d *decoder) value(v *schema.Value) {
	var typeName string
	if d.text(&typeName); typeName == "" {
		return
	}
	t := d.model.Datatype(typeName)
	if t == nil {
		d.damaged = true
		return
	}
	*v = schema.New(t)
	d.content(*v)
}

// content fills in a value: its text if it is a primitive, and its members.
func (d *decoder) content(v schema.Value) {
	if v.Type().Kind == schema.Primitive {
		var text string
		if d.text(&text); text != "" {
			v.SetPlainText(text)
		}
	}
	for range d.count(0) {
		var name string
		d.text(&name)
		f := v.Type().Field(name)
		if f == nil || f.Resource {
			d.damaged = true
			return
		}
		m := v.EnsureHolder().Field(f)
		if !f.Choice {
			d.content(m.Add(f.Type))
			continue
		}
		var choice schema.Value
		if d.value(&choice); !choice.IsZero() {
			m.Append(choice)
		}
	}
}
