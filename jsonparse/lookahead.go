package jsonparse

import (
	"strings"

	"github.com/goccy/go-json/jsontext"
)

// A lookahead finds a resourceType that is not the first member of its object.
//
// On its way it notes the resourceType of every object that it passes, so no
// part of the input is searched twice however deeply resources nest. It follows
// only strings and brackets: faults are left for the reader to find.
type lookahead struct {
	searched int         // the offset up to which types is complete
	types    map[int]int // from the offset of an object to that of its type
}

// find returns the offset that follows the colon of the resourceType in the
// object at start, or -1. It gives up below maxDepth brackets.
func (l *lookahead) find(data string, start, maxDepth int) int {
	if start >= l.searched {
		l.types = nil
		at, end := l.search(data, start, maxDepth)
		l.searched = end
		return at
	}
	if at, ok := l.types[start]; ok {
		return at
	}
	return -1
}

func (l *lookahead) search(data string, start, maxDepth int) (at, end int) {
	open := make([]int, 0, 32) // the offsets of the open brackets
	lastString := ""
	for i := start; i < len(data) && len(open) <= maxDepth; i++ {
		switch data[i] {
		case '{', '[':
			open = append(open, i)
		case '}', ']':
			if open = open[:len(open)-1]; len(open) == 0 {
				return -1, i
			}
		case '"':
			next := stringEnd(data, i)
			if next < 0 {
				return -1, len(data)
			}
			lastString, i = data[i:next], next-1
		case ':':
			if !isTypeKey(lastString) {
				continue
			}
			if len(open) == 1 {
				return i + 1, i
			}
			l.note(open[len(open)-1], i+1)
		}
	}
	return -1, len(data)
}

func (l *lookahead) note(object, at int) {
	if l.types == nil {
		l.types = make(map[int]int)
	}
	if _, seen := l.types[object]; !seen {
		l.types[object] = at
	}
}

func isTypeKey(literal string) bool {
	const longest = len(typeKey)*len(`\u0000`) + 2
	if len(literal) < len(typeKey)+2 || len(literal) > longest {
		return false
	}
	name, _ := checkedText(literal)
	return name == typeKey
}

// stringEnd returns the offset that follows the string at start, or -1.
func stringEnd(data string, start int) int {
	for i := start + 1; ; i++ {
		n := strings.IndexByte(data[i:], '"')
		if n < 0 {
			return -1
		}
		i += n
		backslashes := 0
		for data[i-1-backslashes] == '\\' {
			backslashes++
		}
		if backslashes%2 == 0 {
			return i + 1
		}
	}
}

// checkedText returns the text of a string literal that the cursor has not passed
// yet, if it is valid.
func checkedText(literal string) (string, bool) {
	if last := len(literal) - 1; plainEnd(literal, 1) == last {
		return literal[1:last], true
	}
	if !jsontext.Value(literal).IsValid() {
		return "", false
	}
	return unquote(literal), true
}
