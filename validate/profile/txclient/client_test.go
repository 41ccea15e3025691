package txclient

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/validate/profile"
)

const (
	replyTrue  = `{"resourceType":"Parameters","parameter":[{"name":"result","valueBoolean":true}]}`
	replyFalse = `{"resourceType":"Parameters","parameter":[{"name":"result","valueBoolean":false}]}`
)

// A fakeClock moves on when a test says so, or at once when something waits.
type fakeClock struct {
	mu     sync.Mutex
	now    time.Time
	pauses []time.Duration
}

func (c *fakeClock) Now() time.Time {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.now
}

func (c *fakeClock) After(d time.Duration) <-chan time.Time {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.now, c.pauses = c.now.Add(d), append(c.pauses, d)
	return time.After(0)
}

// serve returns a client of a server on loopback.
func serve(t *testing.T, handler http.HandlerFunc, options ...Option) (*Client, *fakeClock) {
	t.Helper()
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	client, err := New(server.URL+"/r4/?key=secret", append([]Option{WithHTTPClient(server.Client())}, options...)...)
	require.NoError(t, err)
	clock := &fakeClock{now: time.Date(2026, 1, 1, 0, 0, 0, 0, time.UTC)}
	client.clock = clock
	return client, clock
}

func always(status int, body string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.WriteHeader(status)
		_, _ = io.WriteString(w, body)
	}
}

// hang answers once the client has given up.
func hang(_ http.ResponseWriter, r *http.Request) {
	_, _ = io.Copy(io.Discard, r.Body) // The server sees a closed connection only after the body.
	<-r.Context().Done()
}

func about(code any) profile.CodeQuery {
	return profile.CodeQuery{System: "urn:s", Code: fmt.Sprint("code-", code)}
}

func outcome(ctx context.Context, c *Client, query profile.CodeQuery) string {
	valid, err := c.ValidateCode(ctx, query)
	if err != nil {
		return "not checked"
	}
	return fmt.Sprint(valid)
}

func TestNewRefusesWhatIsNoServer(t *testing.T) {
	for _, url := range []string{"", "tx.example.org", "ftp://user:secret@tx.example.org", "http://", "http://a b", "file:///tx"} {
		_, err := New(url)
		require.Error(t, err, url)
		assert.NotContains(t, err.Error(), "secret")
	}
}

func TestRequests(t *testing.T) {
	for query, want := range map[profile.CodeQuery][2]string{
		{System: "urn:s", Code: "c"}:               {"CodeSystem", `{"name":"url","valueUri":"urn:s"}`},
		{System: "urn:s", Version: "1", Code: "c"}: {"CodeSystem", `{"name":"url","valueUri":"urn:s"},{"name":"version","valueString":"1"}`},
		{ValueSet: "urn:v", Code: "c"}:             {"ValueSet", `{"name":"url","valueUri":"urn:v"},{"name":"inferSystem","valueBoolean":true}`},
		{ValueSet: "urn:v|2", System: "urn:s", Version: "1", Code: "c"}: {"ValueSet", `{"name":"url","valueUri":"urn:v"},{"name":"valueSetVersion","valueString":"2"},
			{"name":"system","valueUri":"urn:s"},{"name":"systemVersion","valueString":"1"}`},
	} {
		client, _ := serve(t, func(w http.ResponseWriter, r *http.Request) {
			body, _ := io.ReadAll(r.Body)
			assert.Equal(t, "POST /r4/"+want[0]+"/$validate-code?key=secret", r.Method+" "+r.RequestURI)
			assert.Equal(t, "application/fhir+json", r.Header.Get("Content-Type"))
			assert.JSONEq(t, `{"resourceType":"Parameters","parameter":[`+want[1]+`,{"name":"code","valueCode":"c"}]}`, string(body))
			always(http.StatusOK, replyTrue)(w, r)
		})
		assert.Equal(t, "true", outcome(t.Context(), client, query))
	}
}

