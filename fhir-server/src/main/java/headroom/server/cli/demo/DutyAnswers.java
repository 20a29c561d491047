package headroom.server.cli.demo;

import static java.util.Objects.requireNonNull;

import headroom.rules.engine.Views;
import headroom.rules.engine.core.command.Command;
import headroom.rules.plan.DutyKind;
import headroom.rules.plan.Plan;
import headroom.rules.view.Duty;
import headroom.rules.view.Situation;
import headroom.subscriptions.handlers.plan.RunningPlan;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Facilities that answer roll calls, surveys, polls and reports, and that confirm notices. */
final class DutyAnswers implements Activity {

  /**
   * Other duties are left until this near their time, for a person to find. A roll call is shorter.
   */
  private static final Duration NEARLY_DUE = Duration.ofMinutes(25);

  /** So many answer at each step that a roll call of twenty is over in a few minutes. */
  private static final int AT_ONCE = 3;

  /** Notices that are left unconfirmed, for a person to find. */
  private static final int LEFT_UNCONFIRMED = 2;

  private record Owed(Duty duty, String facility) {}

  private final SampleActors cast;
  private final VisitorWatch visitors;
  private final BedCounts beds;
  private final SeededDice dice;

  DutyAnswers(SampleActors cast, VisitorWatch visitors, BedCounts beds, SeededDice dice) {
    this.cast = cast;
    this.visitors = visitors;
    this.beds = beds;
    this.dice = dice;
  }

  @Override
  public void begin(RunningPlan running) {
    step(running);
  }

  @Override
  public void step(RunningPlan running) {
    Plan plan = running.plan();
    Situation situation = Views.situation(plan, running.state());
    situation.unconfirmed().stream()
        .limit(Math.max(0, situation.unconfirmed().size() - LEFT_UNCONFIRMED))
        .forEach(
            notice ->
                notice.confirmationWanted().stream()
                    .filter(
                        recipient ->
                            !notice.confirmed().containsKey(recipient)
                                && plan.facilities().containsKey(recipient))
                    .forEach(
                        recipient ->
                            cast.command(
                                SampleActors.hospital(recipient),
                                plan,
                                actor ->
                                    new Command.ConfirmNotice(actor, notice.id(), recipient))));
    List<Owed> owed =
        situation.duties().stream()
            .filter(
                duty ->
                    duty.facility() != null
                        && duty.code() != DutyKind.CASUALTY_POLL
                        && isPressing(duty, situation.at()))
            .flatMap(DutyAnswers::owers)
            .filter(each -> !visitors.areAt(each.facility()))
            .toList();
    // One answer can settle a facility's other duties, so each gives one at a time.
    List<Owed> order = dice.shuffled(owed);
    order.stream()
        .map(Owed::facility)
        .distinct()
        .limit(AT_ONCE)
        .forEach(
            facility ->
                answer(
                    running,
                    order.stream()
                        .filter(each -> each.facility().equals(facility))
                        .findFirst()
                        .orElseThrow()));
  }

  private static boolean isPressing(Duty duty, Instant now) {
    return duty.code() == DutyKind.BED_POLL
        || (duty.due() != null && duty.due().isBefore(now.plus(NEARLY_DUE)));
  }

  private static Stream<Owed> owers(Duty duty) {
    return duty.rollCall() == null
        ? Stream.of(new Owed(duty, requireNonNull(duty.facility())))
        : duty.rollCall().log().stream()
            .filter(line -> line.at() == null)
            .map(line -> new Owed(duty, line.facility()));
  }

  private void answer(RunningPlan running, Owed owed) {
    Instant now = running.state().clock();
    boolean hasBeds = running.plan().facility(owed.facility()).hasStatus();
    Map<String, Integer> counts = beds.counts(running, owed.facility(), now);
    Map<String, Integer> given = new LinkedHashMap<>();
    Map<String, String> answers = new LinkedHashMap<>();
    for (Duty.Question question : owed.duty().questions()) {
      if (question.type() == Duty.Type.COUNT && hasBeds) {
        given.put(question.code(), counts.getOrDefault(question.code(), 0));
      } else if (question.required()) {
        answers.put(
            question.code(),
            question.type() == Duty.Type.BOOLEAN
                ? Boolean.toString(dice.oneIn(2))
                : "Simulated crowding");
      }
    }
    given.forEach((figure, count) -> answers.put(figure, count.toString()));
    cast.command(
        SampleActors.hospital(owed.facility()),
        running.plan(),
        actor -> new Command.Answer(actor, owed.duty().id(), owed.facility(), answers));
    if (!given.isEmpty()) {
      beds.report(owed.facility(), now, given);
    }
  }
}
