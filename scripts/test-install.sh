#!/usr/bin/env bash
# Uses the last commit from outside the checkout: the command through "go install",
# and the library from a fresh module, once through a git URL and once through a
# module zip on a file:// proxy.
set -euo pipefail
cd "$(dirname "$0")/.."

checkout=$PWD
module=$(go list -m)
version=v0.0.1
go mod download
dependencies="file://$(go env GOMODCACHE)/cache/download,$(go env GOPROXY)"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export GOFLAGS="${GOFLAGS:-} -trimpath -modcacherw" GOWORK=off

git clone --quiet --no-tags . "$work/clone"
git -C "$work/clone" tag "$version"

echo "== go install"
GOBIN="$work/bin" go -C "$work/clone" install ./cmd/fhirkeep
cp testdata/patient.json "$work"
(cd "$work" && bin/fhirkeep validate patient.json)

# consume NAME builds and runs a program in a new module with an empty module cache.
consume() {
	echo "== a module that depends on the library through $1"
	mkdir "$work/$1"
	cp "$checkout/scripts/testdata/consumer.go" "$work/$1"
	(
		cd "$work/$1"
		export GOMODCACHE="$work/$1-cache" GONOSUMDB="$module"
		go mod init consumer 2>/dev/null
		go mod edit -require "$module@$version"
		go run -mod=mod . | tee output
		grep -qx 'Example female PVAL105' output
	)
}

GOPROXY=$dependencies GONOPROXY=$module GIT_ALLOW_PROTOCOL=file GIT_CONFIG_COUNT=1 \
	GIT_CONFIG_KEY_0="url.file://$work/clone.insteadOf" GIT_CONFIG_VALUE_0="https://$module" \
	consume git

# Go has just packed the module by its own rules. Serve that zip.
mkdir -p "$work/proxy/$module"
cp -R "$work/git-cache/cache/download/$module/@v" "$work/proxy/$module"
GOPROXY="file://$work/proxy,$dependencies" GONOPROXY=none consume zip
