// Package fetch downloads FHIR packages, with all that they depend on, into the
// package cache that FHIR tools share. Profile validation then finds them there by
// name, and itself stays offline.
//
// A package appears in the cache whole or not at all, so a fetch can be interrupted,
// and can run beside other fetches and other tools. Nothing that a registry sends is
// trusted: an archive must match its checksum, stay within its folder and its limits,
// and be the package that was asked for.
package fetch

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/fhirkeep/fhirkeep/internal/npm"
)

// ErrNotFound means that every registry answered, and none has the package in the
// version that was asked for.
var ErrNotFound = errors.New("no registry has it")

// maxPackages bounds one fetch, since dependencies could go on for ever.
const maxPackages = 1000

// A Fetcher fetches packages with fixed settings. It is safe for concurrent use.
type Fetcher struct {
	registries []registry
	cache      cache
	downloader downloader
	maxSize    int64
	onProgress func(id string, received, total int64)
}

// New returns a Fetcher. It fails if a registry is no HTTP URL, or if there is no
// cache. It uses neither the network nor the disk.
func New(options ...Option) (*Fetcher, error) {
	s := settings{
		registries: []string{"https://packages2.fhir.org/packages", "https://packages.fhir.org"},
		cache:      npm.DefaultCache(),
		client:     http.DefaultClient,
		maxSize:    defaultMaxSize,
	}
	for _, option := range options {
		option(&s)
	}
	if s.cache == "" {
		return nil, errors.New("there is no folder for the package cache, since the home folder is not known")
	}
	if len(s.registries) == 0 {
		return nil, errors.New("there is no registry to ask")
	}

	f := &Fetcher{
		cache:      cache{s.cache},
		downloader: downloader{client: s.client, firstPause: 500 * time.Millisecond, patience: 30 * time.Second},
		maxSize:    s.maxSize,
		onProgress: s.onProgress,
	}
	for _, address := range s.registries {
		r, err := parseRegistry(address)
		if err != nil {
			return nil, err
		}
		f.registries = append(f.registries, r)
	}
	return f, nil
}

// A Package is one package that was asked for, or that another depends on.
type Package struct {
	// ID is "name#version", as profile.WithPackage takes it. The version is exact,
	// unless the package could not be fetched.
	ID string
	// NeededBy is the ID of the first package that depends on this one. It is empty
	// for a package that the caller named.
	NeededBy string
	// Registry is the URL of the registry that it came from, without any password.
	// It is empty for a package that was in the cache already.
	Registry string
	// Unverified is set if the registry gave no checksum for the archive.
	Unverified bool
}

// Fetch brings the named packages into the cache, and then what they depend on. It
// yields each package once it is there. An id is "name#version", where the version may
// be a wildcard such as "6.1.x", or "name" alone for the latest version.
//
// A package that cannot be fetched is yielded with an error, and the rest still come.
// Only the end of ctx, or more than 1,000 packages, ends the sequence early.
//
// A dependency on a release's core package is left out, since profile validation has
// those built in.
func (f *Fetcher) Fetch(ctx context.Context, ids ...string) iter.Seq2[Package, error] {
	return func(yield func(Package, error) bool) {
		r := run{Fetcher: f, registries: slices.Clone(f.registries), seen: map[string]bool{}}
		for _, id := range ids {
			r.enqueue(request{ID: npm.ParseID(id)})
		}
		f.cache.removeAbandoned()

		yielded := map[string]bool{}
		for i := 0; i < len(r.queue); i++ { // The queue grows as dependencies come to light.
			wanted := r.queue[i]
			if i == maxPackages {
				yield(wanted.failed(fmt.Errorf("the fetch has reached its limit of %d packages", maxPackages)))
				return
			}
			p, err := r.fetch(ctx, wanted)
			if ctx.Err() != nil {
				yield(wanted.failed(ctx.Err()))
				return
			}
			if err != nil {
				p, err = wanted.failed(err)
			}
			if yielded[p.ID] {
				continue // A wildcard has led to a package that came before.
			}
			yielded[p.ID] = true
			if !yield(p, err) {
				return
			}
		}
	}
}

// A request is a package as the caller or a manifest names it.
type request struct {
	npm.ID
	// neededBy is the ID of the package whose manifest names it, or "".
	neededBy string
	// fhirVersion is the version of FHIR that this manifest is for, or "".
	fhirVersion string
}

// names returns the names under which the package may be published, the best first.
func (q request) names() []string {
	names := npm.Forms(q.Name, q.fhirVersion)
	if !slices.Contains(names, q.Name) {
		names = append(names, q.Name) // Some registries mind letter case.
	}
	return names
}

func (q request) failed(err error) (Package, error) {
	name := q.String()
	if q.neededBy != "" {
		name += " (needed by " + q.neededBy + ")"
	}
	return Package{ID: q.String(), NeededBy: q.neededBy}, fmt.Errorf("%s: %w", name, err)
}

// A run is the state of one call of Fetch.
type run struct {
	*Fetcher
	// registries is the run's own copy, in which those that do not answer are marked.
	registries []registry
	queue      []request
	seen       map[string]bool
}

