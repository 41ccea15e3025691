package terminology

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"strconv"
	"strings"

	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
)

// A Service is an outside source of terminology. It is asked only what the
// definitions cannot tell, and must be safe for concurrent use. An error
// means that the code could not be checked.
type Service func(context.Context, Query) (valid bool, err error)

// A Query is what package validate/profile documents as a CodeQuery.
type Query struct{ ValueSet, System, Version, Code string }

// An Exchange carries, in the context of a Query, what the public interface of a
// service has no room for.
type Exchange struct {
	// ValueSet is set if a server may lack the value set of the query.
	ValueSet *Inline
	// Inactive is for the service to set, if the code is no longer in use.
	Inactive bool
}

type exchangeKey struct{}

// ExchangeOf returns the Exchange in the context that a Service was given. If there is
// none, it returns an empty one.
func ExchangeOf(ctx context.Context) *Exchange {
	if exchange, ok := ctx.Value(exchangeKey{}).(*Exchange); ok {
		return exchange
	}
	return &Exchange{}
}

// ask puts a coding to the service, and with it a value set unless that is nil.
func (c *Catalog) ask(in Inquiry, vs *ValueSet, coding Coding) Verdict {
	// The step tells whether the answer is Unknown only because the budget ran out.
	if c.service == nil || in.Offline || !in.spend(1) {
		return Verdict{}
	}
	query := Query{System: coding.System, Version: coding.Version, Code: coding.Code}
	exchange := &Exchange{}
	if vs != nil {
		query.ValueSet, exchange.ValueSet = vs.canonical, vs.asInline(in)
		if vs.catalog.outer != nil {
			// The names of a local value set mean nothing elsewhere, so it goes by its content.
			if exchange.ValueSet == nil {
				return Verdict{}
			}
			query.ValueSet = "urn:sha256:" + exchange.ValueSet.Digest
		}
	}
	if !in.spend((len(query.ValueSet) + len(query.System) + len(query.Version) + len(query.Code)) / bytesPerStep) {
		return Verdict{}
	}
	if verdict, ok := in.Replies.get(query); ok {
		return verdict
	}
	if !in.spend(stepsPerQuery) {
		return Verdict{}
	}
	var verdict Verdict
	valid, err := c.service(context.WithValue(in.Context, exchangeKey{}, exchange), query)
	if err == nil {
		verdict = Verdict{Defined: answer(valid), Inactive: exchange.Inactive}
	}
	in.Replies.put(query, verdict)
	return verdict
}

// Replies holds what the Service has said in one validation. The zero value is ready for
// use, and a nil pointer holds nothing.
type Replies struct{ byQuery map[Query]Verdict }

func (r *Replies) get(query Query) (Verdict, bool) {
	if r == nil {
		return Verdict{}, false
	}
	verdict, ok := r.byQuery[query]
	return verdict, ok
}

func (r *Replies) put(query Query, verdict Verdict) {
	if r == nil {
		return
	}
	if r.byQuery == nil {
		r.byQuery = map[Query]Verdict{}
	}
	r.byQuery[query] = verdict
}

// An Inline is a value set as a resource for a server. It has only what selects codes.
type Inline struct {
	JSON   []byte
	Digest string // SHA-256 of the JSON, in hexadecimal
}

// goesInline reports whether a value set has rules that a server may lack. Every
// server has those of the releases and of HL7's terminology.
func (vs *ValueSet) goesInline() bool {
	return vs.def != nil && !vs.def.BuiltIn && len(vs.include) > 0
}

// asInline returns the value set as a resource, or nil if it goes by its canonical.
func (vs *ValueSet) asInline(in Inquiry) *Inline {
	vs.inlineOnce.Do(func() {
		if !vs.goesInline() {
			return
		}
		w := inlineWriter{ids: map[*ValueSet]string{}}
		resource := w.resource(vs)
		resource.Contained = w.contained
		data, err := json.Marshal(resource)
		// Only a local value set is charged for, since only that is made anew for each validation.
		if err != nil || vs.catalog.outer != nil && !in.spend(len(data)) {
			return
		}
		digest := sha256.Sum256(data)
		vs.inline = &Inline{JSON: data, Digest: hex.EncodeToString(digest[:])}
	})
	return vs.inline
}

// These have the form of a ValueSet in JSON, which is the same in all releases.
type (
	valueSetJSON struct {
		ResourceType string         `json:"resourceType"`
		ID           string         `json:"id,omitempty"`
		Contained    []valueSetJSON `json:"contained,omitempty"`
		URL          string         `json:"url,omitempty"`
		Version      string         `json:"version,omitempty"`
		Status       string         `json:"status"`
		Compose      composeJSON    `json:"compose"`
	}
	composeJSON struct {
		Inactive *bool      `json:"inactive,omitempty"`
		Include  []ruleJSON `json:"include"`
		Exclude  []ruleJSON `json:"exclude,omitempty"`
	}
	ruleJSON struct {
		System   string        `json:"system,omitempty"`
		Version  string        `json:"version,omitempty"`
		Concept  []conceptJSON `json:"concept,omitempty"`
		Filter   []filterJSON  `json:"filter,omitempty"`
		ValueSet []string      `json:"valueSet,omitempty"`
	}
	conceptJSON struct {
		Code string `json:"code"`
	}
	filterJSON struct {
		Property string `json:"property"`
		Op       string `json:"op"`
		Value    string `json:"value"`
	}
)

// An inlineWriter turns a value set into a resource that contains those which it includes.
type inlineWriter struct {
	ids       map[*ValueSet]string
	contained []valueSetJSON
}

func (w *inlineWriter) resource(vs *ValueSet) valueSetJSON {
	resource := valueSetJSON{ResourceType: "ValueSet", Status: "active"}
	if vs.catalog.outer == nil && !strings.Contains(vs.def.URL, "#") {
		resource.URL, resource.Version = vs.def.URL, vs.def.Version
	}
	resource.Compose.Include = w.rules(vs.def.Include, vs.include)
	resource.Compose.Exclude = w.rules(vs.def.Exclude, vs.exclude)
	if vs.def.ActiveOnly {
		resource.Compose.Inactive = new(false)
	}
	return resource
}

func (w *inlineWriter) rules(sets []definitions.ConceptSet, compiled []rule) []ruleJSON {
	rules := make([]ruleJSON, len(sets))
	for i, set := range sets {
		r := &rules[i]
		r.System, r.Version = set.System, set.Version
		for _, code := range set.Codes {
			r.Concept = append(r.Concept, conceptJSON{code})
		}
		for _, f := range set.Filters {
			r.Filter = append(r.Filter, filterJSON(f))
		}
		for _, nested := range compiled[i].sets {
			r.ValueSet = append(r.ValueSet, w.reference(nested))
		}
	}
	return rules
}

// reference returns the canonical for a nested value set, which it adds to the
// contained ones if need be.
func (w *inlineWriter) reference(vs *ValueSet) string {
	if !vs.goesInline() {
		return vs.canonical
	}
	if w.ids[vs] == "" {
		w.ids[vs] = "vs" + strconv.Itoa(len(w.ids)+1)
		resource := w.resource(vs)
		resource.ID = w.ids[vs]
		w.contained = append(w.contained, resource)
	}
	return "#" + w.ids[vs]
}
