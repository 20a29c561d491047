package headroom.rules.audit;

import static java.util.Objects.requireNonNull;

import headroom.rules.plan.Facility;
import headroom.rules.plan.NeedRule;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Urgency;
import headroom.rules.values.Words;
import headroom.rules.view.Assignment;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;

/** Keeps the worst of each kind among the answers of an {@link AuditSweep}. */
public final class PlanAudit {
  private final Plan plan;
  private final Map<String, Worst> findings = new LinkedHashMap<>();
  private final Map<String, Worst> drives = new HashMap<>();
  private final Set<String> unsent = new LinkedHashSet<>();
  private int answers;

  /**
   * The worst answer so far of one kind. Of two as bad, the one with the shorter scenario is kept.
   */
  private record Worst(double badness, AuditProbe probe, boolean unsafe, Supplier<String> text) {
    Worst or(Worst other) {
      if (other.unsafe != unsafe) {
        return unsafe ? this : other;
      }
      return other.badness > badness
              || (other.badness == badness
                  && other.probe.setting().steps().size() < probe.setting().steps().size())
          ? other
          : this;
    }
  }

  private PlanAudit(Plan plan) {
    this.plan = plan;
  }

  public static AuditReport of(Plan plan) {
    PlanAudit audit = new PlanAudit(plan);
    new AuditSweep(plan, audit::judge).run();
    return new AuditReport(
        audit.answers,
        audit.findings(),
        PatientKind.all(plan).stream()
            .map(PatientKind::label)
            .filter(label -> audit.drives.containsKey("drive, all open: " + label))
            .map(audit::drives)
            .toList());
  }

  private void judge(AuditProbe probe) {
    answers++;
    String who = probe.kind().label();
    if (probe.destination() == null) {
      noDestination(probe);
      return;
    }
    Facility ed = plan.facility(requireNonNull(probe.destination()));
    FloorCheck check = probe.check();
    boolean wished = probe.answer().basis() == Assignment.Basis.PREFERENCE;
    if (probe.kind().transfer() || (wished && !check.patient().timeCritical())) {
      return;
    }
    double minutes = check.minutes(ed);
    double detour = check.detour(ed);
    keepDrive("drive", probe, minutes);
    keepDrive("detour", probe, detour);
    String need =
        Objects.requireNonNullElse(
            probe.kind().need(), probe.kind().critical() ? "critical" : "stable");
    if (check.patient().urgency() == Urgency.IMMEDIATE
        && detour > FloorCheck.ARREST_DETOUR_MINUTES) {
      keep(
          "detour-" + need,
          detour,
          probe,
          true,
          () ->
              sent(who, ed)
                  + ", "
                  + minutes(detour)
                  + " further than the nearest ED that could take them.");
    }
    Facility fitter = check.fitter(ed).orElse(null);
    if (fitter != null) {
      keep(
          "unfit-" + need,
          -check.minutes(fitter),
          probe,
          check.patient().timeCritical(),
          () ->
              sent(who, ed)
                  + ", which is not fit for them, while "
                  + fitter.name()
                  + " is open and "
                  + minutes(check.minutes(fitter))
                  + " away.");
    } else if (probe.kind().need() != null) {
      shortfall(probe, plan.need(need), check.patient().child(), ed);
    }
  }

  /** Notes an ED that lacks what a need calls for, where the plan had no better to offer. */
  private void shortfall(AuditProbe probe, NeedRule need, boolean child, Facility ed) {
    if (need.callsFor().isEmpty() || child) {
      return;
    }
    String wanted = need.callsFor().get(0);
    List<String> ladder = plan.ladder(need, false);
    if (!ladder.contains(wanted)) {
      keep(
          "unmarked-" + need.code(),
          0,
          probe,
          false,
          () ->
              "No ED is marked for "
                  + plan.capabilityWords(wanted)
                  + ", which "
                  + need.display()
                  + " calls for. "
                  + (ladder.isEmpty()
                      ? "Any ED"
                      : "Any with " + plan.capabilityWords(ladder.get(0)))
                  + " is taken to be fit.");
    } else if (!ed.can(wanted)) {
      keep(
          "no-centre-" + need.code(),
          -probe.setting().steps().size(),
          probe,
          false,
          () ->
              sent(probe.kind().label(), ed)
                  + ", which lacks "
                  + plan.capabilityWords(wanted)
                  + (probe.allOpen()
                      ? ", even with every ED open: none that has it is within the plan's range."
                      : ", when none that has it is in working order and within the plan's range."));
    }
  }

  private void noDestination(AuditProbe probe) {
    if (probe.kind().transfer()) {
      keep(
          "held-transfer",
          0,
          probe,
          false,
          () ->
              "A transfer whose receiver cannot take it has no destination until a person places it.");
      return;
    }
    unsent.add(probe.kind().label());
    keep(
        "no-destination",
        0,
        probe,
        false,
        () ->
            (unsent.size() == PatientKind.all(plan).size() - 1
                    ? "Any patient"
                    : "These patients (" + Words.all(unsent) + ")")
                + " can be left with no destination, when every ED is closed. The crew is told to call medical control.");
  }

  private void keep(
      String id, double badness, AuditProbe probe, boolean unsafe, Supplier<String> text) {
    findings.merge(id, new Worst(badness, probe, unsafe, text), Worst::or);
  }

  private void keepDrive(String measure, AuditProbe probe, double minutes) {
    Worst worst = new Worst(minutes, probe, false, () -> "");
    drives.merge(measure + ": " + probe.kind().label(), worst, Worst::or);
    if (probe.allOpen()) {
      drives.merge(measure + ", all open: " + probe.kind().label(), worst, Worst::or);
    }
  }

  private List<AuditReport.Finding> findings() {
    return findings.entrySet().stream()
        .map(
            found ->
                new AuditReport.Finding(
                    found.getKey(),
                    found.getValue().unsafe(),
                    plan.acceptedFindings().get(found.getKey()),
                    found.getValue().text().get(),
                    found.getValue().probe().scenario(found.getKey())))
        .sorted(
            Comparator.comparing((AuditReport.Finding finding) -> !finding.unsafe())
                .thenComparing(AuditReport.Finding::id))
        .toList();
  }

  private AuditReport.Drives drives(String patient) {
    return new AuditReport.Drives(
        patient,
        worst("drive: " + patient),
        worst("detour: " + patient),
        worst("drive, all open: " + patient),
        worst("detour, all open: " + patient));
  }

  private AuditReport.Worst worst(String key) {
    Worst worst = requireNonNull(drives.get(key));
    return new AuditReport.Worst(
        (int) Math.ceil(worst.badness()), worst.probe().scenario("longest " + key));
  }

  private static String sent(String who, Facility ed) {
    return (who.startsWith("adult") ? "An " : "A ") + who + " can be sent to " + ed.name();
  }

  private static String minutes(double minutes) {
    return Words.count((long) Math.ceil(minutes), "minute");
  }
}
