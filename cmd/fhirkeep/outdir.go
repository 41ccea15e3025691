package main

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// An outDir is the folder that --out names. It replaces the files of earlier runs,
// but neither an input nor an output of this one.
type outDir struct {
	path string
	// protected goes by what a file is, not by its name, to see through links and
	// file systems that ignore letter case.
	protected map[stamp][]protectedFile
}

// A stamp narrows down the files that may be the same as another.
type stamp struct{ size, modified int64 }

type protectedFile struct {
	info fs.FileInfo
	role string // "an input", or whose output it is
}

func stampOf(info fs.FileInfo) stamp { return stamp{info.Size(), info.ModTime().UnixNano()} }

func newOutDir(path string, inputs []source) *outDir {
	d := &outDir{path: path, protected: map[stamp][]protectedFile{}}
	for _, s := range inputs {
		if s.info != nil {
			d.protect(s.info, "an input")
		}
	}
	return d
}

func (d *outDir) protect(info fs.FileInfo, role string) {
	d.protected[stampOf(info)] = append(d.protected[stampOf(info)], protectedFile{info, role})
}

// checkFree fails if path is a protected file.
func (d *outDir) checkFree(path string) error {
	if info, err := os.Stat(path); err == nil {
		for _, p := range d.protected[stampOf(info)] {
			if os.SameFile(info, p.info) {
				return fmt.Errorf("it is %s", p.role)
			}
		}
	}
	return nil
}

// An output is a file that appears under its name only once it is complete. After
// a failure it does nothing, and commit returns that failure.
type output struct {
	dir         *outDir
	path, input string
	temp        *os.File
	buffer      *bufio.Writer
	err         error
}

// create starts the file with the given name, for the given input.
func (d *outDir) create(name, input string) *output {
	o := &output{dir: d, path: filepath.Join(d.path, name), input: input}
	o.err = d.checkFree(o.path)
	if !filepath.IsLocal(name) { // On Windows, a member of an archive could be named like a device.
		o.err = errors.New("no file can have that name")
	}
	if o.err != nil {
		return o
	}
	// Unlike os.CreateTemp, this leaves the permissions to the umask.
	o.temp, o.err = os.OpenFile(filepath.Join(d.path, ".fhirkeep-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	o.buffer = bufio.NewWriterSize(o.temp, 32<<10)
	return o
}

// Write never fails. It keeps a failure for commit.
func (o *output) Write(data []byte) (int, error) {
	if o.err == nil {
		_, o.err = o.buffer.Write(data)
	}
	return len(data), nil
}

// commit gives the file its name, or else removes it.
func (o *output) commit() error {
	if o.err == nil {
		o.err = o.finish()
	}
	if o.err != nil {
		o.discard()
		return fmt.Errorf("cannot write %s: %w", o.path, withoutPath(o.err))
	}
	return nil
}

func (o *output) finish() error {
	if err := o.buffer.Flush(); err != nil {
		return err
	}
	if err := o.temp.Close(); err != nil {
		return err
	}
	if err := os.Rename(o.temp.Name(), o.path); err != nil {
		return err
	}
	info, err := os.Stat(o.path)
	if err == nil {
		o.dir.protect(info, "the output for "+o.input)
	}
	return err
}

func (o *output) discard() {
	if o.temp != nil {
		o.temp.Close()
		os.Remove(o.temp.Name())
	}
}
