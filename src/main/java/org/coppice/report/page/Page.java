package org.coppice.report.page;

import static org.coppice.report.figure.Markup.escape;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.coppice.base.Numbers;
import org.coppice.report.figure.Figure;
import org.coppice.report.figure.FigureJson;
import org.coppice.report.figure.Matrix;
import org.coppice.report.figure.Svg;
import org.coppice.report.source.ResultRows;
import org.coppice.results.ResultFolder;
import org.coppice.schema.Field;
import org.coppice.schema.ResultRow;

/** A part of the report as it is written. Every text that it is given is escaped here. */
public final class Page {
  /** The name of the file that holds the whole report. */
  public static final String FILE = "report.html";

  /** A column of a table on the page. */
  public record Cell<S>(String heading, boolean numeric, Function<ResultRow<S>, String> text) {
    public static <S> Cell<S> text(String heading, Field<S> column) {
      return new Cell<>(heading, false, entry -> entry.text(column));
    }

    /** A column that holds one of our own words, such as too_few. */
    public static <S> Cell<S> word(String heading, Field<S> column) {
      return new Cell<>(heading, false, entry -> entry.text(column).replace('_', ' '));
    }

    public static <S> Cell<S> number(String heading, Field<S> column) {
      return new Cell<>(heading, true, entry -> entry.brief(column));
    }

    public static <S> Cell<S> interval(String heading, Field<S> lower, Field<S> upper) {
      return new Cell<>(
          heading,
          true,
          entry ->
              entry.text(lower).isEmpty() ? "" : entry.brief(lower) + " to " + entry.brief(upper));
    }
  }

  private static final int OPEN_ROWS = 15;
  private static final int MAX_ROWS = 300;

  private final String id;
  private final String label;
  private final String folder;
  private final StringBuilder html = new StringBuilder();
  private final StringBuilder links = new StringBuilder();
  private final Map<String, String> files = new LinkedHashMap<>();
  private final Set<String> methods = new LinkedHashSet<>();

  /**
   * A part whose anchors start with {@code id}, whose headings stand under {@code label}, and whose
   * figures go in {@code folder}.
   */
  public Page(String id, String label, String folder) {
    this.id = id;
    this.label = label;
    this.folder = folder;
  }

  public void heading(String title) {
    String anchor = id + title.toLowerCase(Locale.ROOT).replaceAll("[^a-z]+", "-");
    html.append(
        "<h2 id=\""
            + anchor
            + "\">"
            + (label.isEmpty() ? "" : element("span", "group", label))
            + escape(title)
            + "</h2>\n");
    links.append("<a href=\"#" + anchor + "\">" + escape(title) + "</a> ");
  }

  public void paragraph(String text) {
    html.append(element("p", "", text));
  }

  /** Small print. */
  public void aside(String text) {
    html.append(element("p", "aside", text));
  }

  void list(List<String> items) {
    html.append(
        items.stream()
            .map(item -> element("li", "", item))
            .collect(Collectors.joining("", "<ul>", "</ul>\n")));
  }

  public void notice(String title, List<String> items) {
    if (!items.isEmpty()) {
      html.append("<div class=\"notice\">" + element("b", "", title));
      list(items.subList(0, Math.min(items.size(), OPEN_ROWS)));
      if (items.size() > OPEN_ROWS) {
        folded(
            "And " + Numbers.count(items.size() - OPEN_ROWS) + " more",
            () -> list(items.subList(OPEN_ROWS, items.size())));
      }
      html.append("</div>\n");
    }
  }

  /** Links to the reports in folders beside this page. */
  public void reportsOf(List<String> folders) {
    html.append("<p>Each run's own report: ");
    folders.forEach(name -> html.append(link(name + "/" + FILE, name)).append(' '));
    html.append("</p>\n");
  }

  private static String link(String path, String text) {
    return "<a href=\"./"
        + URLEncoder.encode(path, StandardCharsets.UTF_8).replace("%2F", "/").replace("+", "%20")
        + "\">"
        + escape(text)
        + "</a>";
  }

  public void verbatim(String text) {
    html.append(element("pre", "", text));
  }

  /** Headline numbers, by what they count. */
  public void counts(Map<String, Long> counts) {
    html.append("<div class=\"counts\">");
    counts.forEach(
        (what, count) ->
            html.append("<div><b>" + Numbers.count(count) + "</b>" + escape(what) + "</div>"));
    html.append("</div>\n");
  }

  /** Content that opens on a click. */
  public void folded(String title, Runnable content) {
    html.append("<details>" + element("summary", "", title));
    try {
      content.run();
    } finally {
      html.append("</details>\n");
    }
  }

