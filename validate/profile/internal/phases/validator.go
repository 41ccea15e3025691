package phases

import (
	"context"
	"errors"
	"fmt"
	"hash/maphash"
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/internal/parse"
	"github.com/fhirkeep/fhirkeep/tolerance"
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
	Tolerated   *tolerance.Rules
	MaxIssues   int
	// CacheSize replaces the size of the cache of plans if it is not 0. It is for tests.
	CacheSize int64
}

// mayHideShape reports whether reading may keep quiet about input that is not in the
// shape of its struct, such as a list with an empty object.
func (c *Config) mayHideShape() bool {
	return c.Tolerated != nil || slices.ContainsFunc(c.Ignored, func(code fhir.IssueCode) bool {
		return strings.HasPrefix(string(code), "JSON") || strings.HasPrefix(string(code), "PVAL") ||
			code == codes.TypeWrongType || code == codes.TypeChoiceInvalid || code == codes.TypeNotAllowed
	})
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
	seed                 maphash.Seed
	// reader reads for validation, and locator again for positions.
	reader, locator *deserialize.Deserializer
}

// A Result is what one validation found. Its slices are only lent.
type Result struct {
	Resource   fhir.Resource
	Issues     []Issue
	PhaseNames []string // indexed by Phase
	Unchecked  []Unchecked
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
		seed:       maphash.MakeSeed(),
		set:        set,
		everyPhase: newSchedule(allPhases),
		content:    contentChecks(),
		model:      (*schema.Model)(set.Model()),
		compiler:   plan.NewCompiler(set, config.Terminology),
		locator:    deserialize.New(set.Model(), deserialize.AnnotateLineInfo(), deserialize.UsingValidator(nil), deserialize.MaxIssues(1)),
	}
	if config.CacheSize != 0 {
		v.compiler.LimitCache(config.CacheSize)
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
		// What is excused must not count towards the limit of reading.
		deserialize.Ignoring(config.Ignored...),
		deserialize.Tolerating(config.Tolerated),
		deserialize.MaxIssues(max(config.MaxIssues, parse.DefaultMaxIssues)))
	return v, nil
}

// Bytes reads and validates a resource in JSON or XML. Unless there is an error, it
// passes the result to take.
func (v *Validator) Bytes(ctx context.Context, data []byte, profiles []string, take func(Result)) error {
	resource, issues, err := read(ctx, v.reader, data)
	if err != nil {
		return err
	}
	return v.validate(ctx, source{resource: resource, data: data, size: len(data), read: issues}, profiles, take)
}

// read returns all that can be read of data, and the issues. The error is that of ctx.
func read(ctx context.Context, d *deserialize.Deserializer, data []byte) (fhir.Resource, []fhir.Issue, error) {
	resource, err := d.DeserializeContext(ctx, data)
	if failed, ok := errors.AsType[*deserialize.DeserializationFailed](err); ok {
		return failed.PartialResult, failed.Issues, nil
	}
	return resource, nil, err
}

// Struct is Bytes for a resource that is not nil.
func (v *Validator) Struct(ctx context.Context, resource fhir.Resource, profiles []string, take func(Result)) error {
	if err := v.checkType(resource); err != nil {
		return err
	}
	issues, size := readStruct(resource)
	return v.validate(ctx, source{resource: resource, size: size, read: issues}, profiles, take)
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
	// The tags come first, since the methods of a struct that embeds a nil pointer panic.
	if err := schema.ValueOf(element).Type().Err; err != nil {
		return err
	}
	if owner, ok := element.(interface{ Model() *fhir.Model }); ok && owner.Model().Name() != v.model.Name() {
		return fmt.Errorf("the resource is of FHIR %s, and the validator of %s", owner.Model().Name(), v.model.Name())
	}
	return nil
}

// A source is a resource as reading leaves it.
type source struct {
	resource fhir.Resource // nil if nothing could be read
	data     []byte        // nil for a struct
	size     int
	read     []fhir.Issue // what reading has found
}

func (v *Validator) validate(ctx context.Context, src source, profiles []string, take func(Result)) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	root := schema.ValueOf(src.resource)
	run := v.begin(ctx, root, src.size)
	defer run.end()
	run.named = profiles
	run.mayHaveControls = src.data == nil || mayEscapeControl(src.data)

	// What reading found comes first. After a fatal issue the resource is not whole.
	fatal := run.adopt(src.read, v.schedule.on)
	if !fatal && !root.IsZero() {
		run.checkEncoding(src.data)
		run.mainWalk().visit(root, rootStep(root), v.compiler.Root(root.Type()))
	}
	if run.err != nil {
		return run.err
	}

	issues := run.findings.list()
	if src.data != nil {
		if err := v.locate(ctx, issues, &src); err != nil {
			return err
		}
	}
	take(Result{
		Resource: src.resource, Issues: issues, PhaseNames: v.names,
		Unchecked: run.findings.unchecked, Steps: run.budget.total - run.budget.left,
	})
	return nil
}
