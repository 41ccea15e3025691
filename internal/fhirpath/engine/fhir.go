package engine

import (
	"github.com/fhirkeep/fhirkeep/internal/fhirpath/system"
	"github.com/fhirkeep/fhirkeep/internal/model/narrative"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
)

// hookSteps is what a call of a hook counts as.
const hookSteps = 64

func extension(k *call) *step {
	input, arg := k.input(), k.arg(0)
	return pushing(func(e *Evaluator) {
		base := e.run(input)
		top, url := len(e.stack), e.operand(arg, aString, k.at)
		for i := base; i < top && url.Exists(); i++ {
			if !e.stack[i].isElement() {
				continue
			}
			e.charge(1)
			for x := range e.stack[i].element.Member("extension").Values() {
				e.charge(2 + url.Size()/256)
				if x.ChildText("url") == url.String() {
					e.push(Item{element: x, form: fixed})
				}
			}
		}
		e.replace(base, top)
	})
}

// hasExtension is in no specification, but one of R4's search parameters uses it.
func hasExtension(k *call) *step { return testing(negated(isEmpty(extension(k)).test)) }

// primitive evaluates s, and returns its result if that is one primitive with a value.
// Otherwise it returns nil. The item is valid until the next push.
func (e *Evaluator) primitive(s *step) *Item {
	if items := e.borrow(s); len(items) == 1 {
		if it := &items[0]; it.isElement() && it.element.HasValue() || it.form == computed && it.value.Kind() != system.Quantity {
			return it
		}
	}
	return nil
}

func hasValue(k *call) *step {
	input := k.input()
	return testing(func(e *Evaluator) system.Truth { return system.TruthOf(e.primitive(input) != nil) })
}

func getValue(k *call) *step {
	input := k.input()
	return computing(func(e *Evaluator) system.Value {
		if it := e.primitive(input); it != nil {
			v := it.Value()
			e.chargeFor(v)
			return v
		}
		return system.Value{}
	})
}

func resolveEach(k *call) *step {
	return k.eachItem(func(e *Evaluator, it Item) {
		if it.isElement() && it.element.Type().Name == "CodeableReference" {
			it.element = it.element.Child("reference")
			if it.element.IsZero() {
				return
			}
		}
		e.charge(2)
		var reference string
		if it.systemKind() == system.String {
			reference = it.Text()
		} else {
			reference = it.Element().ChildText("reference")
		}
		var target schema.Value
		if reference != "" && e.Resolve != nil {
			e.charge(hookSteps + len(reference)/8)
			var err error
			target, err = e.Resolve(reference, it.Element())
			k.at.check(err)
		}
		if target.IsZero() && e.Placeholder != nil {
			target = e.Placeholder(reference, it.Element())
		}
		if !target.IsZero() {
			e.pushElement(usable(target))
		}
	})
}

// asking compiles a call that puts a question about one item and a URL to a hook.
func asking(k *call, ask func(e *Evaluator, it Item, url string) (system.Truth, error)) *step {
	input, arg := k.input(), k.arg(0)
	// A hook's error does not quote the URL, which may be data. A literal is safe to name.
	hookSite := *k.at
	if literal, ok := stringLiteral(k.node.Args[0]); ok {
		hookSite.name = k.node.Name + "('" + literal + "')"
	}
	return testing(func(e *Evaluator) system.Truth {
		it, ok := e.single(input, k.at)
		url := e.operand(arg, aString, k.at)
		if !ok || !url.Exists() {
			return system.Unknown
		}
		e.charge(hookSteps + len(it.Text())/16)
		truth, err := ask(e, it, url.String())
		hookSite.check(err)
		return truth
	})
}

func memberOf(k *call) *step {
	return asking(k, func(e *Evaluator, it Item, url string) (system.Truth, error) {
		if it.valueless() {
			return system.Unknown, nil
		}
		if e.MemberOf == nil {
			k.at.fail("needs a terminology service, and none was given")
		}
		return e.MemberOf(it, url)
	})
}

func conformsTo(k *call) *step {
	return asking(k, func(e *Evaluator, it Item, url string) (system.Truth, error) {
		if !it.isElement() {
			k.at.fail("expects an element or a resource, but got %s", it.Describe())
		}
		if e.ConformsTo == nil {
			k.at.fail("needs a profile validator, and none was given")
		}
		return e.ConformsTo(it.element, url)
	})
}

// inSlice builds slice(profile, name), which keeps the items that are in that slice.
func inSlice(k *call) *step {
	input, profileArg, nameArg := k.input(), k.arg(0), k.arg(1)
	return pushing(func(e *Evaluator) {
		base := e.run(input)
		profile, name := e.operand(profileArg, aString, k.at), e.operand(nameArg, aString, k.at)
		if e.InSlice == nil {
			k.at.fail("needs a profile validator, and none was given")
		}
		kept := base
		for i := base; i < len(e.stack) && profile.Exists() && name.Exists(); i++ {
			if !e.stack[i].isElement() {
				continue
			}
			e.charge(hookSteps)
			in, err := e.InSlice(e.stack[i].element, profile.String(), name.String())
			k.at.check(err)
			if in {
				e.stack[kept] = e.stack[i]
				kept++
			}
		}
		e.drop(kept)
	})
}

func htmlChecks(k *call) *step {
	input := k.input()
	return testing(func(e *Evaluator) system.Truth {
		it := e.primitive(input)
		if it == nil || it.Value().Kind() != system.String {
			return system.Unknown
		}
		e.charge(hookSteps + len(it.Text())/2)
		return system.TruthOf(len(narrative.Check(it.Text(), true)) == 0)
	})
}
