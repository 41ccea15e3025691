package errata

// Words returns what a commonly hit core invariant asks, or "". It has only the
// keys that mean the same in every release.
func Words(key string) string {
	for _, w := range words {
		if w.key == key {
			return w.text
		}
	}
	return ""
}

var words = []struct{ key, text string }{
	{"age-1", "an age with a value needs a unit code, which must be of UCUM, and the value must be above zero"},
	{"ait-1", "an allergy needs a clinicalStatus unless it was entered in error"},
	{"ait-2", "an allergy that was entered in error cannot have a clinicalStatus"},
	{"att-1", "an attachment with data needs a contentType"},
	{"bdl-1", "only a searchset or a history can have a total"},
	{"bdl-2", "only the entries of a searchset can have search"},
	{"bdl-3", "each entry of a batch, a transaction or a history needs a request, and no other entry can have one"},
	{"bdl-4", "each entry of a batch-response, a transaction-response or a history needs a response, and no other entry can have one"},
	{"bdl-5", "an entry needs a resource, a request or a response"},
	{"bdl-7", "outside a history, entries with the same fullUrl need different values of meta.versionId"},
	{"bdl-8", "a fullUrl cannot name a version"},
	{"bdl-9", "a document needs an identifier with a system and a value"},
	{"bdl-10", "a document needs a timestamp"},
	{"bdl-11", "a document must start with a Composition"},
	{"bdl-12", "a message must start with a MessageHeader"},
	{"cmp-1", "a section needs text, entries or sections"},
	{"cmp-2", "a section with entries cannot have an emptyReason"},
	{"con-4", "a condition that has abated must be inactive, resolved or in remission"},
	{"con-5", "a condition that was entered in error cannot have a clinicalStatus"},
	{"cpt-2", "a contact point with a value needs a system"},
	{"csd-1", "a code system cannot define a code twice"},
	{"dom-2", "a contained resource cannot contain resources; move them up to its container"},
	{"dom-3", "a contained resource must be referred to from within its container, or refer to the container"},
	{"dom-4", "a contained resource cannot have meta.versionId or meta.lastUpdated"},
	{"dom-5", "a contained resource cannot have security labels"},
	{"dom-6", "a resource should have a narrative"},
	{"drt-1", "a duration with a unit code needs a value, and the code must be of UCUM"},
	{"ele-1", "an element needs a value or children; an id is not enough"},
	{"ext-1", "an extension needs either a value or extensions, and cannot have both"},
	{"obs-3", "a reference range needs a low, a high or a text"},
	{"obs-6", "an observation with a value cannot have a dataAbsentReason"},
	{"obs-7", "an observation cannot have a value if one of its components has the same code"},
	{"org-1", "an organization needs a name or an identifier"},
	{"pat-1", "a contact needs a name, a telecom, an address or an organization"},
	{"per-1", "a period cannot end before it starts, and its bounds must be precise enough to tell"},
	{"qty-3", "a quantity with a unit code needs a system"},
	{"que-2", "no two items of a questionnaire can have the same linkId"},
	{"que-7", "the operator exists needs a boolean answer"},
	{"que-12", "an item with several enableWhen needs an enableBehavior"},
	{"ras-2", "a probability cannot be above 100"},
	{"rat-1", "a ratio needs both a numerator and a denominator, or else neither and an extension"},
	{"ref-1", "a reference that starts with # must name a contained resource, or from within one its container"},
	{"rng-2", "the low of a range cannot be above its high"},
	{"sqty-1", "this quantity cannot have a comparator"},
	{"tim-1", "a duration needs a durationUnit"},
	{"tim-2", "a period needs a periodUnit"},
	{"tim-9", "an offset needs a when, which cannot be C, CM, CD or CV"},
	{"vs-1", "the time of a vital sign must be precise to the day at least"},
	{"vs-2", "a vital sign without components or members needs a value or a dataAbsentReason"},
	{"vs-3", "a component of a vital sign needs a value or a dataAbsentReason"},
}
