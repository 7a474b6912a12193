package org.coppice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.apache.spark.sql.RowFactory;
import org.coppice.base.Spelling;
import org.coppice.cli.Main;
import org.coppice.run.Command;
import org.coppice.settings.Settings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What users may rely on for good. Names may be added, but none may go. */
class PromisesTest {
  private static final String FORMAT_1 = "src/test/resources/format1";
  @TempDir Path folder;

  private static String help(String... arguments) {
    StringWriter out = new StringWriter();
    assertThat(Main.run(arguments, new PrintWriter(out), new PrintWriter(out))).isZero();
    return out.toString();
  }

  @Test
  void everyPromisedCommandFlagAndSettingStillExists() throws IOException {
    Set<String> names = new TreeSet<>();
    Settings.known().forEach(key -> names.add("setting " + key));
    for (Command command : Command.values()) {
      String word = Spelling.of(command);
      names.add("command " + word);
      Pattern.compile("(?m)^\\s+(?:-\\w, )?(--[a-z-]+)")
          .matcher(help(word, "--help"))
          .results()
          .forEach(flag -> names.add("flag " + word + " " + flag.group(1)));
    }
    assertThat(Files.readAllLines(Path.of("src/test/resources/promised-names.txt")))
        .isNotEmpty()
        .filteredOn(name -> !names.contains(name))
        .isEmpty();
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
