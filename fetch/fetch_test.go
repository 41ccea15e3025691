package fetch

import (
	"context"
	"fmt"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/internal/npm"
	"github.com/fhirkeep/fhirkeep/internal/testing/npmtest"
)

// A rig is an empty cache and a registry on loopback.
type rig struct {
	*npmtest.Server
	t *testing.T
	// home holds the cache, and should hold nothing else.
	home string
}

func newRig(t *testing.T) *rig {
	t.Helper()
	return &rig{Server: npmtest.Start(t), t: t, home: t.TempDir()}
}

func (r *rig) cache() string { return filepath.Join(r.home, "cache") }

// add publishes a package that has nothing but its manifest.
func (r *rig) add(id string, needs ...string) []byte {
	archive := npmtest.Archive(r.t, npmtest.Manifest(id, needs...))
	r.Publish(id, archive)
	return archive
}

func (r *rig) fetcher(options ...Option) *Fetcher {
	f, err := New(append([]Option{WithCache(r.cache()), WithRegistries(r.URL)}, options...)...)
	require.NoError(r.t, err)
	f.downloader.firstPause = time.Millisecond
	return f
}

// files lists the files below home, and any stage that was left.
func (r *rig) files() []string {
	var names []string
	require.NoError(r.t, fs.WalkDir(os.DirFS(r.home), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && (!entry.IsDir() || strings.HasPrefix(entry.Name(), stagePrefix)) {
			names = append(names, strings.TrimPrefix(name, "cache/"))
		}
		return err
	}))
	return names
}

// results has the ID of each package, marked if it was in the cache, or else its error.
func results(ctx context.Context, f *Fetcher, ids ...string) []string {
	var all []string
	for p, err := range f.Fetch(ctx, ids...) {
		switch {
		case err != nil:
			all = append(all, err.Error())
		case p.Registry == "":
			all = append(all, p.ID+" cached")
		default:
			all = append(all, p.ID)
		}
	}
	return all
}

func (r *rig) fetch(ids ...string) []string { return results(r.t.Context(), r.fetcher(), ids...) }

// only returns the result of a fetch of one package.
func only(t *testing.T, f *Fetcher, id string) (p Package, err error) {
	t.Helper()
	count := 0
	for p, err = range f.Fetch(t.Context(), id) {
		count++
	}
	require.Equal(t, 1, count)
	return p, err
}

func status(code int) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(code) }
}

func TestDependenciesComeOnce(t *testing.T) {
	r := newRig(t)
	r.add("guide#1.0.0", "Base#1.x", "old@npm:base#0.9.0", "gone#1.0.0", "hl7.terminology#5.0.0", "wip#current")
	r.add("base#0.9.0", "guide#1.0.0")
	r.add("base#1.2.0", "base#0.9.x")
	r.add("hl7.terminology.r4#5.0.0")

	assert.Equal(t, []string{
		"guide#1.0.0", "base#1.2.0", "base#0.9.0",
		"gone#1.0.0 (needed by guide#1.0.0): no registry has it",
		"hl7.terminology.r4#5.0.0",
		`wip#current (needed by guide#1.0.0): no registry has it: "current" names a build that is not published`,
	}, r.fetch("guide"))
	assert.Equal(t, []string{
		"base#0.9.0/package/package.json", "base#1.2.0/package/package.json",
		"guide#1.0.0/package/package.json", "hl7.terminology.r4#5.0.0/package/package.json",
	}, r.files())

	// A second fetch asks for what is still missing, and for nothing else.
	r.add("gone#1.0.0")
	before := len(r.Requests())
	assert.Equal(t, []string{"guide#1.0.0 cached", "base#1.2.0 cached", "base#0.9.0 cached", "gone#1.0.0"}, r.fetch("GUIDE#1.0.0")[:4])
	assert.Equal(t, []string{"/gone", "/files/gone/1.0.0"}, r.Requests()[before:])
}

