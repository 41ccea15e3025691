package schema

import "math/bits"

// A nameTable finds a field by name. It is a hash table with linear probing, a few
// times faster than a map because it hashes only three bytes and the length. Its
// length is a power of two, and it is at most half full.
type nameTable []*Field

func newNameTable(fields []*Field) nameTable {
	table := make(nameTable, 2<<bits.Len(uint(len(fields))))
	for _, f := range fields {
		table[table.index(f.Name)] = f
	}
	return table
}

// find returns the field with a name, or nil.
func (t nameTable) find(name string) *Field {
	if name == "" || len(t) == 0 {
		return nil
	}
	return t[t.index(name)]
}

// index returns where the field with a name is, or else the free place for it.
func (t nameTable) index(name string) uint {
	mask := uint(len(t) - 1)
	i := hashName(name) & mask
	for t[i] != nil && t[i].Name != name {
		i = (i + 1) & mask
	}
	return i
}

func hashName(name string) uint {
	const odd = 0x9E3779B1 // Multiplying by it spreads all bits to the top.
	n := len(name)
	sample := uint32(name[0]) | uint32(name[n/2])<<8 | uint32(name[n-1])<<16 | uint32(n)<<24
	return uint(sample * odd >> 22)
}
