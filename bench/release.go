package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"time"
)

// A tree is the source of the library at some commit, with a scratch folder.
type tree struct{ source, scratch string }

// trees returns the working tree and a checkout of the release to compare with.
// The caller removes dir.
func trees() (dir string, both [2]tree, err error) {
	dir, err = os.MkdirTemp("", "bench")
	if err != nil {
		return "", both, err
	}
	both = [2]tree{{"..", filepath.Join(dir, "now")}, {filepath.Join(dir, "source"), filepath.Join(dir, "then")}}
	for _, args := range [][]string{
		{"clone", "--quiet", "--no-checkout", "..", both[1].source},
		{"-C", both[1].source, "checkout", "--quiet", *release},
	} {
		if _, err := cpuTimeOf(exec.Command("git", args...)); err != nil {
			return "", both, errors.Join(err, os.RemoveAll(dir))
		}
	}
	return dir, both, nil
}

// cpuTimeOf runs a command, and returns the CPU time of it and its children.
func cpuTimeOf(command *exec.Cmd) (time.Duration, error) {
	if out, err := command.CombinedOutput(); err != nil {
		return 0, fmt.Errorf("%v: %w: %s", command.Args, err, out)
	}
	return command.ProcessState.UserTime() + command.ProcessState.SystemTime(), nil
}

// compare runs a command for each tree in turns, and returns a row with the medians.
func compare(work string, both [2]tree, rounds int, command func(t tree, round int) *exec.Cmd) ([]row, error) {
	var samples [2][]time.Duration
	for round := range rounds {
		for i, t := range both {
			used, err := cpuTimeOf(command(t, round))
			if err != nil {
				return nil, err
			}
			samples[i] = append(samples[i], used)
		}
	}
	slices.Sort(samples[0])
	slices.Sort(samples[1])
	now, then := samples[0][rounds/2].Seconds(), samples[1][rounds/2].Seconds()
	return []row{{work + ", against commit " + *release, times(then / now), fmt.Sprintf("%.2f s against %.2f s", now, then)}}, nil
}

// validatingAgainstRelease builds one program against both trees.
func validatingAgainstRelease(c *corpus) ([]row, error) {
	dir, both, err := trees()
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)

	program, err := filepath.Abs("programs/validate/main.go")
	if err != nil {
		return nil, err
	}
	for _, t := range both {
		// A file that is named on the command line takes its imports from the current module.
		if _, err := cpuTimeOf(exec.Command("go", "-C", t.source, "build", "-o", filepath.Join(t.scratch, "validate"), program)); err != nil {
			return nil, err
		}
	}
	var ndjson []byte
	for _, l := range c.lines {
		ndjson = fmt.Appendf(ndjson, "%s\n", l.text)
	}
	return compare("Profile validation", both, *rounds, func(t tree, _ int) *exec.Cmd {
		command := exec.Command(filepath.Join(t.scratch, "validate"))
		if *guidePath != "" {
			command.Args = append(command.Args, *guidePath)
		}
		command.Stdin, command.Env = bytes.NewReader(ndjson), append(os.Environ(), "GOMAXPROCS=1")
		return command
	})
}

// coldBuild builds the command with an empty build cache, so the standard library
// counts too.
func coldBuild(*corpus) ([]row, error) {
	dir, both, err := trees()
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)

	const mostRounds = 3 // each takes a minute or more
	return compare("A cold build of the command", both, min(*rounds, mostRounds), func(t tree, round int) *exec.Cmd {
		command := exec.Command("go", "-C", t.source, "build", "-o", filepath.Join(t.scratch, "fhirkeep"), "./cmd/fhirkeep")
		command.Env = append(os.Environ(), "CGO_ENABLED=0", "GOCACHE="+filepath.Join(t.scratch, fmt.Sprint("cache", round)))
		return command
	})
}
