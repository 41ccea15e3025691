// Package terminology tells whether a code is in a value set or a code system,
// from loaded definitions and from the grammars of a few well-known systems.
//
// There are three answers, since most of the world's terminology is not at
// hand: [Unknown] means that the code could not be checked, and is never a
// reason to refuse it. Once a value set or system is compiled, an answer that
// needs no [Service] allocates nothing.
package terminology

import (
	"context"
	"errors"
	"strings"
	"sync"

	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
)

// An Answer is the result of a check. The order makes min "and" and max "or".
type Answer int8

// The answers.
const (
	No Answer = iota - 1
	Unknown
	Yes
)

func (a Answer) String() string { return [...]string{"no", "unknown", "yes"}[a-No] }

func (a Answer) not() Answer { return -a }

func answer(yes bool) Answer {
	if yes {
		return Yes
	}
	return No
}

// A Service is an outside source of terminology. It is asked only what the
// loaded definitions cannot tell, and must be safe for concurrent use. An error
// means that the code could not be checked.
type Service func(context.Context, Query) (valid bool, err error)

// A Query is what package validate/profile documents as a CodeQuery.
type Query struct{ ValueSet, System, Version, Code string }

// A Catalog compiles the value sets and code systems of a set of definitions
// on demand, each once. It is safe for concurrent use.
type Catalog struct {
	set     *definitions.Set
	service Service

	valueSets sync.Map // canonical -> *ValueSet
	systems   sync.Map // systemName -> *system

	// One goroutine compiles at a time: value sets may include each other, so
	// a lock for each could deadlock.
	mu              sync.Mutex
	names           int                                 // in systems
	compiledSets    map[*definitions.ValueSet]*ValueSet // nil while in progress
	compiledSystems map[*definitions.CodeSystem]*system
}

type systemName struct{ url, version string }

// maxNames bounds how many names of systems are remembered, since those come
// from the data that is being validated.
const maxNames = 1 << 14

// NewCatalog returns a Catalog for set. The service may be nil.
func NewCatalog(set *definitions.Set, service Service) *Catalog {
	return &Catalog{
		set:             set,
		service:         service,
		compiledSets:    map[*definitions.ValueSet]*ValueSet{},
		compiledSystems: map[*definitions.CodeSystem]*system{},
	}
}

// ValueSet returns the value set with this canonical. It is never nil: one that
// is missing or broken has an Err, and leaves every question to the Service.
func (c *Catalog) ValueSet(canonical string) *ValueSet {
	if vs, ok := c.valueSets.Load(canonical); ok {
		return vs.(*ValueSet)
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	vs, _ := c.valueSets.LoadOrStore(strings.Clone(canonical), c.valueSet(canonical))
	return vs.(*ValueSet)
}

// Defines tells whether a code system has a code. The version may be empty.
// Without a Service, the answer is No only for a system that is held whole or
// known by its grammar.
func (c *Catalog) Defines(ctx context.Context, system, version, code string) Answer {
	if system == "" {
		return Unknown
	}
	return c.ask(ctx, c.lookUpSystem(system, version).defines(code), Query{System: system, Version: version, Code: code})
}

// SystemErr returns the fault of a code system that is loaded but broken, and
// for which Defines therefore cannot answer. Otherwise it returns nil.
func (c *Catalog) SystemErr(system, version string) error {
	return c.lookUpSystem(system, version).err
}

// ask returns the local answer, or the service's if that is Unknown.
func (c *Catalog) ask(ctx context.Context, local Answer, q Query) Answer {
	if local != Unknown || c.service == nil {
		return local
	}
	valid, err := c.service(ctx, q)
	if err != nil {
		return Unknown
	}
	return answer(valid)
}

func (c *Catalog) lookUpSystem(url, version string) *system {
	if s, ok := c.systems.Load(systemName{url, version}); ok {
		return s.(*system)
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	s := c.system(url, version)
	if c.names < maxNames {
		c.names++
		c.systems.Store(systemName{strings.Clone(url), strings.Clone(version)}, s)
	}
	return s
}

// system compiles a code system. The caller holds c.mu.
func (c *Catalog) system(url, version string) *system {
	def, err := c.set.CodeSystem(url + "|" + version)
	switch {
	case errors.Is(err, definitions.ErrNotFound) && version != "":
		// Another version vouches for the codes that it has, but not against others.
		other := *c.system(url, "")
		other.whole = false
		return &other
	case errors.Is(err, definitions.ErrNotFound):
		return absentSystem(url, nil)
	case err != nil:
		return absentSystem(url, err)
	}
	s := c.compiledSystems[def]
	if s == nil {
		if supplements, err := c.set.Supplements(def.URL); err != nil {
			s = absentSystem(url, err)
		} else {
			s = newSystem(def, supplements)
		}
		c.compiledSystems[def] = s
	}
	return s
}
