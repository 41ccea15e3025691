package jsonparse_test

import (
	"math/rand/v2"
	"strings"

	"github.com/fhirkeep/fhirkeep/fhir/r4"
	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

var model = (*schema.Model)(r4.Model)

// A generator writes JSON that follows the field tables, with faults of every kind
// mixed in. It reaches combinations that a fuzzer of bytes takes hours to find.
type generator struct {
	*rand.Rand
	// faultRate is the share of choices that go wrong.
	faultRate float64
}

func newGenerator(seed uint64) *generator {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0))}
	g.faultRate = pick(g, 0, 0.02, 0.1, 0.3)
	return g
}

func pick[T any](g *generator, options ...T) T { return options[g.IntN(len(options))] }

func (g *generator) fault() bool { return g.Float64() < g.faultRate }

func (g *generator) space() string { return pick(g, "", "", "", "", "", " ", "\n          ", "\r\n\t") }

func (g *generator) join(opener string, parts []string, closer string) string {
	return opener + g.space() + strings.Join(parts, g.space()+","+g.space()) + g.space() + closer
}

func (g *generator) resource(depth int) string {
	name := pick(g, "Patient", "Observation", "Bundle", "Parameters", "StructureDefinition", "Binary")
	t := model.Resource(name)
	stated := `"resourceType":"` + name + `"`
	if g.fault() {
		stated = pick(g, `"resourceType":"Nothing"`, `"resourceType":[1]`, `"id":"untyped"`, strings.ToLower(stated),
			`"resourceType":"`+strings.ToLower(name)+`"`, `"resource\u0054ype" : "`+name+`"`)
	}
	members := g.members(t, depth)
	at := pick(g, 0, 0, g.IntN(len(members)+1))
	return g.join("{", append(members[:at:at], append([]string{stated}, members[at:]...)...), "}")
}

func (g *generator) members(t *schema.Type, depth int) []string {
	var members []string
	for _, i := range g.Perm(len(t.Fields))[:min(1+g.IntN(4), len(t.Fields))] {
		f := t.Fields[i]
		name, valueType := f.Name, f.Type
		if f.Choice {
			valueType = model.Datatype(pick(g, model.ChoiceTypes(f)...))
			name += valueType.Suffix
		}
		if depth <= 0 && (valueType == nil || valueType.Kind != schema.Primitive) {
			continue
		}
		if g.fault() {
			name = pick(g, "x", "y", f.Name, f.Name+"Foo", strings.ToUpper(name), "_"+name)
		}
		members = append(members, g.member(name, f.List, valueType, depth))
		// The other half of a pair, or a duplicate.
		if valueType != nil && valueType.Kind == schema.Primitive && depth > 0 && g.IntN(8) == 0 {
			members = append(members, g.member("_"+name, f.List, valueType.Base, depth))
		} else if g.fault() {
			members = append(members, g.member(pick(g, name, "_"+name), f.List, valueType, depth))
		}
	}
	g.Shuffle(len(members), func(i, j int) { members[i], members[j] = members[j], members[i] })
	if len(members) == 0 && !g.fault() {
		return []string{`"id":"a"`}
	}
	return members
}

func (g *generator) member(name string, list bool, t *schema.Type, depth int) string {
	key := `"` + name + `"` + pick(g, "", "", "", " ") + ":" + g.space()
	if list != g.fault() {
		return key + g.list(t, depth)
	}
	return key + g.value(t, depth)
}

func (g *generator) list(t *schema.Type, depth int) string {
	items := make([]string, 1+g.IntN(3))
	for i := range items {
		items[i] = g.value(t, depth)
		if g.fault() && g.IntN(2) == 0 {
			items[i] = g.list(t, depth)
		}
	}
	return g.join("[", items, "]")
}

// value returns a value of type t, or a resource if that is nil.
func (g *generator) value(t *schema.Type, depth int) string {
	switch {
	case g.fault():
		return pick(g, `null`, `null`, `{}`, `[]`, `""`, `" "`, `1.50`, `-0`, `true`, `"urn:uuid:1"`, `"é\n"`, `{"id":"i"}`, `{"z":{}}`)
	case t == nil:
		return g.resource(depth - 1)
	case t.Kind != schema.Primitive:
		return g.join("{", g.members(t, depth-1), "}")
	case t.Codes != nil:
		return `"` + pick(g, t.Codes...) + `"`
	case t.Literal == rules.NumberLiteral:
		return pick(g, "1", "20", "2147483647")
	case t.Literal == rules.BooleanLiteral:
		return pick(g, "true", "false")
	}
	// Take the first of some texts that the type accepts. None has an escape that matters to that.
	texts := []string{
		"a", "two words", `a \"quoted\" ]} text\\`, "größer 😀", `\ud83d\ude00\u00e9`, "http://example.org/a!b", "2020-02-29", "10:00:00", "QQ==",
		"2020-02-29T10:00:00Z", "urn:oid:1.2", "urn:uuid:00000000-0000-0000-0000-000000000000",
	}
	for _, i := range g.Perm(len(texts)) {
		if t.Accepts(rules.R4, texts[i]) {
			return `"` + texts[i] + `"`
		}
	}
	return `"a"`
}
