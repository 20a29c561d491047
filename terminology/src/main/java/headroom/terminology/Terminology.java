package headroom.terminology;

import java.util.List;
import org.hl7.fhir.r4.model.MetadataResource;

/** The CodeSystems, ValueSets and ConceptMaps that ship with Headroom. */
public final class Terminology {
  private static final ResourceFolder FOLDER =
      ResourceFolder.read(Terminology.class.getClassLoader(), "fhir/terminology");

  private Terminology() {}

  /** Copies of them all. */
  public static List<MetadataResource> all() {
    return FOLDER.all(MetadataResource.class);
  }

  /** A copy of one that is known to ship. */
  public static <R extends MetadataResource> R get(Class<R> type, String id) {
    return FOLDER.get(type, id);
  }
}
