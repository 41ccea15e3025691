package profile

import "github.com/fhirkeep/fhirkeep/fhir"

// The codes of the [Structural] phase. It also passes on those of the parsers and
// of package validate.
const (
	// TypeWrongType means that a primitive stands for an object, a list for one
	// value, or the reverse.
	TypeWrongType fhir.IssueCode = "TYPE_WRONG_TYPE"
	// TypeNotAllowed means that the value is of a known type that the choice or a
	// profile rules out.
	TypeNotAllowed fhir.IssueCode = "TYPE_NOT_ALLOWED"
	// TypeChoiceInvalid means that the suffix of a choice is absent or names no
	// type.
	TypeChoiceInvalid fhir.IssueCode = "TYPE_CHOICE_INVALID"
	// ProfileUnknown means that a profile is not loaded, so nothing was checked
	// against it. It is an error if the caller named the profile.
	ProfileUnknown fhir.IssueCode = "PROFILE_UNKNOWN"
	// ProfileWrongType means that a profile that is claimed or named constrains
	// another type than that of the resource.
	ProfileWrongType fhir.IssueCode = "PROFILE_WRONG_TYPE"
	// ProfileNoMatch means that the element must meet one of several profiles, and
	// meets none.
	ProfileNoMatch fhir.IssueCode = "PROFILE_NO_MATCH"
	// DefinitionBroken means that a definition that applies is loaded but cannot be
	// used. The fault is not the resource's. It is a warning if only a value set, a
	// regular expression or a path that names no element is affected.
	DefinitionBroken fhir.IssueCode = "DEFINITION_BROKEN"
	// DifferentialInvalid means that in a StructureDefinition, the path of an
	// element or of a discriminator names nothing in the constrained type, or a rule
	// does not fit its element.
	DifferentialInvalid fhir.IssueCode = "DIFFERENTIAL_INVALID"
	// IDDuplicate means that two elements of a resource, or two of its contained
	// resources, have the same id.
	IDDuplicate fhir.IssueCode = "ID_DUPLICATE"
	// MetaDuplicate means that the security labels of a resource are a set, but one
	// comes twice. For a tag it is a warning.
	MetaDuplicate fhir.IssueCode = "META_DUPLICATE"
	// IssueLimit stands for the issues that are not listed, and has the severity of
	// the worst of them.
	IssueLimit fhir.IssueCode = "ISSUE_LIMIT"
	// WorkLimit means that the validation, or one invariant, takes more work or memory
	// than an input of its size may take. The rest was not checked. No option hides it.
	WorkLimit fhir.IssueCode = "WORK_LIMIT"
	// NotUTF8 means that the input is in another encoding than UTF-8. It is still read.
	NotUTF8 fhir.IssueCode = "NOT_UTF8"
)

// The codes of the [Cardinality] phase.
const (
	// CardinalityMin means that an element has fewer values than a definition
	// requires.
	CardinalityMin fhir.IssueCode = "CARDINALITY_MIN"
	// CardinalityMax means that an element has more values than a definition allows.
	CardinalityMax fhir.IssueCode = "CARDINALITY_MAX"
)

