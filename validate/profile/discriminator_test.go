package profile_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestSpellingsOfADiscriminator(t *testing.T) {
	const url = base + "kind"
	kind := structure("kind", `Extension "context":[{"type":"element","expression":"Element"}],`, `Extension.url "fixedUri":"`+url+`"`)
	withKind := func(code string) string {
		return observation(`"component":[{"code":{"text":"x"},"extension":[{"url":"` + url + `","valueCode":"` + code + `"}]}]`)
	}
	for _, path := range list(
		`extension('`+url+`').value`, `extension(\"`+url+`\").value`, `extension('`+url+`').value[x]`,
		`extension(url = '`+url+`').value`, `extension.where(url = '`+url+`').value`,
	) {
		v := newValidator(t, defining(kind, components("value", path,
			`extension:kind "min":1,"type":[{"code":"Extension","profile":["`+url+`"]}]`, `extension:kind.value[x] "fixedCode":"a"`))...)
		assert.Empty(t, errorsOf(validateText(t, v, withKind("a"), base+"p")), path)
		assert.Contains(t, summary(validateText(t, v, withKind("b"), base+"p")), "SLICE_UNMATCHED component[0]", path)
	}
}
