package org.coppice.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.coppice.base.BadInput;
import org.coppice.storage.Storage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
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

  /** The server is the test's own, and counts who calls. */
  @ParameterizedTest
  @ValueSource(strings = {"url(\"URL\")", "required(url(\"URL\"))", "\"URL\"", "file(\"INNER\")"})
  void noIncludeReachesTheWeb(String form, @TempDir Path folder) throws IOException {
    AtomicInteger calls = new AtomicInteger();
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          calls.incrementAndGet();
          exchange.close();
        });
    server.start();
    try {
      String url = "http://127.0.0.1:" + server.getAddress().getPort() + "/a.conf";
      Path inner = Files.writeString(folder.resolve("inner.conf"), "include url(\"" + url + "\")");
      String text = "include " + form.replace("URL", url).replace("INNER", inner.toString());
      Path file = Files.writeString(folder.resolve("outer.conf"), text);
      Settings defaults = Settings.defaults();
      for (ThrowingCallable source :
          List.<ThrowingCallable>of(
              () -> defaults.withFile(file.toString(), Storage.standard()::text),
              () -> defaults.withText(text),
              () -> defaults.withAssignment("model={" + text + "}"),
              () -> defaults.withCell("model", "{" + text + "}", "list.csv", 2))) {
        assertThatThrownBy(source)
            .isInstanceOf(BadInput.class)
            .hasMessageContainingAll(url, "may include only files");
      }
      assertThat(calls).hasValue(0);
    } finally {
      server.stop(0);
    }
  }

  @Test
  void textMayStillIncludeALocalFile(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("seed.conf"), "seed = 7");
    for (String form : List.of("file(\"" + file + "\")", "\"" + file.toUri() + "\"")) {
      assertThat(Settings.defaults().withText("include " + form).whole("seed")).isEqualTo(7);
    }
  }

  @Test
  void aVariableIsStoredByItsNameWhereverItsValueGoes() {
    String path = System.getenv("PATH");
    Settings batch =
        Settings.defaults()
            .withText(
                "seed = ${?NO_SUCH_VARIABLE}, window = ${PATH}/w.wkt, batch.variants.a.prepare.exclude = [oak, ${PATH}]");
    Settings run =
        Settings.defaults()
            .with(batch.block("batch.variants.a"))
            .withText("simulate.name = ${prepare.status}");
    assertThat(batch.text("window")).isEqualTo(path + "/w.wkt");
    assertThat(run.texts("prepare.exclude")).containsExactly("oak", path);
    assertThat(batch.toStoredMap(Set.of()))
        .containsEntry("window", "${PATH}/w.wkt")
        .containsEntry("seed", 1);
    assertThat(run.toStoredMap(Set.of()).toString())
        .contains("[oak, ${PATH}]", "name=living")
        .doesNotContain(path);
    assertThat(batch.withText("window = w.wkt").toStoredMap(Set.of()))
        .containsEntry("window", "w.wkt");
    assertThat(run.reveal(run.conceal("in " + path + "/a"))).isEqualTo("in " + path + "/a");
  }

  @Test
  void numbersAndChoicesFromVariablesAreStoredForLaterCommands() {
    String names = "seed = A, penalty.kind = B, by = C, simulate.name = D, model.rings.ranges = E";
    Config written = ConfigFactory.parseString(names);
    Config actual =
        ConfigFactory.parseString(
            "seed = \"42\", penalty.kind = mcp, by = Zone7, simulate.name = \"1234\", model.rings.ranges = \"5,10\"");
    assertThat(
            ConfigFactory.parseMap(
                new Environment(written, Map.of("${A}", "42")).stored(actual, Set.of("Zone7"))))
        .isEqualTo(ConfigFactory.parseString("simulate.name = D").withFallback(actual));
  }

  @Test
  void aFileThatIncludesItselfIsRefused() {
    assertThatThrownBy(() -> Settings.defaults().withFile("a.conf", path -> "include \"a.conf\""))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining("includes itself");
  }
}
