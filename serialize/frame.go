package serialize

import (
	"bytes"
	"crypto/rand"

	"github.com/fhirkeep/fhirkeep/internal/model/rules"
	"github.com/fhirkeep/fhirkeep/internal/model/schema"
	"github.com/fhirkeep/fhirkeep/serialize/internal/subset"
)

// A frame is the text of a Bundle before and after the entries that are streamed.
type frame struct {
	head, tail []byte
	// hasEntries is false if the options leave all entries out.
	hasEntries bool
}

// frameOf returns the frame of a Bundle. It writes the Bundle with one more entry,
// a placeholder, and cuts that out. So the frame is exactly what the usual writers
// give, whatever the format, the options and the Bundle's overflow.
func (w *BundleWriter) frameOf(bundle schema.Value) (frame, error) {
	marker := rand.Text() // random, so that no data can be taken for it
	bundle = subset.Filter(bundle, func(schema.Member) bool { return true })
	id := w.entry.Type.Field("id")
	bundle.Field(w.entry).Add(w.entry.Type).Field(id).Add(id.Type).SetText(marker, rules.Untyped)
	text, err := w.encoder.append(nil, bundle)
	if err != nil {
		return frame{}, err
	}
	before, after, found := bytes.Cut(text, []byte(marker))
	if !found {
		return frame{}, nil
	}

	// The placeholder is {"id":"…"} or <entry id="…"/>.
	opener, closer := byte('{'), byte('}')
	if w.encoder.format == formatXML {
		opener, closer = '<', '>'
	}
	return frame{
		head:       before[:bytes.LastIndexByte(before, opener)],
		tail:       after[bytes.IndexByte(after, closer)+1:],
		hasEntries: true,
	}, nil
}
