package r4

import "github.com/fhirkeep/fhirkeep/fhir"

// Bundle carries several resources at once: a page of search results, a
// transaction, a document or a message. Type decides which parts of an entry
// are used.
//
// See https://hl7.org/fhir/R4/bundle.html.
type Bundle struct {
	Resource

	Identifier *Identifier           `fhir:"identifier,summary"`
	Type       fhir.Enum[BundleType] `fhir:"type,required,summary"`
	Timestamp  fhir.Instant          `fhir:"timestamp,summary"`
	Total      fhir.UnsignedInt      `fhir:"total,summary"` // the matches on all pages, so not len(Entry)
	Link       []BundleLink          `fhir:"link,summary"`
	Entry      []BundleEntry         `fhir:"entry,summary"`
	Signature  *Signature            `fhir:"signature,summary"`
}

// BundleLink is a link from a bundle or an entry, such as to the next page.
type BundleLink struct {
	fhir.BackboneElement `fhir:"Bundle.link"`

	Relation fhir.String `fhir:"relation,required,summary"` // "self", "next"…
	URL      fhir.URI    `fhir:"url,required,summary"`
}

// BundleEntry is one resource of a bundle, or one request or response.
type BundleEntry struct {
	fhir.BackboneElement `fhir:"Bundle.entry"`

	Link     []BundleLink         `fhir:"link,summary"`
	FullURL  fhir.URI             `fhir:"fullUrl,summary"`  // what references within the bundle resolve against
	Resource fhir.Resource        `fhir:"resource,summary"` // a pointer, such as *Patient; nil if there is none, as in a DELETE
	Search   *BundleEntrySearch   `fhir:"search,summary"`
	Request  *BundleEntryRequest  `fhir:"request,summary"`
	Response *BundleEntryResponse `fhir:"response,summary"`
}

// BundleEntrySearch says why an entry is among the results of a search.
type BundleEntrySearch struct {
	fhir.BackboneElement `fhir:"Bundle.entry.search"`

	Mode  fhir.Enum[SearchEntryMode] `fhir:"mode,summary"`
	Score fhir.Decimal               `fhir:"score,summary"` // from 0 to 1, the best match highest
}

// BundleEntryRequest is the HTTP request that an entry of a batch, transaction
// or history stands for. The If fields are its conditional headers.
type BundleEntryRequest struct {
	fhir.BackboneElement `fhir:"Bundle.entry.request"`

	Method          fhir.Enum[HTTPVerb] `fhir:"method,required,summary"`
	URL             fhir.URI            `fhir:"url,required,summary"` // from the server's base: "Patient/7"
	IfNoneMatch     fhir.String         `fhir:"ifNoneMatch,summary"`
	IfModifiedSince fhir.Instant        `fhir:"ifModifiedSince,summary"`
	IfMatch         fhir.String         `fhir:"ifMatch,summary"`
	IfNoneExist     fhir.String         `fhir:"ifNoneExist,summary"` // a search query; create only if it finds nothing
}

// BundleEntryResponse is a server's answer to a [BundleEntryRequest].
type BundleEntryResponse struct {
	fhir.BackboneElement `fhir:"Bundle.entry.response"`

	Status       fhir.String   `fhir:"status,required,summary"` // starts with the HTTP code: "201 Created"
	Location     fhir.URI      `fhir:"location,summary"`
	Etag         fhir.String   `fhir:"etag,summary"`
	LastModified fhir.Instant  `fhir:"lastModified,summary"`
	Outcome      fhir.Resource `fhir:"outcome,summary"` // in valid data, an *OperationOutcome
}
