package input

// NeedsTranscoding reports whether a document is in another encoding than UTF-8, by
// its first bytes or by its XML declaration.
func NeedsTranscoding(document []byte) bool {
	enc, err := sniff(document)
	return err == nil && enc.decoder != nil
}
