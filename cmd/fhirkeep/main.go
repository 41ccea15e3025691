// Command fhirkeep checks, converts, validates and queries FHIR resources in JSON,
// XML and NDJSON, and fetches the packages that validation needs.
//
// Usage:
//
//	fhirkeep check    [flags] FILE...
//	fhirkeep convert  --to json|xml [flags] FILE...
//	fhirkeep validate [--profile PROFILE]... [--package PACKAGE]... [flags] FILE...
//	fhirkeep path     [flags] EXPR [FILE]
//	fhirkeep fetch    [--registry URL]... NAME[#VERSION]...
//
// "fhirkeep help" lists the flags, and docs/cli.md is the manual.
//
// A call goes through the files of this package in this order:
//
//   - commands.go, flags.go and args.go turn the arguments into options.
//   - sources.go and archive.go list the inputs, and content.go opens each.
//   - batch.go cuts each input into resources, and queue.go spreads them over the cores.
//   - check.go, convert.go, validate.go or path.go gives a verdict on each.
//   - report.go prints the verdicts, and summary.go sums them up.
package main

import (
	"context"
	"io"
	"os"
	"os/signal"
	"syscall"
)

// The exit codes. Where several apply, the highest counts.
const (
	exitPassed      = 0
	exitFailed      = 1   // a resource did not pass, or no registry has a package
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
	context.AfterFunc(ctx, stop) // A second Ctrl-C ends the process at once.
	return runContext(ctx, args, stdin, stdout, stderr)
}

// runContext is run until ctx ends.
func runContext(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	con := newConsole(stdout, stderr, cancel)

	code := newProgram(stdin, con).execute(ctx, args)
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
