package plan

import (
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/validate/profile/internal/definitions"
	"github.com/fhirkeep/fhirkeep/validate/profile/internal/snapshot"
)

// A Slicing divides the values of an element, or the members of a slice.
type Slicing struct {
	Profile string
	Ordered bool
	Rules   definitions.SlicingRules
	// ByPosition is set if the slices take their members in turn.
	ByPosition bool
	Slices     []*Slice
	// Err is set if a discriminator is broken. There are no Slices then.
	Err error
}

// A Slice is one part of a Slicing.
type Slice struct {
	Layer
	Name     string
	Min, Max int
	// Tests must all be passed by a member. If there are none, a value is a member
	// when it meets the whole slice.
	Tests []Test
	// Reslicing is nil unless the members are sliced again.
	Reslicing *Slicing

	url string // of the extension that it holds, if any
}

// IsDefault reports whether the slice takes the values that are in no other.
func (s *Slice) IsDefault() bool { return strings.HasSuffix(s.Name, "@default") }

// slicing returns how s is sliced, or nil if that constrains nothing.
func (c *Compiler) slicing(s Source) *Slicing {
	if s.Slicing == nil || len(s.Slices) == 0 {
		return nil
	}
	slicing, ok := c.slicings.load(s)
	if !ok {
		slicing, _ = c.slicings.keep(s, c.compileSlicing(s))
	}
	return slicing
}

func (c *Compiler) compileSlicing(s Source) *Slicing {
	slicing := &Slicing{Profile: s.Profile, Ordered: s.Slicing.Ordered, Rules: s.Slicing.Rules}
	for _, n := range s.Slices {
		source := s.at(n)
		slice := &Slice{
			Layer: Layer{[]Source{source}}, Name: n.SliceName, Min: n.Min, Max: n.Max,
			Reslicing: c.slicing(source), url: c.extensionURL(source),
		}
		for _, d := range s.Slicing.Discriminators {
			if d.Type == definitions.ByPosition {
				slicing.ByPosition = true
				continue
			}
			path, err := ParsePath(d.Path)
			if err != nil {
				return &Slicing{Profile: s.Profile, Err: err}
			}
			slice.Tests = append(slice.Tests, c.tests(d.Type, source, path)...)
		}
		slicing.Slices = append(slicing.Slices, slice)
	}
	return slicing
}

func (s *Slicing) needsMembers() bool {
	return slices.ContainsFunc(s.Slices, func(slice *Slice) bool {
		return slice.Min > 0 || slice.Reslicing != nil && slice.Reslicing.needsMembers()
	})
}

// extensionURL returns the URL of the extensions that s describes, or "".
func (c *Compiler) extensionURL(s Source) string {
	if url := fixedURL(s.Node); url != "" || len(s.Types) != 1 || s.Types[0].Code != "Extension" || len(s.Types[0].Profiles) != 1 {
		return url
	}
	// The profile may constrain another extension, and then it keeps the URL of that.
	ref := s.Types[0].Profiles[0]
	if d := c.profile(ref); d.Err == nil && fixedURL(d.Root) != "" {
		return fixedURL(d.Root)
	}
	url, _ := definitions.SplitCanonical(ref.URL)
	return url
}

func fixedURL(extension *snapshot.Node) string {
	switch url := extension.Child("url"); {
	case url == nil:
	case !url.Fixed.IsZero():
		return url.Fixed.Text()
	case !url.Pattern.IsZero():
		return url.Pattern.Text()
	}
	return ""
}

// Names lists the slices for a message.
func (s *Slicing) Names() string {
	names := make([]string, len(s.Slices))
	for i, slice := range s.Slices {
		names[i] = slice.Name
	}
	return strings.Join(names, ", ")
}
