package snapshot

import (
	"cmp"
	"errors"
	"sync"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/crossversion"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
)

// maxCrossVersionNodes bounds the elements of the cross-version extensions that a Store
// keeps, to about 10 MB. The data chooses among some 20,000 such extensions.
const maxCrossVersionNodes = 16_000

// crossVersionTrees remembers the trees of cross-version extensions. It starts afresh when
// it is full, and a tree that is made again is equal to the one before.
type crossVersionTrees struct {
	mu    sync.Mutex
	byURL map[string]*Tree
	nodes int
}

// orCrossVersion returns the tree of a cross-version extension for which the set gave an
// error. For any other canonical it returns that error.
func (s *Store) orCrossVersion(canonical string, setErr error) (*Tree, error) {
	url, _ := definitions.SplitCanonical(canonical)
	if !crossversion.MayDefine(url) || !errors.Is(setErr, definitions.ErrNotFound) {
		return nil, setErr
	}
	c := &s.crossVersion
	c.mu.Lock()
	defer c.mu.Unlock()
	if tree := c.byURL[url]; tree != nil {
		return tree, nil
	}

	structure, err := crossversion.Define(url, (*schema.Model)(s.set.Model()))
	if structure == nil {
		return nil, cmp.Or(err, setErr)
	}
	root, err := fromSnapshot(structure.Snapshot)
	if err != nil {
		return nil, err
	}
	if c.byURL == nil || c.nodes > maxCrossVersionNodes {
		c.byURL, c.nodes = map[string]*Tree{}, 0
	}
	c.nodes += len(structure.Snapshot)
	structure.Snapshot = []definitions.Element{structure.Snapshot[0]} // The nodes have copies, so let the rest go.
	tree := &Tree{Structure: structure, Root: root}
	c.byURL[structure.URL] = tree
	return tree, nil
}
