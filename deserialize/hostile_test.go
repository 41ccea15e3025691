package deserialize_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fhirkeep/fhirkeep/deserialize"
	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/parse"
	"github.com/fhirkeep/fhirkeep/modes"
)

// A hostile input is a flood of small things at the end of a spine of nested ones.
// In the parts below, % stands for what is inside, and # for a running number.
var (
	// Each level leads from the members of a resource or an element to those of another.
	hostileLevels = []string{
		`"extension":[{%}]`,
		`"contained":[{%,"resourceType":"Basic"}]`,
		`"contained":[{%}]`,
		`"x":{%}`,
		`"_x":[[{%}]]`,
		`"_id":{%}`,
		`"` + strings.Repeat(`\u0001`, 130) + `":{%}`,
		`"x":{"x":{"x":{"y":1}}},"x":{%}`,
		`"extension":[{"extension":[{"url":"u"}]}],"extension":[{%}]`,
	}
	// The lists are of large elements, of resources, of primitives and of unknown type.
	hostileLists = []string{
		`"contained":[{"resourceType":"StructureDefinition","snapshot":{"_element":[%]}}]`,
		`"contained":[{"resourceType":"StructureDefinition","snapshot":{"element":[%]}}]`,
		`"contained":[%]`, `"extension":[%]`, `"_id":[%]`, `"x":[%]`, `"x":[[],1],"_x":[%]`,
		`"extension":[{"valueHumanName":{"_given":[[null,null],[]],"given":[%]}}]`,
	}
	hostileItems = []string{
		`1`, `""`, `null`, `{}`, `[]`, `[1]`, `{"id":"a"}`, `{"a":1}`, `{"ID":1}`, `{"valueCodeableConcep":1}`,
		`{"resourceType":"ActivityDefinition"}`, `{"resourceType":"MedicinalProductPackage"}`, `{"resourceType":1}`,
	}
	hostileMembers = []string{
		`"#":1`, `"#":null`, `"_#":[null]`, `"#":[[],1],"_#":[1]`, `"id":"a"`, `"x":{"#":1}`, `"valueX#":1`,
		`"modifierExtension":[{}]`, `"extension":[{"id":"a"}]`,
	}
)

// hostileJSON returns the input for a seed, of about the given size.
func hostileJSON(seed uint64, size int) string {
	random := rand.New(rand.NewPCG(seed, 0))
	pick := func(parts []string) string { return parts[random.IntN(len(parts))] }

	text := `{%,"resourceType":"Patient"}`
	level, depth := pick(hostileLevels), []int{0, 20, 240, 500}[random.IntN(4)]
	before, after, _ := strings.Cut(level, "%")
	depth = min(depth/(1+strings.Count(before, "[[")), size/2/len(level))
	text = strings.Replace(text, "%", nest(depth, before, "%", after), 1)

	unit := pick(hostileMembers)
	if random.IntN(3) > 0 {
		text, unit = strings.Replace(text, "%", pick(hostileLists), 1), pick(hostileItems)
	}
	var flood strings.Builder
	for i := int64(0); flood.Len() < size-len(text); i++ {
		flood.WriteString(strings.ReplaceAll(unit, "#", strconv.FormatInt(i, 36)) + ",")
	}
	return strings.Replace(text, "%", strings.TrimSuffix(flood.String(), ","), 1)
}

// A pollCounter counts how often a read looks at its context. It does so after a
// fixed amount of work, so the count measures steps.
type pollCounter struct {
	context.Context
	polls int
}

func (c *pollCounter) Err() error {
	c.polls++
	return nil
}

