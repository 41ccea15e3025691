package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/fhirkeep/fhirkeep/fetch"
)

// runFetch returns the exit code, or the error of a wrong call.
func runFetch(ctx context.Context, con *console, registries, ids []string) (int, error) {
	var settings []fetch.Option
	if len(registries) > 0 {
		settings = append(settings, fetch.WithRegistries(registries...))
	}
	if con.terminal {
		settings = append(settings, fetch.OnProgress(showDownload(con)))
		defer con.showStatus("")
	}
	fetcher, err := fetch.New(settings...)
	if err != nil {
		return exitTrouble, err
	}

	code := exitPassed
	var fetched, cached, missing int
	for p, err := range fetcher.Fetch(ctx, ids...) {
		switch {
		case ctx.Err() != nil:
			return exitInterrupted, nil
		case err != nil:
			missing++
			con.complain("%v", err)
			code = max(code, exitCodeOfFetch(err))
		case p.Registry == "":
			cached++
			con.out.line("%s: already in the cache", p.ID)
		case p.Unverified:
			fetched++
			con.out.line("%s: fetched from %s, which gave no checksum to verify it by", p.ID, p.Registry)
		default:
			fetched++
			con.out.line("%s: fetched from %s", p.ID, p.Registry)
		}
		con.flush()
	}
	con.out.line("%s: %d fetched, %d already in the cache, %d missing", count(fetched+cached+missing, "package"), fetched, cached, missing)
	return code, nil
}

func exitCodeOfFetch(err error) int {
	if errors.Is(err, fetch.ErrNotFound) {
		return exitFailed
	}
	return exitTrouble
}

// showDownload returns a function that keeps the status line up to date, without
// drawing it for each packet.
func showDownload(con *console) func(id string, received, total int64) {
	var shown time.Time
	return func(id string, received, total int64) {
		if received != total && time.Since(shown) < progressInterval {
			return
		}
		shown = time.Now()
		status := fmt.Sprintf("%s: %.1f MB", id, float64(received)/megabyte)
		switch {
		case received == total:
			status = id + ": unpacking"
		case total > 0:
			status += fmt.Sprintf(" of %.1f MB", float64(total)/megabyte)
		}
		con.showStatus(status)
	}
}
