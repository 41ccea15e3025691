package phases

import "github.com/fhirkeep/fhirkeep/internal/model/schema"

// vitalSignOf returns the name of the core profile that FHIR requires of an
// Observation because of its code, or "". LOINC goes before SNOMED CT.
func vitalSignOf(observation schema.Value) (name string) {
	code := observation.Child("code")
	if code.IsZero() {
		return ""
	}
	for coding := range code.Member("coding").Values() {
		switch system, code := coding.ChildText("system"), coding.ChildText("code"); {
		case system == "http://loinc.org" && loincSign(code) != "":
			return loincSign(code)
		case system == "http://snomed.info/sct" && name == "":
			name = snomedSign(code)
		}
	}
	return name
}

// loincSign knows the code that each profile prescribes. Narrower codes, as for a
// method or a site, are left alone: sound exports use them on their own.
func loincSign(code string) string {
	switch code {
	case "85353-1":
		return "vitalspanel"
	case "9279-1":
		return "resprate"
	case "8867-4":
		return "heartrate"
	case "2708-6":
		return "oxygensat"
	case "8310-5":
		return "bodytemp"
	case "8302-2":
		return bodyHeight
	case "9843-4":
		return "headcircum"
	case "29463-7":
		return "bodyweight"
	case "39156-5":
		return "bmi"
	case "85354-9":
		return "bp"
	}
	return ""
}

const bodyHeight = "bodyheight" //nolint:misspell // the name of the profile

// snomedSign knows the concepts for the signs themselves. That for blood pressure, 75367002,
// is not among them: it also covers pressures that are no vital sign.
func snomedSign(code string) string {
	switch code {
	case "86290005":
		return "resprate"
	case "364075005":
		return "heartrate"
	case "103228002", "431314004":
		return "oxygensat"
	case "386725007", "276885007":
		return "bodytemp"
	case "50373000", "1153637007":
		return bodyHeight
	case "363812007":
		return "headcircum"
	case "60621009":
		return "bmi"
	}
	return ""
}
