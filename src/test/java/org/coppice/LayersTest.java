package org.coppice;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import java.util.stream.IntStream;
import org.coppice.cli.Main;
import org.junit.jupiter.api.Test;

class LayersTest {
  /** From the bottom up. The empty name is the public API in org.coppice itself. */
  private static final List<List<String>> LAYERS =
      List.of(
          List.of("base"),
          List.of("space"),
          List.of("gibbs", "regression"),
          List.of(
              "inference",
              "calls",
              "summary",
              "power",
              "diagnostics",
              "cox",
              "simulation",
              "study"),
          List.of("settings", "cluster", "io", "report"),
          List.of("job"),
          List.of("", "ml"),
          List.of("cli"));

  private static final int PLAIN_LAYERS = 4;

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .importUrl(Main.class.getProtectionDomain().getCodeSource().getLocation());

  private static int layer(JavaClass type) {
    String top = (type.getPackageName() + "..").split("\\.", -1)[2];
    return IntStream.range(0, LAYERS.size())
        .filter(i -> LAYERS.get(i).contains(top))
        .findFirst()
        .orElseThrow(() -> new AssertionError(type + " is in no layer"));
  }

  @Test
  void importsPointDown() {
    assertThat(
            CLASSES.stream()
                .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                .filter(use -> use.getTargetClass().getPackageName().startsWith("org.coppice"))
                .filter(use -> layer(use.getTargetClass()) > layer(use.getOriginClass())))
        .isEmpty();
    assertThat(CLASSES.size()).isPositive();
  }

  @Test
  void packagesHaveNoCycles() {
    slices().matching("org.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void theMathematicsKnowsNoSparkFilesOrSettings() {
    String[] plain =
        LAYERS.subList(0, PLAIN_LAYERS).stream()
            .flatMap(List::stream)
            .map(name -> "org.coppice." + name + "..")
            .toArray(String[]::new);
    noClasses()
        .that()
        .resideInAnyPackage(plain)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.apache.spark..",
            "org.apache.hadoop..",
            "scala..",
            "com.typesafe..",
            "java.nio.file..")
        .check(CLASSES);
  }

  @Test
  void onlyTheClusterPackageBroadcastsOrCaches() {
    noClasses()
        .that()
        .resideOutsideOfPackage("org.coppice.cluster..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.spark.broadcast..", "org.apache.spark.storage..")
        .check(CLASSES);
  }
}
