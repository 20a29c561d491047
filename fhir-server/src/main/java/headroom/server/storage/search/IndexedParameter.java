package headroom.server.storage.search;

import ca.uhn.fhir.interceptor.model.RequestPartitionId;
import ca.uhn.fhir.jpa.model.config.PartitionSettings;
import ca.uhn.fhir.jpa.model.entity.BaseResourceIndexedSearchParam;
import ca.uhn.fhir.jpa.model.entity.ResourceIndexedSearchParamToken;
import ca.uhn.fhir.jpa.searchparam.extractor.ISearchParamExtractor;
import ca.uhn.fhir.rest.api.RestSearchParameterTypeEnum;
import java.net.URI;
import java.util.Collection;
import java.util.List;
import org.hl7.fhir.r4.model.Resource;

/**
 * One search parameter of one resource type, and where its values are.
 *
 * @param paths the elements that a reference parameter reads, as the rows of links name them
 * @param targets the stored types that a reference parameter can point to
 */
record IndexedParameter(
    String type,
    String name,
    RestSearchParameterTypeEnum kind,
    List<String> paths,
    List<String> targets) {
  static final PartitionSettings UNPARTITIONED = new PartitionSettings();
  static final RequestPartitionId ANY_PARTITION = RequestPartitionId.allPartitions();

  /** It has no index rows, so only one resource can be tested for it. */
  static final String TAG = "_tag";

  boolean isReference() {
    return kind == RestSearchParameterTypeEnum.REFERENCE;
  }

  /** The FROM and WHERE of the rows that one resource has in this parameter's table. */
  String rowsOf(String resource, String row) {
    String table =
        switch (kind) {
          case REFERENCE -> "hfj_res_link";
          case TOKEN -> "hfj_spidx_token";
          case STRING -> "hfj_spidx_string";
          case DATE -> "hfj_spidx_date";
          case URI -> "hfj_spidx_uri";
          case SPECIAL -> "hfj_spidx_coords";
          default -> throw unsupported();
        };
    return "from "
        + table
        + " "
        + row
        + " where "
        + row
        + (isReference() ? ".src_resource_id" : ".res_id")
        + " = "
        + resource
        + ".res_id";
  }

  /** The condition that a row is of this parameter. */
  String owns(Bindings bindings, String row) {
    return isReference()
        ? row + ".src_path in (" + bindings.of(paths) + ")"
        : row
            + ".hash_identity = "
            + bindings.of(
                BaseResourceIndexedSearchParam.calculateHashIdentity(
                    UNPARTITIONED, ANY_PARTITION, type, name));
  }

  /** The rows that HAPI would write for the resource; for a reference, the ids that it names. */
  Collection<?> valuesIn(Resource resource, ISearchParamExtractor extractor) {
    if (name.equals(TAG)) {
      return resource.getMeta().getTag().stream()
          .map(
              tag ->
                  new ResourceIndexedSearchParamToken(
                      UNPARTITIONED, type, name, tag.getSystem(), tag.getCode()))
          .toList();
    }
    ISearchParamExtractor.ISearchParamFilter only =
        all -> all.stream().filter(one -> one.getName().equals(name)).toList();
    return switch (kind) {
      case REFERENCE ->
          extractor.extractResourceLinks(resource, false).stream()
              .filter(link -> link.getSearchParamName().equals(name) && link.getRef() != null)
              .map(link -> link.getRef().getReferenceElement())
              .filter(id -> id.hasResourceType() && id.hasIdPart())
              .toList();
      case TOKEN -> extractor.extractSearchParamTokens(resource, only);
      case STRING -> extractor.extractSearchParamStrings(resource, only);
      case DATE -> extractor.extractSearchParamDates(resource, only);
      case URI -> extractor.extractSearchParamUri(resource, only);
      case SPECIAL -> extractor.extractSearchParamSpecial(resource, only);
      default -> throw unsupported();
    };
  }

  IllegalStateException unsupported() {
    return new IllegalStateException(
        type + "." + name + " is of a kind that cannot be searched: " + kind);
  }
}