// The codes of the [Primitive] phase.
const (
	// TypeInvalidBoolean means that the value is not true or false.
	TypeInvalidBoolean fhir.IssueCode = "TYPE_INVALID_BOOLEAN"
	// TypeInvalidInteger means that the value is not a whole number that fits its
	// type.
	TypeInvalidInteger fhir.IssueCode = "TYPE_INVALID_INTEGER"
	// TypeInvalidDecimal means that the value is not a decimal number.
	TypeInvalidDecimal fhir.IssueCode = "TYPE_INVALID_DECIMAL"
	// TypeInvalidString means that the value is not a string with some content.
	TypeInvalidString fhir.IssueCode = "TYPE_INVALID_STRING"
	// TypeInvalidDate means that the value is not a year, a month or a day of the
	// calendar.
	TypeInvalidDate fhir.IssueCode = "TYPE_INVALID_DATE"
	// TypeInvalidDateTime means that the value is not a date, or a day with a time
	// in seconds and a zone.
	TypeInvalidDateTime fhir.IssueCode = "TYPE_INVALID_DATETIME"
	// TypeInvalidTime means that the value is not a time of day in seconds.
	TypeInvalidTime fhir.IssueCode = "TYPE_INVALID_TIME"
	// TypeInvalidInstant means that the value is not a day with a time in seconds
	// and a zone.
	TypeInvalidInstant fhir.IssueCode = "TYPE_INVALID_INSTANT"
	// TypeInvalidURI means that the value is not a uri or a canonical.
	TypeInvalidURI fhir.IssueCode = "TYPE_INVALID_URI"
	// TypeInvalidURL means that the value is not a url.
	TypeInvalidURL fhir.IssueCode = "TYPE_INVALID_URL"
	// TypeInvalidUUID means that the value is not urn:uuid: and a UUID in lower
	// case.
	TypeInvalidUUID fhir.IssueCode = "TYPE_INVALID_UUID"
	// TypeInvalidOID means that the value is not urn:oid: and an OID.
	TypeInvalidOID fhir.IssueCode = "TYPE_INVALID_OID"
	// TypeInvalidID means that the value is not 1 to 64 letters, digits, hyphens and
	// dots.
	TypeInvalidID fhir.IssueCode = "TYPE_INVALID_ID"
	// TypeInvalidCode means that the value is not a code: words with single spaces
	// between them.
	TypeInvalidCode fhir.IssueCode = "TYPE_INVALID_CODE"
	// TypeInvalidBase64 means that the value is not base64.
	TypeInvalidBase64 fhir.IssueCode = "TYPE_INVALID_BASE64"
	// TypeInvalidPositiveInt means that the value is not a whole number from 1.
	TypeInvalidPositiveInt fhir.IssueCode = "TYPE_INVALID_POSITIVE_INT"
	// TypeInvalidUnsignedInt means that the value is not a whole number from 0.
	TypeInvalidUnsignedInt fhir.IssueCode = "TYPE_INVALID_UNSIGNED_INT"
	// TypeStringTooLong means that a string has over 1,048,576 characters.
	TypeStringTooLong fhir.IssueCode = "TYPE_STRING_TOO_LONG"
	// ValueRequired means that a primitive has only extensions where a profile
	// requires a value.
	ValueRequired fhir.IssueCode = "VALUE_REQUIRED"
	// ValueTooLong means that a value has more characters than a profile's
	// maxLength, or more data than its maxSize.
	ValueTooLong fhir.IssueCode = "VALUE_TOO_LONG"
	// ValueOutOfRange means that a value is below a profile's minValue or above its
	// maxValue, or its unit cannot be converted to theirs.
	ValueOutOfRange fhir.IssueCode = "VALUE_OUT_OF_RANGE"
	// ValueFormat means that a value does not match a profile's regex, minLength or
	// maxDecimalPlaces.
	ValueFormat fhir.IssueCode = "VALUE_FORMAT"
	// URINotAbsolute means that a canonical, the URL of a definition, the system of
	// an identifier, or an identifier that claims to be a URI lacks a proper scheme.
	// In R4, a canonical of the form Type/id is a warning.
	URINotAbsolute fhir.IssueCode = "URI_NOT_ABSOLUTE"
	// AttachmentMismatch means that the size or the hash of an attachment is not
	// that of its data.
	AttachmentMismatch fhir.IssueCode = "ATTACHMENT_MISMATCH"
	// NarrativeLink means that a link or an image in a narrative is no URL, or a
	// link names a fragment that does not exist.
	NarrativeLink fhir.IssueCode = "NARRATIVE_LINK"
	// ControlCharacter means that a value has a control character other than tab, CR or LF.
	ControlCharacter fhir.IssueCode = "CONTROL_CHARACTER"
)

// The codes of the [Binding] phase.
const (
	// BindingRequired means that no code of the element is in the value set of a
	// required or maximum binding. It is a warning for a Quantity without a code, and
	// where an extension has the code of another release instead.
	BindingRequired fhir.IssueCode = "BINDING_REQUIRED"
	// BindingExtensible means that no code of the element is in the value set of an
	// extensible binding.
	BindingExtensible fhir.IssueCode = "BINDING_EXTENSIBLE"
	// BindingPreferred means that no code of the element is in the value set of a
	// preferred binding.
	BindingPreferred fhir.IssueCode = "BINDING_PREFERRED"
	// BindingNotChecked means that the value set of a required binding, or a code
	// system that it draws on, is not at hand.
	BindingNotChecked fhir.IssueCode = "BINDING_NOT_CHECKED"
	// CodeUnknown means that a code system that is held whole, or known by its
	// grammar, has no such code.
	CodeUnknown fhir.IssueCode = "CODE_UNKNOWN"
	// CodeSystemInvalid means that the system of a coding is a relative URI, a value
	// set or a supplement.
	CodeSystemInvalid fhir.IssueCode = "CODE_SYSTEM_INVALID"
	// CodeWithoutSystem means that a coding has a code but no system, so the code
	// has no defined meaning.
	CodeWithoutSystem fhir.IssueCode = "CODE_WITHOUT_SYSTEM"
)

// The codes of the [Extension] phase.
const (
	// ExtensionUnknown means that the definition of an extension is not loaded.
	ExtensionUnknown fhir.IssueCode = "EXTENSION_UNKNOWN"
	// ExtensionUnknownModifier means that the definition of a modifier extension is
	// not loaded, so the resource cannot be understood.
	ExtensionUnknownModifier fhir.IssueCode = "EXTENSION_UNKNOWN_MODIFIER"
	// ExtensionURL means that the URL of an extension is relative, has a version,
	// names no extension, or names no part of the extension around it.
	ExtensionURL fhir.IssueCode = "EXTENSION_URL"
	// ExtensionContext means that an extension stands where its contexts or context
	// invariants do not allow it.
	ExtensionContext fhir.IssueCode = "EXTENSION_CONTEXT"
	// ExtensionModifierMismatch means that a modifier stands in extension, or
	// another extension in modifierExtension.
	ExtensionModifierMismatch fhir.IssueCode = "EXTENSION_MODIFIER_MISMATCH"
)

