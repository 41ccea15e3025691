package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"github.com/fhirkeep/fhirkeep/serialize"
)

// A stream is some items, repeated up to a size, between a head and a tail.
type stream struct {
	work, kind                       string
	size                             int
	items                            [][]byte
	head, before, after, comma, tail string
}

func (s stream) writeTo(pipe io.WriteCloser) error {
	w := bufio.NewWriter(pipe)
	fmt.Fprint(w, s.head) // the error comes back from Flush
	for i, size := 0, 0; size < s.size; i++ {
		if i > 0 {
			fmt.Fprint(w, s.comma)
		}
		item := s.items[i%len(s.items)]
		fmt.Fprintf(w, "%s%s%s", s.before, item, s.after)
		size += len(item)
	}
	fmt.Fprint(w, s.tail)
	return errors.Join(w.Flush(), pipe.Close())
}

// memory pipes large inputs to a process of its own, which reports its peak.
func memory(c *corpus) (rows []row, err error) {
	dir, err := build("./programs/stream")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)

	var json, xml [][]byte
	for i, resource := range c.resources() {
		text, err := serialize.XML(resource)
		if err != nil {
			return nil, err
		}
		json, xml = append(json, c.lines[i].text), append(xml, text)
	}
	for _, s := range []stream{
		{work: "1 GB of NDJSON, on all cores", kind: "ndjson", size: 1e9, items: json, after: "\n"},
		{
			work: "a JSON Bundle of 500 MB", kind: "bundle", size: 5e8, items: json,
			head: `{"resourceType":"Bundle","entry":[`, before: `{"resource":`, after: `}`, comma: `,`, tail: `],"type":"collection"}`,
		},
		{
			work: "an XML Bundle of 500 MB", kind: "bundle", size: 5e8, items: xml,
			head: `<Bundle xmlns="http://hl7.org/fhir"><type value="collection"/>`, before: `<entry><resource>`, after: `</resource></entry>`, tail: `</Bundle>`,
		},
	} {
		peak, err := s.peak(filepath.Join(dir, "stream"))
		if err != nil {
			return nil, err
		}
		rows = append(rows, row{"Peak resident memory, streaming " + s.work, peak, ""})
	}
	return rows, nil
}

func (s stream) peak(program string) (string, error) {
	var out bytes.Buffer
	command := exec.Command(program, s.kind)
	command.Stdout, command.Stderr = &out, os.Stderr
	pipe, err := command.StdinPipe()
	if err != nil {
		return "", err
	}
	if err := command.Start(); err != nil {
		return "", err
	}
	err = errors.Join(s.writeTo(pipe), command.Wait())
	return out.String(), err
}

// twoCores streams a file in a process of its own. In this one, the corpus would
// make the garbage collector run less often than it does for a real stream.
func twoCores(c *corpus) ([]row, error) {
	dir, err := build("./programs/stream")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)

	export := stream{size: 2e8, after: "\n"}
	for _, l := range c.lines {
		export.items = append(export.items, l.text)
	}
	path := filepath.Join(dir, "export.ndjson")
	file, err := os.Create(path)
	if err != nil {
		return nil, err
	}
	if err := export.writeTo(file); err != nil {
		return nil, err
	}
	on := func(settings ...string) func() error {
		return func() error {
			input, err := os.Open(path)
			if err != nil {
				return err
			}
			command := exec.Command(filepath.Join(dir, "stream"), "ndjson")
			command.Stdin, command.Stderr, command.Env = input, os.Stderr, append(os.Environ(), settings...)
			return errors.Join(command.Run(), input.Close())
		}
	}
	t, err := raceBy(clockTime, on("GOMAXPROCS=1"), on("GOMAXPROCS=2"), on("GOMAXPROCS=1", "GOGC=800"), on("GOMAXPROCS=2", "GOGC=800"))
	if err != nil {
		return nil, err
	}
	return []row{
		{"NDJSON on two cores, against one", times(t[0].over(t[1])), t[1].speed(export.size) + " against " + t[0].speed(export.size)},
		{"The same, both with `GOGC=800`", times(t[2].over(t[3])), t[3].speed(export.size) + " against " + t[2].speed(export.size)},
	}, nil
}

// build builds the programs in the given folders into a new folder, which the
// caller removes, and returns that.
func build(programs ...string) (dir string, err error) {
	dir, err = os.MkdirTemp("", "bench")
	if err != nil {
		return "", err
	}
	for _, program := range programs {
		// Each is built in its own folder, and so with the dependencies of its own module.
		command := exec.Command("go", "-C", program, "build", "-o", dir, ".")
		command.Env = append(os.Environ(), "CGO_ENABLED=0")
		if out, err := command.CombinedOutput(); err != nil {
			return "", errors.Join(fmt.Errorf("%w: %s", err, out), os.RemoveAll(dir))
		}
	}
	return dir, nil
}

// startup times whole processes that have one Patient to deal with.
func startup(*corpus) ([]row, error) {
	dir, err := build("./programs/empty", "./programs/patient", "../cmd/fhirkeep")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)

	running := func(program string, args ...string) func() error {
		return func() error { return exec.Command(filepath.Join(dir, program), args...).Run() }
	}
	const sample = "../testdata/patient.json"
	t, err := raceBy(clockTime, running("empty"), running("patient"), running("fhirkeep", "check", sample), running("fhirkeep", "validate", sample))
	if err != nil {
		return nil, err
	}
	binary, err := exec.LookPath(filepath.Join(dir, "patient"))
	if err != nil {
		return nil, err
	}
	info, err := os.Stat(binary)
	if err != nil {
		return nil, err
	}
	return []row{
		beyond("A program that reads one Patient, beyond an empty one", t[1], t[0]),
		{"Its binary, not stripped", fmt.Sprintf("%.1f MB", float64(info.Size())/1e6), ""},
		beyond("`fhirkeep validate` on one Patient, beyond `fhirkeep check`", t[3], t[2]),
	}, nil
}

func beyond(work string, t, baseline timing) row {
	milliseconds := func(d time.Duration) string { return fmt.Sprintf("%.1f ms", d.Seconds()*1e3) }
	return row{work, milliseconds(t.elapsed - baseline.elapsed), milliseconds(t.elapsed) + " against " + milliseconds(baseline.elapsed)}
}
