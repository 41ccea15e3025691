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
	phases   phaseSet
	names    []string // of all phases
	model    *schema.Model
	compiler *plan.Compiler
	// reader reads for validation, and locator again for positions.
	reader, locator *deserialize.Deserializer
}

// New returns a Validator, or an error if config names its phases or codes wrongly.
func New(set *definitions.Set, config Config) (*Validator, error) {
	if config.MaxIssues < 1 {
		config.MaxIssues = parse.DefaultMaxIssues
	}
	v := &Validator{
		config:   config,
		phases:   allPhases,
		names:    slices.Clone(phaseNames[:]),
		model:    (*schema.Model)(set.Model()),
		compiler: plan.NewCompiler(set, config.Terminology),
		locator:  deserialize.New(set.Model(), deserialize.AnnotateLineInfo(), deserialize.UsingValidator(nil), deserialize.MaxIssues(1)),
	}
	for _, name := range config.Off {
		i := slices.Index(v.names, name)
		if i < 0 {
			return nil, fmt.Errorf("there is no phase %q to switch off", name)
		}
		v.phases &^= 1 << i
	}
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
func (v *Validator) Bytes(ctx context.Context, data []byte, profiles []string) (fhir.Resource, []Issue, error) {
	resource, findings, _ := v.reader.TryDeserialize(data)
	issues, err := v.validate(ctx, schema.ValueOf(resource), findings, profiles)
	if err != nil {
		return nil, nil, err
	}
	v.place(issues, data, schema.ValueOf(resource), len(findings) == 0)
	return resource, issues, nil
}

// Struct validates a resource that is not nil.
func (v *Validator) Struct(ctx context.Context, resource fhir.Resource, profiles []string) ([]Issue, error) {
	if err := v.checkType(resource); err != nil {
		return nil, err
	}
	return v.validate(ctx, schema.ValueOf(resource), validate.Struct(resource, validate.UsingNarrative(validate.NarrativeFull)), profiles)
}

// checkType refuses a struct with faulty tags, or of another release.
func (v *Validator) checkType(element fhir.Base) error {
	if owner, ok := element.(interface{ Model() *fhir.Model }); ok && owner.Model().Name() != v.model.Name() {
		return fmt.Errorf("the resource is of FHIR %s, and the validator of %s", owner.Model().Name(), v.model.Name())
	}
	return schema.ValueOf(element).Type().Err
}

func (v *Validator) validate(ctx context.Context, root schema.Value, findings []fhir.Issue, profiles []string) ([]Issue, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	r := v.newRun(ctx, root)
	defer r.release()
	if fatal := r.adopt(findings); !fatal && !root.IsZero() {
		r.walkRoot(profiles)
	}
	if r.err != nil {
		return nil, r.err
	}
	return r.issues.list(), nil
}
