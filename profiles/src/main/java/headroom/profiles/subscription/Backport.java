package headroom.profiles.subscription;

/** The canonical URLs of the Subscriptions R5 Backport guide. */
public final class Backport {
  private static final String GUIDE = "http://hl7.org/fhir/uv/subscriptions-backport/";
  private static final String STRUCTURE = GUIDE + "StructureDefinition/";

  public static final String SUBSCRIPTION = STRUCTURE + "backport-subscription";
  public static final String TOPIC_CANONICAL =
      STRUCTURE + "capabilitystatement-subscriptiontopic-canonical";
  public static final String SERVER = GUIDE + "CapabilityStatement/backport-subscription-server-r4";

  /** Followed by an operation's code, the URL of the guide's definition of it. */
  public static final String OPERATION = GUIDE + "OperationDefinition/backport-subscription-";

  static final String FILTER = STRUCTURE + "backport-filter-criteria";
  static final String CONTENT = STRUCTURE + "backport-payload-content";
  static final String HEARTBEAT = STRUCTURE + "backport-heartbeat-period";
  static final String TIMEOUT = STRUCTURE + "backport-timeout";
  static final String MAX_COUNT = STRUCTURE + "backport-max-count";
  static final String CHANNEL_TYPE = STRUCTURE + "backport-channel-type";
  static final String NOTIFICATION = STRUCTURE + "backport-subscription-notification-r4";
  static final String STATUS = STRUCTURE + "backport-subscription-status-r4";

  private Backport() {}
}