func TestHostileJSONCostsInProportion(t *testing.T) {
	needShortcut(t)
	const size = 100 << 10
	// The budget counts the first 32 KiB four times. Lists leave as much garbage as they hold.
	const budget = (size + 3*32<<10) * parse.DefaultMaxExpansion
	for seed := range uint64(60) {
		text := hostileJSON(seed, size)
		ignored, pathBytes := 0, 0
		count := deserialize.OnIgnored(func(issue fhir.Issue) {
			ignored++
			pathBytes += len(issue.Path) + len(issue.Place)
		})
		d := []*deserialize.Deserializer{
			inMode(modes.Default, deserialize.AnnotateResourceParseExceptions()),
			inMode(modes.Recoverable, count),
			inMode(modes.Ostrich),
		}[seed%3]

		ctx := &pollCounter{Context: t.Context()}
		bytes := allocated(func() { _, _ = d.DeserializeContext(ctx, []byte(text)) })
		about := fmt.Sprintf("seed %d: %.100s … %s", seed, text, text[len(text)*3/4:][:60])
		// What a hook is given is garbage at once: a message and two paths for each issue.
		assert.Less(t, int(bytes)-pathBytes-300*ignored, 5*budget/2, about)
		assert.LessOrEqual(t, ignored, size, about)
		assert.Less(t, pathBytes, 40*size+2*256*ignored, about)
		assert.Less(t, ctx.polls, 250, about)
	}
}

func TestTheBudgetStopsAReadQuickly(t *testing.T) {
	needShortcut(t)
	for _, item := range []string{`1`, `null`, `{}`, `{"id":"a"}`} {
		for _, name := range []string{"element", "_element"} {
			text := `{"resourceType":"StructureDefinition","snapshot":{"` + name + `":[` + numbered(100_000, item) + `]}}`
			var err error
			bytes := allocated(func() { _, err = inMode(modes.Ostrich).DeserializeString(text) })
			issues := failed(t, err).Issues
			require.Len(t, issues, 1)
			assert.Equal(t, deserialize.LimitExceeded, issues[0].Code)
			assert.Contains(t, issues[0].Message, "memory")
			assert.Less(t, int(bytes), 2*parse.DefaultMaxExpansion*(len(text)+100<<10), "%s of %s", name, item)
		}
	}
}

// expansionFor64Bits is MaxExpansion, halved where words and so structs are half as large.
func expansionFor64Bits(factor int) deserialize.Option {
	return deserialize.MaxExpansion(factor * strconv.IntSize / 64)
}

func TestMaxExpansion(t *testing.T) {
	differential := func(n int) string {
		return `{"resourceType":"StructureDefinition","differential":{"element":[` + numbered(n, `{"path":"A.b"}`) + `]}}`
	}
	_, err := inMode(modes.Ostrich).DeserializeString(differential(2000))
	require.NoError(t, err, "the tersest definition that a person might write")

	text := differential(10_000)
	_, err = inMode(modes.Ostrich, expansionFor64Bits(parse.DefaultMaxExpansion)).DeserializeString(text)
	assert.True(t, failed(t, err).Has(deserialize.LimitExceeded))
	_, err = inMode(modes.Ostrich, deserialize.MaxExpansion(300)).DeserializeString(text)
	require.NoError(t, err)

	// Each entry of a stream has a budget of its own, whatever stands around it.
	padding := numbered(2000, `{"fullUrl":"`+strings.Repeat("u", 100)+`"}`)
	for _, workers := range []int{1, 2} {
		d := inMode(modes.Ostrich, deserialize.Workers(workers), expansionFor64Bits(20))
		stream := d.StreamBundle(strings.NewReader(bundleOf(padding + `,{"resource":` + differential(1000) + `},` + padding)))
		entries, err := drain(t.Context(), stream)
		assert.True(t, failed(t, err).Has(deserialize.LimitExceeded))
		assert.Len(t, entries, 2001)
	}
}

func TestIgnoredIssuesDeepDown(t *testing.T) {
	text := patientWith(nest(500, `"extension":[{"url":"u",`, `"extension":[`+numbered(20_000, `{}`)+`]`, `}]`))
	var paths []string
	d := inMode(modes.Recoverable, deserialize.OnIgnored(func(i fhir.Issue) { paths = append(paths, i.Path) }))
	_, err := d.DeserializeString(text)
	require.NoError(t, err)
	require.Len(t, paths, 20_000)
	assert.Equal(t, "Patient"+strings.Repeat(".extension[0]", 501), paths[0])
	assert.Equal(t, "Patient"+strings.Repeat(".extension[0]", 19), paths[len(paths)-1], "an ancestor, once the paths have had their share")
}
