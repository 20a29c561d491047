package headroom.profiles.subscription;

import headroom.profiles.InvalidResourceException;
import headroom.terminology.Canonical;
import java.util.ArrayList;
import java.util.List;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.Subscription;
import org.hl7.fhir.r4.model.Subscription.SubscriptionChannelType;
import org.jspecify.annotations.Nullable;

/**
 * Keeps header values and the signing secret out of the stored resource and its history. A mask
 * stands in their place, and a mask that is sent back means "as before".
 */
public final class ChannelSecrets {
  /** The extension on {@code channel} that holds the signing secret. */
  static final String URL = Canonical.structure("signing-secret");

  private static final String MASK = "********";

  private ChannelSecrets() {}

  /** Hides the secrets of a Subscription that has passed {@link SubscriptionTerms#of}. */
  public static void mask(Subscription subscription) {
    for (StringType line : secretHeaders(subscription)) {
      line.setValue(new ChannelHeader(ChannelHeader.parse(line.getValue()).name(), MASK).line());
    }
    subscription
        .getChannel()
        .getExtensionsByUrl(URL)
        .forEach(secret -> secret.setValue(new StringType(MASK)));
  }

  /**
   * Puts the secrets of {@code before} in place of their masks.
   *
   * @param before the channel so far, or null when its secrets may not be carried over
   */
  public static void unmask(Subscription subscription, @Nullable Channel before) {
    var unused = new ArrayList<ChannelHeader>(before == null ? List.of() : before.headers());
    for (StringType line : secretHeaders(subscription)) {
      ChannelHeader given = ChannelHeader.parse(line.getValue());
      if (given.value().equals(MASK)) {
        ChannelHeader kept =
            unused.stream()
                .filter(old -> old.is(given.name()))
                .findFirst()
                .orElseThrow(() -> missing(ChannelHeader.FIELD, given.name()));
        unused.remove(kept);
        line.setValue(kept.line());
      }
    }
    for (Extension secret : subscription.getChannel().getExtensionsByUrl(URL)) {
      if (secret.hasValue() && MASK.equals(secret.getValue().primitiveValue())) {
        if (before == null || before.secret() == null) {
          throw missing("Subscription.channel.extension('" + URL + "')", "the signing secret");
        }
        secret.setValue(new StringType(before.secret()));
      }
    }
  }

  /** The header of an e-mail channel is its subject, which is no secret. */
  private static List<StringType> secretHeaders(Subscription subscription) {
    return subscription.getChannel().getType() == SubscriptionChannelType.EMAIL
        ? List.of()
        : subscription.getChannel().getHeader().stream().filter(StringType::hasValue).toList();
  }

  private static InvalidResourceException missing(String field, String what) {
    return new InvalidResourceException(
        field,
        "give the value of "
            + what
            + "; "
            + MASK
            + " stands only for a value that this subscription already sends to this endpoint");
  }
}
