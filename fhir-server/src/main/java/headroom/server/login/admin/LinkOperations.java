package headroom.server.login.admin;

import static headroom.server.login.admin.LoginChanges.EVERY_SCOPE;
import static headroom.server.login.admin.LoginChanges.texts;

import ca.uhn.fhir.model.api.annotation.Description;
import ca.uhn.fhir.rest.annotation.Operation;
import ca.uhn.fhir.rest.annotation.OperationParam;
import ca.uhn.fhir.rest.server.servlet.ServletRequestDetails;
import headroom.profiles.InvalidResourceException;
import headroom.profiles.Parts;
import headroom.server.access.Allowed;
import headroom.server.access.Caller;
import headroom.server.access.Role;
import headroom.server.fhir.rest.FhirProvider;
import headroom.server.fhir.rest.RequiredParameters;
import headroom.server.login.DisplayLinks;
import headroom.server.login.Grant;
import headroom.server.login.Invitations;
import headroom.server.login.Invitations.Invitation;
import headroom.server.login.Logins;
import headroom.server.login.token.Discovery;
import headroom.subscriptions.FacilityDirectory;
import headroom.subscriptions.RegisteredFacility;
import java.text.Normalizer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.UrlType;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** The operations that answer with links: invitations, password resets and wall screens. */
@Component
public final class LinkOperations implements FhirProvider {
  private static final int MANY = OperationParam.MAX_UNLIMITED;

  /** More than the largest state has EDs. */
  private static final int MOST_AT_ONCE = 1000;

  /** A login that is made from a name must still be quick to type. */
  private static final int NAME_LENGTH = 32;

  private final Invitations invitations;
  private final DisplayLinks displays;
  private final Logins logins;
  private final FacilityDirectory facilities;
  private final LoginChanges changes;
  private final Discovery discovery;

  LinkOperations(
      Invitations invitations,
      DisplayLinks displays,
      Logins logins,
      FacilityDirectory facilities,
      LoginChanges changes,
      Discovery discovery) {
    this.invitations = invitations;
    this.displays = displays;
    this.logins = logins;
    this.facilities = facilities;
    this.changes = changes;
    this.discovery = discovery;
  }

  @Allowed(roles = Role.ADMIN, scope = EVERY_SCOPE)
  @Description(
      "Adds users, all or none, and gives for each a one-time link with which to choose a password.")
  @Operation(
      name = "$invite",
      returnParameters = @OperationParam(name = "invitation", min = 1, max = MANY))
  public Parameters invite(
      @Description("A new user, who gets the roles, facilities and plans given.")
          @OperationParam(name = "id", max = MANY)
          @Nullable List<StringType> ids,
      @Description("A role that each of them holds.") @OperationParam(name = "role", max = MANY)
          @Nullable List<StringType> roles,
      @Description("The id of a facility that each of them acts for.")
          @OperationParam(name = "facility", max = MANY)
          @Nullable List<StringType> actsFor,
      @Description("The id of a plan in which their roles hold.")
          @OperationParam(name = "plan", max = MANY)
          @Nullable List<StringType> plans,
      @Description("The id of a facility that gets a hospital user of its own, named after it.")
          @OperationParam(name = "hospital", max = MANY)
          @Nullable List<StringType> hospitals,
      ServletRequestDetails request) {
    int many = texts(ids).size() + texts(hospitals).size();
    if (many == 0 || many > MOST_AT_ONCE) {
      throw new InvalidResourceException(
          "id", "name from 1 to " + MOST_AT_ONCE + " users or hospitals to invite");
    }
    var grant = new Grant(texts(roles), texts(actsFor), texts(plans), Set.of());
    if (texts(ids).isEmpty()
        && Stream.of(roles, actsFor, plans).anyMatch(given -> !texts(given).isEmpty())) {
      throw new InvalidResourceException(
          "id",
          "name the users who get these roles, facilities and plans; a hospital's own user takes none");
    }
    Map<String, Grant> wanted = new LinkedHashMap<>();
    texts(ids).forEach(id -> wanted.put(id, grant));
    for (String id : texts(hospitals)) {
      RegisteredFacility facility =
          facilities
              .find(id)
              .orElseThrow(
                  () ->
                      new InvalidResourceException(
                          "hospital", id + " is not registered; give the id of its Location"));
      wanted.put(
          freeName(facility.name(), wanted.keySet()),
          new Grant(Set.of(Role.HOSPITAL.code()), Set.of(id), Set.of(), Set.of()));
    }
    return answer(
        changes.make(
            "Invited",
            wanted.keySet(),
            request,
            id -> invitations.invite(id, Objects.requireNonNull(wanted.get(id)))),
        request);
  }

