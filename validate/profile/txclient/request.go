package txclient

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"net/url"
	"strconv"
	"time"
)

const (
	mediaType = "application/fhir+json"

	// No real code is so long, and a stranger's megabyte is not passed on.
	maxQuestionSize = 8 << 10
	maxReplySize    = 1 << 20

	// A busy server is asked up to maxAttempts times, with pauses that double.
	maxAttempts = 4
	firstPause  = 250 * time.Millisecond
	// maxPause bounds every pause, also one that a server asks for with Retry-After.
	maxPause = 10 * time.Minute
)

var (
	errTooLong      = errors.New("txclient: the code, its system or its value set has too long a name to be sent")
	errReplyTooLong = errors.New("txclient: the reply is over 1 MiB")
	errTimeout      = fmt.Errorf("txclient: no reply in time: %w", context.DeadlineExceeded)
)

// A statusError is a response whose status is not 200.
type statusError struct {
	status int
	// retryAfter is the pause that the server asks for, or zero.
	retryAfter time.Duration
}

func (e *statusError) Error() string {
	return fmt.Sprintf("txclient: the server answered %d %s", e.status, http.StatusText(e.status))
}

func (e *statusError) isBusy() bool {
	return e.status == http.StatusTooManyRequests || e.status == http.StatusServiceUnavailable
}

// isAboutQuestion reports whether the status is one by which servers say that they do
// not know a system or a value set.
func (e *statusError) isAboutQuestion() bool {
	switch e.status {
	case http.StatusBadRequest, http.StatusNotFound, http.StatusRequestEntityTooLarge, http.StatusUnprocessableEntity:
		return true
	}
	return false
}

// ask puts a question to the server, unless that is down.
func (c *Client) ask(ctx context.Context, q question) reply {
	if len(q.ValueSet)+len(q.System)+len(q.Version)+len(q.Code) > maxQuestionSize {
		return reply{failure: errTooLong, unasked: true}
	}
	body, err := q.body()
	if err != nil {
		return reply{failure: fmt.Errorf("txclient: %w", err), unasked: true}
	}
	select {
	case c.slots <- struct{}{}:
		defer func() { <-c.slots }()
	case <-ctx.Done():
		return reply{failure: errTimeout, unasked: true}
	}
	if err := c.admit(); err != nil {
		return reply{failure: err, unasked: true}
	}

	r := c.askPatiently(ctx, q, body)
	if !errors.Is(ctx.Err(), context.Canceled) { // That says nothing of the server.
		c.record(r)
	}
	return r
}

// askPatiently sends a request, and again after a pause while the server is busy.
func (c *Client) askPatiently(ctx context.Context, q question, body []byte) reply {
	pause := firstPause
	for attempt := 1; ; attempt++ {
		if err := c.waitForTurn(ctx); err != nil {
			return reply{failure: err}
		}
		response, err := c.post(ctx, q.resourceType(), body)
		if err == nil {
			return q.interpret(response)
		}
		refusal, isRefusal := errors.AsType[*statusError](err)
		if !isRefusal || !refusal.isBusy() {
			return reply{failure: err, lasting: isRefusal && refusal.isAboutQuestion()}
		}
		// The random part keeps many programs from coming back at the same moment.
		c.holdBack(max(refusal.retryAfter, pause+rand.N(pause/2)), err)
		if attempt == maxAttempts {
			return reply{failure: err}
		}
		pause *= 2
	}
}

// post sends one request, and returns the body of the response if its status is 200.
func (c *Client) post(ctx context.Context, resourceType string, body []byte) (data []byte, err error) {
	// The caller's transport, and the body that it returns, run on a goroutine of ours,
	// where no caller could recover from their panic. So that becomes an error.
	defer func() {
		if cause := recover(); cause != nil {
			data, err = nil, fmt.Errorf("txclient: the HTTP client panicked: %v", cause)
		}
	}()
	target := c.base.JoinPath(resourceType, "$validate-code").String()
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, target, bytes.NewReader(body))
	if err != nil {
		return nil, transportError(err)
	}
	request.Header.Set("Content-Type", mediaType)
	request.Header.Set("Accept", mediaType)

	c.mu.Lock()
	c.stats.Requests++
	c.mu.Unlock()
	response, err := c.http.Do(request)
	if err != nil {
		return nil, transportError(err)
	}
	defer response.Body.Close()

	// The body of a refusal is read too, so that the connection can be used again.
	data, err = io.ReadAll(io.LimitReader(response.Body, maxReplySize+1))
	switch {
	case response.StatusCode != http.StatusOK:
		return nil, &statusError{response.StatusCode, retryAfter(response.Header, c.clock.Now())}
	case err != nil:
		return nil, transportError(err)
	case len(data) > maxReplySize:
		return nil, errReplyTooLong
	}
	return data, nil
}

// transportError leaves the URL out of an error, since it may hold a key.
func transportError(err error) error {
	if errors.Is(err, context.DeadlineExceeded) {
		return errTimeout
	}
	if withURL, ok := errors.AsType[*url.Error](err); ok {
		err = withURL.Err
	}
	return fmt.Errorf("txclient: %w", err)
}

// retryAfter returns the pause that a response asks for, in seconds or as a date.
func retryAfter(header http.Header, now time.Time) time.Duration {
	value := header.Get("Retry-After")
	if seconds, err := strconv.ParseUint(value, 10, 31); err == nil {
		return min(time.Duration(seconds)*time.Second, maxPause)
	}
	if date, err := http.ParseTime(value); err == nil {
		return min(date.Sub(now), maxPause)
	}
	return 0
}
