package headroom.server.diversion.reports;

import headroom.terminology.Canonical;
import headroom.terminology.CodedConcept;
import java.util.Locale;

/** What a report counts. The CodeSystem {@code report-metric} defines each. */
enum Metric implements CodedConcept {
  DIVERSION_HOURS("Hours diverting", Unit.HOURS, Breakdown.FACILITY),
  DIVERSION_EPISODES("Diversion episodes", Unit.COUNT, Breakdown.FACILITY),
  LIMITED_HOURS("Hours limited", Unit.HOURS, Breakdown.FACILITY),
  CLOSED_HOURS("Hours closed", Unit.HOURS, Breakdown.FACILITY),
  CLOSED_EPISODES("Closures", Unit.COUNT, Breakdown.FACILITY),
  ASSIGNMENTS("Assignments", Unit.COUNT, Breakdown.FACILITY),
  ROTATION_PATIENTS("Rotation patients", Unit.COUNT, Breakdown.FACILITY),
  ROTATION_SHARE("Share by ratio", Unit.COUNT, Breakdown.FACILITY),
  DECLINES("Declines", Unit.COUNT, Breakdown.FACILITY),
  DECLINES_AGAINST_PLAN("Declines against the plan", Unit.COUNT, Breakdown.FACILITY),
  MISSED_UPDATES("Missed status updates", Unit.COUNT, Breakdown.FACILITY),
  MISSED_SITUATION_REPORTS("Missed situation reports", Unit.COUNT, Breakdown.FACILITY),
  ROLL_CALLS("Roll calls", Unit.COUNT, Breakdown.FACILITY),
  MISSED_ROLL_CALLS("Missed roll calls", Unit.COUNT, Breakdown.FACILITY),
  ARRIVALS("Arrivals", Unit.COUNT, Breakdown.FACILITY),
  OFFLOADS("Offloads", Unit.COUNT, Breakdown.FACILITY),
  OFFLOAD_P90_MINUTES("Offload time, 90th percentile", Unit.MINUTES, Breakdown.FACILITY),
  OFFLOAD_WITHIN_30_PERCENT("Offloads within 30 minutes", Unit.PERCENT, Breakdown.FACILITY),
  ACTIVATIONS("Activations", Unit.COUNT, Breakdown.MODE),
  ACTIVATION_HOURS("Hours active", Unit.HOURS, Breakdown.MODE),
  CASUALTIES("Mass casualties received", Unit.COUNT, Breakdown.FACILITY),
  MISSED_CASUALTY_POLLS("Missed casualty polls", Unit.COUNT, Breakdown.FACILITY);

  private final String display;
  private final Unit unit;
  private final Breakdown breakdown;

  Metric(String display, Unit unit, Breakdown breakdown) {
    this.display = display;
    this.unit = unit;
    this.breakdown = breakdown;
  }

  @Override
  public String system() {
    return Canonical.codeSystem("report-metric");
  }

  @Override
  public String code() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  @Override
  public String display() {
    return display;
  }

  Unit unit() {
    return unit;
  }

  Breakdown breakdown() {
    return breakdown;
  }

  /** Nothing counted is zero, but a percentile or a share of nothing has no value. */
  boolean isSum() {
    return unit == Unit.COUNT || unit == Unit.HOURS;
  }

  /** A unit of measure. */
  enum Unit {
    COUNT("1"),
    HOURS("h"),
    MINUTES("min"),
    PERCENT("%");

    private final String ucum;

    Unit(String ucum) {
      this.ucum = ucum;
    }

    String ucum() {
      return ucum;
    }
  }
}
