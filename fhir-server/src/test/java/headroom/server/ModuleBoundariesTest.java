package headroom.server;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaPackage;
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
import java.util.stream.Collectors;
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

  /** Each row may use only the rows before it. */
  @ParameterizedTest
  @CsvSource({
    "server, support storage access fhir login conformance capacity diversion movement delivery ops cli",
    "rules.engine, core status duty mode destination incident transport placement",
    "subscriptions, events delivery handlers"
  })
  void eachRowUsesOnlyThoseAbove(String parent, String order) {
    List<String> rows =
        List.of(order.split(" ")).stream().map(row -> "headroom." + parent + "." + row).toList();
    assertThat(CLASSES.getPackage("headroom." + parent).getSubpackages())
        .extracting(JavaPackage::getName)
        .containsExactlyInAnyOrderElementsOf(rows);
    for (int i = 0; i < rows.size() - 1; i++) {
      noClasses()
          .that()
          .resideInAPackage(rows.get(i) + "..")
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(
              rows.stream().skip(i + 1).map(row -> row + "..").toArray(String[]::new))
          .check(CLASSES);
    }
  }

  @Test
  void noPackagesFormALoop() {
    slices().matching("headroom.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void packagesAreSmallAndNamesAreUnique() {
    List<JavaClass> files = CLASSES.stream().filter(JavaClass::isTopLevelClass).toList();
    assertThat(files.stream().collect(Collectors.groupingBy(JavaClass::getPackageName)))
        .allSatisfy((name, types) -> assertThat(types).as(name).hasSizeLessThanOrEqualTo(30));
    assertThat(
            files.stream()
                .map(JavaClass::getSimpleName)
                .filter(name -> !name.equals("package-info")))
        .doesNotHaveDuplicates();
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