func TestWhichVersionIsMeant(t *testing.T) {
	r := newRig(t)
	for _, version := range []string{"1.0.0", "1.0.10", "1.0.11-ballot", "2.0.0-ballot", "3.0.0", "1.1.0"} {
		r.add("a#" + version)
	}
	for wanted, want := range map[string]string{
		"a": "a#1.1.0", "a#latest": "a#1.1.0", "a#1.0.0": "a#1.0.0", "a#1.0.x": "a#1.0.10", "a#1.0.*": "a#1.0.10", "a#2.0.x": "a#2.0.0-ballot",
	} {
		p, err := only(t, r.fetcher(), wanted)
		require.NoError(t, err, wanted)
		assert.Equal(t, want, p.ID, wanted)
	}
	_, err := only(t, r.fetcher(), "a#9.0.0")
	require.ErrorIs(t, err, ErrNotFound)
	require.EqualError(t, err, "a#9.0.0: no registry has it; the latest is a#1.1.0")

	r.add("guide#1.0.0", "hl7.terminology#4.0.0")
	r.add("hl7.terminology.r4#5.0.0")
	assert.Contains(t, r.fetch("guide")[1], "the latest is hl7.terminology.r4#5.0.0")
}

func TestListingsOfOtherShapes(t *testing.T) {
	archive := npmtest.Archive(t, npmtest.Manifest("a#1.0.0"))
	sum := npmtest.Checksum(archive)
	elsewhere := npmtest.Start(t)
	elsewhere.Handle("/a.tgz", func(w http.ResponseWriter, r *http.Request) {
		assert.Empty(t, r.Header.Get("Authorization"), "the password went to another host")
		w.Header().Set("Content-Encoding", "gzip")
		_, _ = w.Write(archive)
	})
	for name, test := range map[string]struct {
		listing    string
		direct     bool
		unverified bool
	}{
		"capitals":     {listing: `{"Dist-Tags":{"Latest":"1.0.0"},"Versions":{"1.0.0":{"Dist":{"Shasum":"` + strings.ToUpper(sum) + `","Tarball":"` + elsewhere.URL + `/a.tgz"}}}}`},
		"no tarball":   {listing: `{"versions":{"1.0.0":{"dist":{"shasum":"` + sum + `"}}}}`, direct: true},
		"dead tarball": {listing: `{"versions":{"1.0.0":{"dist":{"shasum":"` + sum + `","tarball":"/none"}}}}`, direct: true},
		"a local file": {listing: `{"versions":{"1.0.0":{"dist":{"shasum":"` + sum + `","tarball":"file:///a.tgz"}}}}`, direct: true},
		"no checksum":  {listing: "\uFEFF" + `{"versions":{"1.0.0":{}}}`, direct: true, unverified: true},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t)
			r.Handle("/base/a", npmtest.Bytes([]byte(test.listing)))
			if test.direct {
				r.Handle("/base/a/1.0.0", npmtest.Bytes(archive))
			}
			p, err := only(t, r.fetcher(WithRegistries(strings.Replace(r.URL, "//", "//me:secret@", 1)+"/base/")), "a")
			require.NoError(t, err)
			assert.Equal(t, Package{ID: "a#1.0.0", Registry: r.URL + "/base/", Unverified: test.unverified}, p)
		})
	}
}

func TestTemporaryFailuresAreRetried(t *testing.T) {
	cutShort := func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Length", "1000")
		_, _ = w.Write([]byte("\x1f\x8b"))
	}
	silent := func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() }
	for name, failure := range map[string]http.HandlerFunc{
		"busy": status(http.StatusServiceUnavailable), "too many": status(http.StatusTooManyRequests), "cut short": cutShort, "silent": silent,
	} {
		for _, path := range []string{"/a", "/files/a/1.0.0"} {
			t.Run(name+path, func(t *testing.T) {
				t.Parallel()
				r := newRig(t)
				r.add("a#1.0.0")
				var failed atomic.Bool
				good := r.Handle(path, nil)
				r.Handle(path, func(w http.ResponseWriter, request *http.Request) {
					if failed.Swap(true) {
						good(w, request)
					} else {
						failure(w, request)
					}
				})
				f := r.fetcher()
				f.downloader.patience = time.Second
				assert.Equal(t, []string{"a#1.0.0"}, results(t.Context(), f, "a"))
			})
		}
	}
}

