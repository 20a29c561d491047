package headroom.profiles.subscription;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import ca.uhn.fhir.context.FhirContext;
import headroom.profiles.InvalidResourceException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.Subscription;
import org.hl7.fhir.r4.model.Subscription.SubscriptionChannelType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SubscriptionTermsTest {
  private static Subscription plain() {
    var subscription = new Subscription().setCriteria(Topic.ED_STATUS.url());
    subscription
        .getChannel()
        .setType(SubscriptionChannelType.RESTHOOK)
        .setEndpoint("https://exchange.example/hook");
    return subscription;
  }

  private static Subscription filtered(Subscription subscription, String filter) {
    subscription.getCriteriaElement().addExtension(Backport.FILTER, new StringType(filter));
    return subscription;
  }

  @Test
  void fillsInDefaults() {
    Channel channel = SubscriptionTerms.of(plain()).channel();

    assertThat(channel.payload()).isEqualTo("application/fhir+json");
    assertThat(channel.content()).isEqualTo(PayloadContent.ID_ONLY);
    assertThat(channel.heartbeat()).isNull();
    assertThat(channel.timeout()).isEqualTo(Duration.ofSeconds(10));
    assertThat(channel.maxCount()).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Observation?facility=a,b",
        "Observation.facility=Location/a,Location/b",
        " facility = a, b ",
        "Observation?subject=Location%2Fa,https://h.example/fhir/Location/b"
      })
  void readsEachSpellingOfAFilter(String text) {
    var expected = new Filter(Filter.Dimension.FACILITY, List.of("a", "b"));

    assertThat(SubscriptionTerms.of(filtered(plain(), text)).interest())
        .isEqualTo(new Interest.Topical(Topic.ED_STATUS, List.of(expected)));
    assertThat(Filter.parse(Topic.ED_STATUS, expected.text())).containsExactly(expected);
  }

  @Test
  void keepsEveryFilter() {
    var interest =
        (Interest.Topical)
            SubscriptionTerms.of(filtered(filtered(plain(), "plan=p&group=g"), "state=ri"))
                .interest();

    assertThat(interest.filters())
        .extracting(Filter::text)
        .containsExactly("plan=p", "group=g", "state=RI");
  }

  @Test
  void classicCriteriaSendTheResourceOnlyWhenAPayloadIsSet() {
    Subscription subscription = plain().setCriteria("Task?status=ready");
    assertThat(SubscriptionTerms.of(subscription).interest())
        .isEqualTo(new Interest.Classic("Task", "status=ready"));
    assertThat(SubscriptionTerms.of(subscription).channel().content())
        .isEqualTo(PayloadContent.EMPTY);

    subscription.getChannel().setPayload("application/fhir+xml");
    assertThat(SubscriptionTerms.of(subscription).channel().content())
        .isEqualTo(PayloadContent.FULL_RESOURCE);
  }

  @ParameterizedTest
  @EnumSource(PayloadContent.class)
  void readsTheGuidesExamples(PayloadContent content) throws IOException {
    Path file =
        Path.of(
            System.getProperty("headroom.root"),
            "../shared/data/backport/Subscription_" + content.code() + ".json");
    assumeTrue(Files.exists(file), "The guide's examples are not at hand");
    Subscription example =
        FhirContext.forR4Cached()
            .newJsonParser()
            .parseResource(Subscription.class, Files.readString(file));
    example.setCriteria(Topic.MODE.url()).getCriteriaElement().getExtension().clear();

    Channel channel = SubscriptionTerms.of(example).channel();

    assertThat(channel.content()).isEqualTo(content);
    assertThat(channel.headers())
        .containsExactly(new ChannelHeader("Authorization", "Bearer SAMPLE_TOKEN"));
    assertThat(channel.timeout()).isEqualTo(Duration.ofSeconds(60));
    assertThat(channel.maxCount()).isEqualTo(20);
  }

  private static Arguments fault(String named, Consumer<Subscription> spoil) {
    return arguments(named, spoil);
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        fault("criteria: cannot watch ''", s -> s.setCriteria(null)),
        fault("cannot watch", s -> s.setCriteria(Topic.MODE.url() + "s")),
        fault("cannot watch", s -> s.setCriteria("AuditEvent?")),
        fault("cannot watch", s -> s.setCriteria("Subscription")),
        fault(
            "unknown extension",
            s ->
                s.getCriteriaElement()
                    .addExtension(Backport.FILTER + "s", new StringType("plan=p"))),
        fault(
            "give it a value",
            s -> s.getCriteriaElement().addExtension(Backport.FILTER, new Coding("a", "b", null))),
        fault("unknown filter 'patient'", s -> filtered(s, "Observation.patient=Patient/1")),
        fault("unknown filter 'plan:not'", s -> filtered(s, "plan:not=p")),
        fault("not Encounter", s -> filtered(s, "Encounter?plan=p")),
        fault("is no plan", s -> filtered(s, "plan=")),
        fault("filter by plan", s -> filtered(s, "facility=a" + ",a".repeat(9000))),
        fault(
            "500 characters",
            s -> s.getChannel().setEndpoint("https://a.example/" + "x".repeat(500))),
        fault("is no filter", s -> filtered(s, "plan")),
        fault("starts no escape", s -> filtered(s, "plan=%")),
        fault("filters go with a topic", s -> filtered(s.setCriteria("Task"), "plan=p")),
        fault("channel.type", s -> s.setChannel(null)),
        fault("channel.type", s -> s.getChannel().setType(SubscriptionChannelType.SMS)),
        fault(
            "channel.type",
            s ->
                s.getChannel()
                    .getTypeElement()
                    .addExtension(Backport.CHANNEL_TYPE, new Coding("a", "chat", null))),
        fault("only notices", s -> s.getChannel().setType(SubscriptionChannelType.EMAIL)),
        fault(
            "one address",
            s ->
                s.setCriteria(Topic.NOTICE.url())
                    .getChannel()
                    .setType(SubscriptionChannelType.EMAIL)
                    .setEndpoint("mailto:a@b.example?cc=c@d.example")),
        fault("channel.endpoint", s -> s.getChannel().setEndpoint(null)),
        fault("channel.endpoint", s -> s.getChannel().setEndpoint("ftp://exchange.example/")),
        fault(
            "channel.endpoint",
            s -> s.getChannel().setEndpoint("https://name:word@exchange.example/")),
        fault(
            "channel.endpoint", s -> s.getChannel().setEndpoint("https://exchange.example:99999/")),
        fault("channel.payload", s -> s.getChannel().setPayload("text/csv")),
        fault(
            "channel.payload",
            s -> s.getChannel().setPayload("application/fhir+json; fhirVersion=5.0")),
        fault(
            "unknown content",
            s ->
                s.getChannel()
                    .getPayloadElement()
                    .addExtension(Backport.CONTENT, new CodeType("all"))),
        fault("one line", s -> s.getChannel().addHeader("A: b\r\nC: d")),
        fault("one line", s -> s.getChannel().addHeader("Bearer token")),
        fault("sets Host itself", s -> s.getChannel().addHeader("Host: other.example")),
        fault("16384 characters", s -> s.getChannel().addHeader("A: " + "b".repeat(20_000))),
        fault(
            "16 characters",
            s -> s.getChannel().addExtension(ChannelSecrets.URL, new StringType("short"))),
        fault(
            "1 or more", s -> s.getChannel().addExtension(Backport.MAX_COUNT, new IntegerType(0))),
        fault(
            "whole number",
            s -> s.getChannel().addExtension(Backport.TIMEOUT, new IntegerType(-1))),
        fault(
            "whole number",
            s -> s.getChannel().addExtension(Backport.HEARTBEAT, new DateTimeType("2027-01-12"))),
        fault(
            "heartbeats need a topic",
            s ->
                s.setCriteria("Task")
                    .getChannel()
                    .addExtension(Backport.HEARTBEAT, new IntegerType(5))));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("faults")
  void refusesWhatItCannotDo(String named, Consumer<Subscription> spoil) {
    Subscription subscription = plain();
    spoil.accept(subscription);

    assertThatThrownBy(() -> SubscriptionTerms.of(subscription))
        .isInstanceOf(InvalidResourceException.class)
        .hasMessageContaining(named);
  }

  @Test
  void aMaskSentBackKeepsItsSecret() {
    Subscription subscription = plain();
    subscription
        .getChannel()
        .addHeader("Key: one")
        .addHeader("Key: two")
        .addExtension(ChannelSecrets.URL, new StringType("sixteen-characters"));
    Channel before = SubscriptionTerms.of(subscription).channel();

    ChannelSecrets.mask(subscription);
    assertThat(FhirContext.forR4Cached().newJsonParser().encodeResourceToString(subscription))
        .doesNotContain("one", "two", "sixteen");
    assertThatThrownBy(() -> ChannelSecrets.unmask(subscription.copy(), null))
        .hasMessageContaining("give the value of Key");

    ChannelSecrets.unmask(subscription, before);
    assertThat(SubscriptionTerms.of(subscription).channel()).isEqualTo(before);
  }
}
