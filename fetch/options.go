package fetch

import "net/http"

const (
	// defaultMaxSize leaves room for the largest packages of value sets, which
	// unpack to more than a gigabyte.
	defaultMaxSize = 4 << 30
	// leastCompression relates the limit on an archive to that on its content.
	leastCompression = 4
)

// An Option changes how [New] sets a Fetcher up.
type Option func(*settings)

type settings struct {
	registries []string
	cache      string
	client     *http.Client
	maxSize    int64
	onProgress func(id string, received, total int64)
}

// WithRegistries sets the base URLs of the registries, which are asked in this order.
// They replace the default ones, packages2.fhir.org and packages.fhir.org. Any npm
// registry will do.
func WithRegistries(urls ...string) Option {
	return func(s *settings) { s.registries = urls }
}

// WithCache sets the folder of the package cache. The default is .fhir/packages in the
// user's home.
func WithCache(dir string) Option {
	return func(s *settings) { s.cache = dir }
}

// WithHTTPClient makes all requests with client. The default is [http.DefaultClient], which
// takes its proxy from HTTPS_PROXY, HTTP_PROXY and NO_PROXY.
func WithHTTPClient(client *http.Client) Option {
	return func(s *settings) {
		if client != nil {
			s.client = client
		}
	}
}

// MaxPackageSize limits the bytes of one package once unpacked. Its archive may have a
// quarter as many. The default is 4 GiB. A limit below 1 means the default.
func MaxPackageSize(bytes int64) Option {
	return func(s *settings) {
		s.maxSize = bytes
		if bytes < 1 {
			s.maxSize = defaultMaxSize
		}
	}
}

// OnProgress calls report as the archive of a package arrives, with the bytes received
// so far and their total, which is 0 if the registry does not tell. The count starts
// again with each new attempt. It is called on the goroutine that ranges over the fetch.
func OnProgress(report func(id string, received, total int64)) Option {
	return func(s *settings) { s.onProgress = report }
}
