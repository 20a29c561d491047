package headroom.rules.plan;

import java.util.List;

/** The roles that every plan knows. A plan names its own approvers besides these. */
public final class Roles {
  public static final String HOSPITAL = "hospital";
  public static final String EMS = "ems";
  public static final String DISPATCHER = "dispatcher";
  public static final String COORDINATOR = "coordinator";
  public static final String HEALTH_DEPARTMENT = "health-department";
  public static final String EXCHANGE = "exchange";

  /** Passes every role guard, but never counts as an approver. */
  public static final String ADMIN = "admin";

  public static final List<String> BUILT_IN =
      List.of(HOSPITAL, EMS, DISPATCHER, COORDINATOR, HEALTH_DEPARTMENT, EXCHANGE, ADMIN);

  private Roles() {}
}
