package plan

import (
	"slices"
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/model/schema"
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
	// Names lists the slices for a message.
	Names string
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
	// LacksProfile is set if a profile of the slice's type is missing or broken.
	LacksProfile bool
	// Reslicing is nil unless the members are sliced again.
	Reslicing *Slicing

	url string // of the extension that it holds, if any
}

// IsDefault reports whether the slice takes the values that are in no other.
func (s *Slice) IsDefault() bool { return strings.HasSuffix(s.Name, "@default") }

// A family is the sources that state one and the same slicing or slice: a profile's, and
// those that it was copied from and narrows. The narrowest comes first.
//
// A family is compiled as one. On its own, a base might not tell its slices apart, and
// would count values as members that the derived profile leaves out.
type family []Source

// slicingsOf returns the slicings that the sources of one field state.
func (c *Compiler) slicingsOf(sources []Source) (slicings []*Slicing) {
	var sliced []Source
	for _, s := range sources {
		if s.Slicing != nil {
			sliced = append(sliced, s)
		}
	}
	for _, head := range sliced {
		if slices.ContainsFunc(sliced, func(s Source) bool { return c.narrows(s, head) && !c.narrows(head, s) }) {
			continue // It belongs to the family of that one.
		}
		f := family{head}
		for _, s := range sliced {
			if c.narrows(head, s) {
				f = append(f, s)
			}
		}
		if slicing := c.slicing(f); slicing != nil {
			slicings = append(slicings, slicing)
		}
	}
	return slicings
}

// narrows reports whether an element is the copy of another, with what a profile adds. It
// may have it from a base, from the element that it is a slice of, or from the profile of a type.
func (c *Compiler) narrows(narrow, wide Source) bool {
	if narrow.Node == wide.Node || narrow.tree == nil || wide.tree == nil {
		return false
	}
	narrowID, wideID := strings.Split(narrow.ID, "."), strings.Split(wide.ID, ".")
	above := len(narrowID) - len(wideID)
	if above < 0 || !slices.EqualFunc(narrowID[above+1:], wideID[1:], isSameOrSlice) {
		return false
	}
	if above == 0 {
		return c.derives(narrow.tree, wide.tree)
	}
	// The wide element is within a type, so the narrow profile must name that type's profile.
	holder := narrow.tree.Find(strings.Join(narrowID[:above+1], "."))
	return holder != nil && slices.ContainsFunc(c.profilesOf(narrow.at(holder)), func(d *Definition) bool {
		return c.derives(d.tree, wide.tree)
	})
}

// isSameOrSlice compares two steps of element ids, such as "coding:loinc" and "coding".
func isSameOrSlice(step, other string) bool {
	rest, ok := strings.CutPrefix(step, other)
	return ok && (rest == "" || rest[0] == ':' || rest[0] == '/')
}

// profilesOf returns the profiles that the types of an element name.
func (c *Compiler) profilesOf(s Source) (profiles []*Definition) {
	for _, t := range s.Types {
		for _, ref := range t.Profiles {
			profiles = append(profiles, c.profile(ref))
		}
	}
	return profiles
}

func isFaulty(d *Definition) bool { return d.Err != nil }

// slicing returns how a family is sliced, or nil if that constrains nothing.
func (c *Compiler) slicing(f family) *Slicing {
	f = slices.DeleteFunc(slices.Clone(f), func(s Source) bool { return s.Slicing == nil })
	if !slices.ContainsFunc(f, func(s Source) bool { return len(s.Slices) > 0 }) {
		return nil
	}
	memo, key := &c.slicings, keyOf(f)
	if slices.ContainsFunc(f, Source.isCrossVersion) {
		memo = &c.cache.Load().crossVersion
	}
	if slicing, ok := memo.load(key); ok {
		return slicing
	}
	return memo.keep(key, c.compileSlicing(f))
}

