package snapshot

import (
	"errors"
	"fmt"
	"strings"
	"sync"

	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
)

// A Store makes the trees of a set of definitions on demand. It is safe for concurrent use.
// It also has the trees of the cross-version extensions that the set does not define.
type Store struct {
	set  *definitions.Set
	done sync.Map // *definitions.Structure -> result

	// One goroutine generates at a time: profiles refer to each other in
	// cycles, so a lock for each could deadlock.
	mu   sync.Mutex
	busy map[*definitions.Structure]bool

	crossVersion crossVersionTrees
}

type result struct {
	tree *Tree
	err  error
}

// errBusy is the answer to a generation that needs its own result.
var errBusy = errors.New("the definition is needed to generate its own snapshot")

// NewStore returns a Store for the StructureDefinitions of set.
func NewStore(set *definitions.Set) *Store {
	return &Store{set: set, busy: map[*definitions.Structure]bool{}}
}

// Tree returns the snapshot of the StructureDefinition with this canonical. That of a
// definition in the set is always the same pointer. The error wraps [definitions.ErrNotFound]
// only if that very definition is missing: a missing base makes it a broken one.
func (s *Store) Tree(canonical string) (*Tree, error) {
	structure, err := s.set.Structure(canonical)
	if err != nil {
		return s.orCrossVersion(canonical, err)
	}
	if r, ok := s.done.Load(structure); ok {
		return r.(result).tree, r.(result).err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.build(structure)
}

// Type returns the snapshot of the type with this code, such as "HumanName".
func (s *Store) Type(code string) (*Tree, error) {
	return s.Tree(definitions.TypeURL(code))
}

// Profile returns the element that a type's profile names: the root of the
// profile, unless ref names another.
func (s *Store) Profile(ref definitions.ProfileRef) (*Node, error) {
	return profileElement(s.Tree, ref)
}

// Content returns the element that the ContentReference of n names. As FHIR
// demands, that is the element as its type defines it, without the constraints
// of any profile.
func (s *Store) Content(n *Node) (*Node, error) {
	return contentElement(s.Tree, n)
}

// A lookup finds a tree by its canonical.
type lookup func(canonical string) (*Tree, error)

func profileElement(find lookup, ref definitions.ProfileRef) (*Node, error) {
	tree, err := find(ref.URL)
	if err != nil {
		return nil, err
	}
	if ref.Element == "" {
		return tree.Root, nil
	}
	if n := tree.Find(ref.Element); n != nil {
		return n, nil
	}
	return nil, fmt.Errorf("StructureDefinition %s has no element %s", ref.URL, ref.Element)
}

func contentElement(find lookup, n *Node) (*Node, error) {
	url, id, ok := strings.Cut(n.ContentReference, "#")
	if !ok {
		url, id = "", url
	}
	if url == "" {
		// The id starts with the name of a core type, whose definition has no slices.
		typeName, _, _ := strings.Cut(id, ".")
		url = definitions.TypeURL(typeName)
		id = withoutSliceNames(id)
	}
	return profileElement(find, definitions.ProfileRef{URL: url, Element: id})
}

func withoutSliceNames(id string) string {
	parts := strings.Split(id, ".")
	for i, part := range parts {
		parts[i], _, _ = strings.Cut(part, ":")
	}
	return strings.Join(parts, ".")
}

// treeLocked is Tree for a caller that holds s.mu.
func (s *Store) treeLocked(canonical string) (*Tree, error) {
	structure, err := s.set.Structure(canonical)
	if err != nil {
		return s.orCrossVersion(canonical, err)
	}
	return s.build(structure)
}

// build returns the tree of a structure. The caller holds s.mu.
func (s *Store) build(structure *definitions.Structure) (*Tree, error) {
	if r, ok := s.done.Load(structure); ok {
		return r.(result).tree, r.(result).err
	}
	if s.busy[structure] {
		return nil, errBusy
	}
	s.busy[structure] = true
	defer delete(s.busy, structure)

	tree, err := s.makeTree(structure)
	if errors.Is(err, errBusy) {
		return nil, err // it can succeed once the generation that asked is over
	}
	if err != nil {
		err = fmt.Errorf("StructureDefinition %s: %w", structure.URL, err)
	}
	s.done.Store(structure, result{tree, err})
	return tree, err
}

// makeTree prefers the published snapshot, and falls back on the differential if that is
// absent or out of order.
func (s *Store) makeTree(structure *definitions.Structure) (*Tree, error) {
	if err := s.checkAncestry(structure); err != nil {
		return nil, err
	}
	if len(structure.Snapshot) > 0 {
		root, err := fromSnapshot(structure.Snapshot)
		if err == nil {
			return &Tree{Structure: structure, Root: root}, nil
		}
		if len(structure.Differential) == 0 {
			return nil, err
		}
	}
	return generate(structure, s.set.Release(), s.treeLocked)
}

const maxBases = 100

// checkAncestry makes sure that the chain of bases ends, so that whoever has a
// Tree may follow it.
func (s *Store) checkAncestry(structure *definitions.Structure) error {
	seen := map[*definitions.Structure]bool{}
	for structure != nil && structure.Base != "" {
		if seen[structure] {
			return fmt.Errorf("its chain of base definitions returns to %s", structure.URL)
		}
		if len(seen) == maxBases {
			return fmt.Errorf("its chain of base definitions is longer than %d", maxBases)
		}
		seen[structure] = true
		structure, _ = s.set.Structure(structure.Base) // a published snapshot can do without its base
	}
	return nil
}
