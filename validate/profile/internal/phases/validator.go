package phases

import (
	"context"
	"fmt"
	"slices"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/parse"
	"github.com/fhirkeep/fhirkeep/validate"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/plan"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/terminology"
)

// Config is the settings of a Validator, as package validate/profile documents them.
type Config struct {
	Terminology terminology.Service
	Off         []string // names of built-in phases
	Added       []Added
	Ignored     []fhir.IssueCode
	MaxIssues   int
}

// A Validator validates resources against a set of definitions. It is safe for
// concurrent use.
type Validator struct {
	config   Config
	names    []string // of all phases
	model    *schema.Model
	set      *definitions.Set
	compiler *plan.Compiler
	// schedule is that of the main walk, and everyPhase that of trials.
	schedule, everyPhase *schedule
	content              map[string][]contentCheck
	// reader reads for validation, and locator again for positions.
	reader, locator *deserialize.Deserializer
}

// A Result is what one validation found.
type Result struct {
	Resource  fhir.Resource
	Issues    []Issue
	Unchecked []Unchecked
	// Steps is the work that it took.
	Steps int64
}

// New returns a Validator, or an error if config names its phases or codes wrongly.
func New(set *definitions.Set, config Config) (*Validator, error) {
	if config.MaxIssues < 1 {
		config.MaxIssues = parse.DefaultMaxIssues
	}
	v := &Validator{
		config:     config,
		set:        set,
		everyPhase: newSchedule(allPhases),
		content:    contentChecks(),
		model:      (*schema.Model)(set.Model()),
		compiler:   plan.NewCompiler(set, config.Terminology),
		locator:    deserialize.New(set.Model(), deserialize.AnnotateLineInfo(), deserialize.UsingValidator(nil), deserialize.MaxIssues(1)),
	}
	for _, p := range builtInPhases() {
		v.names = append(v.names, p.name)
	}
	on := allPhases
	for _, name := range config.Off {
		i := slices.Index(v.names, name)
		if i < 0 {
			return nil, fmt.Errorf("there is no phase %q to switch off", name)
		}
		on &^= 1 << i
	}
	v.schedule = newSchedule(on)
	for _, code := range config.Ignored {
		if other := codes.InProfiles(string(code)); other != "" {
			return nil, fmt.Errorf("%s is reported as %s; ignore that instead", code, other)
		}
	}
	for _, added := range config.Added {
		if added.Name == "" || added.Check == nil || slices.Contains(v.names, added.Name) {
			return nil, fmt.Errorf("the added phase %q needs a new name and a check", added.Name)
		}
		v.names = append(v.names, added.Name)
	}
	v.reader = deserialize.New(set.Model(),
		deserialize.NarrativeValidation(validate.NarrativeFull),
		deserialize.DisallowXsiAttributesOnRoot(),
		deserialize.Ignoring(foundByWalk()...),
		deserialize.MaxIssues(max(config.MaxIssues, parse.DefaultMaxIssues)))
	return v, nil
}

// PhaseName returns the name of a phase.
func (v *Validator) PhaseName(p Phase) string { return v.names[p] }

// Bytes reads and validates a resource in JSON or XML.
func (v *Validator) Bytes(ctx context.Context, data []byte, profiles []string) (Result, error) {
	resource, read, _ := v.reader.TryDeserialize(data) // The error only repeats the issues.
	result, err := v.validate(ctx, resource, len(data), read, profiles)
	if err != nil {
		return Result{}, err
	}
	v.locate(result.Issues, data, schema.ValueOf(resource), len(read) == 0)
	return result, nil
}

// Struct validates a resource that is not nil.
func (v *Validator) Struct(ctx context.Context, resource fhir.Resource, profiles []string) (Result, error) {
	if err := v.checkType(resource); err != nil {
		return Result{}, err
	}
	read, size := readStruct(resource)
	return v.validate(ctx, resource, size, read, profiles)
}

// readStruct returns what reading would have found in an element, and its size as JSON.
func readStruct(element fhir.Base) (read []fhir.Issue, size int) {
	read = validate.Struct(element, validate.UsingNarrative(validate.NarrativeFull))
	if slices.ContainsFunc(read, func(i fhir.Issue) bool { return codes.Unreadable(string(i.Code)) }) {
		return read, 0 // The element may contain itself. It will not be walked.
	}
	return read, sizeAsJSON(schema.ValueOf(element))
}

// checkType refuses a struct with faulty tags, or of another release.
func (v *Validator) checkType(element fhir.Base) error {
	if owner, ok := element.(interface{ Model() *fhir.Model }); ok && owner.Model().Name() != v.model.Name() {
		return fmt.Errorf("the resource is of FHIR %s, and the validator of %s", owner.Model().Name(), v.model.Name())
	}
	return schema.ValueOf(element).Type().Err
}

// validate walks a resource, which may be nil, in which reading has found the issues read.
func (v *Validator) validate(ctx context.Context, resource fhir.Resource, size int, read []fhir.Issue, profiles []string) (Result, error) {
	if err := ctx.Err(); err != nil {
		return Result{}, err
	}
	root := schema.ValueOf(resource)
	run := v.begin(ctx, root, size)
	defer run.end()
	run.named = profiles
	fatal := run.adopt(read, v.schedule.on)
	if !fatal && !root.IsZero() {
		run.mainWalk().visit(root, schema.Root(root)[0], v.compiler.Root(root.Type()))
	}
	if run.err != nil {
		return Result{}, run.err
	}
	return Result{resource, run.findings.list(), run.findings.unchecked, run.budget.total - run.budget.left}, nil
}