func (c *Compiler) compileSlicing(f family) *Slicing {
	slicing := &Slicing{Profile: f[0].Profile, Rules: f[0].Slicing.Rules}
	var discriminators []definitions.Discriminator
	for _, s := range f {
		slicing.Ordered = slicing.Ordered || s.Slicing.Ordered
		if s.Slicing.Rules == definitions.Closed || s.Slicing.Rules == definitions.OpenAtEnd && slicing.Rules != definitions.Closed {
			slicing.Rules = s.Slicing.Rules
		}
		if len(discriminators) == 0 {
			discriminators = s.Slicing.Discriminators
		}
	}

	families := f.slices()
	var names []string
	for _, members := range families {
		slice := c.compileSlice(members)
		slicing.Slices, names = append(slicing.Slices, slice), append(names, slice.Name)
	}
	for _, d := range discriminators {
		if d.Type == definitions.ByPosition {
			slicing.ByPosition = true
			continue
		}
		path, err := ParsePath(d.Path)
		if err != nil {
			return &Slicing{Profile: slicing.Profile, Err: err}
		}
		s := search{Compiler: c, kind: d.Type}
		// A lone slice need not be told from another, so what it inherits counts.
		if len(families) > 1 {
			s.inherited = c.inheritedTests(d.Type, f[0], path)
		}
		for i, slice := range slicing.Slices {
			slice.Tests = append(slice.Tests, s.firstTests(families[i], path)...)
		}
	}
	slicing.Names = strings.Join(names, ", ")
	if f[0].SliceName != "" {
		slicing.dropSharedURL(c.extensionURL(f[0]))
	}
	return slicing
}

// slices returns the family of each slice, in the order of the narrowest source.
func (f family) slices() (all []family) {
	for _, s := range f {
		for _, n := range s.Slices {
			i := slices.IndexFunc(all, func(other family) bool { return other[0].SliceName == n.SliceName })
			// Two slices of one source stay apart even if they have the same name.
			if i < 0 || slices.Contains(s.Slices, all[i][0].Node) {
				all = append(all, family{s.at(n)})
			} else {
				all[i] = append(all[i], s.at(n))
			}
		}
	}
	return all
}

// compileSlice returns a slice without its tests.
func (c *Compiler) compileSlice(f family) *Slice {
	slice := &Slice{
		Layer: Layer{f}, Name: f[0].SliceName, Min: f[0].Min, Max: f[0].Max,
		LacksProfile: slices.ContainsFunc(c.profilesOf(f[0]), isFaulty),
		Reslicing:    c.slicing(f), url: c.extensionURL(f[0]),
	}
	for _, s := range f[1:] {
		slice.Min = max(slice.Min, s.Min)
		if s.Max != definitions.Unstated {
			slice.Max = min(slice.Max, s.Max)
		}
	}
	return slice
}

// firstTests returns the tests of the narrowest source that says anything at a discriminator's path.
func (s search) firstTests(f family, path Path) []Test {
	for _, source := range f {
		if tests := s.tests(source, path); len(tests) > 0 {
			return tests
		}
	}
	return nil
}

// dropSharedURL removes the tests of the URL from the reslices of an extension, where they
// cannot tell one from another: all members have the URL of the slice. A reslice whose profile
// is not at hand is one of those, since a profile of an extension keeps the URL of its base.
func (s *Slicing) dropSharedURL(url string) {
	if url == "" {
		return
	}
	for _, slice := range s.Slices {
		if slice.LacksProfile || slice.url == url && len(s.Slices) > 1 {
			slice.Tests = slices.DeleteFunc(slice.Tests, func(t Test) bool { return slices.Equal(t.Path, Path{{ToChild, "url"}}) })
		}
	}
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

// SliceNamed returns the slicing and the slice with a name in a profile, or two nils. Of
// several slices with that name, it takes the first that a value of type t can be in.
func (c *Compiler) SliceNamed(d *Definition, name string, t *schema.Type) (*Slicing, *Slice) {
	for n := range d.Root.All() {
		if !slices.ContainsFunc(n.Slices, func(s *snapshot.Node) bool { return s.SliceName == name && canHold(s, t) }) {
			continue
		}
		slicing := c.slicing(family{d.root().at(n)})
		if i := slices.IndexFunc(slicing.Slices, func(s *Slice) bool { return s.Name == name }); i >= 0 {
			return slicing, slicing.Slices[i]
		}
	}
	return nil, nil
}

func canHold(n *snapshot.Node, t *schema.Type) bool {
	return len(n.Types) == 0 || slices.ContainsFunc(n.Types, func(allowed definitions.Type) bool { return IsOfType(t, allowed.Code) })
}
