package codes

// formsCodes are raised by the checks of questionnaires and their responses.
var formsCodes = []Entry{}
