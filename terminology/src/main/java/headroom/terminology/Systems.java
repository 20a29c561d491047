package headroom.terminology;

/** The code and identifier systems of others that Headroom uses. */
public final class Systems {
  private static final String HL7 = "http://terminology.hl7.org/CodeSystem/";

  public static final String LOINC = "http://loinc.org";
  public static final String UCUM = "http://unitsofmeasure.org";

  public static final String NPI = "http://hl7.org/fhir/sid/us-npi";
  public static final String CCN = "http://terminology.hl7.org/NamingSystem/CMSCertificationNumber";
  public static final String NHSN = "https://www.cdc.gov/nhsn/OrgID";

  public static final String ROLE_CODE = HL7 + "v3-RoleCode";
  public static final String ACT_CODE = HL7 + "v3-ActCode";
  public static final String PHYSICAL_TYPE = HL7 + "location-physical-type";
  public static final String DATA_ABSENT_REASON = HL7 + "data-absent-reason";
  public static final String MEASURE_POPULATION = HL7 + "measure-population";

  /** The NHSN figure names, as the ballot of US SAFR coded them. */
  public static final String SAFR_BALLOT =
      "http://hl7.org/fhir/us/safr/CodeSystem/us-safr-bed-capacity-example-codes";

  private Systems() {}
}
