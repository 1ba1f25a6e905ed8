package dev.isoline.ops;

import static com.tngtech.archunit.base.DescribedPredicate.alwaysFalse;
import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.isoline.ecg.engine.Models;
import dev.isoline.optimizer.OptimizerService;
import dev.isoline.topology.TopologyService;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;

class ArchitectureTest {
  private static final String ECG = "dev.isoline.ecg..";
  static final String[] MODULES =
      "ecg records schemas runtime access hospital lab topology producers optimizer ward ops"
          .split(" ");
  private static final DescribedPredicate<JavaClass> RELEASED_SERVICES =
      belongToAnyOf(TopologyService.class, OptimizerService.class);
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.isoline");

  @ParameterizedTest(name = "{0} is used only by {1}")
  @CsvSource({
    "ecg, records schemas runtime hospital lab topology producers optimizer ward ops",
    "records, lab producers optimizer ops",
    "schemas, runtime access topology producers optimizer ward ops",
    "runtime, schemas.internal access topology producers optimizer ward ops",
    "access, producers ward ops",
    "hospital, producers ward ops",
    "lab, optimizer ops",
    "topology, ops",
    "producers, ops",
    "optimizer, ops",
    "ward, ops",
    "ops, ops"
  })
  void modulesFollowTheArrows(String module, String users) {
    String[] allowed =
        Stream.of((module + " " + users).split(" "))
            .map(name -> "dev.isoline." + name + "..")
            .toArray(String[]::new);

    classes()
        .that()
        .resideInAPackage(allowed[0])
        .should()
        .onlyHaveDependentClassesThat()
        .resideInAnyPackage(allowed)
        .check(PRODUCT);
  }

  @ParameterizedTest
  @FieldSource("MODULES")
  void noModuleUsesTheInternalsOfAnother(String module) {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.isoline." + module + "..")
        // Their released signatures name four types that runtime keeps under their old names.
        .and(not(module.equals("schemas") ? RELEASED_SERVICES : alwaysFalse()))
        .should()
        .dependOnClassesThat()
        .resideInAPackage("dev.isoline." + module + "..internal..")
        .check(PRODUCT);
  }

  /**
   * A module's root package holds its released classes: both the values that every other package
   * uses and the entry points that use every other package. So each counts by itself.
   */
  @ParameterizedTest
  @FieldSource("MODULES")
  void packagesFormNoCircle(String module) {
    assertNoCircle(
        module,
        type ->
            type.getPackageName().equals("dev.isoline." + module)
                ? file(type)
                : type.getPackageName());
  }

  @ParameterizedTest
  @FieldSource("MODULES")
  void filesFormNoCircle(String module) {
    assertNoCircle(module, ArchitectureTest::file);
  }

  @Test
  void noClassNameRepeats() {
    Set<String> seen = new HashSet<>();
    assertThat(
            PRODUCT.stream()
                .filter(type -> type.isTopLevelClass() && !type.getName().endsWith("package-info"))
                .filter(type -> !type.getPackageName().matches(".*schemas\\.(avro|internal)"))
                .map(JavaClass::getSimpleName)
                .filter(name -> !seen.add(name)))
        .isEmpty();
  }

  private static String file(JavaClass type) {
    return type.getName().split("\\$")[0];
  }

  /** Names each group of parts that reach one another, with the uses that tie it together. */
  private static void assertNoCircle(String module, Function<JavaClass, String> part) {
    Map<String, Set<String>> uses = new TreeMap<>();
    for (JavaClass type : PRODUCT.that(resideInAPackage("dev.isoline." + module + ".."))) {
      Set<String> used = uses.computeIfAbsent(part.apply(type), name -> new TreeSet<>());
      type.getDirectDependenciesFromSelf()
          .forEach(use -> used.add(part.apply(use.getTargetClass().getBaseComponentType())));
      used.remove(part.apply(type));
    }
    List<String> inCircles = new ArrayList<>();
    uses.forEach(
        (from, used) ->
            used.stream()
                .filter(to -> reaches(uses, to, from, new HashSet<>()))
                .forEach(to -> inCircles.add((from + " > " + to).replace("dev.isoline.", ""))));

    assertThat(inCircles).as("uses that lie on a circle").isEmpty();
  }

  private static boolean reaches(
      Map<String, Set<String>> uses, String from, String goal, Set<String> seen) {
    return from.equals(goal)
        || (seen.add(from)
            && uses.getOrDefault(from, Set.of()).stream()
                .anyMatch(next -> reaches(uses, next, goal, seen)));
  }

  @Test
  void theSignalChainNeedsOnlyTheJdk() {
    classes()
        .that()
        .resideInAPackage(ECG)
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(ECG, "java..", "org.jspecify..")
        .check(PRODUCT);
  }

  @Test
  void theSignalChainReadsNothingButItsModels() {
    noClasses()
        .that()
        .resideInAPackage(ECG)
        .and()
        .doNotBelongToAnyOf(Models.class)
        .should()
        .dependOnClassesThat()
        .haveNameMatching(
            "java\\.(net|nio\\.file|nio\\.channels)\\..*"
                + "|java\\.io\\.(File.*|RandomAccessFile|PrintStream|Console)")
        .orShould()
        .callMethodWhere(target(nameMatching("getResource.*|getenv|getProperty")))
        .check(PRODUCT);
  }

  @Test
  void theSignalChainHasNoClockAndNoUnseededChance() {
    noClasses()
        .that()
        .resideInAPackage(ECG)
        .should()
        .callMethodWhere(target(nameMatching("currentTimeMillis|nanoTime|now|random")))
        .orShould()
        .dependOnClassesThat()
        .haveNameMatching("java\\..*\\.(Clock|Date|Thread|ThreadLocalRandom|SecureRandom)")
        .orShould()
        .callConstructor(Random.class)
        .orShould()
        .callConstructor(SplittableRandom.class)
        .check(PRODUCT);
  }

  @Test
  void theRecordReadersNeedNoKafka() {
    noClasses()
        .that()
        .resideInAPackage("dev.isoline.records..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.kafka..", "org.apache.avro..")
        .check(PRODUCT);
  }
}
