package org.coppice.report.figure;

import java.util.List;
import java.util.Map;

/**
 * A panel laid out in pixels, for the page and the SVG file alike.
 *
 * @param turned whether the names along the bottom stand on end
 */
record Frame(
    Panel panel,
    int width,
    int left,
    int top,
    int innerWidth,
    int innerHeight,
    int bottom,
    boolean turned,
    List<Axis.Tick> xTicks,
    List<Axis.Tick> yTicks) {
  static final int FONT = 11;
  static final int TITLE_FONT = 13;
  private static final int LABEL_ROOM = 18;
  private static final int TALLEST_MAP = 600;

  static Frame of(Panel panel, int width) {
    Axis x = panel.x();
    Axis y = panel.y();
    double aspect = Math.abs((y.to() - y.from()) / (x.to() - x.from()));
    boolean toScale = panel.height() == Panel.TO_SCALE;
    List<Axis.Tick> yTicks =
        y.ticks(
            (int)
                Math.max(
                    2,
                    (toScale
                        ? Math.min(TALLEST_MAP, width * aspect) / 80
                        : panel.height() / 40.0)));
    int left = 14 + widest(yTicks) + (y.label().isEmpty() ? 0 : LABEL_ROOM);
    int right = x.kind() == Axis.Kind.NAMED ? 12 : Math.max(18, widest(x.ticks(3)) / 2);
    int innerWidth = Math.max(40, width - left - right);
    int innerHeight = panel.height();
    if (toScale) {
      innerHeight = (int) Math.max(1, Math.min(TALLEST_MAP, innerWidth * aspect));
      innerWidth = (int) Math.max(1, Math.min(innerWidth, Math.round(innerHeight / aspect)));
    }
    List<Axis.Tick> xTicks =
        x.ticks(Math.max(1, innerWidth / Math.max(60, 34 + widest(x.ticks(5)))));
    boolean turned =
        x.kind() == Axis.Kind.NAMED && (widest(xTicks) + 4) * xTicks.size() > innerWidth;
    int bottom = 18 + (turned ? widest(xTicks) : FONT) + (x.label().isEmpty() ? 0 : LABEL_ROOM);
    return new Frame(
        panel,
        width,
        left,
        panel.title().isEmpty() ? 10 : 26,
        innerWidth,
        innerHeight,
        bottom,
        turned,
        xTicks,
        yTicks);
  }

  private static int widest(List<Axis.Tick> ticks) {
    return (int)
        ticks.stream().mapToDouble(tick -> Markup.width(tick.text(), FONT)).max().orElse(0);
  }

  int height() {
    return top + innerHeight + bottom;
  }

  /** Whether names take over half of the width, or the title is cut. */
  boolean cramped() {
    return 2 * left > width || !title().equals(panel.title());
  }

  double px(double x) {
    return left + innerWidth * panel.x().share(x);
  }

  double py(double y) {
    return top + innerHeight * (1 - panel.y().share(y));
  }

  /** Where the title starts: over the drawing area, or further left if it needs the room. */
  int titleStart() {
    return (int) Math.max(2, Math.min(left, width - Markup.width(title(), TITLE_FONT)));
  }

  String title() {
    return Markup.shorten(panel.title(), (int) (width / (0.55 * TITLE_FONT)));
  }

  /** Maps and matrices are boxed, and charts have a grid. */
  boolean boxed() {
    return panel.height() == Panel.TO_SCALE
        || panel.marks().stream().anyMatch(mark -> mark.kind == Mark.Kind.BOXES);
  }

  Map<String, Object> describe() {
    return Map.of(
        "title",
        title(),
        "titleStart",
        titleStart(),
        "size",
        List.of(width, height()),
        "margins",
        List.of(top, width - left - innerWidth, bottom, left),
        "turned",
        turned,
        "boxed",
        boxed(),
        "x",
        panel.x().describe(xTicks),
        "y",
        panel.y().describe(yTicks),
        "marks",
        panel.marks().stream()
            .filter(Mark::shows)
            .map(mark -> mark.describe(panel.x(), panel.y()))
            .toList());
  }
}
