package headroom.server.fhir.write;

import ca.uhn.fhir.rest.param.ParameterUtil;
import headroom.profiles.Outcomes;
import headroom.server.fhir.read.SearchQuery;
import java.util.regex.Pattern;
import org.hl7.fhir.r4.model.OperationOutcome;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * The resource that an update, a patch or a delete is aimed at: by id, or else by a condition.
 *
 * @param version the version that the sender expects to replace, if it named one
 */
public record WriteTarget(
    Class<? extends Resource> type,
    @Nullable String id,
    @Nullable SearchQuery condition,
    @Nullable String version) {
  private static final Pattern ID = Pattern.compile("[A-Za-z0-9.-]{1,64}");

  public static WriteTarget of(
      Class<? extends Resource> type,
      @Nullable String id,
      SearchQuery condition,
      @Nullable String ifMatch) {
    String version =
        ifMatch == null || ifMatch.isBlank() ? null : ParameterUtil.parseETagValue(ifMatch);
    if (id != null) {
      return new WriteTarget(type, checked(id), null, version);
    }
    return new WriteTarget(type, null, condition, version);
  }

  public static WriteTarget of(Class<? extends Resource> type, String id) {
    return new WriteTarget(type, checked(id), null, null);
  }

  private static String checked(String id) {
    if (!ID.matcher(id).matches()) {
      throw Outcomes.error(
          400,
          OperationOutcome.IssueType.INVALID,
          "id",
          "use 1 to 64 letters, digits, hyphens or dots");
    }
    return id;
  }
}
