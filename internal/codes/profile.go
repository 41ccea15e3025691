package codes

import "slices"

// The codes of profile validation, which package validate/profile publishes.
// Each is its own name.
const (
	TypeWrongType       = "TYPE_WRONG_TYPE"
	TypeNotAllowed      = "TYPE_NOT_ALLOWED"
	TypeChoiceInvalid   = "TYPE_CHOICE_INVALID"
	ProfileUnknown      = "PROFILE_UNKNOWN"
	ProfileWrongType    = "PROFILE_WRONG_TYPE"
	ProfileNoMatch      = "PROFILE_NO_MATCH"
	DefinitionBroken    = "DEFINITION_BROKEN"
	DifferentialInvalid = "DIFFERENTIAL_INVALID"
	IDDuplicate         = "ID_DUPLICATE"
	MetaDuplicate       = "META_DUPLICATE"
	IssueLimit          = "ISSUE_LIMIT"
	WorkLimit           = "WORK_LIMIT"
	NotUTF8             = "NOT_UTF8"

	CardinalityMin = "CARDINALITY_MIN"
	CardinalityMax = "CARDINALITY_MAX"

	TypeInvalidBoolean     = "TYPE_INVALID_BOOLEAN"
	TypeInvalidInteger     = "TYPE_INVALID_INTEGER"
	TypeInvalidDecimal     = "TYPE_INVALID_DECIMAL"
	TypeInvalidString      = "TYPE_INVALID_STRING"
	TypeInvalidDate        = "TYPE_INVALID_DATE"
	TypeInvalidDateTime    = "TYPE_INVALID_DATETIME"
	TypeInvalidTime        = "TYPE_INVALID_TIME"
	TypeInvalidInstant     = "TYPE_INVALID_INSTANT"
	TypeInvalidURI         = "TYPE_INVALID_URI"
	TypeInvalidURL         = "TYPE_INVALID_URL"
	TypeInvalidUUID        = "TYPE_INVALID_UUID"
	TypeInvalidOID         = "TYPE_INVALID_OID"
	TypeInvalidID          = "TYPE_INVALID_ID"
	TypeInvalidCode        = "TYPE_INVALID_CODE"
	TypeInvalidBase64      = "TYPE_INVALID_BASE64"
	TypeInvalidPositiveInt = "TYPE_INVALID_POSITIVE_INT"
	TypeInvalidUnsignedInt = "TYPE_INVALID_UNSIGNED_INT"
	TypeStringTooLong      = "TYPE_STRING_TOO_LONG"
	ValueRequired          = "VALUE_REQUIRED"
	ValueTooLong           = "VALUE_TOO_LONG"
	ValueOutOfRange        = "VALUE_OUT_OF_RANGE"
	ValueFormat            = "VALUE_FORMAT"
	URINotAbsolute         = "URI_NOT_ABSOLUTE"
	AttachmentMismatch     = "ATTACHMENT_MISMATCH"
	NarrativeLink          = "NARRATIVE_LINK"
	ControlCharacter       = "CONTROL_CHARACTER"

	BindingRequired   = "BINDING_REQUIRED"
	BindingExtensible = "BINDING_EXTENSIBLE"
	BindingPreferred  = "BINDING_PREFERRED"
	BindingNotChecked = "BINDING_NOT_CHECKED"
	CodeUnknown       = "CODE_UNKNOWN"
	CodeSystemInvalid = "CODE_SYSTEM_INVALID"
	CodeWithoutSystem = "CODE_WITHOUT_SYSTEM"

	ExtensionUnknown          = "EXTENSION_UNKNOWN"
	ExtensionUnknownModifier  = "EXTENSION_UNKNOWN_MODIFIER"
	ExtensionURL              = "EXTENSION_URL"
	ExtensionContext          = "EXTENSION_CONTEXT"
	ExtensionModifierMismatch = "EXTENSION_MODIFIER_MISMATCH"

	ReferenceFormat        = "REFERENCE_FORMAT"
	ReferenceTargetType    = "REFERENCE_TARGET_TYPE"
	ReferenceTypeMismatch  = "REFERENCE_TYPE_MISMATCH"
	ReferenceTargetProfile = "REFERENCE_TARGET_PROFILE"
	ReferenceNotFound      = "REFERENCE_NOT_FOUND"
	ReferenceAmbiguous     = "REFERENCE_AMBIGUOUS"
	ReferenceAggregation   = "REFERENCE_AGGREGATION"
	ReferenceVersioning    = "REFERENCE_VERSIONING"
	BundleFullURL          = "BUNDLE_FULL_URL"
	BundleLink             = "BUNDLE_LINK"
	BundleSearchEntry      = "BUNDLE_SEARCH_ENTRY"
	BundleEntryUnlinked    = "BUNDLE_ENTRY_UNLINKED"

	ConstraintFailed     = "CONSTRAINT_FAILED"
	ConstraintNotChecked = "CONSTRAINT_NOT_CHECKED"

	FixedMismatch   = "FIXED_MISMATCH"
	PatternMismatch = "PATTERN_MISMATCH"

	SliceMin        = "SLICE_MIN"
	SliceMax        = "SLICE_MAX"
	SliceUnmatched  = "SLICE_UNMATCHED"
	SliceOrder      = "SLICE_ORDER"
	SliceAmbiguous  = "SLICE_AMBIGUOUS"
	SliceNotChecked = "SLICE_NOT_CHECKED"
)

