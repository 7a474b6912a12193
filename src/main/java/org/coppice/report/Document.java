package org.coppice.report;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import org.coppice.report.figure.Markup;
import org.coppice.report.page.Page;

/** The report's one HTML file, with its styles, its scripts and the charting library inside it. */
final class Document {
  private static final String D3 = "/META-INF/resources/webjars/d3/7.9.0/";
  private static final List<String> LICENCES = List.of(D3 + "LICENSE", "plot/LICENSE");
  private static final List<String> SCRIPTS =
      List.of(D3 + "dist/d3.min.js", "plot/plot.umd.min.js", "charts.js", "pair.js", "matrix.js");

  private Document() {}

  /** The opening, the contents, and then each part. */
  static String of(String origin, String title, Page opening, List<Page> parts) {
    StringBuilder html =
        new StringBuilder(
            """
        <!DOCTYPE html>
        <html lang="en"><head><meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
        <link rel="icon" href="data:,">
        """);
    html.append(
        "<title>"
            + Markup.escape(origin)
            + "</title>\n<style>\n"
            + resource("report.css")
            + "</style></head>\n<body><main>\n");
    html.append(
        "<p class=\"origin\">"
            + Markup.escape(origin)
            + "</p><h1>"
            + Markup.escape(title)
            + "</h1>\n");
    html.append(
        "<noscript><p class=\"notice\">Without JavaScript the figures are not drawn here. Each caption links to its SVG file.</p></noscript>\n");
    html.append(opening.html()).append("<nav>");
    boolean labelled = parts.stream().anyMatch(part -> !part.label().isEmpty());
    parts.forEach(
        part -> html.append(labelled ? "<div>" + part.contents() + "</div>" : part.contents()));
    html.append("</nav>\n");
    parts.forEach(part -> html.append("<article>\n").append(part.html()).append("</article>\n"));
    html.append(
        "</main><div id=\"tip\" role=\"status\" hidden></div>\n<!-- The licences of D3 and Observable Plot.\n");
    LICENCES.forEach(name -> html.append(resource(name)).append('\n'));
    html.append("-->\n");
    SCRIPTS.forEach(name -> html.append("<script>").append(resource(name)).append("</script>\n"));
    return html.append("<script>drawAll();</script>\n</body></html>\n").toString();
  }

  private static String resource(String name) {
    try (InputStream in = Objects.requireNonNull(Document.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