  @Allowed(roles = Role.ADMIN, scope = EVERY_SCOPE)
  @Description(
      "Ends a user's password and sessions, and gives a one-time link with which to choose a new one.")
  @Operation(
      name = "$reset-password",
      returnParameters = @OperationParam(name = "invitation", min = 1, max = 1))
  public Parameters reset(
      @Description("The user's id.") @OperationParam(name = "id", min = 1) @Nullable StringType id,
      ServletRequestDetails request) {
    String login = RequiredParameters.text(id, "id");
    if (login.equals(Caller.of(request).id())) {
      throw new InvalidResourceException(
          "id", "this would sign you out; change your own password instead");
    }
    return answer(
        changes.make("Reset the password of", List.of(login), request, invitations::reset),
        request);
  }

  @Allowed(roles = Role.ADMIN, scope = EVERY_SCOPE)
  @Description(
      "Adds a read-only login for a wall screen, and gives the link that keeps it signed in until it is revoked.")
  @Operation(
      name = "$add-display",
      returnParameters = {
        @OperationParam(name = "id", min = 1, max = 1, type = StringType.class),
        @OperationParam(name = "link", min = 1, max = 1, type = UrlType.class)
      })
  public Parameters addDisplay(
      @Description("What the screen is called. Its login is named after that.")
          @OperationParam(name = "name", min = 1)
          @Nullable StringType name,
      @Description("The id of the plan that it shows.") @OperationParam(name = "plan", min = 1)
          @Nullable StringType plan,
      ServletRequestDetails request) {
    String id = freeName(RequiredParameters.text(name, "name"), Set.of());
    String shown = RequiredParameters.text(plan, "plan");
    String token =
        changes.make("Added", List.of(id), request, screen -> displays.add(screen, shown)).get(0);
    return new Parameters()
        .addParameter("id", id)
        .addParameter("link", link("display", token, request));
  }

  /**
   * The name in lower case with hyphens. A revoked login's is not free, since its records go with
   * it.
   */
  private String freeName(String name, Set<String> taken) {
    String words =
        Normalizer.normalize(name, Normalizer.Form.NFD)
            .toLowerCase(Locale.ROOT)
            .replaceAll("[\\p{M}'’]", "")
            .replaceAll("[^a-z0-9]+", "-")
            .replaceAll("^-|-$", "");
    String base =
        words.isEmpty()
            ? "login"
            : words.length() > NAME_LENGTH
                ? words.substring(0, NAME_LENGTH + 1).replaceFirst("-[^-]*$", "")
                : words;
    String id = base;
    for (int number = 2; taken.contains(id) || logins.findEvenRevoked(id).isPresent(); number++) {
      id = base + "-" + number;
    }
    return id;
  }

  private Parameters answer(List<Invitation> made, ServletRequestDetails request) {
    var answer = new Parameters();
    for (Invitation invitation : made) {
      Parts part =
          Parts.of(answer)
              .group("invitation")
              .text("id", invitation.login())
              .add("link", link("invitation", invitation.token(), request))
              .time("expires", invitation.expires());
      logins.find(invitation.login()).stream()
          .flatMap(login -> login.grant().facilities().stream())
          .flatMap(id -> facilities.find(id).stream())
          .forEach(
              facility ->
                  part.add(
                      "facility",
                      new Reference("Location/" + facility.id()).setDisplay(facility.name())));
    }
    return answer;
  }

  /** A browser sends no fragment to a server or a proxy. */
  private UrlType link(String kind, String token, ServletRequestDetails request) {
    return new UrlType(
        discovery.root(request.getServletRequest()) + "/board/link.html#" + kind + "=" + token);
  }
}