// The codes of the [Reference] phase.
const (
	// ReferenceFormat means that a reference is no URL, or in a Bundle is relative
	// but not of the form Type/id.
	ReferenceFormat fhir.IssueCode = "REFERENCE_FORMAT"
	// ReferenceTargetType means that the target is of a type that is not allowed
	// here. It is a warning if only the URL of an absent target suggests so.
	ReferenceTargetType fhir.IssueCode = "REFERENCE_TARGET_TYPE"
	// ReferenceTypeMismatch means that Reference.type is not the type of the target.
	ReferenceTypeMismatch fhir.IssueCode = "REFERENCE_TYPE_MISMATCH"
	// ReferenceTargetProfile means that the target is at hand, and meets none of the
	// target profiles.
	ReferenceTargetProfile fhir.IssueCode = "REFERENCE_TARGET_PROFILE"
	// ReferenceNotFound means that a target that must be in the resource or its
	// Bundle is not. It is a warning for any other URN in a Bundle.
	ReferenceNotFound fhir.IssueCode = "REFERENCE_NOT_FOUND"
	// ReferenceAmbiguous means that several entries of the Bundle match a reference.
	ReferenceAmbiguous fhir.IssueCode = "REFERENCE_AMBIGUOUS"
	// ReferenceAggregation means that the target is not contained, bundled or
	// outside as a profile requires.
	ReferenceAggregation fhir.IssueCode = "REFERENCE_AGGREGATION"
	// ReferenceVersioning means that a reference lacks a version that a profile
	// requires, or has one that it forbids.
	ReferenceVersioning fhir.IssueCode = "REFERENCE_VERSIONING"
	// BundleFullURL means that the fullUrl of an entry is missing or relative, or
	// contradicts the type and id of its resource.
	BundleFullURL fhir.IssueCode = "BUNDLE_FULL_URL"
	// BundleLink means that a paging link comes twice or outside a paged Bundle, or
	// a document's stylesheet is missing.
	BundleLink fhir.IssueCode = "BUNDLE_LINK"
	// BundleSearchEntry means that an entry of a searchset has no id, or is not of a
	// type that its mode and the self link call for.
	BundleSearchEntry fhir.IssueCode = "BUNDLE_SEARCH_ENTRY"
	// BundleEntryUnlinked means that no chain of references connects an entry with
	// the Composition of a document. In a message it is a warning.
	BundleEntryUnlinked fhir.IssueCode = "BUNDLE_ENTRY_UNLINKED"
)

// The codes of the [Constraint] phase.
const (
	// ConstraintFailed means that an invariant is not true. The issue has the
	// invariant's key as its rule, and the invariant's severity.
	ConstraintFailed fhir.IssueCode = "CONSTRAINT_FAILED"
	// ConstraintNotChecked means that an invariant could not be evaluated, or
	// depends on a value set or a resource that is not at hand.
	ConstraintNotChecked fhir.IssueCode = "CONSTRAINT_NOT_CHECKED"
)

// The codes of the [Fixed] phase.
const (
	// FixedMismatch means that the element is not exactly the value that a profile
	// fixes.
	FixedMismatch fhir.IssueCode = "FIXED_MISMATCH"
	// PatternMismatch means that the element lacks something that a profile's
	// pattern has.
	PatternMismatch fhir.IssueCode = "PATTERN_MISMATCH"
)

// The codes of the [Slicing] phase.
const (
	// SliceMin means that a slice has fewer members than its minimum.
	SliceMin fhir.IssueCode = "SLICE_MIN"
	// SliceMax means that a slice has more members than its maximum.
	SliceMax fhir.IssueCode = "SLICE_MAX"
	// SliceUnmatched means that the slicing is closed, and a value is in none of its
	// slices.
	SliceUnmatched fhir.IssueCode = "SLICE_UNMATCHED"
	// SliceOrder means that a member stands before one of an earlier slice of an
	// ordered slicing, or after a value that may only come at the end.
	SliceOrder fhir.IssueCode = "SLICE_ORDER"
	// SliceAmbiguous means that the discriminators put a value in more than one
	// slice.
	SliceAmbiguous fhir.IssueCode = "SLICE_AMBIGUOUS"
	// SliceNotChecked means that whether a slice has its members depends on a value
	// set, a profile or a resource that is not at hand.
	SliceNotChecked fhir.IssueCode = "SLICE_NOT_CHECKED"
)
