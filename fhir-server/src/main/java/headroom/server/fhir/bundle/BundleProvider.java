package headroom.server.fhir.bundle;

import ca.uhn.fhir.context.FhirContext;
import ca.uhn.fhir.rest.annotation.Transaction;
import ca.uhn.fhir.rest.annotation.TransactionParam;
import ca.uhn.fhir.rest.api.server.RequestDetails;
import ca.uhn.fhir.rest.server.exceptions.BaseServerResponseException;
import headroom.profiles.InvalidResourceException;
import headroom.server.access.Caller;
import headroom.server.fhir.rest.FailureReplies;
import headroom.server.fhir.rest.FhirProvider;
import headroom.server.fhir.write.WritePath;
import headroom.subscriptions.Transactions;
import java.util.List;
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
          case TRANSACTION -> transactions.run(() -> transaction(bundle, base, caller));
          case BATCH ->
              IntStream.range(0, bundle.getEntry().size())
                  .mapToObj(index -> batchEntry(bundle, index, base, caller))
                  .toList();
          // Senders of bed-capacity Bundles post them here as often as to /Bundle.
          case COLLECTION -> List.of(EntryRunner.describe(base, writes.create(bundle, caller)));
          default ->
              throw new InvalidResourceException(
                  "Bundle.type", "use transaction, batch or collection");
        };
    boolean wantsResources =
        Objects.toString(request.getHeader("Prefer"), "").contains("return=representation");
    for (BundleEntryComponent result : results) {
      response.addEntry(
          result.getResponse().hasLocation() && !wantsResources
              ? result.setResource(null).setFullUrl(null)
              : result);
    }
    return response;
  }

  private List<BundleEntryComponent> transaction(Bundle bundle, String base, Caller caller) {
    List<BundleEntry> all =
        IntStream.range(0, bundle.getEntry().size())
            .mapToObj(
                index ->
                    located(index, () -> BundleEntry.of(index, bundle.getEntry().get(index), base)))
            .toList();
    var links = new EntryLinks(fhir.newTerser(), all);
    var results = new BundleEntryComponent[all.size()];
    for (BundleEntry entry : links.inOrder(all)) {
      results[entry.index()] =
          located(
              entry.index(),
              () -> entries.run(entry, resource -> links.linked(entry, resource), base, caller));
      links.stored(entry, results[entry.index()].getResource());
    }
    return List.of(results);
  }

  private BundleEntryComponent batchEntry(Bundle bundle, int index, String base, Caller caller) {
    try {
      return entries.run(
          BundleEntry.of(index, bundle.getEntry().get(index), base),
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
