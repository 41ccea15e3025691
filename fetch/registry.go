package fetch

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/npm"
)

// maxListingSize bounds the list of a package's versions.
const maxListingSize = 16 << 20

// A registry is a server that speaks npm's protocol.
type registry struct {
	base *url.URL
	// unreachable is set while the last request got no answer at all.
	unreachable bool
}

func parseRegistry(address string) (registry, error) {
	base, err := url.Parse(address)
	if err != nil || !isWeb(base) {
		// The address is not quoted, since it may hold a password.
		return registry{}, errors.New("expected the URL of a registry, which starts with https:// or http://")
	}
	return registry{base: base}, nil
}

func isWeb(u *url.URL) bool { return (u.Scheme == "https" || u.Scheme == "http") && u.Host != "" }

// String returns the registry's URL without the parts that may hold a secret.
func (r *registry) String() string {
	public := url.URL{Scheme: r.base.Scheme, Host: r.base.Host, Path: r.base.Path}
	return public.String()
}

// A listing is what a registry says about all versions of a package. Some registries
// capitalise the keys, which the decoder does not mind.
type listing struct {
	Tags struct {
		Latest string `json:"latest"`
	} `json:"dist-tags"`
	Versions map[string]struct {
		Dist struct {
			SHA1    string `json:"shasum"`
			Tarball string `json:"tarball"`
		} `json:"dist"`
	} `json:"versions"`
}

// An offer is one version of a package that a registry has.
type offer struct {
	npm.ID
	// checksum is the SHA-1 of the archive in hexadecimal, or "".
	checksum string
	// addresses are where to ask for the archive, the best first.
	addresses []*url.URL
}

// An absentError means that a registry answered, and does not have what was asked for.
type absentError struct {
	// latest is the latest version that it has of the package, or "".
	latest string
}

func (*absentError) Error() string { return "the registry does not have it" }

// lookUp returns the version of a package that is meant by wanted.
func (r *registry) lookUp(ctx context.Context, d downloader, wanted npm.ID) (offer, error) {
	list, err := r.list(ctx, d, wanted.Name)
	if err != nil {
		return offer{}, err
	}
	versions := slices.DeleteFunc(slices.Sorted(maps.Keys(list.Versions)), func(v string) bool { return !isSafeVersion(v) })
	latest := list.Tags.Latest
	if !slices.Contains(versions, latest) {
		latest, _ = npm.Choose(versions, "latest")
	}
	if wanted.Version == "" || wanted.Version == "latest" {
		wanted.Version = latest
	}
	version, ok := npm.Choose(versions, wanted.Version)
	if !ok {
		return offer{}, &absentError{latest}
	}

	dist := list.Versions[version].Dist
	offered := offer{ID: npm.ID{Name: wanted.Name, Version: version}, checksum: strings.TrimSpace(dist.SHA1)}
	if address := r.tarballAddress(dist.Tarball, offered); address != nil {
		offered.addresses = append(offered.addresses, address)
	}
	// FHIR's registries also give the archive here, which helps when the listing
	// points at a host that is gone.
	direct := r.base.JoinPath(wanted.Name, version)
	if len(offered.addresses) == 0 || offered.addresses[0].String() != direct.String() {
		offered.addresses = append(offered.addresses, direct)
	}
	return offered, nil
}

// tarballAddress returns the URL that a listing gives for an archive, or nil if that
// cannot be used.
func (r *registry) tarballAddress(tarball string, offered offer) *url.URL {
	address, err := r.base.JoinPath(offered.Name).Parse(tarball)
	if tarball == "" || err != nil || !isWeb(address) {
		return nil
	}
	if address.Scheme == "http" && r.base.Scheme == "https" && offered.checksum == "" {
		return nil // Nothing would show that the archive was changed on its way.
	}
	if address.Scheme == r.base.Scheme && address.Host == r.base.Host {
		address.User = r.base.User // A password goes to its own registry and nowhere else.
	}
	return address
}

func (r *registry) list(ctx context.Context, d downloader, name string) (listing, error) {
	attempts := maxAttempts
	if r.unreachable {
		attempts = 1
	}
	var data []byte
	header := http.Header{"Accept": {"application/json"}}
	err := d.get(ctx, r.base.JoinPath(name), header, attempts, func(response *http.Response) (err error) {
		data, err = io.ReadAll(limit(response.Body, maxListingSize, "the list of versions"))
		return err
	})
	_, r.unreachable = errors.AsType[*networkError](err)
	if status, ok := errors.AsType[*statusError](err); ok && status.isAbsence() {
		return listing{}, &absentError{}
	}
	if err != nil {
		return listing{}, err
	}

	var list listing
	if json.Unmarshal(bytes.TrimPrefix(data, []byte("\uFEFF")), &list) != nil {
		return listing{}, fmt.Errorf("its answer for %s is not a list of versions in JSON", name)
	}
	return list, nil
}

// archiveHeader asks for the bytes as they are. Some servers label a .tgz as a gzip
// encoding, which the client would otherwise undo, so that no checksum could match.
func archiveHeader() http.Header { return http.Header{"Accept-Encoding": {"identity"}} }