  /** The first rows, with more on a click. Columns that are empty throughout are left out. */
  @SafeVarargs
  public final <S> void table(ResultRows<S> rows, Cell<S>... cells) {
    table(rows, List.of(cells));
  }

  private <S> void table(ResultRows<S> rows, List<Cell<S>> cells) {
    ResultRows<S> listed = rows.first(MAX_ROWS);
    List<Cell<S>> filled =
        cells.stream()
            .filter(cell -> listed.stream().anyMatch(entry -> !cell.text().apply(entry).isEmpty()))
            .toList();
    int open = rows.size() <= OPEN_ROWS + 10 ? rows.size() : OPEN_ROWS;
    grid(listed.entries().subList(0, open), filled);
    if (rows.size() > open) {
      folded(
          rows.size() > MAX_ROWS
              ? "The next " + (MAX_ROWS - open) + " of " + Numbers.count(rows.size()) + " rows"
              : "The other " + (rows.size() - open) + " rows",
          () -> grid(listed.entries().subList(open, listed.size()), filled));
    }
  }

  /** A table under its own column names. */
  public <S> void table(ResultRows<S> rows) {
    table(
        rows,
        rows.columns().stream()
            .map(
                column -> {
                  boolean name =
                      List.of("species", "other", "plot").contains(column.name())
                          || rows.first(MAX_ROWS).having(column).isEmpty();
                  String heading = column.name().replace('_', ' ');
                  return name ? Cell.text(heading, column) : Cell.number(heading, column);
                })
            .toList());
  }

  private <S> void grid(List<ResultRow<S>> entries, List<Cell<S>> cells) {
    if (entries.isEmpty()) {
      return;
    }
    html.append("<div class=\"table\"><table><thead><tr>");
    cells.forEach(
        cell -> html.append(element("th", cell.numeric() ? "number" : "", cell.heading())));
    html.append("</tr></thead><tbody>\n");
    for (ResultRow<S> entry : entries) {
      html.append("<tr>");
      cells.forEach(
          cell ->
              html.append(element("td", cell.numeric() ? "number" : "", cell.text().apply(entry))));
      html.append("</tr>\n");
    }
    html.append("</tbody></table></div>\n");
  }

  /** A figure, on the page and as {@code name.svg}. One without panels is left out. */
  public void figure(String name, String title, Figure figure, String caption) {
    if (!figure.panels().isEmpty()) {
      described("chart", name, title, figure.describe(), caption, file(name, title, figure));
    }
  }

  /** Heat maps on the page, and a file for each. */
  public void matrix(String name, String title, Matrix matrix, String caption) {
    described(
        "matrix",
        name,
        title,
        matrix.describe(),
        caption,
        matrix.layers().stream()
            .map(
                layer ->
                    file(
                        layer.name().isEmpty() ? name : name + "-" + layer.name(),
                        title,
                        matrix.figure(layer)))
            .collect(Collectors.joining(" ")));
  }

  private String file(String name, String title, Figure figure) {
    String file = ResultFolder.fileName(name) + ".svg";
    files.put(folder + file, Svg.of(figure, title));
    return link(folder + file, file);
  }

  private void described(
      String kind,
      String name,
      String title,
      Object description,
      String caption,
      String fileLinks) {
    html.append(
        "<figure class=\""
            + kind
            + "\" data-name=\""
            + escape(name)
            + "\">"
            + element("h3", "", title)
            + "<script type=\"application/json\">"
            + FigureJson.of(description)
            + "</script>\n<figcaption class=\"caption\">"
            + escape(caption)
            + " <span class=\"files\">"
            + fileLinks
            + "</span></figcaption></figure>\n");
  }

  /** Adds to the methods paragraph. The works that it mentions are listed there. */
  public void method(String sentences) {
    methods.add(sentences);
  }

  public String methods() {
    return String.join(" ", methods);
  }

  public String label() {
    return label;
  }

  public String html() {
    return html.toString();
  }

  /** Links to the headings, as HTML. */
  public String contents() {
    return links.isEmpty() || label.isEmpty() ? links.toString() : element("b", "", label) + links;
  }

  /** The SVG files, by their paths in the run's folder. */
  public Map<String, String> files() {
    return files;
  }

  private static String element(String tag, String style, String text) {
    return "<"
        + tag
        + (style.isEmpty() ? "" : " class=\"" + style + "\"")
        + ">"
        + escape(text)
        + "</"
        + tag
        + ">";
  }
}
