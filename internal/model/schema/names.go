package schema

import (
	"math/bits"
	"slices"

	"github.com/fhirkeep/fhirkeep/internal/text/word"
)

// A nameTable finds a field by name. It is an open-addressed hash table, a few
// times faster than a map because it hashes only three bytes and the length.
type nameTable []*Field

func newNameTable(fields []*Field) nameTable {
	return hashTable(fields, func(f *Field) (*Field, uint) { return f, hashName(f.Name) })
}

// hashTable places an item for each field in a sparse table, from its hash on.
func hashTable[T comparable](fields []*Field, item func(*Field) (T, uint)) []T {
	var free T
	table := make([]T, 2<<bits.Len(uint(len(fields))))
	for _, f := range fields {
		x, i := item(f)
		for table[i&uint(len(table)-1)] != free {
			i++
		}
		table[i&uint(len(table)-1)] = x
	}
	return table
}

func (t nameTable) find(name string) *Field {
	if name == "" || len(t) == 0 {
		return nil
	}
	for i := hashName(name); ; i++ {
		if f := t[i&uint(len(t)-1)]; f == nil || f.Name == name {
			return f
		}
	}
}

func hashName(name string) uint {
	n := len(name)
	return uint((uint32(name[0]) | uint32(name[n/2])<<8 | uint32(name[n-1])<<16 | uint32(n)<<24) * 0x9E3779B1 >> 22)
}

// A keyTable finds a field by its JSONKey in text that goes on after it, a word
// at a time and without first finding where the key ends.
type keyTable []keyEntry

// A keyEntry has a key as two words, and masks for the bytes of them that it fills.
type keyEntry struct {
	words, masks [2]uint64
	field        *Field
}

// keyWindow is the length of the longest key in a keyTable.
const keyWindow = 16

func newKeyTable(fields []*Field) keyTable {
	fields = slices.DeleteFunc(slices.Clone(fields), func(f *Field) bool { return f.Choice || len(f.JSONKey) > keyWindow })
	return hashTable(fields, func(f *Field) (keyEntry, uint) {
		var text, mask [keyWindow]byte
		for i := range copy(text[:], f.JSONKey) {
			mask[i] = 0xFF
		}
		return keyEntry{
			words: [2]uint64{word.Load(text[:]), word.Load(text[8:])},
			masks: [2]uint64{word.Load(mask[:]), word.Load(mask[8:])},
			field: f,
		}, hashKey(word.Load(text[:]))
	})
}

// hashKey hashes the first word of a key up to its colon.
func hashKey(w uint64) uint {
	colon := word.Equal(w, ':')
	return uint(w & (colon ^ (colon - 1)) * 0x9E3779B97F4A7C15 >> 52)
}

// FieldAt returns the field whose JSONKey stands in text at offset i. It is a
// shortcut that returns nil for a choice, a long name, or near the end of text.
func (t *Type) FieldAt(text string, i int) *Field {
	if len(text)-i < keyWindow {
		return nil
	}
	window := text[i : i+keyWindow]
	first, second := word.Load(window), word.Load(window[8:])
	for h := hashKey(first); ; h++ {
		e := &t.keys[h&uint(len(t.keys)-1)]
		if (first^e.words[0])&e.masks[0]|(second^e.words[1])&e.masks[1] == 0 {
			return e.field // a free entry matches everything
		}
	}
}
