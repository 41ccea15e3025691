package tolerance

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/fhirkeep/fhirkeep/fhir"
	"github.com/fhirkeep/fhirkeep/internal/codes"
)

// A Draft collects issues, and writes the tolerance file that would let exactly
// those pass. The file has no values, but it names the unknown members of the
// data. The zero Draft is empty, and a Draft is safe for concurrent use.
type Draft struct {
	mu      sync.Mutex
	tallies map[Rule]*tally
	size    int // of the tallies, in bytes
	dropped int // issues that did not fit
}

// A tally counts the issues that one rule would tolerate.
type tally struct {
	count     int
	label     string
	losesData bool
}

// A sender can invent names without end, so a Draft stops growing at maxDraftSize
// bytes. Each rule counts as its text and tallySize.
const (
	maxDraftSize = 16 << 20
	tallySize    = 128
)

// Add counts issues.
func (d *Draft) Add(issues ...fhir.Issue) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.tallies == nil {
		d.tallies = make(map[Rule]*tally)
	}
	for _, issue := range issues {
		d.add(issue)
	}
}

func (d *Draft) add(issue fhir.Issue) {
	rule := ruleFor(issue)
	t := d.tallies[rule]
	if t == nil {
		size := tallySize + len(rule.Name) + len(rule.Place)
		if d.size+size > maxDraftSize {
			d.dropped++
			return
		}
		d.size += size
		t = &tally{label: strings.Join(strings.Fields(issue.Label), " ")}
		d.tallies[rule] = t
	}
	t.count++
	t.losesData = t.losesData || issue.Severity == fhir.SeverityFatal
}

// ruleFor returns the narrowest rule that tolerates an issue.
func ruleFor(issue fhir.Issue) Rule {
	code := string(issue.Code)
	if !canBeTolerated(code) {
		return Rule{Name: code}
	}
	rule := Rule{Name: code, Place: issue.Place}
	// The name of a type's own rule means the same to both validators, and a key
	// tells one invariant from the others. In other issues the code says more.
	namesTypeRule := strings.HasPrefix(issue.Rule, "TYPE_INVALID_") && code != "PVAL123"
	if (namesTypeRule || code == codes.ConstraintFailed) && checkName(issue.Rule) == nil {
		rule.Name = issue.Rule
	}
	return rule
}

// WriteTo writes the file, the most frequent rule first, with the counts as
// comments. What no rule can tolerate is listed in comments too.
func (d *Draft) WriteTo(w io.Writer) (int64, error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	rules := slices.SortedFunc(maps.Keys(d.tallies), func(a, b Rule) int {
		return cmp.Or(cmp.Compare(d.tallies[b].count, d.tallies[a].count), cmp.Compare(a.Name, b.Name), cmp.Compare(a.Place, b.Place))
	})

	// The columns are aligned, except that one long place does not widen them all.
	const widest = 60
	nameWidth, placeWidth := 0, 0
	for _, rule := range rules {
		nameWidth = max(nameWidth, min(utf8.RuneCountInString(rule.Name), widest))
		placeWidth = max(placeWidth, min(utf8.RuneCountInString(rule.Place), widest))
	}

	var file, remarks bytes.Buffer
	for _, rule := range rules {
		t := d.tallies[rule]
		if !canBeTolerated(rule.Name) || checkName(rule.Name) != nil || checkPlace(rule.Place) != nil {
			fmt.Fprintf(&remarks, "# Cannot be tolerated: %s (%s)\n", strings.Join(strings.Fields(rule.String()), " "), t)
			continue
		}
		fmt.Fprintf(&file, "%-*s  %-*s  # %s", nameWidth, rule.Name, placeWidth, rule.Place, t)
		if t.losesData {
			file.WriteString("; LOSES DATA")
		}
		file.WriteByte('\n')
	}
	if d.dropped > 0 {
		fmt.Fprintf(&remarks, "# Incomplete: there were too many kinds of issue, and %d issues have no rule here.\n", d.dropped)
	}
	file.Write(remarks.Bytes())
	return file.WriteTo(w)
}

// String returns the comment of a rule, such as "12 times: unknown element".
func (t *tally) String() string {
	times := fmt.Sprintf("%d times", t.count)
	if t.count == 1 {
		times = "1 time"
	}
	if t.label == "" {
		return times
	}
	return times + ": " + t.label
}
