package profile_test

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// times joins n items with commas. Each has its number in place of any "§".
func times(n int, item string) string {
	items := make([]string, n)
	for i := range items {
		items[i] = strings.ReplaceAll(item, "§", strconv.Itoa(i))
	}
	return strings.Join(items, ",")
}

func linksTo(references ...string) string {
	return `"link":[{"type":"refer","other":{"reference":"` + strings.Join(references, `"}},{"type":"refer","other":{"reference":"`) + `"}}]`
}

// activePatients returns a Patient that contains n others, to the first of which it links.
// The members of each come from a function.
func activePatients(n int, members func(i int) string) string {
	contained := make([]string, n)
	for i := range contained {
		contained[i] = patient(fmt.Sprintf(`"id":"%d"`, i), members(i))
	}
	return patient(claiming("p"), `"active":true`, linksTo("#0"), containing(strings.Join(contained, ",")))
}

func local(i int) string { return "#" + strconv.Itoa(i) }

// chain is n patients in a row. The last one has the given members.
func chain(n int, last string) string {
	return activePatients(n, func(i int) string {
		if i == n-1 {
			return last
		}
		return `"active":true,` + linksTo(local(i+1))
	})
}

// vitalSigns are core profiles, which any sender can claim.
var vitalSigns = list("bmi", "bodyheight", "bodytemp", "bodyweight", "bp", "headcircum", "heartrate", "oxygensat", "resprate", //nolint:misspell // names of profiles
	"vitalspanel", "cholesterol", "hdlcholesterol", "ldlcholesterol", "triglyceride", "devicemetricobservation", "observation-genetics")

// claimingVitalSigns returns an Observation that claims some of those, in any order.
func claimingVitalSigns(random *rand.Rand) string {
	var claims []string
	for _, i := range random.Perm(len(vitalSigns))[:2+random.IntN(6)] {
		claims = append(claims, core+vitalSigns[i])
	}
	return resource("Observation", `"meta":{"profile":["`+strings.Join(claims, `","`)+`"]},"code":{"coding":[{"code":"x"}]}`,
		`"valueQuantity":{"value":1},"component":[{"code":{"coding":[{"code":"x"}]}}],"hasMember":[{"reference":"#"}]`)
}

// A hostileInput is a kind of input that is made to take much work. It grows with n, and
// may claim the profile of linkedPatients.
type hostileInput struct {
	name string
	r5   bool
	make func(n int) string
}

var hostileInputs = []hostileInput{
	{name: "a chain that fails at its end", make: func(n int) string { return chain(n, `"gender":"male"`) }},
	{name: "failing cycles that share a hub", make: func(n int) string {
		return activePatients(n+2, func(i int) string {
			spokes := make([]string, 0, n)
			for j := 0; i < 2 && j < n; j++ {
				spokes = append(spokes, local(j+2))
			}
			if i < 2 {
				return `"active":true,` + linksTo(spokes...)
			}
			return `"active":true,` + linksTo("#1", local(i), "#none")
		})
	}},
	{name: "a ring with a fault", make: func(n int) string {
		return activePatients(n, func(i int) string {
			if i == n/2 {
				return `"active":true,` + linksTo(local(i+1), "#none")
			}
			return `"active":true,` + linksTo(local((i+1)%n), local((i+n-1)%n))
		})
	}},
	{name: "a long fullUrl with many references", make: func(n int) string {
		return bundle("document", entry("urn:x:1", resource("Composition")), entry(base+strings.Repeat("a", 30*n)+"/Patient/1",
			patient(`"id":"1","generalPractitioner":[`+times(n, `{"reference":"Practitioner/§"}`)+`]`)))
	}},
	{name: "a long URL around many parts", make: func(n int) string {
		return patient(`"extension":[{"url":"` + strings.Repeat("a", 30*n) + `","extension":[` + times(n, `{"url":"a","valueId":"a"}`) + `]}]`)
	}},
	{name: "a searchset with a long self link", make: func(n int) string {
		return bundle(`searchset "link":[{"relation":"self","url":"urn:x?_type=`+strings.Repeat("Basic,", n)+`"}],`,
			times(n, entry("urn:x:§", patient(), `"search":{"mode":"match"}`)))
	}},
	{name: "many issues deep down", make: func(n int) string {
		const depth = 200
		return patient(strings.Repeat(`"extension":[{"url":"urn:x",`, depth) + `"extension":[` + times(n, `{"url":"u:§"}`) + `]` + strings.Repeat("}]", depth))
	}},
	{name: "nested containers", make: func(n int) string {
		const depth = 200
		return strings.Repeat(`{"resourceType":"Patient","id":"c","contained":[`, depth) + patient(`"name":[`+times(n, `{"text":"a"}`)+`]`) + strings.Repeat("]}", depth)
	}},
	{name: "nested documents", make: func(n int) string {
		const depth = 100
		return strings.Repeat(`{"resourceType":"Bundle","type":"document","entry":[{"resource":{"resourceType":"Composition"}},{"resource":`, depth) +
			patient(`"generalPractitioner":[`+times(n, `{"reference":"Basic/§"}`)+`]`) + strings.Repeat("}]}", depth)
	}},
	{name: "ranges in odd units", make: func(n int) string {
		const unit = `"system":"http://unitsofmeasure.org","code":"[pi]99.`
		return resource("Parameters", `"parameter":[`+times(n, `{"name":"a","valueRange":{"low":{"value":§,`+unit+`a"},"high":{"value":1,`+unit+`s"}}}`)+`]`)
	}},
	{name: "new combinations of profiles", make: func(n int) string {
		random, entries := rand.New(rand.NewPCG(1, 1)), make([]string, n)
		for i := range entries {
			entries[i] = `{"resource":` + claimingVitalSigns(random) + `}`
		}
		return bundle("batch", entries...)
	}},
	{name: "many claims and many targets", make: func(n int) string {
		return resource("DiagnosticReport", `"meta":{"profile":["`+core+`lipidprofile"]},"result":[`+times(n, `{"reference":"#o"}`)+`]`,
			containing(observation(`"id":"o","meta":{"profile":[`+times(n, `"u:§"`)+`]}`)))
	}},
	{name: "components with the code of their observation", make: func(n int) string {
		return resource("Observation", `"valueString":"x","code":{"coding":[`+times(n, `{"code":"§"}`)+`]},"component":[`+times(n, `{"code":{"coding":[{"code":"x§"}]}}`)+`]`)
	}},
	{name: "links in narratives", make: func(n int) string { return patient(narrative(times(n, "<a href='#§'>x</a>"))) }},
	{name: "the steps of a scenario", r5: true, make: func(n int) string {
		return resource("ExampleScenario", `"status":"active","actor":[`+times(n, `{"key":"a§","type":"person","title":"§"}`)+`]`,
			`"process":[{"title":"x","step":[`+times(n, `{"operation":{"title":"x","initiator":"a§","receiver":"a§"}}`)+`]}]`)
	}},
}

