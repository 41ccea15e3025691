package schema

import "math/bits"

// A nameTable finds a field by name. It is an open-addressed hash table, a few
// times faster than a map because it hashes only three bytes and the length.
type nameTable []*Field

func newNameTable(fields []*Field) nameTable {
	table := make(nameTable, 4<<bits.Len(uint(len(fields))))
	for _, f := range fields {
		i := hashName(f.Name)
		for table[i&uint(len(table)-1)] != nil {
			i++
		}
		table[i&uint(len(table)-1)] = f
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
