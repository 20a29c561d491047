package headroom.terminology;

/** The URLs that identify Headroom's definitions. They are names, and are never fetched. */
public final class Canonical {
  public static final String BASE = "https://headroom.example/fhir";

  private Canonical() {}

  public static String codeSystem(String id) {
    return of("CodeSystem", id);
  }

  public static String valueSet(String id) {
    return of("ValueSet", id);
  }

  /** A profile or an extension. */
  public static String structure(String id) {
    return of("StructureDefinition", id);
  }

  public static String topic(String id) {
    return of("SubscriptionTopic", id);
  }

  public static String operation(String id) {
    return of("OperationDefinition", id);
  }

  /** A definition of any other type, such as a PlanDefinition. */
  public static String of(String resourceType, String id) {
    return BASE + "/" + resourceType + "/" + id;
  }
}
