package main

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"time"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir/r4"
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
		peak, err := s.peak()
		if err != nil {
			return nil, err
		}
		rows = append(rows, row{"Peak resident memory, streaming " + s.work, peak, ""})
	}
	return rows, nil
}

func (s stream) peak() (string, error) {
	self, err := os.Executable()
	if err != nil {
		return "", err
	}
	var out bytes.Buffer
	command := exec.Command(self, "-child", s.kind)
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

// consumeStream reads the standard input to its end, and prints the peak of the
// process's resident memory.
func consumeStream(kind string) error {
	d := deserialize.New(r4.Model, deserialize.Workers(0))
	if kind == "ndjson" {
		if err := drainNDJSON(d, os.Stdin); err != nil {
			return err
		}
	} else {
		for _, err := range d.StreamBundle(os.Stdin).Entries(context.Background()) {
			if err != nil {
				return err
			}
		}
	}
	status, _ := os.ReadFile("/proc/self/status")
	peak := regexp.MustCompile(`VmHWM:\s*(\d+) kB`).FindSubmatch(status)
	if peak == nil {
		fmt.Print("measured on Linux only")
		return nil
	}
	kibibytes, err := strconv.ParseFloat(string(peak[1]), 64)
	fmt.Printf("%.0f MB", kibibytes*1024/1e6)
	return err
}

// startup builds an empty program and one that reads a Patient, and runs both.
func startup(*corpus) ([]row, error) {
	dir, err := os.MkdirTemp("", "bench")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)

	empty, patient := filepath.Join(dir, "empty.exe"), filepath.Join(dir, "patient.exe")
	for binary, source := range map[string]string{empty: "./startup/empty", patient: "./startup/patient"} {
		if out, err := exec.Command("go", "build", "-o", binary, source).CombinedOutput(); err != nil {
			return nil, fmt.Errorf("%w: %s", err, out)
		}
	}
	t, err := race(func() error { return exec.Command(empty).Run() }, func() error { return exec.Command(patient).Run() })
	if err != nil {
		return nil, err
	}
	info, err := os.Stat(patient)
	if err != nil {
		return nil, err
	}
	milliseconds := func(d time.Duration) string { return fmt.Sprintf("%.1f ms", d.Seconds()*1e3) }
	return []row{
		{"A program that reads one Patient, beyond an empty one", milliseconds(t[1].elapsed - t[0].elapsed), milliseconds(t[1].elapsed) + " against " + milliseconds(t[0].elapsed)},
		{"Its binary, not stripped", fmt.Sprintf("%.1f MB", float64(info.Size())/1e6), ""},
	}, nil
}
