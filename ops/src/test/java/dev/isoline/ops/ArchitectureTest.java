package dev.isoline.ops;

import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.isoline.ecg.engine.Models;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
  private static final String ECG = "dev.isoline.ecg..";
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
