// Command bench measures fhirkeep beside its peers in one run, and prints the
// ratios as a Markdown table. Run it from its own folder, or with "make bench".
package main

import (
	"flag"
	"fmt"
	"log"
	"regexp"
	"runtime"
)

var (
	ndjsonPath = flag.String("ndjson", "", "a folder or zip `archive` of R4 NDJSON (default: made-up data)")
	xmlPath    = flag.String("xml", "", "a folder or zip `archive` of R4 XML (default: the NDJSON, converted)")
	guidePath  = flag.String("package", "", "an implementation `guide` to load for profile validation")
	chartPath  = flag.String("chart", "", "draw the speeds of reading into this SVG `file`")
	release    = flag.String("release", "7b0d77f", "the `commit` to compare validating and building with")
	rounds     = flag.Int("rounds", 11, "the `number` of rounds, of which the median counts")
	only       = flag.String("run", "", "run only the measurements whose names match this `pattern`")
)

// A row is one line of the table.
type row struct{ work, result, detail string }

// A measurement gives some rows.
type measurement struct {
	name string
	run  func(*corpus) ([]row, error)
}

func main() {
	log.SetFlags(0)
	flag.Parse()
	if err := run(); err != nil {
		log.Fatal("bench: ", err)
	}
}

func run() error {
	wanted, err := regexp.Compile(*only)
	if err != nil {
		return err
	}
	c, err := loadCorpus(*ndjsonPath, *xmlPath)
	if err != nil {
		return err
	}
	fmt.Printf("%s %s/%s, %d cores; %s; median of %d rounds\n\n", runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), c, *rounds)
	fmt.Println("| Work | Result | Detail |\n|---|---|---|")

	runtime.GOMAXPROCS(1)
	for _, m := range []measurement{
		{"read", reading}, {"stream", streaming}, {"write", writing}, {"xml", readingXML}, {"cores", twoCores},
		{"fhirpath", evaluating}, {"profile", validating}, {"bundle", validatingBundles},
		{"release", validatingAgainstRelease}, {"build", coldBuild}, {"memory", memory}, {"startup", startup},
	} {
		if !wanted.MatchString(m.name) {
			continue
		}
		rows, err := m.run(c)
		if err != nil {
			return fmt.Errorf("%s: %w", m.name, err)
		}
		for _, r := range rows {
			fmt.Printf("| %s | %s | %s |\n", r.work, r.result, r.detail)
		}
	}
	return nil
}
