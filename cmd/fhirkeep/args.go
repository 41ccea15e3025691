package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// These stand for calls that ask for something else than the work of a command.
var (
	errHelp    = errors.New("help was asked for")
	errVersion = errors.New("the version was asked for")
)

// normalizeArgs rewrites a call as "COMMAND --flag=value... -- OPERAND...", the one
// form that cobra cannot misread. It is needed because we accept more than cobra does:
//
//   - a flag before the command, or with one hyphen, as in "-mode strict check a.json";
//   - an expression that starts with a hyphen, as in "path '-1 < 2'";
//   - --help and --version anywhere, even beside a wrong value.
//
// It also returns the command, or the root if the call names none.
func normalizeArgs(root *cobra.Command, args []string) (*cobra.Command, []string, error) {
	switch args[0] {
	case "completion", cobra.ShellCompRequestCmd, cobra.ShellCompNoDescRequestCmd:
		return root, args, nil // These are cobra's own.
	}
	operands, flags, err := splitArgs(root, args)
	if len(operands) > 0 && operands[0] == "help" {
		operands, err = operands[1:], errHelp
	}
	cmd, path := root, []string(nil)
	if len(operands) > 0 {
		if named := subcommand(root, operands[0]); named != nil {
			cmd, path = named, []string{named.Name()}
		}
	}

	switch {
	case errors.Is(err, errHelp):
		return cmd, append(path, "--help"), nil
	case err != nil:
		return cmd, nil, err
	case len(operands) == 0:
		return cmd, nil, errors.New("expected a command")
	case cmd == root:
		return cmd, nil, unknownCommand(root, operands[0])
	}
	for _, flag := range flags {
		name, _, _ := strings.Cut(strings.TrimPrefix(flag, "--"), "=")
		if cmd.Flags().Lookup(name) == nil {
			_, owners := lookUpFlag(root, name)
			return cmd, nil, fmt.Errorf("--%s is a flag of %s, not of %s", name, listOf(owners, "and"), cmd.Name())
		}
	}
	return cmd, slices.Concat(path, flags, []string{"--"}, operands[1:]), nil
}

// splitArgs sorts the arguments into operands and flags, each as "--name=value". It
// stops at a flag that it cannot understand, but an earlier --help still counts.
func splitArgs(root *cobra.Command, args []string) (operands, flags []string, err error) {
	for i := 0; i < len(args); i++ {
		arg := args[i]
		spelled, value, hasValue := strings.Cut(arg, "=")
		name := strings.TrimPrefix(strings.TrimPrefix(spelled, "-"), "-")
		flag, _ := lookUpFlag(root, name)
		isExpression := slices.Equal(operands, []string{"path"}) && !strings.HasPrefix(arg, "--") && !outranksExpression(name)
		switch {
		case arg == "--":
			return append(operands, args[i+1:]...), flags, err
		case arg == stdinName || !strings.HasPrefix(arg, "-"):
			operands = append(operands, arg)
		case name == "h" || name == "help":
			err = errHelp
		case arg == "--version":
			err = errVersion
		case isExpression:
			operands = append(operands, arg)
		case flag == nil:
			return operands, nil, errors.Join(err, fmt.Errorf("unknown flag %s", spelled))
		case hasValue:
			flags = append(flags, "--"+name+"="+value)
		case flag.NoOptDefVal != "": // It is a switch, and takes no value.
			flags = append(flags, "--"+name)
		case i+1 == len(args) || strings.HasPrefix(args[i+1], "--"):
			return operands, nil, errors.Join(err, fmt.Errorf("%s needs a value", spelled))
		default:
			i++
			flags = append(flags, "--"+name+"="+args[i])
		}
	}
	return operands, flags, err
}

// outranksExpression reports whether "-name" is a flag even where path expects its
// expression. The list must not grow, since that would change what a call means.
func outranksExpression(name string) bool {
	switch name {
	case "fhir", "mode", "ignore", "enforce", "output", "unchecked", "to", "pretty", "out", "profile", "package":
		return true
	}
	return false
}

func subcommand(root *cobra.Command, name string) *cobra.Command {
	for _, cmd := range root.Commands() {
		if cmd.Name() == name {
			return cmd
		}
	}
	return nil
}

// lookUpFlag returns a flag of any command, or nil, and the commands that have it.
func lookUpFlag(root *cobra.Command, name string) (flag *pflag.Flag, owners []string) {
	for _, cmd := range root.Commands() {
		if found := cmd.Flags().Lookup(name); found != nil {
			flag, owners = found, append(owners, cmd.Name())
		}
	}
	return flag, owners
}

func unknownCommand(root *cobra.Command, name string) error {
	root.SuggestionsMinimumDistance = 2
	if near := root.SuggestionsFor(name); len(near) > 0 && name != "" {
		return fmt.Errorf("unknown command %q; did you mean %s?", name, listOf(near, "or"))
	}
	return fmt.Errorf("unknown command %q", name)
}