// Profile returns the codes of the nine phases themselves.
func Profile() []Entry { return slices.Clone(profileCodes) }

var profileCodes = []Entry{
	{
		Code: TypeWrongType, Name: TypeWrongType,
		Severity: Error, Type: "structure", Label: "wrong shape",
		Doc: "A primitive stands for an object, a list for one value, or the reverse.",
	},
	{
		Code: TypeNotAllowed, Name: TypeNotAllowed,
		Severity: Error, Type: "structure", Label: "type not allowed here",
		Doc: "The value is of a known type that the choice or a profile rules out.",
	},
	{
		Code: TypeChoiceInvalid, Name: TypeChoiceInvalid,
		Severity: Error, Type: "structure", Label: "choice names no type",
		Doc: "The suffix of a choice is absent or names no type.",
	},
	{
		Code: ProfileUnknown, Name: ProfileUnknown,
		Severity: Warning, Type: "not-found", Label: "unknown profile",
		Doc: "A profile is not loaded, so nothing was checked against it. It is an error if the caller named the profile.",
	},
	{
		Code: ProfileWrongType, Name: ProfileWrongType,
		Severity: Error, Type: "invalid", Label: "profile is for another type",
		Doc: "A profile that is claimed or named constrains another type than that of the resource.",
	},
	{
		Code: ProfileNoMatch, Name: ProfileNoMatch,
		Severity: Error, Type: "structure", Label: "meets none of the profiles",
		Doc: "The element must meet one of several profiles, and meets none.",
	},
	{
		Code: DefinitionBroken, Name: DefinitionBroken,
		Severity: Error, Type: "processing", Label: "broken definition",
		Doc: "A definition that applies is loaded but cannot be used. The fault is not the resource's. It is a warning if only a value set, a regular expression or a path that names no element is affected.",
	},
	{
		Code: DifferentialInvalid, Name: DifferentialInvalid,
		Severity: Error, Type: "invalid", Label: "differential does not fit its type",
		Doc: "In a StructureDefinition, the path of an element or of a discriminator names nothing in the constrained type, or a rule does not fit its element.",
	},
	{
		Code: IDDuplicate, Name: IDDuplicate,
		Severity: Error, Type: "duplicate", Label: "id is not unique",
		Doc: "Two elements of a resource, or two of its contained resources, have the same id.",
	},
	{
		Code: MetaDuplicate, Name: MetaDuplicate,
		Severity: Error, Type: "duplicate", Label: "label comes twice",
		Doc: "The security labels of a resource are a set, but one comes twice. For a tag it is a warning.",
	},
	{
		Code: IssueLimit, Name: IssueLimit,
		Severity: Information, Type: "too-costly", Label: "more issues than the limit",
		Doc: "It stands for the issues that are not listed, and has the severity of the worst of them.",
	},
	{
		Code: WorkLimit, Name: WorkLimit,
		Severity: Error, Type: "too-costly", Label: "too costly to validate",
		Doc: "The validation, or one invariant, takes more work or memory than an input of its size may take. The rest was not checked. No option hides it.",
	},
	{
		Code: NotUTF8, Name: NotUTF8,
		Severity: Warning, Type: "structure", Label: "input is not UTF-8",
		Doc: "The input is in another encoding than UTF-8. It is still read.",
	},
	{
		Code: CardinalityMin, Name: CardinalityMin,
		Severity: Error, Type: "required", Label: "too few values",
		Doc: "An element has fewer values than a definition requires.",
	},
	{
		Code: CardinalityMax, Name: CardinalityMax,
		Severity: Error, Type: "structure", Label: "too many values",
		Doc: "An element has more values than a definition allows.",
	},
	{
		Code: TypeInvalidBoolean, Name: TypeInvalidBoolean,
		Severity: Error, Type: "value", Label: "invalid boolean",
		Doc: "The value is not true or false.",
	},
	{
		Code: TypeInvalidInteger, Name: TypeInvalidInteger,
		Severity: Error, Type: "value", Label: "invalid integer",
		Doc: "The value is not a whole number that fits its type.",
	},
	{
		Code: TypeInvalidDecimal, Name: TypeInvalidDecimal,
		Severity: Error, Type: "value", Label: "invalid decimal",
		Doc: "The value is not a decimal number.",
	},
	{
		Code: TypeInvalidString, Name: TypeInvalidString,
		Severity: Error, Type: "value", Label: "invalid string",
		Doc: "The value is not a string with some content.",
	},
	{
		Code: TypeInvalidDate, Name: TypeInvalidDate,
		Severity: Error, Type: "value", Label: "invalid date",
		Doc: "The value is not a year, a month or a day of the calendar.",
	},
	{
		Code: TypeInvalidDateTime, Name: TypeInvalidDateTime,
		Severity: Error, Type: "value", Label: "invalid dateTime",
		Doc: "The value is not a date, or a day with a time in seconds and a zone.",
	},
	{
		Code: TypeInvalidTime, Name: TypeInvalidTime,
		Severity: Error, Type: "value", Label: "invalid time",
		Doc: "The value is not a time of day in seconds.",
	},
	{
		Code: TypeInvalidInstant, Name: TypeInvalidInstant,
		Severity: Error, Type: "value", Label: "invalid instant",
		Doc: "The value is not a day with a time in seconds and a zone.",
	},
	{
		Code: TypeInvalidURI, Name: TypeInvalidURI,
		Severity: Error, Type: "value", Label: "invalid uri",
		Doc: "The value is not a uri or a canonical.",
	},
	{
		Code: TypeInvalidURL, Name: TypeInvalidURL,
		Severity: Error, Type: "value", Label: "invalid url",
		Doc: "The value is not a url.",
	},
	{
		Code: TypeInvalidUUID, Name: TypeInvalidUUID,
		Severity: Error, Type: "value", Label: "invalid uuid",
		Doc: "The value is not `urn:uuid:` and a UUID in lower case.",
	},
	{
		Code: TypeInvalidOID, Name: TypeInvalidOID,
		Severity: Error, Type: "value", Label: "invalid oid",
		Doc: "The value is not `urn:oid:` and an OID.",
	},
	{
		Code: TypeInvalidID, Name: TypeInvalidID,
		Severity: Error, Type: "value", Label: "invalid id",
		Doc: "The value is not 1 to 64 letters, digits, hyphens and dots.",
	},
	{
		Code: TypeInvalidCode, Name: TypeInvalidCode,
		Severity: Error, Type: "value", Label: "invalid code",
		Doc: "The value is not a code: words with single spaces between them.",
	},
	{
		Code: TypeInvalidBase64, Name: TypeInvalidBase64,
		Severity: Error, Type: "value", Label: "invalid base64",
		Doc: "The value is not base64.",
	},
	{
		Code: TypeInvalidPositiveInt, Name: TypeInvalidPositiveInt,
		Severity: Error, Type: "value", Label: "invalid positiveInt",
		Doc: "The value is not a whole number from 1.",
	},
	{
		Code: TypeInvalidUnsignedInt, Name: TypeInvalidUnsignedInt,
		Severity: Error, Type: "value", Label: "invalid unsignedInt",
		Doc: "The value is not a whole number from 0.",
	},
	{
		Code: TypeStringTooLong, Name: TypeStringTooLong,
		Severity: Warning, Type: "too-long", Label: "string is too long",
		Doc: "A string has over 1,048,576 characters.",
	},
	{
		Code: ValueRequired, Name: ValueRequired,
		Severity: Error, Type: "required", Label: "value is missing",
		Doc: "A primitive has only extensions where a profile requires a value.",
	},
	{
		Code: ValueTooLong, Name: ValueTooLong,
		Severity: Error, Type: "too-long", Label: "value is too long",
		Doc: "A value has more characters than a profile's maxLength, or more data than its maxSize.",
	},
	{
		Code: ValueOutOfRange, Name: ValueOutOfRange,
		Severity: Error, Type: "value", Label: "value is out of range",
		Doc: "A value is below a profile's minValue or above its maxValue, or its unit cannot be converted to theirs.",
	},
	{
		Code: ValueFormat, Name: ValueFormat,
		Severity: Error, Type: "value", Label: "value has the wrong form",
		Doc: "A value does not match a profile's regex, minLength or maxDecimalPlaces.",
	},
	{
		Code: URINotAbsolute, Name: URINotAbsolute,
		Severity: Error, Type: "value", Label: "URI is not absolute",
		Doc: "A canonical, the URL of a definition, the system of an identifier, or an identifier that claims to be a URI lacks a proper scheme. In R4, a canonical of the form `Type/id` is a warning.",
	},
	{
		Code: AttachmentMismatch, Name: AttachmentMismatch,
		Severity: Error, Type: "value", Label: "attachment contradicts its data",
		Doc: "The size or the hash of an attachment is not that of its data.",
	},
	{
		Code: NarrativeLink, Name: NarrativeLink,
		Severity: Error, Type: "value", Label: "broken link in a narrative",
		Doc: "A link or an image in a narrative is no URL, or a link names a fragment that does not exist.",
	},
	{
		Code: ControlCharacter, Name: ControlCharacter,
		Severity: Warning, Type: "value", Label: "control character in a value",
		Doc: "A value has a control character other than tab, CR or LF. XML cannot hold it.",
	},
	{
		Code: BindingRequired, Name: BindingRequired,
		Severity: Error, Type: "code-invalid", Label: "code is outside a required value set",
		Doc: "No code of the element is in the value set of a required or maximum binding. It is a warning for a Quantity without a code, and where an extension has the code of another release instead.",
	},
	{
		Code: BindingExtensible, Name: BindingExtensible,
		Severity: Warning, Type: "code-invalid", Label: "code is outside an extensible value set",
		Doc: "No code of the element is in the value set of an extensible binding.",
	},
	{
		Code: BindingPreferred, Name: BindingPreferred,
		Severity: Information, Type: "code-invalid", Label: "code is outside a preferred value set",
		Doc: "No code of the element is in the value set of a preferred binding.",
	},
	{
		Code: BindingNotChecked, Name: BindingNotChecked,
		Severity: Information, Type: "not-supported", Label: "required binding was not checked",
		Doc: "The value set of a required binding, or a code system that it draws on, is not at hand.",
	},
	{
		Code: CodeUnknown, Name: CodeUnknown,
		Severity: Error, Type: "code-invalid", Label: "unknown code",
		Doc: "A code system that is held whole, or known by its grammar, has no such code.",
	},
	{
		Code: CodeSystemInvalid, Name: CodeSystemInvalid,
		Severity: Error, Type: "code-invalid", Label: "system names no code system",
		Doc: "The system of a coding is a relative URI, a value set or a supplement.",
	},
	{
		Code: CodeWithoutSystem, Name: CodeWithoutSystem,
		Severity: Warning, Type: "code-invalid", Label: "code has no system",
		Doc: "A coding has a code but no system, so the code has no defined meaning.",
	},
	{
		Code: ExtensionUnknown, Name: ExtensionUnknown,
		Severity: Warning, Type: "extension", Label: "unknown extension",
		Doc: "The definition of an extension is not loaded.",
	},
	{
		Code: ExtensionUnknownModifier, Name: ExtensionUnknownModifier,
		Severity: Error, Type: "extension", Label: "unknown modifier extension",
		Doc: "The definition of a modifier extension is not loaded, so the resource cannot be understood.",
	},
	{
		Code: ExtensionURL, Name: ExtensionURL,
		Severity: Error, Type: "extension", Label: "invalid extension URL",
		Doc: "The URL of an extension is relative, has a version, names no extension, or names no part of the extension around it.",
	},
	{
		Code: ExtensionContext, Name: ExtensionContext,
		Severity: Error, Type: "extension", Label: "extension is out of place",
		Doc: "An extension stands where its contexts or context invariants do not allow it.",
	},
	{
		Code: ExtensionModifierMismatch, Name: ExtensionModifierMismatch,
		Severity: Error, Type: "extension", Label: "extension is in the wrong list",
		Doc: "A modifier stands in `extension`, or another extension in `modifierExtension`.",
	},
	{
		Code: ReferenceFormat, Name: ReferenceFormat,
		Severity: Error, Type: "value", Label: "malformed reference",
		Doc: "A reference is no URL, or in a Bundle is relative but not of the form Type/id.",
	},
	{
		Code: ReferenceTargetType, Name: ReferenceTargetType,
		Severity: Error, Type: "structure", Label: "reference to a wrong type",
		Doc: "The target is of a type that is not allowed here. It is a warning if only the URL of an absent target suggests so.",
	},
	{
		Code: ReferenceTypeMismatch, Name: ReferenceTypeMismatch,
		Severity: Error, Type: "structure", Label: "reference contradicts its type",
		Doc: "`Reference.type` is not the type of the target.",
	},
	{
		Code: ReferenceTargetProfile, Name: ReferenceTargetProfile,
		Severity: Error, Type: "structure", Label: "target meets none of the profiles",
		Doc: "The target is at hand, and meets none of the target profiles.",
	},
	{
		Code: ReferenceNotFound, Name: ReferenceNotFound,
		Severity: Error, Type: "not-found", Label: "target is missing",
		Doc: "A target that must be in the resource or its Bundle is not. It is a warning for any other URN in a Bundle.",
	},
	{
		Code: ReferenceAmbiguous, Name: ReferenceAmbiguous,
		Severity: Error, Type: "multiple-matches", Label: "several targets",
		Doc: "Several entries of the Bundle match a reference.",
	},
	{
		Code: ReferenceAggregation, Name: ReferenceAggregation,
		Severity: Error, Type: "structure", Label: "target is in the wrong place",
		Doc: "The target is not contained, bundled or outside as a profile requires.",
	},
	{
		Code: ReferenceVersioning, Name: ReferenceVersioning,
		Severity: Error, Type: "structure", Label: "version is missing or forbidden",
		Doc: "A reference lacks a version that a profile requires, or has one that it forbids.",
	},
	{
		Code: BundleFullURL, Name: BundleFullURL,
		Severity: Error, Type: "invalid", Label: "invalid fullUrl",
		Doc: "The fullUrl of an entry is missing or relative, or contradicts the type and id of its resource.",
	},
	{
		Code: BundleLink, Name: BundleLink,
		Severity: Error, Type: "invalid", Label: "invalid link in a Bundle",
		Doc: "A paging link comes twice or outside a paged Bundle, or a document's stylesheet is missing.",
	},
	{
		Code: BundleSearchEntry, Name: BundleSearchEntry,
		Severity: Error, Type: "invalid", Label: "entry does not fit the search",
		Doc: "An entry of a searchset has no id, or is not of a type that its mode and the self link call for.",
	},
	{
		Code: BundleEntryUnlinked, Name: BundleEntryUnlinked,
		Severity: Error, Type: "invalid", Label: "entry is not linked",
		Doc: "No chain of references connects an entry with the Composition of a document. In a message it is a warning.",
	},
	{
		Code: ConstraintFailed, Name: ConstraintFailed,
		Severity: Error, Type: "invariant", Label: "invariant does not hold",
		Doc: "An invariant is not true. The issue has the invariant's key as its rule, and the invariant's severity.",
	},
	{
		Code: ConstraintNotChecked, Name: ConstraintNotChecked,
		Severity: Warning, Type: "not-supported", Label: "invariant was not checked",
		Doc: "An invariant could not be evaluated, or depends on a value set or a resource that is not at hand.",
	},
	{
		Code: FixedMismatch, Name: FixedMismatch,
		Severity: Error, Type: "value", Label: "not the fixed value",
		Doc: "The element is not exactly the value that a profile fixes.",
	},
	{
		Code: PatternMismatch, Name: PatternMismatch,
		Severity: Error, Type: "value", Label: "does not match the pattern",
		Doc: "The element lacks something that a profile's pattern has.",
	},
	{
		Code: SliceMin, Name: SliceMin,
		Severity: Error, Type: "required", Label: "too few values in a slice",
		Doc: "A slice has fewer members than its minimum.",
	},
	{
		Code: SliceMax, Name: SliceMax,
		Severity: Error, Type: "structure", Label: "too many values in a slice",
		Doc: "A slice has more members than its maximum.",
	},
	{
		Code: SliceUnmatched, Name: SliceUnmatched,
		Severity: Error, Type: "structure", Label: "value is in no slice",
		Doc: "The slicing is closed, and a value is in none of its slices.",
	},
	{
		Code: SliceOrder, Name: SliceOrder,
		Severity: Error, Type: "structure", Label: "slices are out of order",
		Doc: "A member stands before one of an earlier slice of an ordered slicing, or after a value that may only come at the end.",
	},
	{
		Code: SliceAmbiguous, Name: SliceAmbiguous,
		Severity: Error, Type: "multiple-matches", Label: "value is in several slices",
		Doc: "The discriminators put a value in more than one slice.",
	},
	{
		Code: SliceNotChecked, Name: SliceNotChecked,
		Severity: Warning, Type: "not-supported", Label: "slice was not checked",
		Doc: "Whether a slice has its members depends on a value set, a profile or a resource that is not at hand.",
	},
}
