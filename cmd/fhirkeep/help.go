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

// synopsis returns how a command is called, or "" if there is no such command.
func synopsis(command string) string {
	switch command {
	case "check":
		return "fhirkeep check [flags] FILE..."
	case "convert":
		return "fhirkeep convert --to json|xml [--pretty] [--out DIR] [flags] FILE..."
	case "validate":
		return "fhirkeep validate [--profile URL|FILE]... [--package PATH]... [flags] FILE..."
	case "path":
		return "fhirkeep path [flags] EXPR [FILE]"
	}
	return ""
}

// shortUsage follows the complaint about a wrong call.
func shortUsage(command string) string {
	if command == "" {
		return "Usage: fhirkeep check|convert|validate|path ...\nRun 'fhirkeep --help' for more.\n"
	}
	return "Usage: " + synopsis(command) + "\nRun 'fhirkeep " + command + " --help' for more.\n"
}

// help returns the help of a command, or of the program for "".
func help(command string) string {
	usage := "Usage: " + synopsis(command) + "\n"
	switch command {
	case "check":
		return usage + checkHelp + commonHelp
	case "convert":
		return usage + convertHelp + commonHelp
	case "validate":
		return usage + validateHelp + commonHelp
	case "path":
		return usage + pathHelp + commonHelp
	}
	return "fhirkeep reads FHIR without losing data, and says what is wrong with it.\n\nUsage:\n" +
		"  " + synopsis("check") + "\n      read resources and report their issues\n" +
		"  " + synopsis("convert") + "\n      write them as JSON or XML\n" +
		"  " + synopsis("validate") + "\n      hold them to the specification and to profiles\n" +
		"  " + synopsis("path") + "\n      evaluate a FHIRPath expression\n" +
		commonHelp + "\nRun 'fhirkeep COMMAND --help' for details and examples, and 'fhirkeep --version'\nfor the version.\n"
}

const commonHelp = `
FILE is JSON, XML or NDJSON, gzipped or not, a folder of them, or - for
standard input. Flags may stand before or after the files.

Flags of every command:
  --fhir r4|r4b|r5    the release (default r4)
  --mode MODE         which issues fail a resource:
      default               all; narrative is not checked
      strict                all, and narrative is checked too
      no-overflow           those that lose data or leave it outside typed fields
      recoverable           those that lose data
      backwards-compatible  all but what another release may bring
      syntax-only           breaches of FHIR's JSON or XML format
      ostrich               only input that cannot be read, even if data is lost
  --ignore CODE,...   tolerate these codes, whatever the mode
  --enforce CODE,...  fail on these codes, whatever the mode
  --output FORMAT     text (default), json or outcome; the last two print one
                      line for each resource, outcome as an OperationOutcome

Exit code: 0 if all resources pass, 1 if any does not, 2 for a wrong call or a
file that cannot be read or written.
`

const checkHelp = `
Reads each resource and reports its issues, then sums them up by code. NDJSON
and Bundles are streamed, so their size does not matter.

Examples:
  fhirkeep check patient.json
  fhirkeep check --mode recoverable --output json export/
`

const convertHelp = `
Writes each resource that passes as JSON or XML. One that fails is reported and
not written; --mode recoverable lets through all that can be kept.

  --to json|xml       the format to write
  --pretty            indent
  --out DIR           write each file into DIR under its own base name, not to
                      standard output; no input is ever replaced

NDJSON stays NDJSON. With --to xml or --pretty, each line becomes a document of
its own, which --out names NAME.LINE.xml or NAME.LINE.json.

Examples:
  fhirkeep convert --to xml --pretty patient.json
  fhirkeep convert --to json --mode recoverable --out converted/ received/
`

const validateHelp = `
Holds each resource to the definition of its type, to the profiles that it
claims, and to those that you name. It works offline. Errors fail a resource;
warnings do not.

  --profile URL|FILE  a profile that every resource must meet
  --package PATH      more definitions: a package .tgz, a folder, one definition
                      in JSON or XML, or name#version from ~/.fhir/packages

Both may be repeated. --ignore also takes the keys of invariants, such as dom-6.
Narrative is always checked. The mode has a say only in the issues that are
printed with a JSON, XML or PVAL code.

Examples:
  fhirkeep validate patient.json
  fhirkeep validate --package hl7.fhir.us.core#3.1.0 --ignore dom-6 export/
`

const pathHelp = `
Checks a FHIRPath expression against the type of each resource, evaluates it,
and prints the type and value of each item. Without FILE the input is empty.
--output json prints one array for each resource.

  --unchecked         skip the check, so that unknown elements can be named

The mode is recoverable unless you give another, so only a resource that loses
data fails. memberOf() and conformsTo() know the release's core definitions.

Examples:
  fhirkeep path "name.where(use = 'official').given" patient.json
  fhirkeep path --output json "@2024-01-31 + 1 month"
`
