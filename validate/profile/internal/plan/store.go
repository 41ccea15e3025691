package plan

import (
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/engine"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/snapshot"
)

// Store returns the snapshots from which the plans are made.
func (c *Compiler) Store() *snapshot.Store { return c.store }

// Alike reports whether the values of two types can be compared. Profiles often give a
// string for a code, or a Quantity for an Age.
func Alike(s, t *schema.Type) bool {
	if s.Kind == schema.Primitive && t.Kind == schema.Primitive {
		return s.Literal == t.Literal
	}
	return s == t || engine.IsQuantity(s) && engine.IsQuantity(t)
}
