package headroom.server.login.admin;

import static headroom.server.login.admin.LoginChanges.EVERY_SCOPE;
import static headroom.server.login.admin.LoginChanges.named;
import static headroom.server.login.admin.LoginChanges.texts;

import ca.uhn.fhir.model.api.annotation.Description;
import ca.uhn.fhir.rest.annotation.Operation;
import ca.uhn.fhir.rest.annotation.OperationParam;
import ca.uhn.fhir.rest.api.server.RequestDetails;
import headroom.profiles.FhirTimes;
import headroom.profiles.InvalidResourceException;
import headroom.server.access.Allowed;
import headroom.server.access.Caller;
import headroom.server.access.Role;
import headroom.server.fhir.rest.FhirProvider;
import headroom.server.login.Credential;
import headroom.server.login.Grant;
import headroom.server.login.Login;
import headroom.server.login.LoginRegistrar;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.StringType;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** The operations that do for an admin over HTTP what the commands do. */
@Component
public final class LoginOperations implements FhirProvider {
  private static final int MANY = OperationParam.MAX_UNLIMITED;
  private static final String ID = "The login's id.";
  private static final String JWKS = "A client's public keys, as the JSON of a JWK Set.";
  private static final String JWKS_URL = "Where a client publishes its public keys.";
  private static final String SUBJECT = "Its subject at the outside OpenID Connect issuer.";

  private final LoginRegistrar registrar;
  private final LoginChanges changes;

  LoginOperations(LoginRegistrar registrar, LoginChanges changes) {
    this.registrar = registrar;
    this.changes = changes;
  }

  @Allowed(roles = Role.ADMIN, scope = "*.r")
  @Description("Every client and user, with what each may do. Secrets are never shown.")
  @Operation(
      name = "$logins",
      idempotent = true,
      returnParameters = @OperationParam(name = "login", max = MANY))
  public Parameters list() {
    var answer = new Parameters();
    for (Login login : registrar.all()) {
      var entry = answer.addParameter().setName("login");
      entry.addPart().setName("id").setValue(new StringType(login.id()));
      entry.addPart().setName("kind").setValue(new CodeType(login.kind().code()));
      named(login.grant())
          .forEach(
              (name, values) ->
                  values.forEach(
                      value -> entry.addPart().setName(name).setValue(new StringType(value))));
      entry.addPart().setName("proof").setValue(new CodeType(login.credential().proof().code()));
      if (login.credential().isAwaited()) {
        entry.addPart().setName("invited").setValue(new BooleanType(true));
      }
      entry.addPart().setName("revoked").setValue(new BooleanType(login.revoked()));
      entry.addPart().setName("changed").setValue(FhirTimes.instant(login.changed()));
    }
    return answer;
  }

  @Allowed(roles = Role.ADMIN, scope = EVERY_SCOPE)
  @Description(
      "Adds a client or a user. Unless keys or a subject are given, its secret or password is returned, this once.")
  @Operation(
      name = "$add-login",
      returnParameters = {
        @OperationParam(name = "id", min = 1, max = 1, type = StringType.class),
        @OperationParam(name = "secret", max = 1, type = StringType.class)
      })
  public Parameters add(
      @Description(ID) @OperationParam(name = "id", min = 1) @Nullable StringType id,
      @Description("client (the default) or user.") @OperationParam(name = "kind")
          @Nullable StringType kind,
      @Description("A role that it holds.") @OperationParam(name = "role", min = 1, max = MANY)
          @Nullable List<StringType> roles,
      @Description("The id of a facility that it acts for.")
          @OperationParam(name = "facility", max = MANY)
          @Nullable List<StringType> facilities,
      @Description("The id of a plan in which its roles hold.")
          @OperationParam(name = "plan", max = MANY)
          @Nullable List<StringType> plans,
      @Description("A SMART scope to hold it to; all by default.")
          @OperationParam(name = "scope", max = MANY)
          @Nullable List<StringType> scopes,
      @Description(JWKS) @OperationParam(name = "jwks") @Nullable StringType jwks,
      @Description(JWKS_URL) @OperationParam(name = "jwks-url") @Nullable StringType jwksUrl,
      @Description(SUBJECT) @OperationParam(name = "subject") @Nullable StringType subject,
      RequestDetails request) {
    Login.Kind chosen =
        switch (Objects.toString(text(kind), "client")) {
          case "client" -> Login.Kind.CLIENT;
          case "user" -> Login.Kind.USER;
          default -> throw new InvalidResourceException("kind", "use client or user");
        };
    var grant = new Grant(texts(roles), texts(facilities), texts(plans), texts(scopes));
    Credential given = Credential.given(text(jwks), text(jwksUrl), text(subject));
    return change("Added", id, request, login -> registrar.add(login, chosen, grant, given));
  }

  @Allowed(roles = Role.ADMIN, scope = EVERY_SCOPE)
  @Description(
      "Replaces a login's secret, password, keys or subject, and ends its tokens and sessions.")
  @Operation(
      name = "$rotate-login",
      returnParameters = {
        @OperationParam(name = "id", min = 1, max = 1, type = StringType.class),
        @OperationParam(name = "secret", max = 1, type = StringType.class)
      })
  public Parameters rotate(
      @Description(ID) @OperationParam(name = "id", min = 1) @Nullable StringType id,
      @Description(JWKS) @OperationParam(name = "jwks") @Nullable StringType jwks,
      @Description(JWKS_URL) @OperationParam(name = "jwks-url") @Nullable StringType jwksUrl,
      @Description(SUBJECT) @OperationParam(name = "subject") @Nullable StringType subject,
      RequestDetails request) {
    Credential given = Credential.given(text(jwks), text(jwksUrl), text(subject));
    return change("Rotated", id, request, login -> registrar.rotate(login, given));
  }

  @Allowed(roles = Role.ADMIN, scope = EVERY_SCOPE)
  @Description("Ends a login, with its tokens and sessions, on every node.")
  @Operation(
      name = "$revoke-login",
      returnParameters = @OperationParam(name = "id", min = 1, max = 1, type = StringType.class))
  public Parameters revoke(
      @Description(ID) @OperationParam(name = "id", min = 1) @Nullable StringType id,
      RequestDetails request) {
    return change(
        "Revoked",
        id,
        request,
        login -> {
          if (login.equals(Caller.of(request).id())) {
            throw new InvalidResourceException(
                "id",
                "an admin cannot revoke the login that it is using; use another, or the command line");
          }
          registrar.revoke(login);
          return Optional.empty();
        });
  }

  private Parameters change(
      String verb,
      @Nullable StringType id,
      RequestDetails request,
      Function<String, Optional<String>> work) {
    String login = text(id);
    if (login == null) {
      throw new InvalidResourceException("id", "give the login's id");
    }
    Optional<String> secret = changes.make(verb, List.of(login), request, work).get(0);
    var answer = new Parameters().addParameter("id", login);
    secret.ifPresent(value -> answer.addParameter("secret", value));
    return answer;
  }

  private static @Nullable String text(@Nullable StringType value) {
    return value == null ? null : value.getValue();
  }
}
