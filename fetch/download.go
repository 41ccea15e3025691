package fetch

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strconv"
	"time"
)

const (
	maxAttempts = 3
	// maxPause bounds the wait that a server can ask for with Retry-After.
	maxPause = 30 * time.Second
	// maxDuration ends a download that trickles for ever.
	maxDuration = time.Hour
)

// A downloader makes GET requests, with retries and time limits.
type downloader struct {
	client *http.Client
	// firstPause comes before the second attempt, and doubles with each further one.
	firstPause time.Duration
	// patience is how long a server may send nothing.
	patience time.Duration
}

// A networkError means that no answer came, or that it broke off.
type networkError struct{ cause error }

func (e *networkError) Error() string { return e.cause.Error() }

// A statusError is an answer other than 200.
type statusError struct {
	code       int
	retryAfter time.Duration
}

func (e *statusError) Error() string {
	return fmt.Sprintf("the server answered %d %s", e.code, http.StatusText(e.code))
}

func (e *statusError) isAbsence() bool {
	return e.code == http.StatusNotFound || e.code == http.StatusGone
}

func (e *statusError) isTemporary() bool {
	return e.code >= http.StatusInternalServerError || e.code == http.StatusTooManyRequests || e.code == http.StatusRequestTimeout
}

// get passes a successful response to read. After a failure that may be temporary it
// tries again, so read may be called more than once.
func (d downloader) get(ctx context.Context, address *url.URL, header http.Header, attempts int, read func(*http.Response) error) error {
	pause := d.firstPause
	for attempt := 1; ; attempt++ {
		err := d.attempt(ctx, address, header, read)
		_, temporary := errors.AsType[*networkError](err)
		if status, ok := errors.AsType[*statusError](err); ok {
			temporary = status.isTemporary()
			pause = max(pause, status.retryAfter)
		}
		if !temporary || attempt == attempts {
			return err
		}
		select {
		case <-time.After(pause):
			pause *= 2
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

func (d downloader) attempt(ctx context.Context, address *url.URL, header http.Header, read func(*http.Response) error) error {
	ctx, release := context.WithTimeoutCause(ctx, maxDuration, errors.New("the download took over an hour"))
	defer release()
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	watchdog := time.AfterFunc(d.patience, func() { cancel(fmt.Errorf("the server sent nothing for %v", d.patience)) })
	defer watchdog.Stop()

	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address.String(), nil)
	if err != nil {
		return err
	}
	request.Header = header.Clone()
	request.Header.Set("User-Agent", "fhirkeep")
	response, err := d.client.Do(request)
	if err != nil {
		return newNetworkError(ctx, err)
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return &statusError{response.StatusCode, retryAfter(response.Header)}
	}
	response.Body = &watchedBody{response.Body, ctx, func() { watchdog.Reset(d.patience) }}
	return read(response)
}

// newNetworkError keeps the cause and drops the URL, whose query may hold a secret.
func newNetworkError(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		return &networkError{context.Cause(ctx)}
	}
	if failure, ok := errors.AsType[*url.Error](err); ok {
		err = failure.Err
	}
	return &networkError{err}
}

// retryAfter returns how long a server asks us to wait, or 0.
func retryAfter(header http.Header) time.Duration {
	value := header.Get("Retry-After")
	if seconds, err := strconv.ParseInt(value, 10, 32); err == nil {
		return min(time.Duration(seconds)*time.Second, maxPause)
	}
	if date, err := http.ParseTime(value); err == nil {
		return min(time.Until(date), maxPause)
	}
	return 0
}

// A watchedBody is the body of a response. It reports each sign of life, and marks its
// failures as those of the network.
type watchedBody struct {
	io.ReadCloser
	ctx   context.Context
	alive func()
}

func (b *watchedBody) Read(p []byte) (int, error) {
	n, err := b.ReadCloser.Read(p)
	b.alive()
	if err != nil && err != io.EOF { //nolint:errorlint // Only io.EOF itself is an orderly end.
		err = newNetworkError(b.ctx, err)
	}
	return n, err
}

// A limitedReader fails, rather than ends, once it has given too much.
type limitedReader struct {
	r           io.Reader
	read, limit int64
	what        string
}

func limit(r io.Reader, bytes int64, what string) io.Reader {
	return &limitedReader{r: r, limit: bytes, what: what}
}

func (l *limitedReader) Read(p []byte) (int, error) {
	n, err := l.r.Read(p)
	l.read += int64(n)
	if l.read > l.limit {
		return 0, fmt.Errorf("%s is larger than the limit of %d bytes", l.what, l.limit)
	}
	return n, err
}
