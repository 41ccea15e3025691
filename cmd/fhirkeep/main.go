// Command fhirkeep checks, converts, validates and queries FHIR resources in JSON,
// XML and NDJSON.
//
// Usage:
//
//	fhirkeep check    [flags] FILE...
//	fhirkeep convert  --to json|xml [--pretty] [--out DIR] [flags] FILE...
//	fhirkeep validate [--profile URL|FILE]... [--package PATH]... [flags] FILE...
//	fhirkeep path     [flags] EXPR [FILE]
//
// "fhirkeep help" lists the flags, and docs/cli.md is the manual.
package main

import (
	"context"
	"errors"
	"io"
	"os"
	"os/signal"
	"syscall"
)

// The exit codes. Where several apply, the highest counts.
const (
	exitPassed      = 0
	exitFailed      = 1   // a resource did not pass
	exitTrouble     = 2   // a wrong call, or a file that cannot be read or written
	exitInterrupted = 130 // as a shell reports SIGINT
	exitClosedPipe  = 141 // as a shell reports SIGPIPE
)

func main() {
	// A closed pipe then fails the write, so that unfinished files are removed.
	signal.Ignore(syscall.SIGPIPE)
	os.Exit(run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

// run is the whole program, and returns its exit code.
func run(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends the process at once
	return runContext(ctx, args, stdin, stdout, stderr)
}

// runContext is run until ctx ends.
func runContext(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	con := newConsole(stdout, stderr, cancel)

	code := execute(ctx, args, stdin, con)
	con.flush()
	switch err := con.out.failure; {
	case isClosedPipe(err):
		return exitClosedPipe
	case err != nil:
		con.complain("cannot write the output: %v", withoutPath(err))
		return exitTrouble
	case ctx.Err() != nil:
		con.complain("interrupted")
		return exitInterrupted
	}
	return code
}

func execute(ctx context.Context, args []string, stdin io.Reader, con *console) int {
	opts, err := parseArgs(args)
	switch {
	case errors.Is(err, errHelp):
		con.out.print(help(opts.command))
		return exitPassed
	case errors.Is(err, errVersion):
		con.out.print(version())
		return exitPassed
	case len(args) == 0:
		con.err.print(help(""))
		return exitTrouble
	case err != nil:
		con.complain("%v", err)
		con.err.print(shortUsage(opts.command))
		return exitTrouble
	}

	b := newBatch(opts, stdin, con)
	switch opts.command {
	case "check":
		return runCheck(ctx, b)
	case "convert":
		return runConvert(ctx, b)
	case "validate":
		return runValidate(ctx, b)
	default:
		return runPath(ctx, b)
	}
}