func TestRetryAfterIsBounded(t *testing.T) {
	for value, want := range map[string]time.Duration{
		"": 0, "soon": 0, "2": 2 * time.Second, "86400": maxPause, "Fri, 01 Jan 2100 00:00:00 GMT": maxPause,
	} {
		assert.Equal(t, want, retryAfter(http.Header{"Retry-After": {value}}), value)
	}
}

func TestTheNextRegistryIsAsked(t *testing.T) {
	for name, test := range map[string]struct {
		path     string
		handler  http.HandlerFunc
		requests int
		want     string
	}{
		"absent":        {"/a", http.NotFound, 1, "no registry has it"},
		"broken":        {"/a", status(http.StatusInternalServerError), maxAttempts, "answered 500"},
		"forbidden":     {"/a", status(http.StatusForbidden), 1, "answered 403"},
		"a web page":    {"/a", npmtest.Bytes([]byte("<html>")), 1, "not a list of versions"},
		"endless":       {"/a", npmtest.Bytes(make([]byte, maxListingSize+1)), 1, "larger than the limit"},
		"other archive": {"/files/a/1.0.0", npmtest.Bytes([]byte("x")), 3, "does not match the registry's checksum"},
	} {
		t.Run(name, func(t *testing.T) {
			first, second := newRig(t), newRig(t)
			first.add("a#1.0.0")
			second.add("a#1.0.0")
			first.Handle(test.path, test.handler)

			_, err := only(t, first.fetcher(), "a")
			require.ErrorContains(t, err, test.want)
			assert.Len(t, first.Requests(), test.requests)
			assert.Empty(t, first.files())

			p, err := only(t, first.fetcher(WithRegistries(first.URL, second.URL)), "a")
			require.NoError(t, err)
			assert.Equal(t, second.URL, p.Registry)
		})
	}
}

func TestAnUnreachableRegistryIsAskedLast(t *testing.T) {
	r := newRig(t)
	r.add("a#1.0.0", "b#1.0.0", "c#1.0.0")
	r.add("b#1.0.0")
	var asked atomic.Int32
	down := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {
		asked.Add(1)
		panic(http.ErrAbortHandler)
	}))
	defer down.Close()

	var last error
	for _, last = range r.fetcher(WithRegistries(down.URL, r.URL)).Fetch(t.Context(), "a") { //nolint:revive // Only the last error counts.
	}
	assert.Len(t, r.files(), 2)
	assert.EqualValues(t, maxAttempts+1, asked.Load(), "all attempts for a, none for b, and one for c")
	require.ErrorContains(t, last, down.URL)
	assert.NotErrorIs(t, last, ErrNotFound, "the registry that is down may have it")
}

func TestHostileNamesAndVersions(t *testing.T) {
	hostile := []string{
		"../a#1.0.0", "a/b#1.0.0", `a\b#1.0.0`, ".a#1.0.0", "..", "a?b#1.0.0", "a%2fb#1.0.0", "a\x00#1.0.0", "é#1.0.0", "#1.0.0", "a@1.0.0",
		"a#../../b", "a#1.0.0/x", "a#1.0.0.lock", "a#1.0.0#2", "a#1.", strings.Repeat("a", 300) + "#1.0.0",
	}
	r := newRig(t)
	for _, id := range hostile {
		_, err := only(t, r.fetcher(), id)
		require.ErrorContains(t, err, "expected", id)
	}
	assert.Empty(t, r.Requests())

	// They are refused in a manifest and in a listing as well.
	r.add("guide#1.0.0", "../a#1.0.0", "b#../../b", "c#latest")
	r.Handle("/c", npmtest.Bytes([]byte(`{"dist-tags":{"latest":"1/../../x"},"versions":{"1/../../x":{}}}`)))
	assert.Len(t, r.fetch("guide"), 4)
	assert.Equal(t, []string{"/guide", "/files/guide/1.0.0", "/c"}, r.Requests())
	assert.Equal(t, []string{"guide#1.0.0/package/package.json"}, r.files())
}

