#!/bin/sh
# Fetches HL7's definitions of FHIR R4, R4B and R5, and its terminology, into
# .cache/hl7 and checks them against pinned checksums. A package that is already
# there is only checked.
#
# Needs npm, and uses the registry that npm is configured with.
set -eu

cd "$(dirname "$0")/.."
mkdir -p .cache/hl7

sha256() {
	if command -v sha256sum >/dev/null; then sha256sum "$1"; else shasum -a 256 "$1"; fi | cut -d ' ' -f 1
}

# fetch NAME VERSION SHA256
fetch() {
	archive=.cache/hl7/$1-$2.tgz
	if [ ! -f "$archive" ]; then
		npm pack --ignore-scripts --loglevel=error --pack-destination .cache/hl7 "$1@$2"
	fi
	actual=$(sha256 "$archive")
	if [ "$actual" != "$3" ]; then
		echo "$archive has the checksum $actual, not $3; delete it to fetch it again" >&2
		exit 1
	fi
}

fetch hl7.fhir.r4.examples 4.0.1 dce87f1b5b9341867033f7d1f544fa1b5232503f6d62813887ac6b8a8b6cb682
fetch hl7.fhir.r4b.core 4.3.0 2abd390aa5ad25eb269eb46dad45380db2fa7ba653e39926b75973475c3bc4ce
fetch hl7.fhir.r5.core 5.0.0 09f22107bef64313545a50d2c127d20f81173c499a395672fae089bc23e72fab
fetch hl7.terminology.r4 7.0.1 170c546f761fb51b3355788ca500206f6b772b21c57348c29205de85a6612baa
