#!/usr/bin/env bash
# Usage: test-386.sh
#
# Runs the tests as 32-bit programs. A kernel that cannot run those needs
# qemu-i386 on the PATH or in bin/. Version 10 works, and 7.2 does not.
set -euo pipefail
cd "$(dirname "$0")/.."
export GOARCH=386 PATH="$PWD/bin:$PATH"

if go test -count 1 -run '^$' ./internal/text/word >/dev/null 2>&1; then
	go test ./...
else
	go test -exec qemu-i386 -timeout 30m ./...
fi
