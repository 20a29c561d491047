package headroom.profiles.meaning;

import static headroom.profiles.meaning.Ruling.honoured;
import static headroom.profiles.meaning.Ruling.noMeaning;
import static headroom.profiles.meaning.Ruling.warned;

import java.util.List;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.Identifier;
import org.hl7.fhir.r4.model.Subscription;

/** The rulings on what is registered: places, those who run them, and subscribers. */
final class DirectoryRulings {
  static final List<Ruling> LOCATION =
      List.of(
          honoured(
              "identifier name address position.latitude position.longitude managingOrganization",
              "For finding and matching it."),
          endedIdentifier(),
          honoured(
              "partOf type physicalType mode",
              "Whether it is a facility, a part of one, or neither."),
          warned("partOf", "On a facility, whose counts stay its own.").raisedByWriter(),
          honoured(
              "status",
              "An inactive facility is not expected to report. An inactive or suspended unit is in no sum."),
          honoured("operationalStatus", "On a part: for searches, and a closed unit is in no sum."),
          warned(
                  "status operationalStatus",
                  "A facility that is `suspended`, or has any `operationalStatus`, stays as open as it was. The warning says how to declare a status.")
              .raisedByWriter(),
          warned(
              "hoursOfOperation availabilityExceptions",
              "Hours are not read: the place is taken as open at all times. A facility in a plan can declare a status with an `effectivePeriod`."),
          noMeaning("alias description telecom endpoint position.altitude"));

  static final List<Ruling> ORGANIZATION =
      List.of(
          honoured("identifier name", "For finding it, and for matching reports to its facility."),
          endedIdentifier(),
          warned(
                  "active",
                  "An inactive Organization does not close its facilities. Set the `status` of each Location.")
              .when(BooleanType.class, active -> Boolean.FALSE.equals(active.getValue())),
          warned(
              "partOf",
              "Counts and rights do not pass between Organizations. Publish a hospital's units as Locations with `partOf`."),
          noMeaning("type alias telecom address contact endpoint"));

  static final List<Ruling> SUBSCRIPTION =
      List.of(
          honoured("status end criteria", "What is sent, and until when."),
          honoured(
              "channel.type channel.endpoint channel.payload channel.header",
              "Where and how. What the server cannot do is refused."),
          warned("channel.header", "A websocket carries no headers, so these are not sent.")
              .when(
                  sent ->
                      sent.parent() instanceof Subscription.SubscriptionChannelComponent channel
                          && channel.getType() == Subscription.SubscriptionChannelType.WEBSOCKET),
          noMeaning("contact reason error"));

  private DirectoryRulings() {}

  /** The ruling on elements that name a facility. */
  static Ruling elsewhere(String elements) {
    return warned(
            elements,
            "The id in a URL of another server is not used: the place is matched by identifier, and refused without one.")
        .when(SentValue::namesPlaceElsewhere);
  }

  private static Ruling endedIdentifier() {
    return warned(
            "identifier",
            "One that is old or has an end goes on matching reports. Remove it once it must not.")
        .when(
            Identifier.class,
            identifier ->
                identifier.getUse() == Identifier.IdentifierUse.OLD
                    || (identifier.hasPeriod() && identifier.getPeriod().hasEnd()));
  }
}
