package headroom.profiles.meaning;

import static headroom.profiles.meaning.Ruling.honoured;
import static headroom.profiles.meaning.Ruling.noMeaning;
import static headroom.profiles.meaning.Ruling.refused;
import static headroom.profiles.meaning.Ruling.warned;

import headroom.profiles.status.StatusDeclaration;
import java.util.List;
import org.hl7.fhir.r4.model.Observation;

/** The rulings on counts and statuses. */
final class ReportRulings {
  private static final String WRONG_UNIT =
      "The unit is that of a rate, a share or another measure. Give a plain count, or minutes for `longest-wait`.";
  private static final String DOUBTFUL_UNIT =
      "The unit is not known, so the number is taken as a plain count, or as minutes for `longest-wait`.";

  static final List<Ruling> OBSERVATION =
      List.of(
          honoured("identifier", "Makes a resend safe."),
          honoured("status", "In force, or withdrawn. Any other is refused."),
          honoured("category", "For searches and `$lastn`."),
          honoured(
              "code value dataAbsentReason component.code component.value component.dataAbsentReason",
              "The figures and their counts, or the status and its details."),
          honoured("effective issued", "When it was counted or declared."),
          honoured("subject focus", "The facility or, for counts, one of its units."),
          refused(
                  "focus",
                  "Anything but one unit of the subject. For a status, anything but the facility or its only ED.")
              .raisedByWriter(),
          DirectoryRulings.elsewhere("subject focus"),
          refused("value component.value", WRONG_UNIT)
              .when(sent -> CountUnit.of(sent) == CountUnit.WRONG),
          warned("value component.value", DOUBTFUL_UNIT)
              .when(sent -> CountUnit.of(sent) == CountUnit.DOUBTFUL),
          warned(
                  "dataAbsentReason component.dataAbsentReason",
                  "A declaration takes effect by its value, whatever this says.")
              .when(ReportRulings::isInDeclaration),
          warned(
                  "note",
                  "Crews are not shown a declaration's note. Put what they must know in the component `reason`.")
              .when(sent -> sent.isNew() && isInDeclaration(sent)),
          warned(
              "method",
              "This is not read: an estimate, an average or a forecast is taken as a fact."),
          warned(
              "encounter specimen bodySite",
              "This is not read: the Observation is taken to be about its subject, and every role can read it."),
          warned(
              "hasMember",
              "Members are not read. Send each as a component, or as a report of its own."),
          noMeaning(
              "basedOn partOf performer interpretation device referenceRange derivedFrom component.interpretation component.referenceRange"));

  static final List<Ruling> MEASURE_REPORT =
      List.of(
          honoured("identifier", "Tells a resend or a withdrawal from a new report."),
          honoured("status", "Only `complete` gives counts; `error` withdraws them."),
          honoured("subject reporter contained", "The facility, or one of its units."),
          DirectoryRulings.elsewhere("subject"),
          honoured("date period", "When the counts held."),
          honoured(
              "group.code group.population.code group.population.count",
              "The figures and their counts. Unknown codes are warned of."),
          honoured("group.measureScore", "The count of a group that has no populations."),
          refused("group.measureScore", WRONG_UNIT)
              .when(sent -> CountUnit.of(sent) == CountUnit.WRONG),
          warned("group.measureScore", DOUBTFUL_UNIT)
              .when(sent -> CountUnit.of(sent) == CountUnit.DOUBTFUL),
          warned("group.stratifier", "Strata are not read, only each group's own count."),
          noMeaning(
              "type measure improvementNotation evaluatedResource group.population.subjectResults"));

  static final List<Ruling> BUNDLE =
      List.of(
          honoured("type", "Only a `collection` is stored."),
          honoured("timestamp", "Stands in for a report's missing `date`."),
          honoured(
              "entry.fullUrl entry.resource",
              "Each MeasureReport is held to its own table. Beside reports, other resources only help to name the facility."),
          warned(
              "entry.request",
              "A collection's requests are not carried out. Post a transaction to the base."),
          noMeaning("identifier total link signature entry.link entry.search entry.response"));

  private ReportRulings() {}

  private static boolean isInDeclaration(SentValue sent) {
    return sent.resource() instanceof Observation observation && StatusDeclaration.is(observation);
  }
}
