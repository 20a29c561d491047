package headroom.profiles;

import headroom.terminology.ResourceFolder;
import headroom.terminology.Terminology;
import java.util.List;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.MetadataResource;
import org.hl7.fhir.r4.model.SearchParameter;

/** The conformance resources that ship with Headroom. Every call returns copies. */
public final class Definitions {
  private static final ResourceFolder FOLDER =
      ResourceFolder.read(Definitions.class.getClassLoader(), "fhir/definitions");

  private Definitions() {}

  /** The terminology, and the profiles, operations and search parameters built on it. */
  public static List<MetadataResource> all() {
    return Stream.concat(Terminology.all().stream(), FOLDER.all(MetadataResource.class).stream())
        .toList();
  }

  public static List<SearchParameter> searchParameters() {
    return FOLDER.all(SearchParameter.class);
  }
}
