package txclient

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"time"
)

// health is what a Client knows of the state of its server.
type health struct {
	// No request is sent before busyUntil, because of the response in busy.
	busyUntil time.Time
	busy      error

	// strikes weighs the failures since the last usable reply. From maxStrikes on the
	// server counts as down, and is asked nothing before downUntil.
	strikes   int
	downTime  time.Duration
	downUntil time.Time
	down      error
}

const (
	maxStrikes = 24
	// Three failures in a row show that a server is down. But some servers answer an
	// unknown system with status 500, so it takes eight of those.
	strikesPerFailure       = 8
	strikesPerInternalError = 3

	// A server that is down is left alone for a while, and then tested with one question.
	// The while doubles with each test, up to maxPause.
	firstDownTime = 30 * time.Second
)

// admit returns an error if the server is down and it is too early to try again.
func (c *Client) admit() error {
	c.mu.Lock()
	defer c.mu.Unlock()
	h, now := &c.health, c.clock.Now()
	if h.strikes < maxStrikes {
		return nil
	}
	if now.Before(h.downUntil) {
		return h.down
	}
	h.downTime = min(2*h.downTime, maxPause)
	h.downUntil = now.Add(h.downTime) // The others wait for the outcome of this question.
	return nil
}

// record notes what a reply shows of the server.
func (c *Client) record(r reply) {
	c.mu.Lock()
	defer c.mu.Unlock()
	h := &c.health
	if r.failure == nil || r.lasting {
		h.strikes, h.downTime = 0, 0
		return
	}
	strikes := strikesPerFailure
	if refusal, ok := errors.AsType[*statusError](r.failure); ok && refusal.status == http.StatusInternalServerError {
		strikes = strikesPerInternalError
	}
	h.strikes = min(h.strikes+strikes, maxStrikes)
	h.downTime = max(h.downTime, firstDownTime)
	h.downUntil = c.clock.Now().Add(h.downTime)
	h.down = fmt.Errorf("%w; the server counts as down and is not asked for now", r.failure)
}

// holdBack keeps all requests from the server for a while.
func (c *Client) holdBack(pause time.Duration, cause error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if until := c.clock.Now().Add(pause); until.After(c.health.busyUntil) {
		c.health.busyUntil, c.health.busy = until, cause
	}
}

// waitForTurn waits until a busy server may be asked again. If that would take longer
// than the question has, it fails at once.
func (c *Client) waitForTurn(ctx context.Context) error {
	c.mu.Lock()
	pause, cause := c.health.busyUntil.Sub(c.clock.Now()), c.health.busy
	c.mu.Unlock()
	if pause <= 0 {
		return nil
	}
	if deadline, ok := ctx.Deadline(); ok && pause >= time.Until(deadline) {
		return cause
	}
	select {
	case <-c.clock.After(pause):
		return nil
	case <-ctx.Done():
		return cause
	}
}

// A clock tells the time. Tests have one that does not make them wait.
type clock interface {
	Now() time.Time
	After(time.Duration) <-chan time.Time
}

type systemClock struct{}

func (systemClock) Now() time.Time                         { return time.Now() }
func (systemClock) After(d time.Duration) <-chan time.Time { return time.After(d) }