func TestFailuresAreCountedAndQuoteNothing(t *testing.T) {
	for name, handler := range map[string]http.HandlerFunc{
		"400":        always(http.StatusBadRequest, replyFalse),
		"401":        always(http.StatusUnauthorized, "code-1"),
		"500":        always(http.StatusInternalServerError, replyFalse),
		"a page":     always(http.StatusOK, "<html>code-1"),
		"no result":  always(http.StatusOK, `{"resourceType":"Parameters","parameter":[{"name":"message","valueString":"code-1"}]}`),
		"an outcome": always(http.StatusOK, `{"resourceType":"OperationOutcome"}`),
		"too long":   always(http.StatusOK, replyTrue+strings.Repeat(" ", maxReplySize)),
		"cut off":    func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) },
	} {
		client, _ := serve(t, handler)
		for range 2 {
			assert.Equal(t, "not checked", outcome(t.Context(), client, about(1)), name)
		}
		stats := client.Stats()
		assert.Equal(t, [2]int{1, 2}, [2]int{stats.Requests, stats.Failures}, name)
		assert.NotRegexp(t, "code-1|secret", stats.LastFailure.Error(), name)
	}
}

func TestUnknownSystemIsNoFailure(t *testing.T) {
	client, _ := serve(t, always(http.StatusOK, `{"resourceType":"Parameters","parameter":[
		{"name":"result","valueBoolean":false},{"name":"x-unknown-system","valueCanonical":"urn:s"}]}`))
	assert.Equal(t, "not checked", outcome(t.Context(), client, about(1)))
	assert.Equal(t, Stats{Requests: 1}, client.Stats())
}

func TestLongCodeIsNotSent(t *testing.T) {
	client, _ := serve(t, always(http.StatusOK, replyTrue))
	assert.Equal(t, "not checked", outcome(t.Context(), client, about(strings.Repeat("x", maxQuestionSize))))
	assert.Zero(t, client.Stats().Requests)
}

func TestCacheSize(t *testing.T) {
	for size, requests := range map[int]int{0: 3, 3: 3, 2: 4} {
		client, _ := serve(t, always(http.StatusOK, replyFalse), CacheSize(size))
		for _, code := range []int{1, 2, 1, 3, 1, 2} {
			assert.Equal(t, "false", outcome(t.Context(), client, about(code)))
		}
		assert.Equal(t, requests, client.Stats().Requests, "with room for %d", size)
	}
}

// waitFor returns once n callers wait for the reply to a query.
func waitFor(t *testing.T, c *Client, query profile.CodeQuery, n int) {
	t.Helper()
	require.Eventually(t, func() bool {
		c.mu.Lock()
		defer c.mu.Unlock()
		shared := c.calls[question{CodeQuery: query}.key()]
		return shared != nil && shared.waiting == n
	}, time.Minute, time.Millisecond)
}

func TestCallersShareOneRequestThatOutlivesTheFirst(t *testing.T) {
	release := make(chan struct{})
	client, _ := serve(t, func(w http.ResponseWriter, r *http.Request) {
		<-release
		always(http.StatusOK, replyTrue)(w, r)
	}, Timeout(time.Hour))
	first, cancel := context.WithCancel(t.Context())
	var firstDone, othersDone sync.WaitGroup
	firstDone.Go(func() {
		_, err := client.ValidateCode(first, about(1))
		assert.ErrorIs(t, err, context.Canceled)
	})
	waitFor(t, client, about(1), 1)
	for range 20 {
		othersDone.Go(func() { assert.Equal(t, "true", outcome(t.Context(), client, about(1))) })
	}
	waitFor(t, client, about(1), 21)
	cancel()
	firstDone.Wait()
	close(release)
	othersDone.Wait()
	assert.Equal(t, Stats{Requests: 1}, client.Stats())
}

func TestRequestEndsWhenNobodyWaits(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	ended := make(chan struct{})
	client, _ := serve(t, func(w http.ResponseWriter, r *http.Request) {
		cancel()
		hang(w, r)
		close(ended)
	}, Timeout(time.Hour))
	assert.Equal(t, "not checked", outcome(ctx, client, about(1)))
	<-ended
	assert.Zero(t, client.Stats().Failures)
}

func TestTimeout(t *testing.T) {
	client, _ := serve(t, hang, Timeout(10*time.Millisecond))
	_, err := client.ValidateCode(t.Context(), about(1))
	require.ErrorIs(t, err, context.DeadlineExceeded)
	assert.Equal(t, 1, client.Stats().Failures)
}

