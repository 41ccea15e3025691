package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/fhirkeep/fhirkeep/modes"
)

// A program is the tree of commands, for one call.
type program struct {
	root    *cobra.Command
	stdin   io.Reader
	console *console
	// exitCode is set by the command that ran. An error of a command means a wrong call.
	exitCode int
}

func newProgram(stdin io.Reader, con *console) *program {
	p := &program{stdin: stdin, console: con}
	p.root = &cobra.Command{
		Use:                   "fhirkeep",
		Long:                  rootHelp,
		Example:               rootExamples,
		DisableFlagsInUseLine: true,
		SilenceErrors:         true,
		SilenceUsage:          true,
	}
	p.root.Flags().Bool("version", false, "print the version")
	p.root.SetOut(con.out)
	p.root.SetErr(con.err)
	p.root.SetFlagErrorFunc(explainFlagError)
	p.root.AddCommand(p.checkCommand(), p.convertCommand(), p.validateCommand(), p.pathCommand(), p.fetchCommand())
	p.root.InitDefaultHelpCmd()
	p.root.InitDefaultCompletionCmd()
	// For a shell that it does not know, cobra would print its help as if that were the script.
	subcommand(p.root, "completion").RunE = func(*cobra.Command, []string) error {
		return errors.New("expected bash, zsh, fish or powershell")
	}
	return p
}

// execute runs a call, and returns its exit code.
func (p *program) execute(ctx context.Context, args []string) int {
	if len(args) == 0 {
		p.root.SetOut(p.console.err)
		_ = p.root.Help() // It never fails.
		return exitTrouble
	}
	cmd, args, err := normalizeArgs(p.root, args)
	if errors.Is(err, errVersion) {
		p.console.out.print(version())
		return exitPassed
	}
	if err == nil {
		p.root.SetArgs(args)
		cmd, err = p.root.ExecuteContextC(ctx)
	}
	if err != nil {
		p.console.complain("%v", err)
		p.console.err.print(shortUsage(cmd))
		return exitTrouble
	}
	return p.exitCode
}

// explainFlagError puts the name of the flag first, and quotes a value only once.
func explainFlagError(_ *cobra.Command, err error) error {
	if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		return fmt.Errorf("--%s: %w", invalid.GetFlag().Name, invalid.Unwrap())
	}
	return err
}

// shortUsage follows the complaint about a wrong call.
func shortUsage(cmd *cobra.Command) string {
	usage := cmd.UseLine()
	if !cmd.HasParent() {
		usage = "fhirkeep check|convert|validate|path|fetch ..."
	}
	return fmt.Sprintf("Usage: %s\nRun '%s --help' for more.\n", usage, cmd.CommandPath())
}

// readingCommand returns a command that takes its operands as files, and runs a batch
// over them.
func (p *program) readingCommand(use string, opts *options, run func(context.Context, *batch) int) *cobra.Command {
	cmd := &cobra.Command{Use: use}
	opts.command, _, _ = strings.Cut(use, " ")
	cmd.Flags().SortFlags = false
	cmd.RunE = func(cmd *cobra.Command, operands []string) error {
		if err := opts.setOperands(operands); err != nil {
			return err
		}
		if err := opts.policy.loadTolerances(); err != nil {
			p.console.complain("%v", err)
			p.exitCode = exitTrouble
			return nil
		}
		p.exitCode = run(cmd.Context(), newBatch(opts, p.stdin, p.console))
		return nil
	}
	return cmd
}

func (p *program) checkCommand() *cobra.Command {
	opts := defaultOptions()
	cmd := p.readingCommand("check [flags] FILE...", opts, runCheck)
	cmd.Short = "Read resources and report their issues"
	cmd.Long, cmd.Example = checkHelp+readingHelp, checkExamples
	flags := flagSet{cmd, opts}
	flags.addReading(outputText, outputJSON, outputOutcome, outputTolerances)
	flags.addGuards()
	return cmd
}

func (p *program) convertCommand() *cobra.Command {
	opts := defaultOptions()
	cmd := p.readingCommand("convert --to json|xml [flags] FILE...", opts, runConvert)
	cmd.Short = "Write resources as JSON or XML"
	cmd.Long, cmd.Example = convertHelp+readingHelp, convertExamples
	flags := flagSet{cmd, opts}
	flags.addConvert()
	flags.addReading(outputText, outputJSON, outputOutcome)
	flags.addGuards()
	return cmd
}

func (p *program) validateCommand() *cobra.Command {
	opts := defaultOptions()
	cmd := p.readingCommand("validate [flags] FILE...", opts, runValidate)
	cmd.Short = "Hold resources to the specification and to profiles"
	cmd.Long, cmd.Example = validateHelp+readingHelp, validateExamples
	flags := flagSet{cmd, opts}
	flags.addValidate()
	flags.addReading(outputText, outputJSON, outputOutcome, outputTolerances)
	return cmd
}

func (p *program) pathCommand() *cobra.Command {
	opts := defaultOptions()
	opts.policy.mode = modes.Recoverable // It asks a question of the data, and does not judge it.
	cmd := p.readingCommand("path [flags] EXPR [FILE]", opts, runPath)
	cmd.Short = "Evaluate a FHIRPath expression"
	cmd.Long, cmd.Example = pathHelp+readingHelp, pathExamples
	cmd.ValidArgsFunction = func(_ *cobra.Command, operands []string, _ string) ([]string, cobra.ShellCompDirective) {
		if len(operands) == 1 {
			return nil, cobra.ShellCompDirectiveDefault // The second operand is a file.
		}
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	flags := flagSet{cmd, opts}
	flags.boolean(&opts.unchecked, "unchecked", "do not check the expression, so that unknown elements can be named")
	flags.addReading(outputText, outputJSON)
	flags.addGuards()
	return cmd
}

func (p *program) fetchCommand() *cobra.Command {
	var registries []string
	cmd := &cobra.Command{
		Use:               "fetch [flags] NAME[#VERSION]...",
		Short:             "Download packages and their dependencies, for validate",
		Long:              fetchHelp,
		Example:           fetchExamples,
		ValidArgsFunction: completeCachedPackages(cobra.ShellCompDirectiveNoFileComp),
		RunE: func(cmd *cobra.Command, ids []string) (err error) {
			if len(ids) == 0 {
				return errors.New("expected a package, such as hl7.fhir.us.core#6.1.0")
			}
			p.exitCode, err = runFetch(cmd.Context(), p.console, registries, ids)
			return err
		},
	}
	flagSet{cmd: cmd}.list(&registries, "registry", "the `URL` of a registry, in place of the public ones; may be repeated", cobra.NoFileCompletions)
	return cmd
}
