package schema

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// parseTag fills in a field, whose storage is known, from its tag.
func (f *Field) parseTag(tag string) error {
	options := strings.Split(tag, ",")
	f.Name, options = options[0], options[1:]
	if !IsIdentifier(f.Name) || f.Name[0] == '_' {
		return fmt.Errorf("%q is not a FHIR name", f.Name)
	}

	namesTypes := false
	for _, option := range options {
		key, value, _ := strings.Cut(option, "=")
		n, err := strconv.Atoi(value)
		isBound := f.List && err == nil && n >= 0
		switch {
		case option == "required":
			f.Min = 1
		case option == "summary":
			f.Summary = true
		case option == "modifier":
			f.Modifier = true
		case option == "attr" && f.storage == inline:
			f.Attr = true
		case key == "min" && isBound:
			f.Min = n
		case key == "max" && isBound:
			f.Max = n
		case key == "choice" && f.Choice && value != "":
			namesTypes = true
			if value != "*" {
				f.Choices = strings.Split(value, "|")
			}
		default:
			return fmt.Errorf("the option %q is unknown or does not fit the field's type", option)
		}
	}
	if f.Choice && !namesTypes {
		return errors.New("an fhir.Datatype needs the option choice=")
	}
	return nil
}

// IsIdentifier reports whether name is a word of letters, digits and underscores
// that does not start with a digit.
func IsIdentifier(name string) bool {
	for i := range len(name) {
		switch c := name[i]; {
		case 'a' <= c && c <= 'z', 'A' <= c && c <= 'Z', c == '_':
		case '0' <= c && c <= '9' && i > 0:
		default:
			return false
		}
	}
	return name != ""
}
