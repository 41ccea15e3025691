package codes

// conformanceCodes are raised by the checks of profiles, search parameters and guides.
var conformanceCodes = []Entry{}
