<Patient xmlns="http://hl7.org/fhir">
  <id value="ada"/>
  <text>
    <status value="generated"/>
    <div xmlns="http://www.w3.org/1999/xhtml">Ada Zoë Okafor, born 14 March 1987</div>
  </text>
  <identifier>
    <system value="urn:oid:2.999.1"/>
    <value value="MRN-40213"/>
  </identifier>
  <active value="true"/>
  <name>
    <use value="official"/>
    <family value="Okafor"/>
    <given value="Ada"/>
    <given value="Zoë"/>
  </name>
  <name>
    <use value="nickname"/>
    <given value="Addie"/>
  </name>
  <telecom>
    <system value="phone"/>
    <value value="+1 202 555 0147"/>
    <use value="mobile"/>
  </telecom>
  <gender value="female"/>
  <birthDate value="1987-03-14">
    <extension url="http://hl7.org/fhir/StructureDefinition/patient-birthTime">
      <valueDateTime value="1987-03-14T06:42:00-05:00"/>
    </extension>
  </birthDate>
  <address>
    <line value="12 Alder Row"/>
    <city value="Marlow Falls"/>
    <country value="US"/>
  </address>
  <multipleBirthInteger value="2"/>
</Patient>