// enqueue adds a request that is new. It keeps one more than the limit, which is
// enough to report that the limit was passed.
func (r *run) enqueue(q request) {
	key := q.names()[0] + "#" + q.Version
	if !r.seen[key] && len(r.queue) <= maxPackages {
		r.seen[key] = true
		r.queue = append(r.queue, q)
	}
}

// fetch brings one package into the cache, and queues its dependencies.
func (r *run) fetch(ctx context.Context, q request) (Package, error) {
	if err := checkRequest(q.ID); err != nil {
		return Package{}, err
	}
	p := Package{NeededBy: q.neededBy}

	// A dependency is met by any version in the cache that fits. A caller who leaves
	// the version open wants the latest, which only a registry knows.
	id, cached := r.cache.find(q.names(), q.Version)
	if !cached || q.neededBy == "" && !npm.IsExact(q.Version) {
		var err error
		id, err = r.download(ctx, q, &p)
		if err != nil {
			return Package{}, err
		}
	}
	p.ID = id.String()

	manifest, err := readManifest(r.cache.folder(id))
	if err != nil {
		return Package{}, fmt.Errorf("its copy in the cache is damaged; remove %s and fetch again: %w", r.cache.folder(id), err)
	}
	fhirVersion := q.fhirVersion
	if len(manifest.FHIRVersions) > 0 {
		fhirVersion = manifest.FHIRVersions[0]
	}
	for _, need := range manifest.Needs {
		r.enqueue(request{ID: need, neededBy: p.ID, fhirVersion: fhirVersion})
	}
	return p, nil
}

// download tries each name at each registry, until one gives the package. It notes in
// p where the package came from.
func (r *run) download(ctx context.Context, q request, p *Package) (npm.ID, error) {
	if isUnpublished(q.Version) {
		return npm.ID{}, fmt.Errorf("%w: %q names a build that is not published", ErrNotFound, q.Version)
	}
	var failures []string
	var latest npm.ID
	for _, name := range q.names() {
		for _, reg := range r.answeringFirst() {
			id, err := r.downloadFrom(ctx, reg, npm.ID{Name: name, Version: q.Version}, p)
			if _, onDisk := errors.AsType[*cacheError](err); err == nil || onDisk || ctx.Err() != nil {
				return id, err // Another registry would change nothing.
			}
			if absent, ok := errors.AsType[*absentError](err); !ok {
				failures = append(failures, reg.String()+": "+err.Error())
			} else if latest.Version == "" {
				latest = npm.ID{Name: name, Version: absent.latest}
			}
		}
	}
	switch {
	case len(failures) > 0:
		return npm.ID{}, errors.New(strings.Join(slices.Compact(failures), "; "))
	case latest.Version != "":
		// The name is given too, since it may be the package's form for one release.
		return npm.ID{}, fmt.Errorf("%w; the latest is %s", ErrNotFound, latest)
	}
	return npm.ID{}, ErrNotFound
}

// answeringFirst returns the registries in their order, but those that were
// unreachable last, so that a run does not wait for them again and again.
func (r *run) answeringFirst() []*registry {
	var answering, unreachable []*registry
	for i := range r.registries {
		if reg := &r.registries[i]; reg.unreachable {
			unreachable = append(unreachable, reg)
		} else {
			answering = append(answering, reg)
		}
	}
	return append(answering, unreachable...)
}

// downloadFrom asks one registry which version is meant, and installs that version
// unless the cache has it.
func (r *run) downloadFrom(ctx context.Context, reg *registry, wanted npm.ID, p *Package) (npm.ID, error) {
	offered, err := reg.lookUp(ctx, r.downloader, wanted)
	if err != nil {
		return npm.ID{}, err
	}
	if id, cached := r.cache.find([]string{offered.Name}, offered.Version); cached {
		return id, nil
	}

	stage, err := r.cache.newStage()
	if err != nil {
		return npm.ID{}, err
	}
	defer stage.remove()
	if err := r.receive(ctx, offered, stage); err != nil {
		return npm.ID{}, err
	}
	if err := stage.unpack(ctx, r.maxSize); err != nil {
		return npm.ID{}, err
	}
	if err := stage.install(offered.ID); err != nil {
		return npm.ID{}, err
	}
	p.Registry, p.Unverified = reg.String(), offered.checksum == ""
	return offered.ID, nil
}

// receive saves the archive from the first of its addresses that gives it intact. If
// none does, the error is that of the first.
func (r *run) receive(ctx context.Context, offered offer, stage *stage) error {
	var first error
	for _, address := range offered.addresses {
		err := r.downloader.get(ctx, address, archiveHeader(), maxAttempts, func(response *http.Response) error {
			return stage.save(response.Body, offered.checksum, r.maxSize/leastCompression, func(received int64) {
				if r.onProgress != nil {
					r.onProgress(offered.String(), received, max(response.ContentLength, 0))
				}
			})
		})
		if err == nil {
			return nil
		}
		if first == nil {
			first = fmt.Errorf("getting the archive: %w", err)
		}
	}
	return first
}