func TestHostileArchives(t *testing.T) {
	manifest := npmtest.Manifest("a#1.0.0")
	with := func(m npmtest.Member) []byte { return npmtest.Archive(t, manifest, m) }
	whole := npmtest.Archive(t, manifest)
	for name, test := range map[string]struct {
		archive []byte
		want    string
	}{
		"parent":        {with(npmtest.Member{Name: "package/../../../../x"}), "leads out"},
		"backslashes":   {with(npmtest.Member{Name: `..\..\x`}), "leads out"},
		"absolute":      {with(npmtest.Member{Name: filepath.Join(t.TempDir(), "x")}), "leads out"},
		"link":          {with(npmtest.Member{Name: "package/x", Link: "../../.."}), "a link"},
		"deep":          {with(npmtest.Member{Name: strings.Repeat("d/", 100) + "x"}), "nested deeper"},
		"bomb":          {with(npmtest.Member{Name: "package/x", Text: strings.Repeat("\x00", 2*freeSize)}), "larger than the limit"},
		"other name":    {npmtest.Archive(t, npmtest.Manifest("b#1.0.0")), `another package, "b#1.0.0"`},
		"other version": {npmtest.Archive(t, npmtest.Manifest("a#2.0.0")), "another package"},
		"two manifests": {with(npmtest.Manifest("b#1.0.0")), "another package"},
		"no manifest":   {npmtest.Archive(t, npmtest.Member{Name: "package/x"}), "no FHIR package"},
		"not gzip":      {[]byte("<html>"), "not a .tgz"},
		"cut short":     {whole[:len(whole)-4], "unexpected EOF"},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t)
			r.Publish("a#1.0.0", test.archive)
			_, err := only(t, r.fetcher(), "a")
			require.ErrorContains(t, err, test.want)
			assert.Empty(t, r.files())
		})
	}
}

func TestWhatIsUnpacked(t *testing.T) {
	r := newRig(t)
	r.Publish("a#1.0.0", npmtest.Archive(t, npmtest.Manifest("a#1.0.0"),
		npmtest.Member{Name: `./package\example\b.json`, Text: "{}"}, npmtest.Member{Name: "packages.ini"}, npmtest.Member{Name: "package/x.lock"}))
	require.Equal(t, []string{"a#1.0.0"}, r.fetch("a"))
	require.Equal(t, []string{"a#1.0.0/package/example/b.json", "a#1.0.0/package/package.json"}, r.files())

	info, err := os.Stat(filepath.Join(r.cache(), r.files()[0]))
	require.NoError(t, err)
	assert.EqualValues(t, 2, info.Size())
	assert.Zero(t, info.Mode()&(fs.ModeSetuid|0o111))
}

func TestMaxPackageSize(t *testing.T) {
	r := newRig(t)
	archive := r.add("a#1.0.0")
	for size, want := range map[int]string{len(archive): "the archive is larger", leastCompression * len(archive): "the package is larger"} {
		_, err := only(t, r.fetcher(MaxPackageSize(int64(size))), "a")
		require.ErrorContains(t, err, want)
	}
	_, err := only(t, r.fetcher(MaxPackageSize(0)), "a")
	assert.NoError(t, err)
}

func TestDependenciesAreBounded(t *testing.T) {
	var needs []string
	for i := range 2 * maxPackages {
		needs = append(needs, fmt.Sprintf("p%d#dev", i))
	}
	r := newRig(t)
	r.add("a#1.0.0", needs...)
	got := r.fetch("a")
	require.Len(t, got, maxPackages+1)
	assert.Contains(t, got[maxPackages], "limit of 1000 packages")
}

func TestFetchesAtOnce(t *testing.T) {
	const fetches = 4
	r := newRig(t)
	archive := r.add("a#1.0.0")
	// No fetch gets the archive until all have found that the cache lacks it.
	var waiting, running sync.WaitGroup
	waiting.Add(fetches)
	r.Handle("/files/a/1.0.0", func(w http.ResponseWriter, _ *http.Request) {
		waiting.Done()
		waiting.Wait()
		_, _ = w.Write(archive)
	})
	f := r.fetcher()
	for range fetches {
		running.Go(func() { assert.Equal(t, []string{"a#1.0.0"}, results(t.Context(), f, "a")) })
	}
	running.Wait()
	assert.Equal(t, []string{"a#1.0.0/package/package.json"}, r.files())
}

