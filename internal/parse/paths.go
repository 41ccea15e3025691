package parse

import (
	"math"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// MaxIssues bounds the paths of listed issues, but nothing bounds the number of
// ignored ones. So hooks get whole paths only while these total at most
// pathAllowance plus pathsPerByte for each byte of input. After that, a path of
// over shortPath bytes gives way to that of an ancestor.
const (
	pathAllowance = 64 << 10
	pathsPerByte  = 32
	shortPath     = 256
)

// pathOf returns the text of a path, for an issue with the given fate.
func (s *State) pathOf(path schema.Path, f fate) string {
	if len(path) == 0 {
		return ""
	}
	return s.spell(&s.pathText, path[0], path[1:], f)
}

// placeOf returns the part of a path that starts at the nearest resource, without
// indexes. The path is that of the current element or of one of its members.
func (s *State) placeOf(path schema.Path, f fate) string {
	if len(path) == 0 {
		return ""
	}
	root, rest := path[0], path[1:]
	if n := len(s.resources); n > 0 {
		nearest := s.resources[n-1]
		root.Name, rest = nearest.name, path[nearest.depth:]
	}
	s.placeText.withoutIndexes = true
	return s.spell(&s.placeText, root, rest, f)
}

func (s *State) spell(cache *pathText, root schema.Step, rest schema.Path, f fate) string {
	if f == listed {
		return cache.spell(root, rest, math.MaxInt)
	}
	limit := math.MaxInt
	if s.budget.pathBytes > pathAllowance+pathsPerByte*s.inputSize() {
		limit = shortPath
	}
	text := cache.spell(root, rest, limit)
	s.budget.pathBytes += int64(len(text))
	return text
}

// A pathText spells paths. It remembers the last one, since the next is mostly
// the same but for its end: deep down, spelling each anew would be slow.
type pathText struct {
	withoutIndexes bool

	steps schema.Path
	ends  []int // the length of text after each of steps
	text  []byte
	last  string // the last result
}

// spell returns the text of a path. It leaves out the steps that would take the
// text past limit bytes.
func (p *pathText) spell(root schema.Step, rest schema.Path, limit int) string {
	p.setStep(0, root)
	end := p.ends[0]
	for i, step := range rest {
		if p.withoutIndexes {
			step.Index = schema.NoIndex
		}
		p.setStep(i+1, step)
		if p.ends[i+1] > limit {
			break
		}
		end = p.ends[i+1]
	}
	if p.last != string(p.text[:end]) {
		p.last = string(p.text[:end])
	}
	return p.last
}

// setStep makes step number i of the remembered path the given one. If it was
// another, the steps after it are forgotten.
func (p *pathText) setStep(i int, step schema.Step) {
	if i < len(p.steps) && p.steps[i] == step {
		return
	}
	if i == 0 {
		p.text = append(p.text[:0], schema.Path{step}.String()...)
	} else {
		// After a root without a name, a step is spelled with its dot and nothing else.
		alone := schema.Path{{Index: schema.NoIndex}, step}
		p.text = append(p.text[:p.ends[i-1]], alone.String()...)
	}
	p.steps, p.ends = append(p.steps[:i], step), append(p.ends[:i], len(p.text))
}

// reset forgets a path that is too long to be worth keeping for the next read.
func (p *pathText) reset() {
	if cap(p.text) > shortPath {
		*p = pathText{}
	}
}
