package headroom.server.access;

import headroom.server.access.audit.AuditAct;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Says who may call an operation. An operation without it is refused to everyone. */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface Allowed {
  /** The roles that may call it, besides an admin; none listed means every role. */
  Role[] roles() default {};

  /** The SMART permission it needs, as {@code Type.r} or {@code Type.u}; empty for none. */
  String scope();

  /**
   * What the audit trail records of a call that succeeds, in the transaction of its first write.
   */
  AuditAct[] audit() default {};
}
