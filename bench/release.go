package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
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

// samples are the times of the working tree, and those of the release.
type samples [2][]time.Duration

// row compares the medians.
func (s samples) row(work string) row {
	median := func(used []time.Duration) float64 {
		slices.Sort(used)
		return used[len(used)/2].Seconds()
	}
	now, then := median(s[0]), median(s[1])
	return row{work + ", against commit " + *release, times(then / now), fmt.Sprintf("%.2f s against %.2f s", now, then)}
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
	var s samples
	for range *rounds {
		for i, t := range both {
			command := exec.Command(filepath.Join(t.scratch, "validate"))
			if *guidePath != "" {
				command.Args = append(command.Args, *guidePath)
			}
			command.Stdin, command.Env = bytes.NewReader(ndjson), append(os.Environ(), "GOMAXPROCS=1")
			used, err := cpuTimeOf(command)
			if err != nil {
				return nil, err
			}
			s[i] = append(s[i], used)
		}
	}
	return []row{s.row("Profile validation")}, nil
}

// coldBuild builds the command with an empty build cache: first the packages of the
// standard library that it needs, then the rest.
func coldBuild(*corpus) ([]row, error) {
	dir, both, err := trees()
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)

	const mostRounds = 3 // Each takes minutes.
	var whole, rest samples
	for round := range min(*rounds, mostRounds) {
		for i, t := range both {
			standard, own, err := t.buildCommand(filepath.Join(t.scratch, fmt.Sprint("cache", round)))
			if err != nil {
				return nil, err
			}
			whole[i], rest[i] = append(whole[i], standard+own), append(rest[i], own)
		}
	}
	return []row{whole.row("A cold build of the command"), rest.row("The same without the standard library")}, nil
}

// buildCommand returns the CPU time of building the standard library, and all else.
func (t tree) buildCommand(cache string) (standard, own time.Duration, err error) {
	goCommand := func(args ...string) *exec.Cmd {
		command := exec.Command("go", args...)
		command.Dir, command.Env = t.source, append(os.Environ(), "CGO_ENABLED=0", "GOCACHE="+cache)
		return command
	}
	packages, err := goCommand("list", "-deps", "-f", "{{if .Standard}}{{.ImportPath}}{{end}}", "./cmd/fhirkeep").Output()
	if err != nil {
		return 0, 0, err
	}
	standard, err = cpuTimeOf(goCommand(append([]string{"build"}, strings.Fields(string(packages))...)...))
	if err != nil {
		return 0, 0, err
	}
	own, err = cpuTimeOf(goCommand("build", "-o", filepath.Join(cache, "fhirkeep"), "./cmd/fhirkeep"))
	return standard, own, err
}
