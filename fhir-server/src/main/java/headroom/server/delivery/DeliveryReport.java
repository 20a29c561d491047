package headroom.server.delivery;

import ca.uhn.fhir.model.api.annotation.Description;
import ca.uhn.fhir.rest.annotation.Operation;
import ca.uhn.fhir.rest.annotation.OperationParam;
import headroom.profiles.FhirTimes;
import headroom.server.access.Allowed;
import headroom.server.access.Role;
import headroom.server.fhir.rest.FhirProvider;
import headroom.subscriptions.delivery.DeliveryProgress;
import java.math.BigDecimal;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.DecimalType;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.Parameters.ParametersParameterComponent;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.Type;
import org.hl7.fhir.r4.model.UnsignedIntType;
import org.hl7.fhir.r4.model.UrlType;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** {@code Subscription/$delivery}: the admin's view of every subscription. */
@Component
public final class DeliveryReport implements FhirProvider {
  private final DeliveryProgress progress;

  DeliveryReport(DeliveryProgress progress) {
    this.progress = progress;
  }

  @Allowed(roles = Role.ADMIN, scope = "Subscription.r")
  @Description(
      "Every subscription with its lag, last error and next retry; the one that lags most comes first.")
  @Operation(
      name = "$delivery",
      typeName = "Subscription",
      idempotent = true,
      returnParameters = @OperationParam(name = "subscription", max = OperationParam.MAX_UNLIMITED))
  public Parameters delivery() {
    var report = new Parameters();
    for (DeliveryProgress.Row row : progress.all()) {
      var parts = report.addParameter().setName("subscription");
      add(parts, "reference", new Reference("Subscription/" + row.id()));
      add(parts, "owner", new StringType(row.owner()));
      add(parts, "status", new CodeType(row.status()));
      add(parts, "watches", new StringType(row.watches()));
      add(parts, "channel", new CodeType(row.channel()));
      add(parts, "endpoint", new UrlType(row.endpoint()));
      add(parts, "events", new StringType(Long.toString(row.events())));
      add(parts, "waiting", new StringType(Long.toString(row.waiting())));
      add(parts, "lag-seconds", new DecimalType(BigDecimal.valueOf(row.lag().toMillis(), 3)));
      add(parts, "failures", new UnsignedIntType(row.failures()));
      add(parts, "last-error", new StringType(row.lastError()));
      add(
          parts,
          "last-error-at",
          row.lastErrorAt() == null ? null : FhirTimes.instant(row.lastErrorAt()));
      add(parts, "next-retry", row.nextRetry() == null ? null : FhirTimes.instant(row.nextRetry()));
    }
    return report;
  }

  private static void add(ParametersParameterComponent parts, String name, @Nullable Type value) {
    if (value != null && !value.isEmpty()) {
      parts.addPart().setName(name).setValue(value);
    }
  }
}
