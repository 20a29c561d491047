package headroom.rules.engine.destination;

import static java.util.Objects.requireNonNull;

import headroom.rules.engine.core.state.PlanLedger;
import headroom.rules.engine.core.state.SiteEntry;
import headroom.rules.engine.status.StatusViews;
import headroom.rules.plan.Facility;
import headroom.rules.plan.Mode;
import headroom.rules.plan.Patient;
import headroom.rules.plan.PatientClass;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Status;
import headroom.rules.plan.Verdict;
import headroom.rules.view.Advice;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Says whether an ED accepts a patient. */
public final class EdAdvisor {
  private final Plan plan;
  private final PlanLedger ledger;
  private final List<Mode> active;
  private final Patient patient;
  private final boolean child;

  /** Advice, and whether a consultation would also need the patient's refusal form. */
  public record Judgement(Advice advice, boolean refusalForm) {}

  public EdAdvisor(Plan plan, PlanLedger ledger, Patient patient) {
    this.plan = plan;
    this.ledger = ledger;
    this.active = ledger.activeModes(plan);
    this.patient = patient;
    this.child = plan.destinations().child().includes(patient);
  }

  /** Whether the patient, considered for a facility, is in a class. */
  boolean is(PatientClass patients, @Nullable String facility) {
    return patients.include(new PatientClass.Case(patient, child, facility, false));
  }

  /** The least welcoming of the verdicts of the ED and of the services that the patient needs. */
  public Judgement judge(Facility ed) {
    SiteEntry site = ledger.site(ed.id());
    Judgement worst = judge(ed, site.whole());
    if (!site.closed(plan) && !is(ed.takes(), ed.id())) {
      return plain(
          ed, Verdict.DIVERT, "facilities." + ed.id(), " takes only " + ed.takes().label() + ".");
    }
    for (SiteEntry.Standing standing : site.standings.subList(1, site.standings.size())) {
      if (patient.needsAny(requireNonNull(plan.services().get(standing.service())).needs())) {
        Judgement service = judge(ed, standing);
        worst =
            service.advice().verdict().compareTo(worst.advice().verdict()) > 0 ? service : worst;
      }
    }
    return worst;
  }

  private Judgement judge(Facility ed, SiteEntry.Standing standing) {
    Status status = plan.status(standing.status());
    String shows =
        " shows "
            + status.display()
            + (standing.service() == null ? "" : " for " + standing.service());
    Mode mask = StatusViews.mask(active, ed.id(), status.code());
    if (mask != null) {
      return plain(
          ed,
          Verdict.ACCEPT,
          mask.rule(),
          shows + ", which has no effect during " + mask.display() + ".");
    }
    List<String> affects = standing.details().affects();
    boolean affected = affects.isEmpty() ? standing.service() != null : patient.needsAny(affects);
    for (Status.Exemption line : status.advice()) {
      boolean waived =
          line.unlessApprovedBy() != null && standing.waivedBy().contains(line.unlessApprovedBy());
      if (!waived
          && line.at().contains(ed.id())
          && line.patients().include(new PatientClass.Case(patient, child, ed.id(), affected))) {
        String does =
            switch (line.verdict()) {
              case ACCEPT -> " but accepts ";
              case CONSULT -> "; consult " + plan.destinations().consult() + " about ";
              case DIVERT -> " and turns away ";
            };
        return new Judgement(
            new Advice(
                ed.id(),
                line.verdict(),
                status.rule(),
                ed.name() + shows + does + line.patients().label() + "."),
            line.refusalForm());
      }
    }
    return switch (status.effective()) {
      case OPEN, ADVISORY -> plain(ed, Verdict.ACCEPT, status.rule(), shows + ".");
      case LIMITED ->
          affected
              ? plain(
                  ed,
                  Verdict.DIVERT,
                  status.rule(),
                  shows + ", which affects this patient's needs.")
              : plain(
                  ed,
                  Verdict.ACCEPT,
                  status.rule(),
                  shows + ", which does not affect this patient.");
      case DIVERTING ->
          plain(
              ed, Verdict.DIVERT, status.rule(), shows + ", and no exception covers this patient.");
      case CLOSED -> plain(ed, Verdict.DIVERT, status.rule(), shows + " and takes nobody.");
    };
  }

  private static Judgement plain(Facility ed, Verdict verdict, String rule, String predicate) {
    return new Judgement(new Advice(ed.id(), verdict, rule, ed.name() + predicate), false);
  }
}
