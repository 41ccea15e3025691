// Package txclient asks a FHIR terminology server about the codes that a validator
// cannot check offline, such as those of SNOMED CT and LOINC. Pass a [Client] to
// [profile.WithTerminology]. Only a program that imports this package links net/http
// for it.
//
// The server is sent codes, their systems and value sets, and never a display or any
// other text of a record. Whatever goes wrong, the result is that a code could not be
// checked: a validation does not fail, and no code is blamed. [Client.Stats] tells how
// often that happened.
package txclient

import (
	"context"
	"errors"
	"net/http"
	"net/url"
	"sync"
	"time"

	"github.com/fhirkeep/fhirkeep/validate/profile"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/terminology"
)

// A Client puts questions to one server with the operation $validate-code. It is safe
// for concurrent use, and worth keeping: it asks once about each code, and callers
// with the same question share one request.
type Client struct {
	base    *url.URL
	http    *http.Client
	timeout time.Duration
	clock   clock
	// slots has an item for each request under way.
	slots chan struct{}

	mu      sync.Mutex // guards the rest
	replies cache
	calls   map[key]*call // those under way
	health  health
	stats   Stats
}

var _ profile.Terminology = (*Client)(nil)

const (
	defaultTimeout   = 10 * time.Second
	defaultCacheSize = 100_000
	// maxRequests is how many requests the server gets at one time.
	maxRequests = 8
)

// An Option changes how [New] sets a Client up.
type Option func(*Client)

// WithHTTPClient sends the requests through client, which is the place for credentials,
// proxies and certificates. The default is [http.DefaultClient].
func WithHTTPClient(client *http.Client) Option {
	return func(c *Client) {
		if client != nil {
			c.http = client
		}
	}
}

// Timeout limits the time for one question, with all waiting and retries. The default
// is 10 seconds. A limit below 1 means the default.
func Timeout(limit time.Duration) Option {
	return func(c *Client) {
		if limit > 0 {
			c.timeout = limit
		}
	}
}

// CacheSize limits the number of replies that are remembered, each of which takes about
// 200 bytes. The default is 100,000. A limit below 1 means the default.
func CacheSize(replies int) Option {
	return func(c *Client) {
		if replies > 0 {
			c.replies.limit = replies
		}
	}
}

// New returns a Client for the server with this base URL, such as
// "https://tx.example.org/r4". It sends nothing yet.
func New(baseURL string, options ...Option) (*Client, error) {
	base, err := url.Parse(baseURL)
	if err != nil || base.Scheme != "http" && base.Scheme != "https" || base.Host == "" {
		// The URL is not quoted, since it may hold a password.
		return nil, errors.New("txclient: the URL of a terminology server must start with http:// or https:// and name a host")
	}
	c := &Client{
		base:    base,
		http:    http.DefaultClient,
		timeout: defaultTimeout,
		clock:   systemClock{},
		slots:   make(chan struct{}, maxRequests),
		replies: cache{limit: defaultCacheSize},
		calls:   map[key]*call{},
	}
	for _, option := range options {
		option(c)
	}
	return c, nil
}

// Stats tells how a [Client] has fared.
type Stats struct {
	// Requests is the number of HTTP requests that were sent.
	Requests int
	// Failures is the number of calls of ValidateCode that got no usable reply, since
	// the server was down, slow or refused the request. A reply that the server does not
	// know the code system is no failure.
	Failures int
	// LastFailure is the cause of the latest of those. It quotes no code.
	LastFailure error
}

// Stats returns the figures so far.
func (c *Client) Stats() Stats {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.stats
}

// ValidateCode reports whether a code is in the value set of the query, or if there is
// none, whether its system defines it. An error means that it could not be checked.
func (c *Client) ValidateCode(ctx context.Context, query profile.CodeQuery) (bool, error) {
	exchange := terminology.ExchangeOf(ctx)
	r, err := c.replyTo(ctx, question{query, exchange.ValueSet})
	if err != nil {
		return false, err
	}
	if r.failure != nil {
		c.mu.Lock()
		defer c.mu.Unlock()
		c.stats.Failures++
		c.stats.LastFailure = r.failure
		return false, r.failure
	}
	if r.answer == terminology.Unknown {
		return false, errNotKnown
	}
	exchange.Inactive = r.inactive
	return r.answer == terminology.Yes, nil
}

// A call is the asking of one question, for all who wait for its reply.
type call struct {
	done    chan struct{} // closed once reply is set
	reply   reply
	waiting int // guarded by the lock of the Client
	cancel  context.CancelFunc
}

// replyTo returns the reply from the cache, from a call under way, or from a new call.
// The error is that of ctx.
func (c *Client) replyTo(ctx context.Context, q question) (reply, error) {
	if err := ctx.Err(); err != nil {
		return reply{}, err
	}
	k := q.key()
	c.mu.Lock()
	if r, ok := c.replies.get(k, c.clock.Now()); ok {
		c.mu.Unlock()
		return r, nil
	}
	shared := c.calls[k]
	if shared == nil {
		shared = c.start(ctx, k, q)
	}
	shared.waiting++
	c.mu.Unlock()

	select {
	case <-shared.done:
		return shared.reply, nil
	case <-ctx.Done():
		c.leave(k, shared)
		return reply{}, ctx.Err()
	}
}

// start begins a call. The caller holds c.mu.
func (c *Client) start(ctx context.Context, k key, q question) *call {
	// Others may come to wait for the call, so it must outlive the context that began it.
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), c.timeout)
	started := &call{done: make(chan struct{}), cancel: cancel}
	c.calls[k] = started
	go func() {
		defer cancel()
		started.reply = c.ask(ctx, q)

		c.mu.Lock()
		defer c.mu.Unlock()
		if c.calls[k] == started { // Otherwise all have left it.
			delete(c.calls, k)
			c.replies.put(k, started.reply, c.clock.Now())
		}
		close(started.done)
	}()
	return started
}

// leave ends the wait of one caller, and the call itself if nobody else waits for it.
func (c *Client) leave(k key, left *call) {
	c.mu.Lock()
	defer c.mu.Unlock()
	left.waiting--
	if left.waiting == 0 && c.calls[k] == left {
		delete(c.calls, k)
		left.cancel()
	}
}
