package headroom.server.diversion.reports;

import headroom.rules.plan.Facility;
import headroom.rules.plan.Mode;
import headroom.rules.plan.Plan;
import headroom.terminology.Canonical;
import headroom.terminology.CodedConcept;
import java.util.Locale;
import java.util.Optional;
import org.springframework.util.StringUtils;

/** What the rows of a report stand for. */
enum Breakdown implements CodedConcept {
  FACILITY,
  MODE;

  @Override
  public String system() {
    return Canonical.codeSystem("report-stratifier");
  }

  @Override
  public String code() {
    return name().toLowerCase(Locale.ROOT);
  }

  @Override
  public String display() {
    return StringUtils.capitalize(code());
  }

  /** The name of a facility or a mode, or its id if the plan no longer has it. */
  String nameOf(String subject, Plan plan) {
    Optional<String> name =
        switch (this) {
          case FACILITY -> Optional.ofNullable(plan.facilities().get(subject)).map(Facility::name);
          case MODE -> Optional.ofNullable(plan.modes().get(subject)).map(Mode::display);
        };
    return name.orElse(subject);
  }
}