func TestBackingOff(t *testing.T) {
	responses := make(chan [2]string, 4)
	responses <- [2]string{"429", "7"}
	responses <- [2]string{"503", ""}
	responses <- [2]string{"503", "Thu, 01 Jan 2026 00:00:20 GMT"}
	close(responses)
	client, clock := serve(t, func(w http.ResponseWriter, r *http.Request) {
		next := <-responses
		w.Header().Set("Retry-After", next[1])
		always(map[string]int{"429": 429, "503": 503, "": 200}[next[0]], replyTrue)(w, r)
	}, Timeout(time.Hour))
	assert.Equal(t, "true", outcome(t.Context(), client, about(1)))
	require.Len(t, clock.pauses, 3)
	assert.Equal(t, 7*time.Second, clock.pauses[0])
	assert.GreaterOrEqual(t, clock.pauses[1], 2*firstPause)
	assert.Equal(t, 20, clock.now.Second())
}

func TestLongPauseHoldsAllQuestionsBack(t *testing.T) {
	client, clock := serve(t, func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Retry-After", "300")
		w.WriteHeader(http.StatusTooManyRequests)
	})
	for code := range 10 {
		assert.Equal(t, "not checked", outcome(t.Context(), client, about(code)))
	}
	assert.Empty(t, clock.pauses)
	assert.Equal(t, 1, client.Stats().Requests)
}

func TestServerThatIsDownIsLeftAlone(t *testing.T) {
	for status, requests := range map[int]int{502: 3, 403: 3, 500: 8, 503: 3 * maxAttempts, 404: 20} {
		up := make(chan struct{})
		client, clock := serve(t, func(w http.ResponseWriter, r *http.Request) {
			select {
			case <-up:
				always(http.StatusOK, replyTrue)(w, r)
			default:
				w.WriteHeader(status)
			}
		}, Timeout(time.Hour))
		for code := range 20 {
			assert.Equal(t, "not checked", outcome(t.Context(), client, about(code)))
		}
		assert.Equal(t, requests, client.Stats().Requests, "status %d", status)
		assert.Equal(t, 20, client.Stats().Failures)

		close(up)
		clock.After(2 * failureLifetime)
		assert.Equal(t, "true", outcome(t.Context(), client, about("new")))
		want := map[bool]string{true: "not checked", false: "true"}[status == http.StatusNotFound]
		assert.Equal(t, want, outcome(t.Context(), client, about(0)), "status %d", status)
	}
}

func TestServerThatStaysDownIsTestedEverLessOften(t *testing.T) {
	client, clock := serve(t, always(http.StatusBadGateway, ""))
	for second := range 240 {
		outcome(t.Context(), client, about(second))
		clock.After(time.Second)
	}
	assert.Equal(t, 3+3, client.Stats().Requests, "after 30, 60 and 120 seconds")
}

type panickingTransport struct{}

func (panickingTransport) RoundTrip(*http.Request) (*http.Response, error) { panic("no token") }

// A panickingBody is a transport, and the body of its responses.
type panickingBody struct{}

func (panickingBody) Read([]byte) (int, error) { panic("no token") }

func (b panickingBody) RoundTrip(*http.Request) (*http.Response, error) {
	return &http.Response{StatusCode: http.StatusOK, Body: io.NopCloser(b)}, nil
}

func TestWithHTTPClientThatPanics(t *testing.T) {
	for _, transport := range []http.RoundTripper{panickingTransport{}, panickingBody{}} {
		client, _ := serve(t, always(http.StatusOK, replyTrue), WithHTTPClient(&http.Client{Transport: transport}))
		_, err := client.ValidateCode(t.Context(), about(1))
		assert.ErrorContains(t, err, "no token")
	}
}

func FuzzReply(f *testing.F) {
	f.Add(replyTrue)
	f.Add(`{"resourceType":"Parameters","parameter":[{"name":"result","valueBoolean":false},{"name":"issues","resource":
		{"issue":[{"severity":"error","details":{"coding":[{"system":"` + issueTypes + `","code":"not-found"}]}}]}}]}`)
	f.Fuzz(func(t *testing.T, body string) {
		if r := (question{}).interpret([]byte(body)); r.failure != nil {
			assert.Equal(t, reply{failure: errNoResult}, r)
		}
	})
}
