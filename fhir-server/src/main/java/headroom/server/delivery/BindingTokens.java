package headroom.server.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;

import ca.uhn.fhir.model.api.annotation.Description;
import ca.uhn.fhir.rest.annotation.IdParam;
import ca.uhn.fhir.rest.annotation.Operation;
import ca.uhn.fhir.rest.annotation.OperationParam;
import ca.uhn.fhir.rest.api.server.RequestDetails;
import headroom.profiles.FhirTimes;
import headroom.profiles.InvalidResourceException;
import headroom.profiles.subscription.Backport;
import headroom.server.access.Access;
import headroom.server.access.Action;
import headroom.server.access.Allowed;
import headroom.server.access.Caller;
import headroom.server.fhir.rest.FhirProvider;
import headroom.subscriptions.delivery.Subscriber;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import java.util.List;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.IdType;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.Subscription.SubscriptionChannelType;
import org.hl7.fhir.r4.model.UrlType;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/**
 * The tokens with which a websocket, which can send no Authorization header, proves whose it is.
 */
@Component
public final class BindingTokens implements FhirProvider {
  /** No longer than the access token that it was got with. */
  private static final Duration LIFETIME = Duration.ofMinutes(5);

  private final SecureRandom random = new SecureRandom();
  private final JdbcClient jdbc;
  private final OwnSubscriptions own;
  private final Access access;

  BindingTokens(JdbcClient jdbc, OwnSubscriptions own, Access access) {
    this.jdbc = jdbc;
    this.own = own;
    this.access = access;
  }

  @Allowed(scope = "Subscription.r")
  @Description(
      "A token that binds a websocket to one subscription, or to all the caller's that use a websocket.")
  @Operation(
      name = "$get-ws-binding-token",
      typeName = "Subscription",
      idempotent = true,
      canonicalUrl = Backport.OPERATION + "get-ws-binding-token",
      returnParameters = {
        @OperationParam(name = "token", type = StringType.class, min = 1, max = 1),
        @OperationParam(name = "expiration", type = DateTimeType.class, min = 1, max = 1),
        @OperationParam(
            name = "subscription",
            type = StringType.class,
            max = OperationParam.MAX_UNLIMITED),
        @OperationParam(name = "websocket-url", type = UrlType.class, min = 1, max = 1)
      })
  public Parameters issue(
      @IdParam(optional = true) @Nullable IdType instance,
      @Description("Only these subscriptions.")
          @OperationParam(name = "id", max = OperationParam.MAX_UNLIMITED)
          @Nullable List<IdType> ids,
      RequestDetails request) {
    Caller caller = Caller.of(request);
    // Not even an admin binds another's subscription, since that would take its events away.
    List<Subscriber> chosen =
        own.select(instance, ids, caller).stream()
            .filter(
                subscriber ->
                    subscriber.owner().equals(caller.id())
                        && subscriber.channel().type() == SubscriptionChannelType.WEBSOCKET)
            .toList();
    if (chosen.isEmpty()
        || (instance == null
            && chosen.size() < OwnSubscriptions.values(ids).stream().distinct().count())) {
      throw new InvalidResourceException(
          "id", "name subscriptions of your own whose channel.type is websocket");
    }
    chosen.forEach(
        subscriber -> access.require(caller, Action.READ, subscriber.terms().interest().focus()));
    Instant expires = Instant.now().plus(LIFETIME).truncatedTo(ChronoUnit.SECONDS);
    var answer =
        new Parameters()
            .addParameter("token", store(chosen, expires))
            .addParameter("expiration", FhirTimes.dateTime(expires));
    chosen.forEach(subscriber -> answer.addParameter("subscription", subscriber.id()));
    return answer.addParameter(
        "websocket-url", new UrlType(SocketEndpoint.url(request.getFhirServerBase())));
  }

  /** The subscriptions that the token stands for; none if it is unknown or has expired. */
  List<String> subscriptions(String token) {
    return jdbc.sql(
            "select subscription from binding_token where hash = sha256(?) and expires > now()")
        .param(token.getBytes(UTF_8))
        .query(String.class)
        .list();
  }

  private String store(List<Subscriber> subscribers, Instant expires) {
    byte[] bytes = new byte[32];
    random.nextBytes(bytes);
    String token = HexFormat.of().formatHex(bytes);
    jdbc.sql(
            """
            with expired as (delete from binding_token where expires < now())
            insert into binding_token select sha256(?), id, ? from subscription where id = any(?)""")
        .params(
            token.getBytes(UTF_8),
            expires.atOffset(ZoneOffset.UTC),
            subscribers.stream().map(Subscriber::id).toArray(String[]::new))
        .update();
    return token;
  }
}
