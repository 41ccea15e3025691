package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/modes"
)

// options are a call of the program, parsed.
type options struct {
	command string
	files   []string
	release release
	policy  policy
	output  string // text, json or outcome

	to     string // json or xml
	pretty bool
	outDir string

	profiles, packages []string

	expression string
	unchecked  bool
}

// errHelp means that the call asks for help with options.command.
var errHelp = errors.New("help was asked for")

// errVersion means that the call asks for the version of the program.
var errVersion = errors.New("the version was asked for")

// parseArgs returns as much of the options as it understood, even with an error.
func parseArgs(args []string) (*options, error) {
	o := &options{release: releases()[0], output: "text"}
	operands, flags, err := splitArgs(args)
	if len(operands) > 0 && operands[0] == "help" {
		operands, err = operands[1:], errHelp
	}
	if len(operands) > 0 && synopsis(operands[0]) != "" {
		o.command = operands[0]
	}
	switch {
	case err != nil:
		return o, err
	case len(operands) == 0:
		return o, errors.New("expected a command")
	case o.command == "":
		return o, fmt.Errorf("unknown command %q", operands[0])
	}
	if o.command == "path" { // it asks a question of the data, and does not judge it
		o.policy.mode = modes.Recoverable
	}
	for _, f := range flags {
		if owner, _ := flagOwner(f.name); owner != "" && owner != o.command {
			return o, fmt.Errorf("--%s is a flag of %s, not of %s", f.name, owner, o.command)
		}
		if err := o.set(f); err != nil {
			return o, fmt.Errorf("--%s: %w", f.name, err)
		}
	}
	return o, o.setOperands(operands[1:])
}

type flag struct{ name, value string }

// flagOwner returns the one command that has a flag, or "" if all have it.
func flagOwner(name string) (command string, known bool) {
	switch name {
	case "fhir", "mode", "ignore", "enforce", "output":
		return "", true
	case "to", "pretty", "out":
		return "convert", true
	case "profile", "package":
		return "validate", true
	case "unchecked":
		return "path", true
	}
	return "", false
}

// splitArgs sorts the arguments into flags and operands, which may be mixed. The
// standard flag package would stop at the first operand, and would take the
// expression "-1 < 2" for a flag.
func splitArgs(args []string) (operands []string, flags []flag, err error) {
	for i := 0; i < len(args); i++ {
		arg := args[i]
		spelled, value, hasValue := strings.Cut(arg, "=")
		name := strings.TrimPrefix(strings.TrimPrefix(spelled, "-"), "-")
		_, known := flagOwner(name)
		switch {
		case arg == "--":
			return append(operands, args[i+1:]...), flags, err
		case arg == "-" || !strings.HasPrefix(arg, "-"):
			operands = append(operands, arg)
		case name == "h" || name == "help":
			err = errHelp
		case arg == "--version":
			err = errVersion
		case !known && slices.Equal(operands, []string{"path"}) && !strings.HasPrefix(arg, "--"):
			operands = append(operands, arg)
		case !known:
			err = errors.Join(err, fmt.Errorf("unknown flag %s", spelled))
			return operands, nil, err
		case hasValue:
			flags = append(flags, flag{name, value})
		case name == "pretty" || name == "unchecked":
			flags = append(flags, flag{name, "true"})
		case i+1 == len(args) || strings.HasPrefix(args[i+1], "--"):
			return operands, nil, errors.Join(err, fmt.Errorf("%s needs a value", spelled))
		default:
			i++
			flags = append(flags, flag{name, args[i]})
		}
	}
	return operands, flags, err
}

func (o *options) set(f flag) (err error) {
	if f.value == "" {
		return errors.New("expected a value")
	}
	switch f.name {
	case "fhir":
		o.release, err = releaseNamed(f.value)
	case "mode":
		o.policy.mode, err = modeNamed(f.value)
	case "ignore", "enforce":
		var named []fhir.IssueCode
		named, err = parseCodes(f.value, o.command == "validate")
		o.policy.overrides = append(o.policy.overrides, override{named, f.name == "ignore"})
	case "output":
		o.output, err = oneOf(f.value, "text", "json", "outcome")
	case "to":
		o.to, err = oneOf(f.value, "json", "xml")
	case "pretty":
		o.pretty, err = parseBool(f.value)
	case "unchecked":
		o.unchecked, err = parseBool(f.value)
	case "out":
		o.outDir = f.value
	case "profile":
		o.profiles = append(o.profiles, f.value)
	case "package":
		o.packages = append(o.packages, f.value)
	}
	return err
}

func (o *options) setOperands(operands []string) error {
	switch {
	case o.command == "convert" && o.to == "":
		return errors.New("convert needs --to json or --to xml")
	case o.command != "path" && len(operands) == 0:
		return errors.New("expected a file, a folder, or - for standard input")
	case o.command != "path":
		o.files = operands
	case len(operands) == 0:
		return errors.New("expected an expression")
	case len(operands) > 2:
		return errors.New("expected one expression and at most one file or folder; put the expression in quotes")
	case o.output == "outcome":
		return errors.New("path prints text or json, not outcome")
	default:
		o.expression, o.files = operands[0], operands[1:]
	}
	return nil
}

// oneOf returns the choice that value spells, in any letter case.
func oneOf(value string, choices ...string) (string, error) {
	if lower := strings.ToLower(value); slices.Contains(choices, lower) {
		return lower, nil
	}
	last := len(choices) - 1
	return "", fmt.Errorf("expected %s or %s, found %q", strings.Join(choices[:last], ", "), choices[last], value)
}

func parseBool(value string) (bool, error) {
	on, err := strconv.ParseBool(value)
	if err != nil {
		return false, fmt.Errorf("expected true or false, found %q", value)
	}
	return on, nil
}

func modeNamed(name string) (mode modes.Mode, err error) {
	var names []string
	for m := range modes.Ostrich + 1 {
		names = append(names, m.String())
	}
	if name, err = oneOf(name, names...); err == nil {
		err = mode.UnmarshalText([]byte(name))
	}
	return mode, err
}

// parseCodes reads a list of codes. A misspelled one is an error, since it would
// otherwise silently do nothing. With profiles, the list may also have the codes of
// profile validation and the keys of invariants.
func parseCodes(list string, profiles bool) ([]fhir.IssueCode, error) {
	var found []fhir.IssueCode
	for _, word := range strings.FieldsFunc(list, func(r rune) bool { return r == ',' || r == ' ' }) {
		code := strings.ToUpper(word)
		_, known := codes.Lookup(code)
		switch {
		case profiles && codes.InProfiles(code) != "":
			return nil, fmt.Errorf("validate reports %s as %s; name that instead", code, codes.InProfiles(code))
		case known && (profiles || isReadingCode(code)):
			found = append(found, fhir.IssueCode(code))
		case known:
			return nil, fmt.Errorf("only validate raises %s; expected a code such as PVAL116", code)
		case profiles && strings.Contains(word, "-"):
			found = append(found, fhir.IssueCode(word))
		case profiles:
			return nil, fmt.Errorf("unknown code %q; expected one such as %s, or a key such as dom-6", word, codes.BindingRequired)
		default:
			return nil, fmt.Errorf("unknown code %q; expected one such as PVAL116", word)
		}
	}
	return found, nil
}

// isReadingCode reports whether deserialization raises code.
func isReadingCode(code string) bool {
	switch strings.TrimRight(code, "0123456789") {
	case "JSON", "XML", "PVAL", "READ":
		return true
	}
	return false
}
