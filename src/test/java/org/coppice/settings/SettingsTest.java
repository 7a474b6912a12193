package org.coppice.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.coppice.base.BadInput;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsTest {
  @Test
  void laterSourcesWinAndPathsAreRelativeToTheirFile() {
    Map<String, String> files =
        Map.of(
            "hdfs://host/a b/run.conf",
            "include \"base/plot.conf\"\nseed = 2\ndummies.file = d.csv",
            "hdfs://host/a b/base/plot.conf",
            "seed = 3\nwindow = w.wkt");
    Settings settings =
        Settings.defaults()
            .withFile("hdfs://host/a b/run.conf", files::get)
            .withAssignment("model.short.radius=r.csv");
    assertThat(settings.whole("seed")).isEqualTo(2);
    assertThat(settings.withAssignment("seed=4").whole("seed")).isEqualTo(4);
    assertThat(
            List.of(
                settings.path("dummies.file"),
                settings.path("window"),
                settings.path("model.short.radius")))
        .containsExactly("hdfs://host/a b/d.csv", "hdfs://host/a b/base/w.wkt", "r.csv");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0,1000,0,500",
        "POLYGON((0 0, 1 0, 1 1, 0 0))",
        "s3a://bucket/a#b.wkt",
        "007",
        "${HOME}"
      })
  void aValueOnTheCommandLineNeedsNoQuotes(String value) {
    assertThat(Settings.defaults().withAssignment("window=" + value).text("window"))
        .isEqualTo(value);
  }

  @Test
  void anUnknownKeyIsNamedWithItsLineAndTheNearestOne() {
    assertThatThrownBy(
            () ->
                Settings.defaults().withFile("my.conf", path -> "seed = 1\nmodel.shrot.radius = 3"))
        .isInstanceOf(BadInput.class)
        .hasMessageContainingAll(
            "my.conf: 2", "model.shrot.radius", "Did you mean model.short.radius?");
    assertThatThrownBy(() -> Settings.defaults().withAssignment("model=3"))
        .hasMessageContaining("block of settings");
  }

  @Test
  void aSequenceHasTheNumbersThatTheUserWouldWrite() {
    assertThat(
            Settings.defaults()
                .withAssignment("model.rings.ranges={from = 0.1, to = 0.4, step = 0.1}")
                .numbers("model.rings.ranges"))
        .containsExactly(0.1, 0.2, 0.3, 0.4);
  }

  @Test
  void aFileThatIncludesItselfIsRefused() {
    assertThatThrownBy(() -> Settings.defaults().withFile("a.conf", path -> "include \"a.conf\""))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining("includes itself");
  }
}
