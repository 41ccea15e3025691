package codes

// terminologyCodes are raised by the checks of code systems, value sets and concept maps.
var terminologyCodes = []Entry{}
