package org.coppice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaField;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.apache.spark.sql.RowFactory;
import org.coppice.base.Spelling;
import org.coppice.cli.Main;
import org.coppice.run.Command;
import org.coppice.schema.Schema;
import org.coppice.settings.Settings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What users may rely on for good. Names may be added, but none may go. */
class PromisesTest {
  private static final String FORMAT_1 = "src/test/resources/format1";
  private static final Path PROMISED = Path.of("src/test/resources/promised-names.txt");
  @TempDir Path folder;

  /** Every schema that a class of the schema package declares. */
  private static List<Schema<?>> schemas() {
    List<Schema<?>> schemas = new ArrayList<>();
    for (JavaClass type : new ClassFileImporter().importPackagesOf(Schema.class)) {
      for (JavaField field : type.getFields()) {
        if (field.getRawType().isEquivalentTo(Schema.class)
            && field.getModifiers().contains(JavaModifier.STATIC)) {
          try {
            schemas.add((Schema<?>) field.reflect().get(null));
          } catch (IllegalAccessException e) {
            throw new LinkageError(field.getFullName(), e);
          }
        }
      }
    }
    return schemas;
  }

  /** A table's lines in the list of promises: each column's name and type, in order. */
  private static List<String> columns(Schema<?> schema) {
    return schema.fields().stream()
        .map(
            field ->
                String.join(
                    " ", "column", schema.name(), field.name(), Spelling.of(field.column().type())))
        .toList();
  }

  private static String help(String... arguments) {
    StringWriter out = new StringWriter();
    assertThat(Main.run(arguments, new PrintWriter(out), new PrintWriter(out))).isZero();
    return out.toString();
  }

  @Test
  void everyPromisedCommandFlagSettingAndColumnStillExists() throws IOException {
    Set<String> names = new TreeSet<>();
    schemas().forEach(schema -> names.addAll(columns(schema)));
    Settings.known().forEach(key -> names.add("setting " + key));
    for (Command command : Command.values()) {
      String word = Spelling.of(command);
      names.add("command " + word);
      Pattern.compile("(?m)^\\s+(?:-\\w, )?(--[a-z-]+)")
          .matcher(help(word, "--help"))
          .results()
          .forEach(flag -> names.add("flag " + word + " " + flag.group(1)));
    }
    assertThat(Files.readAllLines(PROMISED))
        .isNotEmpty()
        .filteredOn(name -> !names.contains(name))
        .isEmpty();
  }

  /** A new column goes at the end of its schema, and after its table's lines in the list. */
  @Test
  void eachTableHasItsPromisedColumnsInTheirOrder() throws IOException {
    List<String> promised = Files.readAllLines(PROMISED);
    assertThat(schemas())
        .isNotEmpty()
        .allSatisfy(
            schema ->
                assertThat(columns(schema))
                    .isEqualTo(
                        promised.stream()
                            .filter(line -> line.startsWith("column " + schema.name() + " "))
                            .toList()));
    assertThat(schemas().stream().map(Schema::name)).doesNotHaveDuplicates();
  }

  /**
   * The run has a window with a hole, a covariate and two ranges. The value is the ratio of
   * densities, summed literally.
   */
  @Test
  void aRunOfFormat1LoadsAndGivesItsIntensity() {
    Fit fit = Coppice.on(TestSpark.session()).load(FORMAT_1);
    assertThat(fit.coefficients().count()).isEqualTo(10);
    assertThat(
            fit.intensity(SmallCensus.frame(List.of(RowFactory.create(20.0, 30.0, "ash"))))
                .first()
                .getDouble(3))
        .isCloseTo(0.002822033849, withinPercentage(1e-5));
  }

  @Test
  void aRunOfFormat1CanStillBeReportedAndSimulated() {
    assertThat(Cli.ok("report", FORMAT_1, "--out", folder.resolve("report")).err()).isEmpty();
    assertThat(folder.resolve("report/figures/potentials.svg")).exists();
    Cli.ok("simulate", FORMAT_1, "--out", folder.resolve("simulated"));
    assertThat(Cli.table(folder.resolve("simulated/points.csv")).size()).isPositive();
  }
}
