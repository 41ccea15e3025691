package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fhirkeep/fhirkeep/internal/npm"
	"github.com/fhirkeep/fhirkeep/modes"
	"github.com/fhirkeep/fhirkeep/serialize"
	"github.com/fhirkeep/fhirkeep/validate/profile/txclient"
)

// A flagSet adds flags to a command, each with its help and its shell completion. In a
// help text, the word in backticks names the flag's value.
type flagSet struct {
	cmd  *cobra.Command
	opts *options
}

// addReading adds the flags of every command that reads resources.
func (f flagSet) addReading(outputs ...string) {
	o := f.opts
	var releaseNames, modeNames []string
	for _, r := range releases() {
		releaseNames = append(releaseNames, r.name())
	}
	for mode := range modes.Ostrich + 1 {
		modeNames = append(modeNames, mode.String())
	}

	f.choice("fhir", "the `RELEASE`: "+listOf(releaseNames, "or"), o.release.name(), releaseNames, func(name string) {
		o.release = releases()[slices.Index(releaseNames, name)]
	})
	f.choice("mode", "the `MODE`: see above", o.policy.mode.String(), modeNames, func(name string) {
		o.policy.mode = modes.Mode(slices.Index(modeNames, name))
	})
	f.override("ignore", "tolerate these `CODES` or rules, whatever the mode", true)
	f.override("enforce", "fail on these `CODES` or rules, whatever the mode", false)
	f.add("tolerate", "tolerate what this `FILE` lists, by code and place", "", nil, func(name string) error {
		if o.policy.toleranceFile != "" {
			return errors.New("expected one file; put all rules into it")
		}
		o.policy.toleranceFile = name
		return nil
	})
	f.choice("output", "the report's `FORMAT`: "+listOf(outputs, "or"), o.output, outputs, func(name string) { o.output = name })
	f.boolean(&o.many, "many", "read a JSON array, or resources in a row")
	f.number(&o.maxCompression, "max-compression", "let a file unpack to `N` times its size")
}

// addGuards adds the flags that only deserialization knows. Profile validation refuses
// such input anyway.
func (f flagSet) addGuards() {
	p := &f.opts.policy
	f.boolean(&p.refuseNonFHIR, "refuse-non-fhir", "fail what is no known resource, whatever the mode")
	f.boolean(&p.refuseUnknownModifiers, "refuse-unknown-modifiers", "fail on any modifier extension, whatever the mode")
	f.list(&p.knownModifiers, "known-modifier", "the same, but allow the extension with this `URL`", cobra.NoFileCompletions)
	f.number(&p.maxExpansion, "max-expansion", "let reading a resource allocate `N` times its size")
}

func (f flagSet) addConvert() {
	o := f.opts
	f.choice("to", "the `FORMAT` to write: json or xml", "", []string{"json", "xml"}, func(name string) { o.to = name })
	f.boolean(&o.pretty, "pretty", "indent")
	folders := cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs)
	f.add("out", "write files into `DIR`, not to standard output", "", folders, func(dir string) error {
		o.outDir = dir
		return nil
	})
	forms := []string{"true", "text", "data", "count", "false"}
	f.choice("summary", "a `FORM` of _summary: "+listOf(forms, "or"), "", forms, func(name string) {
		o.summary = serialize.SummaryForm(name)
	})
	f.list(&o.elements, "elements", "write only these `NAMES`, as _elements does", cobra.NoFileCompletions)
}

func (f flagSet) addValidate() {
	o := f.opts
	f.list(&o.profiles, "profile", "a `PROFILE` that every resource must meet", nil)
	f.list(&o.packages, "package", "a `PACKAGE` or other definitions to load", completeCachedPackages(cobra.ShellCompDirectiveDefault))
	f.add("tx", "the base `URL` of a terminology server, to ask about codes", "", cobra.NoFileCompletions, func(url string) (err error) {
		o.terminology, err = txclient.New(url)
		return err
	})
	f.choice("fail-on", "the `LEVEL` that fails: error or warning", o.failOn, []string{"error", "warning"}, func(name string) { o.failOn = name })
	f.boolean(&o.verbose, "verbose", "list remarks and best-practice warnings too")
}

// add adds a flag that passes each value to set. Without complete, a shell offers files.
func (f flagSet) add(name, help, initial string, complete cobra.CompletionFunc, set func(string) error) {
	f.cmd.Flags().Var(&flagValue{text: initial, set: set}, name, help)
	if complete != nil {
		_ = f.cmd.RegisterFlagCompletionFunc(name, complete) // It fails only for a flag that is not there.
	}
}

// choice adds a flag whose value is one of a few words, in any letter case.
func (f flagSet) choice(name, help, initial string, choices []string, set func(string)) {
	f.add(name, help, initial, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp), func(value string) error {
		choice := strings.ToLower(value)
		if !slices.Contains(choices, choice) {
			return fmt.Errorf("expected %s, found %q", listOf(choices, "or"), value)
		}
		set(choice)
		return nil
	})
}

// list adds a flag that may be repeated.
func (f flagSet) list(values *[]string, name, help string, complete cobra.CompletionFunc) {
	f.add(name, help, "", complete, func(value string) error {
		*values = append(*values, value)
		return nil
	})
}

func (f flagSet) number(n *int, name, help string) {
	f.add(name, help, strconv.Itoa(*n), cobra.NoFileCompletions, func(value string) error {
		parsed, err := strconv.ParseInt(value, 10, 32)
		if err != nil || parsed < 1 {
			return fmt.Errorf("expected a whole number above 0, found %q", value)
		}
		*n = int(parsed)
		return nil
	})
}

func (f flagSet) boolean(on *bool, name, help string) {
	value := &flagValue{isSwitch: true, set: func(value string) error {
		parsed, err := strconv.ParseBool(value)
		if err != nil {
			return fmt.Errorf("expected true or false, found %q", value)
		}
		*on = parsed
		return nil
	}}
	f.cmd.Flags().VarPF(value, name, "", help).NoOptDefVal = "true"
}

// override adds --ignore or --enforce. Both append to one list, since their order counts.
func (f flagSet) override(name, help string, ignore bool) {
	inProfiles := f.opts.command == "validate"
	f.add(name, help, "", completeCodes(inProfiles), func(list string) error {
		named, err := parseCodes(list, inProfiles)
		f.opts.policy.overrides = append(f.opts.policy.overrides, override{named, ignore})
		return err
	})
}

// A flagValue is the pflag.Value of all our flags. None of them takes an empty value,
// which is most often a shell variable that was not set.
type flagValue struct {
	// text is the default, for the help.
	text     string
	isSwitch bool
	set      func(string) error
}

func (v *flagValue) String() string { return v.text }

func (v *flagValue) Set(value string) error {
	if value == "" {
		return errors.New("expected a value")
	}
	return v.set(value)
}

// Type tells cobra whether the flag takes a value. It offers a flag again only if its
// type is that of a list, and any of ours may be repeated.
func (v *flagValue) Type() string {
	if v.isSwitch {
		return "bool"
	}
	return "stringArray"
}

// completeCachedPackages offers the packages in the cache. If none fits, the directive
// says what the shell does.
func completeCachedPackages(directive cobra.ShellCompDirective) cobra.CompletionFunc {
	return func(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
		var ids []string
		for _, id := range npm.Cached(npm.DefaultCache()) {
			if strings.HasPrefix(id.String(), typed) {
				ids = append(ids, id.String())
			}
		}
		return ids, directive
	}
}
