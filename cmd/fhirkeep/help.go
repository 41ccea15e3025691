package main

import (
	"runtime"
	"runtime/debug"
)

// version returns the module's version as the go command stamped it, and Go's.
func version() string {
	module := "(unknown)"
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		module = info.Main.Version
	}
	return "fhirkeep " + module + " " + runtime.Version() + "\n"
}

const rootHelp = `fhirkeep reads FHIR without losing data, and says what is wrong with it.
` + readingHelp

const rootExamples = `  fhirkeep check --mode recoverable export.zip
  fhirkeep fetch hl7.fhir.us.core#6.1.0
  fhirkeep validate --package hl7.fhir.us.core#6.1.0 patient.json`

// readingHelp ends the help of every command that reads resources.
const readingHelp = `
A FILE is JSON, XML or NDJSON, gzipped or not; a folder, .zip or .tar.gz of
such files; or - for standard input. Flags may stand before or after the files.

The --mode says which issues fail a resource:
  default               all; narrative is not checked
  strict                all, and narrative is checked too
  no-overflow           those that lose data or leave it outside typed fields
  recoverable           those that lose data
  backwards-compatible  all but what another release may bring
  syntax-only           breaches of FHIR's JSON or XML format
  ostrich               only input that cannot be read, even if data is lost

The exit code is 0 if all resources pass, 1 if any does not, and 2 for a wrong
call or a file that cannot be read or written.`

const checkHelp = `Reads each resource and reports its issues, then sums them up by code. NDJSON
and Bundles are streamed, so their size does not matter.

--output tolerances writes the file with which --tolerate would let this input
pass, while any new kind of fault would still fail.
`

const checkExamples = `  fhirkeep check patient.json
  fhirkeep check --mode recoverable --output json export/
  fhirkeep check --output tolerances export/ > sender.txt
  fhirkeep check --tolerate sender.txt export/`

const convertHelp = `Writes each resource that passes as JSON or XML. One that fails is reported and
not written; --mode recoverable lets through all that can be kept.

NDJSON stays NDJSON. With --to xml or --pretty, each line becomes a document of
its own, which --out names NAME.LINE.xml or NAME.LINE.json. No input is ever
replaced.
`

const convertExamples = `  fhirkeep convert --to xml --pretty patient.json
  fhirkeep convert --to json --summary true bundle.xml
  fhirkeep convert --to json --mode recoverable --out converted/ received/`

const validateHelp = `Holds each resource to the definition of its type, to the profiles that it
claims, and to those that you name. It works offline, unless --tx is given.

A PROFILE is a canonical URL, the name or id of a loaded profile, or a file.
A PACKAGE is name#version from ~/.fhir/packages (see "fhirkeep fetch"), a .tgz
file, a folder, or one definition in JSON or XML. Both flags may be repeated.

--ignore also takes the keys of invariants, such as dom-6. Narrative is always
checked. The mode has a say only in issues with a JSON, XML or PVAL code.
`

const validateExamples = `  fhirkeep validate patient.json
  fhirkeep validate --package hl7.fhir.us.core#6.1.0 --profile us-core-patient patient.json`

const pathHelp = `Checks a FHIRPath expression against the type of each resource, evaluates it,
and prints the type and value of each item. Without FILE the input is empty.
--output json prints one array for each resource.

The mode is recoverable unless you give another, so only a resource that loses
data fails. memberOf() and conformsTo() know the release's core definitions.
`

const pathExamples = `  fhirkeep path "name.where(use = 'official').given" patient.json
  fhirkeep path --output json "@2024-01-31 + 1 month"`

const fetchHelp = `Downloads packages, and all that they depend on, into ~/.fhir/packages, where
validate and other FHIR tools find them. A VERSION is exact, or like 6.1.x;
without one, the latest is fetched.

It asks packages2.fhir.org and then packages.fhir.org, through the proxy that
HTTPS_PROXY names, if any. A package that cannot be fetched is named, and the
rest still come.

The exit code is 0 if all packages are in the cache, 1 if no registry has one
of them, and 2 for a wrong call or any other failure.`

const fetchExamples = `  fhirkeep fetch hl7.fhir.us.core#6.1.0
  fhirkeep fetch --registry https://packages.example.org my.guide`
