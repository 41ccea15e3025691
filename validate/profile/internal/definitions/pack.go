package definitions

import (
	"cmp"
	"errors"
	"fmt"
	"sort"
	"strings"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// A Pack is definitions in the form in which a program embeds them: those of one
// FHIR release, or HL7's terminology. The public profile.Core is defined on it.
type Pack struct {
	data string
}

// NewPack returns the Pack that [WritePack] wrote as data. It does no work yet.
func NewPack(data string) *Pack { return &Pack{data} }

// ValueSet decodes the value set with this URL, anew on each call. It returns nil
// if there is none. A release's Pack is read through a [Set] instead.
func (p *Pack) ValueSet(url string) (*ValueSet, error) {
	def, err := p.decode(key{valueSetClass, url})
	return def.valueSet, err
}

// CodeSystem is like [Pack.ValueSet], for a code system.
func (p *Pack) CodeSystem(url string) (*CodeSystem, error) {
	def, err := p.decode(key{codeSystemClass, url})
	return def.codeSystem, err
}

func (p *Pack) decode(k key) (definition, error) {
	r, err := openPack(p)
	if err != nil {
		return definition{}, err
	}
	row, ok := r.find(k)
	if !ok {
		return definition{}, nil
	}
	return r.decode(row, nil) // Only a structure needs a model.
}

// A pack is laid out to be read in place, so that opening it costs nothing and
// its strings need no copies:
//
//	magic
//	release, count            two words
//	count rows, sorted by key four words each: class, URL, version, body
//	heap
//
// A word has four bytes, the lowest first. The heap is a run of blobs, each a
// length and that many bytes, and everything refers to a blob by its offset in
// the heap. Equal blobs are stored once. That is all the compression there is,
// and it suffices because definitions repeat each other so much.
const (
	packMagic  = "fhirkeep pack 1\n"
	wordSize   = 4
	headerSize = 2 * wordSize
	rowSize    = 4 * wordSize
)

var errDamagedPack = errors.New("the pack of core definitions is damaged")

// A packReader finds and decodes the definitions of a Pack.
type packReader struct {
	release    string
	count      int
	rows, heap string
}

func openPack(p *Pack) (*packReader, error) {
	if p == nil {
		return nil, errors.New("no core definitions were given")
	}
	data, ok := strings.CutPrefix(p.data, packMagic)
	if !ok || len(data) < headerSize {
		return nil, errDamagedPack
	}
	release, count := word(data, 0), word(data, 1)
	data = data[headerSize:]
	if count > uint64(len(data)/rowSize) {
		return nil, errDamagedPack
	}
	r := &packReader{count: int(count), rows: data[:count*rowSize], heap: data[count*rowSize:]}
	r.release, _ = blobAt(r.heap, release)
	return r, nil
}

// word returns the word at position i of s.
func word(s string, i int) uint64 {
	s = s[i*wordSize:]
	return uint64(s[0]) | uint64(s[1])<<8 | uint64(s[2])<<16 | uint64(s[3])<<24
}

// cell returns the blob that a column of row i refers to.
func (r *packReader) cell(i, column int) string {
	s, _ := blobAt(r.heap, word(r.rows[i*rowSize:], column))
	return s
}

func (r *packReader) key(i int) key        { return key{class(r.rows[i*rowSize]), r.cell(i, 1)} }
func (r *packReader) version(i int) string { return r.cell(i, 2) }

// find returns the row of a definition.
func (r *packReader) find(k key) (int, bool) {
	return sort.Find(r.count, func(i int) int { return k.compare(r.key(i)) })
}

func (k key) compare(other key) int {
	return cmp.Or(cmp.Compare(k.class, other.class), strings.Compare(k.url, other.url))
}

// decode returns the definition in row i. Its strings share the memory of the pack.
func (r *packReader) decode(i int, model *fhir.Model) (definition, error) {
	k, version := r.key(i), r.version(i)
	d := &decoder{heap: r.heap, rest: r.cell(i, 3), model: (*schema.Model)(model)}
	var def definition
	switch k.class {
	case structureClass:
		def.structure = &Structure{URL: k.url, Version: version}
		codeStructure(d, def.structure)
	case valueSetClass:
		def.valueSet = &ValueSet{URL: k.url, Version: version, BuiltIn: true}
		codeValueSet(d, def.valueSet)
	case codeSystemClass:
		def.codeSystem = &CodeSystem{URL: k.url, Version: version, BuiltIn: true}
		codeCodeSystem(d, def.codeSystem)
	}
	if d.damaged || d.rest != "" {
		return definition{}, fmt.Errorf("%s %s: %w", k.class, k.url, errDamagedPack)
	}
	return def, nil
}
