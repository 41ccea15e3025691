#!/usr/bin/env bash
# Usage: fuzz.sh DURATION
#
# Runs each fuzz target of the module for that long. Left to itself, the fuzzer would
# spend half of that on shortening the inputs that it keeps.
set -euo pipefail
cd "$(dirname "$0")/.."

git grep -o '^func Fuzz[A-Za-z]*' -- '*_test.go' | while IFS=: read -r file declaration; do
	go test "./$(dirname "$file")" -run '^$' -fuzz "^${declaration#func }\$" -fuzztime "$1" -fuzzminimizetime 1x
done
