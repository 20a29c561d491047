package headroom.rules.language;

import static java.util.Objects.requireNonNull;

import headroom.rules.plan.Band;
import headroom.rules.plan.Directive;
import headroom.rules.plan.Facility;
import headroom.rules.plan.FacilitySet;
import headroom.rules.plan.Mode;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Status;
import headroom.rules.values.Coded;
import headroom.rules.values.Words;
import java.util.Collection;
import java.util.List;

/** Says statuses and modes in plain words. */
final class StatusWords {
  private final Plan plan;

  StatusWords(Plan plan) {
    this.plan = plan;
  }

  String any(Collection<String> statuses) {
    return Words.any(statuses.stream().map(code -> plan.status(code).display()).toList());
  }

  String status(Status status) {
    Sentences text =
        new Sentences().add(status.display() + " counts as " + status.effective().code());
    text.addIf(
        !status.services().isEmpty(),
        "It is declared for the " + Words.any(status.services()) + " service alone");
    text.addIf(!status.isForAll(), "It concerns only " + status.patients().label());
    text.add(
        "It is declared"
            + (status.equals(plan.normalStatus())
                ? " by " + Words.any(status.by()) + ", or by whoever may end a status that stands"
                : " and ended by " + Words.any(status.by())));
    text.addIf(!everywhere(status.onlyAt()), "It is only for " + status.onlyAt().label());
    text.addIf(status.stacks(), "It stands beside any other status");
    text.addIf(
        !status.clears().isEmpty(),
        "While it stands, it clears and refuses " + any(status.clears()) + " there");
    status
        .entry()
        .onlyIf()
        .forEach(band -> text.add("It is allowed only if " + band.words() + fresh(band)));
    status
        .entry()
        .atOnce()
        .forEach(
            cap ->
                text.add(
                    "At most "
                        + cap.atMost()
                        + " among "
                        + cap.among().label()
                        + " may show it at once"));
    if (status.onlyDuring() != null) {
      text.add(
          "It is allowed only during "
              + plan.mode(status.onlyDuring()).display()
              + ", and ends with it");
    }
    text.addIf(
        !status.requires().isEmpty(),
        "It requires " + Words.all(status.requires().stream().map(Coded::code).toList()));
    text.addIf(
        !status.recommends().isEmpty(),
        "It draws a warning without "
            + Words.any(status.recommends().stream().map(Coded::code).toList()));
    text.addIf(
        !status.reasons().isEmpty(),
        (status.requires().contains(Status.Field.REASON) ? "The reason" : "A reason, if given,")
            + " must be "
            + Words.any(status.reasons())
            + (status.entry().otherReasons().isEmpty()
                ? ""
                : ", unless another is approved by " + Words.all(status.entry().otherReasons())));
    text.addIf(
        !status.approval().isEmpty(), "It needs approval by " + Words.all(status.approval()));
    limits(text, status.limits());
    Status.Renewals renewals = status.renewals();
    text.addIf(
        !renewals.approval().isEmpty(),
        "A repeat that prolongs or widens it needs approval by " + Words.all(renewals.approval()));
    if (renewals.atMost() != null) {
      text.add("It may be prolonged " + Words.count(renewals.atMost(), "time"));
    }
    if (status.band() != null) {
      text.add("It is set when " + status.band().words() + fresh(status.band()));
    }
    for (Status.Exemption line : status.advice()) {
      text.add(
          (everywhere(line.at()) ? "For " : "At " + line.at().label() + ", for ")
              + line.patients().label()
              + ": "
              + line.verdict().code()
              + (line.beforePassing() ? " before passing the ED" : "")
              + (line.refusalForm() ? ", with a refusal form" : "")
              + (line.unlessApprovedBy() == null
                  ? ""
                  : ", unless " + line.unlessApprovedBy() + " approves diverting them"));
    }
    return switch (status.effective()) {
      case OPEN, ADVISORY -> text.toString();
      case LIMITED ->
          text.addIf(
                  status.advice().isEmpty(),
                  status.isForAll()
                      ? "It turns away only the needs that it affects"
                      : "It turns them away, unless it names other needs")
              .toString();
      case DIVERTING ->
          text.add(
                  status.advice().isEmpty()
                      ? "Patients are diverted"
                      : "Other patients are diverted")
              .toString();
      case CLOSED -> text.add("It takes nobody").toString();
    };
  }

