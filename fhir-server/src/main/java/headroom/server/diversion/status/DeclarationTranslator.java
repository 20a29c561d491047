package headroom.server.diversion.status;

import headroom.profiles.InvalidResourceException;
import headroom.profiles.PlanCodes;
import headroom.profiles.status.StatusDeclaration;
import headroom.rules.engine.core.Effect;
import headroom.rules.engine.core.StateChange;
import headroom.rules.engine.core.command.Actor;
import headroom.rules.engine.core.command.Command;
import headroom.rules.plan.EffectiveStatus;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Status;
import headroom.terminology.EdStatus;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.hl7.fhir.r4.model.Coding;
import org.jspecify.annotations.Nullable;

/** Translates between a status Observation and the engine's command. */
final class DeclarationTranslator {
  private static final String VALUE = "Observation.valueCodeableConcept";

  private DeclarationTranslator() {}

  /**
   * The plan's status that the codings name: its own code, or a common one that maps to just one.
   */
  static Status status(Plan plan, StatusDeclaration declaration) {
    String own = PlanCodes.statuses(plan.id());
    Set<Status> named = new LinkedHashSet<>();
    Set<EffectiveStatus> common = new LinkedHashSet<>();
    for (Coding coding : declaration.status()) {
      if (own.equals(coding.getSystem())) {
        named.add(
            Optional.ofNullable(plan.statuses().get(coding.getCode()))
                .orElseThrow(() -> unknown(plan, coding)));
      } else if (EdStatus.SYSTEM.equals(coding.getSystem())) {
        common.add(
            headroom.rules.values.Coded.find(
                    EffectiveStatus.class, Objects.toString(coding.getCode(), ""))
                .orElseThrow(() -> unknown(plan, coding)));
      }
    }
    if (named.isEmpty()) {
      common.forEach(effective -> named.addAll(plan.statusesFor(effective)));
    }
    if (named.isEmpty()) {
      throw unknown(plan, declaration.status().get(0));
    }
    Status status = named.iterator().next();
    if (named.size() > 1
        || common.stream().anyMatch(effective -> effective != status.effective())) {
      throw new InvalidResourceException(
          VALUE,
          "the codings do not name one status; give one code from "
              + own
              + ": "
              + String.join(
                  ", ",
                  named.size() > 1
                      ? named.stream().map(Status::code).toList()
                      : plan.statuses().keySet()));
    }
    return status;
  }

  private static InvalidResourceException unknown(Plan plan, Coding coding) {
    return new InvalidResourceException(
        VALUE,
        Objects.toString(coding.getSystem(), "")
            + "|"
            + coding.getCode()
            + " is no status of this facility's plan; use one from "
            + PlanCodes.statuses(plan.id())
            + ": "
            + String.join(", ", plan.statuses().keySet()));
  }

  /** A status that needs approvals asks for them, since an Observation has no way to say so. */
  static Command.Declare command(
      Actor actor,
      String facility,
      Status status,
      StatusDeclaration declaration,
      @Nullable Instant start,
      @Nullable String id) {
    return new Command.Declare(
        actor,
        facility,
        status.code(),
        declaration.service(),
        declaration.reason(),
        declaration.authorizedBy(),
        declaration.affects(),
        start,
        declaration.end(),
        id,
        true,
        declaration.ends());
  }

  /** The element of the Observation behind one of the engine's field names. */
  static String element(String field) {
    return switch (field) {
      case "facility" -> "Observation.subject";
      case "status" -> VALUE;
      case "start", "end" -> "Observation.effectivePeriod." + field;
      default -> "Observation.component.where(code.coding.code = '" + field + "')";
    };
  }

  /** What the command did to the facility's status. */
  static Optional<Effect.StatusChanged> effectOn(String facility, StateChange change) {
    return change.effects().stream()
        .filter(Effect.StatusChanged.class::isInstance)
        .map(Effect.StatusChanged.class::cast)
        .filter(effect -> effect.status().facility().equals(facility))
        .reduce((earlier, later) -> later);
  }
}
