#!/usr/bin/env bash
# Usage: test-386.sh
#
# Builds and vets all code for 32 bits, and runs the tests if this machine can: by
# itself, or with a qemu-i386 on the PATH (version 10 works, and 7.2 does not).
set -euo pipefail
cd "$(dirname "$0")/.."
export GOOS=linux GOARCH=386

go build ./...
go vet ./...

can_run() { go test "$@" -count 1 ./internal/text/word >/dev/null 2>&1; }

if can_run; then
	go test ./...
elif can_run -exec qemu-i386; then
	go test -exec qemu-i386 -timeout 30m ./...
else
	echo "This machine cannot run 32-bit programs: the code was built and vetted, but not tested."
fi
