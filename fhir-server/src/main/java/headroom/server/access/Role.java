package headroom.server.access;

import java.util.Locale;

/** The roles that the server itself knows. A plan may name approver roles besides these. */
public enum Role {
  HOSPITAL,
  EMS,
  DISPATCHER,
  COORDINATOR,
  HEALTH_DEPARTMENT,
  EXCHANGE,
  ADMIN,
  /** Held by every login that has a role which a plan names. */
  APPROVER;

  public String code() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
