package errata

import (
	"strings"

	"github.com/fhirkeep/fhirkeep/internal/fhirpath/syntax"
	"github.com/fhirkeep/fhirkeep/internal/model/rules"
)

// RespellCasts turns "value as String" into "value as string". By the letter, the
// former selects nothing, as no element is of FHIRPath's own type String. Guides
// from before R5 rely on tools that overlooked the capital.
func RespellCasts(expression string) string {
	tree, err := syntax.Parse(expression)
	if err != nil {
		return expression
	}
	text := []byte(expression)
	respell(tree, text)
	return string(text)
}

func respell(n syntax.Node, text []byte) {
	var children []syntax.Node
	switch n := n.(type) {
	case *syntax.Binary:
		if children = []syntax.Node{n.Left, n.Right}; n.Op == "as" {
			respellCast(n.Left, n.Right, text)
		}
	case *syntax.Call:
		if children = append([]syntax.Node{n.Input}, n.Args...); n.Name == "as" && len(n.Args) == 1 {
			respellCast(n.Input, n.Args[0], text)
		}
	case *syntax.Index:
		children = []syntax.Node{n.Input, n.Index}
	case *syntax.Member:
		children = []syntax.Node{n.Input}
	case *syntax.Unary:
		children = []syntax.Node{n.Operand}
	}
	for _, child := range children {
		respell(child, text)
	}
}

func respellCast(operand, typeName syntax.Node, text []byte) {
	_, ofElement := operand.(*syntax.Member)
	namespace, name, ok := syntax.TypeName(typeName)
	if !ofElement || !ok || namespace != "" || name == "" || text[typeName.Offset()] != name[0] {
		return
	}
	lower := strings.ToLower(name[:1]) + name[1:]
	if _, primitive := rules.TypeNamed(lower); primitive {
		text[typeName.Offset()] = lower[0]
	}
}