func TestInterruptionLeavesNothing(t *testing.T) {
	r := newRig(t)
	archive := r.add("a#1.0.0")
	r.add("b#1.0.0")
	r.Handle("/files/a/1.0.0", func(w http.ResponseWriter, request *http.Request) {
		_, _ = w.Write(archive[:10])
		_ = http.NewResponseController(w).Flush()
		<-request.Context().Done()
	})
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	f := r.fetcher(OnProgress(func(string, int64, int64) { cancel() }))
	assert.Equal(t, []string{"a: context canceled"}, results(ctx, f, "a", "b"))
	assert.Empty(t, r.files())
}

func TestWhatOthersLeftInTheCache(t *testing.T) {
	r := newRig(t)
	r.add("empty#1.0.0")
	r.add("half#1.0.0")
	for _, dir := range []string{"empty#1.0.0", "half#1.0.0/package", stagePrefix + "old", stagePrefix + "running"} {
		require.NoError(t, os.MkdirAll(filepath.Join(r.cache(), dir), 0o700))
	}
	longAgo := time.Now().Add(-2 * abandonedAfter)
	require.NoError(t, os.Chtimes(filepath.Join(r.cache(), stagePrefix+"old"), longAgo, longAgo))

	got := r.fetch("empty", "half")
	assert.Equal(t, "empty#1.0.0", got[0])
	assert.Contains(t, got[1], "is in the way")
	assert.Equal(t, []string{stagePrefix + "running", "empty#1.0.0/package/package.json"}, r.files())
}

func TestACacheThatCannotBeWritten(t *testing.T) {
	r := newRig(t)
	r.add("a#1.0.0")
	require.NoError(t, os.WriteFile(r.cache(), nil, 0o600))
	_, err := only(t, r.fetcher(), "a")
	assert.ErrorContains(t, err, "cannot write to the package cache")
}

func TestProgress(t *testing.T) {
	r := newRig(t)
	size := len(r.add("a#1.0.0"))
	var last string
	_, err := only(t, r.fetcher(OnProgress(func(id string, received, total int64) { last = fmt.Sprintln(id, received, total) })), "a")
	require.NoError(t, err)
	assert.Equal(t, fmt.Sprintln("a#1.0.0", size, size), last)
}

func TestTheClientsProxyIsUsed(t *testing.T) {
	r, bypassed := newRig(t), npmtest.Start(t)
	r.add("a#1.0.0")
	proxy, err := url.Parse(r.URL)
	require.NoError(t, err)
	client := &http.Client{Transport: &http.Transport{Proxy: http.ProxyURL(proxy)}}
	_, err = only(t, r.fetcher(WithRegistries(bypassed.URL), WithHTTPClient(client)), "a")
	require.NoError(t, err)
	assert.Empty(t, bypassed.Requests())
}

func TestWrongSettings(t *testing.T) {
	for _, option := range []Option{WithCache(""), WithRegistries(), WithRegistries("localhost"), WithRegistries("ftp://me:secret@localhost")} {
		_, err := New(WithCache(t.TempDir()), option)
		require.Error(t, err)
		assert.NotContains(t, err.Error(), "secret")
	}
}

func TestTheDefaultClientTakesItsProxyFromTheEnvironment(t *testing.T) {
	// Go never sends a request for loopback through such a proxy, so none is made here.
	assert.Same(t, http.DefaultClient, newRig(t).fetcher().downloader.client)
}

func FuzzNames(f *testing.F) {
	f.Add("hl7.fhir.us.core#6.1.0-ballot+b1")
	f.Add("a#../b")
	f.Fuzz(func(t *testing.T, text string) {
		id := npm.ParseID(text)
		if checkRequest(id) != nil || !isSafeVersion(id.Version) {
			return
		}
		assert.Equal(t, "cache", filepath.Dir(cache{"cache"}.folder(id)))
		assert.Equal(t, id.Name, url.PathEscape(id.Name))
		assert.LessOrEqual(t, len(id.String()), 255)
	})
}
