package headroom.rules.engine.core.state;

import headroom.rules.plan.Directive;
import headroom.rules.plan.Facility;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Verdict;
import headroom.rules.view.Assignment;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An assignment as it is stored: distances and texts are worked out again when it is shown.
 *
 * @param verdicts those of the destination and the alternatives that are not {@code ACCEPT}
 * @param outOfOrder the destination was chosen although something that the patient needs had failed
 *     there
 */
public record Offer(
    @Nullable String destination,
    @Nullable Hold hold,
    Assignment.Basis basis,
    RuleReason why,
    List<String> alternatives,
    Map<String, Verdict> verdicts,
    @Nullable Boolean amongNearest,
    List<String> directives,
    List<String> assumptions,
    boolean outOfOrder) {

  /**
   * What an assignment waits for.
   *
   * @param requested the ED to go to once it is released, if not the present destination
   * @param consult the one of {@code awaiting} that is being consulted, rather than set by a mode
   */
  public record Hold(
      @Nullable String requested,
      List<String> awaiting,
      @Nullable String consult,
      boolean refusalForm) {
    public Hold without(String role) {
      return new Hold(requested, Copies.removed(awaiting, role::equals), consult, refusalForm);
    }
  }

  public Offer holding(@Nullable Hold next) {
    return new Offer(
        destination,
        next,
        basis,
        why,
        alternatives,
        verdicts,
        amongNearest,
        directives,
        assumptions,
        outOfOrder);
  }

  public Offer because(Assignment.Basis nextBasis, RuleReason nextWhy) {
    return new Offer(
        destination,
        hold,
        nextBasis,
        nextWhy,
        alternatives,
        verdicts,
        amongNearest,
        directives,
        assumptions,
        outOfOrder);
  }

  public Offer without(Set<String> lapsed) {
    return new Offer(
        destination,
        hold,
        basis,
        why,
        alternatives,
        verdicts,
        amongNearest,
        Copies.removed(directives, lapsed::contains),
        assumptions,
        outOfOrder);
  }

  public List<String> awaiting() {
    return hold == null ? List.of() : hold.awaiting();
  }

  public Assignment view(Plan plan, Scene scene, boolean signed) {
    Map<String, String> texts = new LinkedHashMap<>();
    for (String code : directives) {
      texts.put(code, plan.directive(code).map(Directive::text).orElse(code));
    }
    return new Assignment(
        destination == null ? null : option(plan, scene, destination),
        destination == null || hold != null,
        hold == null ? null : hold.requested(),
        awaiting(),
        hold != null && hold.refusalForm() && !signed,
        basis,
        why.rule(),
        why.reason(),
        alternatives.stream()
            .filter(plan.facilities()::containsKey)
            .map(id -> option(plan, scene, id))
            .toList(),
        amongNearest,
        Collections.unmodifiableMap(texts),
        assumptions);
  }

  private Assignment.Option option(Plan plan, Scene scene, String id) {
    Facility ed = plan.facility(id);
    return new Assignment.Option(
        id,
        ed.name(),
        Math.round(scene.kilometresTo(ed) * 10) / 10.0,
        (int) Math.ceil(scene.minutesTo(plan, ed)),
        !scene.roadMinutes().containsKey(id),
        verdicts.getOrDefault(id, Verdict.ACCEPT));
  }
}