  private static void limits(Sentences text, Status.Limits limits) {
    if (limits.expiresAfter() != null) {
      text.add(
          "It expires " + Words.duration(limits.expiresAfter()) + " after the latest declaration");
    }
    if (limits.atMost() != null) {
      text.add("It lasts at most " + Words.duration(limits.atMost()) + " at a stretch");
    }
    if (limits.rest() != null) {
      text.add("A gap of " + Words.duration(limits.rest()) + " must follow");
    }
    if (limits.budget() != null) {
      text.add(
          "It is limited to "
              + Words.duration(limits.budget().atMost())
              + " in any "
              + Words.duration(limits.budget().inAny()));
    }
    text.addIf(limits.warnOnly(), "A breach draws only a warning");
  }

  String mode(Mode mode) {
    Sentences text = new Sentences();
    text.add(
        mode.display()
            + switch (mode.start()) {
              case AUTOMATIC -> " starts by itself when " + condition(mode);
              case PROPOSED -> " is proposed when " + condition(mode);
              case MANUAL -> " starts only by hand";
            });
    text.addIf(
        !mode.by().isEmpty(),
        "It may be "
            + (mode.start() == Mode.Start.PROPOSED ? "confirmed, " : "")
            + "started or ended by "
            + Words.any(mode.by()));
    text.addIf(mode.needsReason(), "Starting it unproposed, or ending it, needs a reason");
    text.addIf(!mode.approval().isEmpty(), "Starting it needs " + Words.all(mode.approval()));
    if (mode.includes() != null) {
      text.add("It includes " + plan.mode(mode.includes()).display());
    }
    effects(text, mode);
    ending(text, mode.ends());
    return text.toString();
  }

  private String condition(Mode mode) {
    if (mode.when() instanceof Mode.Count count) {
      return count.atLeast()
          + " or more among "
          + count.among().label()
          + " show "
          + (count.sameStatus() ? "the same one of " : "")
          + any(count.statuses());
    }
    Mode.Figure figure = (Mode.Figure) requireNonNull(mode.when());
    return figure.band().words()
        + ", summed over "
        + figure.among().label()
        + fresh(figure.band())
        + " from at least "
        + figure.reporting()
        + " of them"
        + (figure.band().below() == null && figure.band().percentOf() == null
            ? ", or from fewer if those alone reach it"
            : "");
  }

  private void effects(Sentences text, Mode mode) {
    Mode.Overrides overrides = mode.overrides();
    String at = " at " + overrides.appliesTo().label();
    text.addIf(!overrides.masks().isEmpty(), "It masks " + any(overrides.masks()) + at);
    text.addIf(
        !overrides.clears().isEmpty(), "It clears and refuses " + any(overrides.clears()) + at);
    overrides
        .converts()
        .forEach(
            (from, to) ->
                text.add("It converts " + any(List.of(from)) + " to " + any(List.of(to)) + at));
    Mode.Routing routing = mode.routing();
    Mode.Order order = routing.order();
    text.addIf(
        routing.rotates(),
        "Patients bound for "
            + overrides.appliesTo().label()
            + (order == null
                ? " rotate among them by ratio"
                : " go to each of these in turn, for "
                    + (order.each() == null ? "one patient" : Words.duration(order.each()))
                    + ": "
                    + String.join("; ", order.turns().stream().map(FacilitySet::label).toList())));
    text.addIf(
        routing.ignoresPreference(),
        "A wish for " + overrides.appliesTo().label() + " is set aside, except for a transfer");
    routing
        .holds()
        .forEach(
            hold -> text.add("It holds " + hold.patients().label() + " for " + hold.approver()));
    for (Directive directive : routing.directives()) {
      text.add("It adds directive " + directive.code() + DestinationWords.whom(directive));
    }
  }

  private void ending(Sentences text, Mode.Ending ends) {
    if (ends.at() != null) {
      text.add("It ends at the next of " + Words.all(ends.at().times()));
    }
    if (ends.after() != null) {
      text.add("It ends after " + Words.duration(ends.after()));
    }
    text.addIf(ends.withCondition(), "It ends when its condition no longer holds");
    Mode.Survey survey = ends.survey();
    if (survey != null) {
      text.add(
              "At "
                  + Words.all(survey.at().times())
                  + " a survey asks "
                  + survey.ask().label()
                  + " that show "
                  + any(survey.showing()))
          .add(
              "It ends "
                  + Words.duration(survey.decideAfter())
                  + " later if at most "
                  + survey.endIfAtMost()
                  + " would divert")
          .add(
              "Silence counts as would"
                  + (survey.silenceIsNo().isEmpty()
                      ? ""
                      : ", except for " + any(survey.silenceIsNo())));
    }
  }

  private static String fresh(Band band) {
    return band.freshFor() == null
        ? ""
        : ", by counts at most " + Words.duration(band.freshFor()) + " old";
  }

  private boolean everywhere(FacilitySet sites) {
    return sites.ids().size()
        == plan.facilities().values().stream().filter(Facility::hasStatus).count();
  }
}
