package main

import (
	"errors"
	"fmt"
	"io"
	"os"
)

// A spool keeps data that is too large for memory in a temporary file, which only the
// user can read. It is written first, and then read.
//
// Where no file can be made, as in a container that is read-only, it does use memory.
type spool struct {
	file   *os.File
	memory []byte

	size, position int64
	// failure is the first error of the file.
	failure error
}

// newSpool makes its file in dir, or for "" in the folder for temporary files.
func newSpool(dir string) *spool {
	file, err := os.CreateTemp(dir, ".fhirkeep-")
	if err != nil {
		return &spool{}
	}
	// Without a name, the file goes even if the process is killed. Windows does not
	// allow this, so Close tries again.
	_ = os.Remove(file.Name())
	return &spool{file: file}
}

// Write appends.
func (s *spool) Write(p []byte) (n int, err error) {
	if s.file == nil {
		s.memory = append(s.memory, p...)
		n = len(p)
	} else {
		n, err = s.file.Write(p)
	}
	s.size += int64(n)
	s.position = s.size
	return n, s.record(err)
}

func (s *spool) ReadAt(p []byte, offset int64) (int, error) {
	if s.file != nil {
		n, err := s.file.ReadAt(p, offset)
		return n, s.record(err)
	}
	if offset < 0 {
		return 0, os.ErrInvalid
	}
	n := copy(p, s.memory[min(offset, s.size):])
	if n < len(p) {
		return n, io.EOF
	}
	return n, nil
}

func (s *spool) Read(p []byte) (int, error) {
	n, err := s.ReadAt(p, s.position)
	s.position += int64(n)
	return n, err
}

func (s *spool) Seek(offset int64, whence int) (int64, error) {
	switch whence {
	case io.SeekCurrent:
		offset += s.position
	case io.SeekEnd:
		offset += s.size
	}
	s.position = offset
	return offset, nil
}

// record keeps the first failure, and returns it in place of err.
func (s *spool) record(err error) error {
	if err == nil || errors.Is(err, io.EOF) {
		return err
	}
	if s.failure == nil {
		s.failure = fmt.Errorf("cannot use a temporary file: %s", err.Error())
	}
	return s.failure
}

// Close discards the data.
func (s *spool) Close() error {
	if s.file != nil {
		s.file.Close()
		_ = os.Remove(s.file.Name()) // On most systems it is gone already.
	}
	return nil
}
