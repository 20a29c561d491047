package headroom.server;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import headroom.rules.language.Plans;
import headroom.rules.plan.Plan;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModuleBoundariesTest {
  private static final Path ROOT = Path.of(System.getProperty("headroom.root"));
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("headroom");

  @ParameterizedTest
  @CsvSource({
    "rules, headroom.terminology headroom.profiles headroom.subscriptions headroom.server ca.uhn org.hl7 org.springframework java.sql javax.sql",
    "terminology, headroom.rules headroom.profiles headroom.subscriptions headroom.server org.springframework java.sql",
    "profiles, headroom.rules headroom.subscriptions headroom.server org.springframework java.sql",
    "subscriptions, headroom.server ca.uhn.fhir.jpa org.springframework.boot jakarta.servlet",
  })
  void dependenciesPointDown(String module, String forbidden) {
    noClasses()
        .that()
        .resideInAPackage("headroom." + module + "..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            Arrays.stream(forbidden.split(" ")).map(name -> name + "..").toArray(String[]::new))
        .check(CLASSES);
  }

  @Test
  void theEngineNeverReadsAClock() {
    assertThat(
            CLASSES.stream()
                .filter(type -> type.getPackageName().startsWith("headroom.rules"))
                .flatMap(type -> type.getMethodCallsFromSelf().stream())
                .filter(
                    call ->
                        call.getTargetOwner().getName().startsWith("java.")
                            && Set.of(
                                    "now",
                                    "currentTimeMillis",
                                    "nanoTime",
                                    "systemDefault",
                                    "systemUTC")
                                .contains(call.getName())))
        .isEmpty();
  }

  @Test
  void everyPackageSaysItsJob() {
    assertThat(CLASSES.stream().map(type -> type.getPackage()).distinct())
        .allSatisfy(one -> assertThat(one.tryGetPackageInfo()).as(one.getName()).isPresent());
  }

  @Test
  void noPlanOrFacilityIsNamedInJava() throws IOException {
    List<Plan> plans = Plans.shippedNames().stream().map(Plans::shipped).toList();
    String[] names =
        plans.stream()
            .flatMap(
                plan -> Stream.concat(Stream.of(plan.id()), plan.facilities().keySet().stream()))
            .map(name -> '"' + name + '"')
            .toArray(String[]::new);
    for (String module :
        List.of("rules", "terminology", "profiles", "subscriptions", "fhir-server")) {
      try (Stream<Path> files = Files.walk(ROOT.resolve(module).resolve("src/main/java"))) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          assertThat(Arrays.stream(names).filter(Files.readString(file)::contains))
              .as(file.toString())
              .isEmpty();
        }
      }
    }
  }
}
