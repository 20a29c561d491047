package headroom.server.fhir.bundle;

import ca.uhn.fhir.context.FhirContext;
import ca.uhn.fhir.rest.annotation.Transaction;
import ca.uhn.fhir.rest.annotation.TransactionParam;
import ca.uhn.fhir.rest.api.PreferReturnEnum;
import ca.uhn.fhir.rest.api.server.RequestDetails;
import ca.uhn.fhir.rest.server.exceptions.BaseServerResponseException;
import headroom.profiles.InvalidResourceException;
import headroom.profiles.Outcomes;
import headroom.server.access.Caller;
import headroom.server.fhir.rest.FailureReplies;
import headroom.server.fhir.rest.FhirProvider;
import headroom.server.fhir.rest.Preferences;
import headroom.server.fhir.write.WritePath;
import headroom.subscriptions.Transactions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.Bundle.BundleEntryComponent;
import org.hl7.fhir.r4.model.Bundle.BundleType;
import org.hl7.fhir.r4.model.OperationOutcome;
import org.hl7.fhir.r4.model.Resource;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Component;

/** Answers a Bundle that is posted to the base. */
@Component
public final class BundleProvider implements FhirProvider {
  private final EntryRunner entries;
  private final WritePath writes;
  private final Transactions transactions;
  private final FhirContext fhir;

  BundleProvider(
      EntryRunner entries, WritePath writes, Transactions transactions, FhirContext fhir) {
    this.entries = entries;
    this.writes = writes;
    this.transactions = transactions;
    this.fhir = fhir;
  }

  @Transaction
  public Bundle process(@TransactionParam Bundle bundle, RequestDetails request) {
    Caller caller = Caller.of(request);
    String base = request.getFhirServerBase();
    var response =
        new Bundle()
            .setType(
                bundle.getType() == BundleType.BATCH
                    ? BundleType.BATCHRESPONSE
                    : BundleType.TRANSACTIONRESPONSE);
    response.setId(UUID.randomUUID().toString());
    List<BundleEntryComponent> results =
        switch (Objects.requireNonNullElse(bundle.getType(), BundleType.NULL)) {
          case TRANSACTION -> transactions.run(() -> transaction(bundle, request));
          case BATCH ->
              IntStream.range(0, bundle.getEntry().size())
                  .mapToObj(index -> batchEntry(bundle, index, request))
                  .toList();
          // Senders of bed-capacity Bundles post them here as often as to /Bundle.
          case COLLECTION -> List.of(EntryRunner.describe(base, writes.create(bundle, caller)));
          default ->
              throw new InvalidResourceException(
                  "Bundle.type", "use transaction, batch or collection");
        };
    boolean wantsResources = Preferences.returns(request, PreferReturnEnum.REPRESENTATION);
    boolean wantsOutcomes = Preferences.returns(request, PreferReturnEnum.OPERATION_OUTCOME);
    for (BundleEntryComponent result : results) {
      if (wantsOutcomes
          && result.getResponse().hasLocation()
          && !result.getResponse().hasOutcome()) {
        result
            .getResponse()
            .setOutcome(
                Outcomes.success("Stored as " + result.getResponse().getLocation(), List.of()));
      }
      response.addEntry(
          result.getResponse().hasLocation() && !wantsResources
              ? result.setResource(null).setFullUrl(null)
              : result);
    }
    return response;
  }

  private List<BundleEntryComponent> transaction(Bundle bundle, RequestDetails request) {
    String base = request.getFhirServerBase();
    Caller caller = Caller.of(request);
    List<BundleEntry> all =
        IntStream.range(0, bundle.getEntry().size())
            .mapToObj(
                index ->
                    located(
                        index,
                        () ->
                            BundleEntry.of(index, bundle.getEntry().get(index), base)
                                .heeded(request)))
            .toList();
    var links = new EntryLinks(fhir.newTerser(), all);
    var results = new BundleEntryComponent[all.size()];
    Map<String, Integer> written = new HashMap<>();
    for (BundleEntry entry : links.inOrder(all)) {
      if (entry.method() == Bundle.HTTPVerb.GET || entry.method() == Bundle.HTTPVerb.HEAD) {
        transactions.doWhatWasPutOff();
      }
      results[entry.index()] =
          located(
              entry.index(),
              () -> entries.run(entry, resource -> links.linked(entry, resource), base, caller));
      refuseOverlap(entry, results[entry.index()], written);
      links.stored(entry, results[entry.index()].getResource());
    }
    return List.of(results);
  }

  /** R4 has a transaction fail if two entries write one resource, whether by id or by condition. */
  private static void refuseOverlap(
      BundleEntry entry, BundleEntryComponent result, Map<String, Integer> written) {
    String identity =
        switch (entry.method()) {
          // A create that found its resource already there wrote nothing.
          case POST ->
              result.getResponse().getStatus().startsWith("201")
                  ? result.getResponse().getLocation()
                  : null;
          case PUT, PATCH -> result.getResponse().getLocation();
          case DELETE -> entry.path().size() > 1 ? String.join("/", entry.path()) : null;
          default -> null;
        };
    Integer other =
        identity == null
            ? null
            : written.put(identity.replaceFirst("/_history/.*", ""), entry.index());
    if (other != null) {
      throw Outcomes.error(
          400,
          OperationOutcome.IssueType.DUPLICATE,
          "Bundle.entry[" + entry.index() + "]",
          "entry " + other + " writes the same resource; send one of the two, or a batch");
    }
  }

  private BundleEntryComponent batchEntry(Bundle bundle, int index, RequestDetails request) {
    String base = request.getFhirServerBase();
    Caller caller = Caller.of(request);
    try {
      return entries.run(
          BundleEntry.of(index, bundle.getEntry().get(index), base).heeded(request),
          UnaryOperator.identity(),
          base,
          caller);
    } catch (RuntimeException failure) {
      BaseServerResponseException error = FailureReplies.answer(failure);
      BundleEntryComponent result =
          EntryRunner.answered(
              error.getStatusCode()
                  + " "
                  + HttpStatus.valueOf(error.getStatusCode()).getReasonPhrase());
      result.getResponse().setOutcome((Resource) error.getOperationOutcome());
      return result;
    }
  }

  /** Adds the entry's place to a refusal, so that the sender can find it. */
  private static <T> T located(int index, Supplier<T> work) {
    try {
      return work.get();
    } catch (BaseServerResponseException refusal) {
      if (refusal.getOperationOutcome() instanceof OperationOutcome outcome) {
        String place = "Bundle.entry[" + index + "]";
        for (var issue : outcome.getIssue()) {
          issue.setDiagnostics(place + ": " + issue.getDiagnostics());
          issue.addLocation(place);
        }
      }
      throw refusal;
    }
  }
}