// A generator makes resources of any type in which a few random elements are repeated many times.
type generator struct {
	*rand.Rand
	model *schema.Model
	names []string // of the resource types
}

// resource returns one of about size bytes.
func (g generator) resource(size int) string {
	return g.element(g.model.Resource(g.names[g.IntN(len(g.names))]), size, 0)
}

func (g generator) element(t *schema.Type, size, depth int) string {
	if t.Kind == schema.Primitive {
		return g.primitive(t)
	}
	var members []string
	if t.Kind == schema.Resource {
		members = append(members, `"resourceType":"`+t.Name+`"`)
	}
	// Up to three fields share the size, and the others get a small value now and then.
	shares := 1 + g.IntN(3)
	left := shares
	for _, i := range g.Perm(len(t.Fields)) {
		switch f := t.Fields[i]; {
		case size > 500 && left > 0 && (f.List || f.Resource || f.Type != nil && f.Type.Nested):
			left--
			members = append(members, g.member(f, size/shares, depth))
		case depth < 4 && !f.Resource && (f.Min > 0 || g.IntN(3+2*depth) == 0):
			members = append(members, g.member(f, 0, depth))
		}
	}
	return "{" + strings.Join(members, ",") + "}"
}

func (g generator) member(f *schema.Field, size, depth int) string {
	name, t := f.Name, f.Type
	switch {
	case f.Resource:
		t = g.model.Resource(g.names[g.IntN(len(g.names))])
	case f.Choice:
		types := g.model.ChoiceTypes(f)
		t = g.model.Datatype(types[g.IntN(len(types))])
		name += t.Suffix
	}
	switch {
	case !f.List:
		return `"` + name + `":` + g.element(t, size, depth+1)
	case t.Kind != schema.Primitive && g.IntN(3) == 0:
		return `"` + name + `":[` + g.element(t, size, depth+1) + `]`
	}
	if size > 0 {
		depth = g.IntN(2) - 1 // An item that is repeated gets more members.
	}
	item := g.element(t, 0, depth+1)
	return `"` + name + `":[` + times(1+size/(len(item)+3), item) + `]`
}

func (g generator) primitive(t *schema.Type) string {
	switch {
	case t.Codes != nil:
		return strconv.Quote(t.Codes[g.IntN(len(t.Codes))])
	case t.Literal == rules.NumberLiteral:
		return "§"
	case t.Literal == rules.BooleanLiteral:
		return "true"
	case t.Rule == rules.Date || t.Rule == rules.DateTime:
		return `"2020-01-01"`
	}
	texts := list("a", "a§", "a§", "#a§", "#", "Patient/§", "urn:x:§", "a.b§", "http://unitsofmeasure.org", core+"bp")
	return strconv.Quote(texts[g.IntN(len(texts))])
}
