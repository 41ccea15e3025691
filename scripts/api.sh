#!/usr/bin/env bash
# Usage: api.sh check|record
#
# api/surface.gz is the exported surface that programs may rely on, as apidiff
# writes it. "check" fails on a change that would break such a program.
set -euo pipefail
cd "$(dirname "$0")/.."

module=$(go list -m)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export GOFLAGS="${GOFLAGS:-} -trimpath" # the record holds file names

case "${1:-}" in
record)
	bin/apidiff -m -w "$work/surface" "$module"
	gzip -9n <"$work/surface" >api/surface.gz
	;;
check)
	gzip -dc api/surface.gz >"$work/surface"
	if ! bin/apidiff -m -incompatible "$work/surface" "$module" >"$work/changes" 2>"$work/log"; then
		cat "$work/log" >&2
		exit 1
	fi
	if [ -s "$work/changes" ]; then
		echo "These changes would break programs that use the library:" >&2
		cat "$work/changes" >&2
		exit 1
	fi
	echo "The API is compatible with api/surface.gz."
	;;
*)
	echo "usage: $0 check|record" >&2
	exit 2
	;;
esac
