package org.coppice.report.section;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.coppice.base.Numbers;
import org.coppice.report.page.Citation;
import org.coppice.report.page.Page;
import org.coppice.report.source.ReportSource;

/**
 * What every report has, from run.json: the headline, the warnings, the methods and the settings.
 */
public final class RunSections {
  private static final Map<String, String> TITLES =
      Map.of(
          "prepare",
          "How the census was read",
          "fit",
          "Which species attract or repel which",
          "search",
          "The ranges that fit best",
          "simulate",
          "Simulated patterns",
          "study",
          "How well a known truth is recovered",
          "summary",
          "Neighbours at each distance",
          "test",
          "Which pairs are associated",
          "diagnose",
          "How well the model fits",
          "power",
          "What could be detected",
          "cox",
          "Clustering and directed effects");

  private static final int SHORT_SUMMARY = 12;

  private RunSections() {}

  public static String title(ReportSource source) {
    return TITLES.getOrDefault(source.command(), "Results of " + source.command());
  }

  /** The command and the name of its input. */
  public static String origin(ReportSource source) {
    String input = "";
    for (JsonNode file : source.record().path("inputs")) {
      if (file.path("roles").path(0).asText().equals("input")) {
        input = file.path("path").asText().replaceFirst("/(run\\.json)?$", "");
      }
    }
    return "coppice "
        + source.command()
        + (input.isEmpty() ? "" : " · " + input.substring(input.lastIndexOf('/') + 1));
  }

  public static Page opening(ReportSource source, int groupsDrawn) {
    Page page = new Page("", "", "");
    Map<String, Long> counts = new LinkedHashMap<>();
    for (String name : List.of("trees", "species", "replicates")) {
      counts.put(name, source.record().path("counts").path(name).asLong());
    }
    int groups = source.lines("groups").size();
    counts.put("values of " + source.by(), (long) groups);
    counts.values().removeIf(count -> count == 0);
    page.counts(counts);
    List<String> summary = source.lines("summary");
    if (summary.size() > SHORT_SUMMARY) {
      page.folded(
          "The summary that the run printed", () -> page.verbatim(String.join("\n", summary)));
    } else if (!summary.isEmpty()) {
      page.verbatim(String.join("\n", summary));
    }
    page.notice("Warnings", source.lines("warnings"));
    if (groupsDrawn < groups) {
      page.paragraph(
          "This page shows the first "
              + groupsDrawn
              + " of the "
              + Numbers.count(groups)
              + " analyses. The tables hold them all.");
    }
    return page;
  }

  public static Page closing(ReportSource source, List<Page> parts) {
    Page page = new Page("", "", "");
    page.heading("Methods");
    String program =
        "The analysis was done with coppice "
            + source.record().path("version").asText()
            + ", with seed "
            + source.setting("seed")
            + ".";
    List<String> methods = parts.stream().map(Page::methods).distinct().toList();
    if (methods.size() == 1) {
      page.paragraph((methods.get(0) + " " + program).strip());
    } else {
      parts.forEach(part -> page.paragraph(part.label() + ". " + part.methods()));
      page.paragraph(program);
    }
    Citation.in(String.join(" ", methods)).forEach(page::aside);
    List<String> settings = new ArrayList<>();
    flatten("", source.record().path("settings"), settings);
    page.folded("Every setting of this run", () -> page.verbatim(String.join("\n", settings)));
    List<String> inputs = new ArrayList<>();
    source.record().path("inputs").forEach(input -> flatten("", input, inputs));
    if (!inputs.isEmpty()) {
      page.folded("The inputs and their checksums", () -> page.verbatim(String.join("\n", inputs)));
    }
    return page;
  }

  private static void flatten(String key, JsonNode value, List<String> lines) {
    if (value.isObject()) {
      value
          .fieldNames()
          .forEachRemaining(
              name -> flatten(key.isEmpty() ? name : key + "." + name, value.get(name), lines));
    } else if (!value.isNull()) {
      lines.add(
          key
              + " = "
              + (value.isArray()
                  ? "[" + ReportSource.text(value) + "]"
                  : ReportSource.text(value)));
    }
  }
}
