package plan

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
)

// A Limit is what a profile asks of a primitive, a quantity or an attachment beyond its type.
type Limit struct {
	Source
	// Form is the Regex of the source or of its type, compiled, or nil.
	Form *regexp.Regexp
	// FormTest is set in place of Form if Go cannot run the regex, such as one that looks
	// ahead. It is the FHIRPath that matches a value against it.
	FormTest *Expression
	// NeedsValue is set if extensions cannot stand for the value, other than the
	// ValueAlternatives of the source.
	NeedsValue bool
	// NoValue is set if only extensions may stand for the value.
	NoValue bool
}

func (p *Plan) addLimit(s Source, types []definitions.Type) {
	limit, form := Limit{Source: s}, s.Regex
	if p.Type.Kind == schema.Primitive {
		limit.NeedsValue = s.MustHaveValue || len(s.ValueAlternatives) > 0
		if value := s.Child("value"); value != nil {
			// A profile may also constrain the text itself, as the child "value".
			limit.NeedsValue = limit.NeedsValue || value.Min > 0
			limit.NoValue = value.Max == 0
			p.addLimit(s.at(value), nil)
		}
		for _, t := range types {
			// The regex of a system type is the primitive's own rule, which reading has checked.
			if !t.System && t.Regex != "" {
				form = t.Regex
			}
		}
	}
	if form != "" && p.Type.Kind == schema.Primitive {
		limit.Form, limit.FormTest = p.compileForm(s, form)
	}
	hasLength := s.MaxLength > 0 && s.MaxLength != rules.MaxStringLength || cmp.Or(s.MinLength, s.MaxSize, s.MaxDecimalPlaces) != nil
	if hasLength || limit.Form != nil || limit.FormTest != nil || limit.NeedsValue || limit.NoValue || !s.MinValue.IsZero() || !s.MaxValue.IsZero() {
		p.Limits = append(p.Limits, limit)
	}
}

// compileForm returns the Form or the FormTest for a regex, or neither if it is not valid.
func (p *Plan) compileForm(s Source, form string) (*regexp.Regexp, *Expression) {
	if compiled, err := regexp.Compile(`^(?:` + form + `)$`); err == nil {
		return compiled, nil
	}
	literal := strings.NewReplacer(`\`, `\\`, `'`, `\'`).Replace(form)
	test := p.compiler.expression("matchesFull('" + literal + "')")
	if _, err := test.Program(); err != nil {
		p.addFault(faulty(s.Profile, fmt.Errorf("%s: %w: %w", s.ID, ErrUnsupported, err)))
		return nil, nil
	}
	return nil, &test
}
