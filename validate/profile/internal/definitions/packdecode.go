package definitions

import (
	"encoding/binary"
	"math"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// A decoder is the coder that reads. Once it has met damage, all that it reads
// is empty.
type decoder struct {
	heap    string
	rest    string // what is left of the blob that is being read
	model   *schema.Model
	damaged bool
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

// blobAt returns the blob at an offset of the heap, and whether there is one.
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

// require notes damage unless ok.
func (d *decoder) require(ok bool) {
	if !ok {
		d.damaged = true
	}
}

// upTo reads a number, which must not exceed limit.
func (d *decoder) upTo(limit uint64) uint64 {
	n, size := uvarint(d.rest)
	d.require(size > 0 && n <= limit)
	if d.damaged {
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
	d.require(ok)
	*s = blob
}

func (d *decoder) inline(s *string) {
	n := d.count(0)
	d.require(n <= len(d.rest))
	if !d.damaged {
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
	d.require(d.rest == "")
	d.rest = outer
}

func (d *decoder) value(v *schema.Value) {
	var typeName string
	d.text(&typeName)
	if typeName == "" {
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
		d.text(&text)
		if text != "" {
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
		d.value(&choice)
		if !choice.IsZero() {
			m.Append(choice)
		}
	}
}
