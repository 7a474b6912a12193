package org.coppice.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.coppice.storage.Storage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RangesTest {
  private static final Settings DEFAULTS = Settings.defaults();

  private static boolean isNumeric(String key) {
    return DEFAULTS.isNumber(key)
        || (DEFAULTS.isList(key) && DEFAULTS.value(key).toString().matches("\\[[-\\d].*"));
  }

  @Test
  void everySettingThatMayTakeANumberHasALineInRangesTxt() {
    List<String> open =
        Settings.known().stream()
            .filter(
                key ->
                    isNumeric(key)
                        || !DEFAULTS.has(key)
                        || DEFAULTS.is(key, "auto")
                        || DEFAULTS.is(key, "none"))
            .toList();
    assertThat(open.stream().filter(key -> !Ranges.keys().contains(key)))
        .as("settings that ranges.txt lacks")
        .isEmpty();
    assertThat(Settings.known()).containsAll(Ranges.keys());
    assertThat(open.stream().filter(RangesTest::isNumeric)).allMatch(Ranges::isNumeric);
  }

  @Test
  void everyRangeIsBoundedOnBothSides() {
    for (String key : Ranges.keys().stream().filter(Ranges::isNumeric).toList()) {
      for (double value : new double[] {Double.MAX_VALUE, -Double.MAX_VALUE}) {
        assertThatThrownBy(() -> Ranges.check(DEFAULTS.with(key, value)))
            .hasMessageContainingAll(key + " = ", "Give a");
      }
    }
  }

  @Test
  void theDefaultsAndTheShippedSettingsAreInRange() throws IOException {
    try (Stream<Path> files =
        Stream.concat(Files.walk(Path.of("conf")), Files.walk(Path.of("examples")))) {
      assertThat(files.map(Path::toString).filter(file -> file.endsWith(".conf")))
          .isNotEmpty()
          .allSatisfy(file -> Ranges.check(DEFAULTS.withFile(file, Storage.standard()::text)));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "seed = -9223372036854775808",
        "simulate.species = [\"0\", \"Inf\", 0.5]",
        "simulate.counts = {from = 10.5, to = 300}",
        "summary.r = {from = 0, to = 5, step = 0.5}",
        "model.short.radius = \"radii,0.csv\"",
        "model.short.radius = 1e-7",
        "search.saturation = [1, infinite]",
        "search.rings.ranges = [[5, 10], [7, 15]]",
        "simulate.gibbs.within = [-1e300]",
        "test.simulations = 999999"
      })
  void unusualValuesThatMakeSenseAreKept(String setting) {
    assertThatCode(() -> Ranges.check(DEFAULTS.withText(setting))).doesNotThrowAnyException();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "simulate.counts = {a = 5, b = 1e12}",
        "inference.radii = \"5,1e-300\"",
        "search.rings.ranges = [[5, NaN]]",
        "model.cutoff = 1e999",
        "simulate.groups = [{counts = 1e12}]",
        "simulate.model.short.radius = 1e-300",
        "dummies.draws = 1.5"
      })
  void numbersAreFoundInEveryForm(String setting) {
    assertThatThrownBy(() -> Ranges.check(DEFAULTS.withText(setting)))
        .hasMessageContaining("which cannot be used. Give a");
  }
}
