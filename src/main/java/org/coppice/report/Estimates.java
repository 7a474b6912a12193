package org.coppice.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.coppice.report.figure.Axis;
import org.coppice.report.figure.Colours;
import org.coppice.report.figure.Mark;
import org.coppice.report.figure.Panel;

/**
 * Panels of named estimates with their intervals. A few are listed by name; many are ranked, and
 * named under the pointer.
 */
final class Estimates {
  /** An estimate, with NaN for an interval that it lacks. */
  record Item(String name, double value, double lower, double upper, double compared) {
    /** A row of coefficients. After a penalty, the interval is that of the unpenalised refit. */
    static Item of(String name, Entry entry) {
      return new Item(
          name,
          entry.number("estimate"),
          entry.number("lower"),
          entry.number("upper"),
          entry.number("refit"));
    }
  }

  static final int MOST_NAMED = 40;

  private static final int ROW_HEIGHT = 17;

  private final String axisLabel;
  private final double reference;
  private final String valueName;
  private final String comparedName;

  /**
   * Estimates are coloured by their side of a reference value, unless that is NaN. A second value
   * of each is a hollow dot.
   */
  Estimates(String axisLabel, double reference, String valueName, String comparedName) {
    this.axisLabel = axisLabel;
    this.reference = reference;
    this.valueName = valueName;
    this.comparedName = comparedName;
  }

  static Estimates ofCoefficients() {
    return new Estimates("coefficient", 0, "estimate", "refitted without the penalty");
  }

  Panel panel(String title, List<Item> given) {
    boolean named = given.size() <= MOST_NAMED;
    List<Item> items =
        named
            ? given
            : given.stream()
                .filter(item -> !Double.isNaN(item.value()))
                .sorted(Comparator.comparingDouble(Item::value))
                .toList();
    double[] places =
        IntStream.range(0, items.size()).mapToDouble(i -> named ? i : i + 1).toArray();
    double[] lower = items.stream().mapToDouble(Item::lower).toArray();
    double[] upper = items.stream().mapToDouble(Item::upper).toArray();
    double[] compared = items.stream().mapToDouble(Item::compared).toArray();
    BiFunction<double[], Double, Mark> dots =
        (values, size) ->
            named
                ? Mark.dots(values, places).size(size)
                : Mark.dots(places, values).size(0.6 * size);
    List<Mark> marks = new ArrayList<>();
    marks.add(named ? Mark.upright(reference) : Mark.across(reference));
    marks.add(
        (named
                ? Mark.segments(lower, places, upper, places)
                : Mark.segments(places, lower, places, upper).size(0.7))
            .colour(Colours.GREY));
    boolean compares = Arrays.stream(compared).anyMatch(Double::isFinite);
    if (compares) {
      marks.add(
          dots.apply(compared, 3.6)
              .broken(true)
              .named(comparedName)
              .tips(items.stream().map(item -> tip(item)).toList()));
    }
    for (double side : new double[] {1, -1, 0}) {
      double[] values =
          items.stream()
              .mapToDouble(item -> side(item) == side ? item.value() : Double.NaN)
              .toArray();
      if (Arrays.stream(values).anyMatch(Double::isFinite)) {
        marks.add(
            dots.apply(values, 3.6)
                .colour(Colours.ofSign(side))
                .named(compares ? valueName + sideName(side) : "")
                .tips(items.stream().map(item -> side(item) == side ? tip(item) : "").toList()));
      }
    }
    return named
        ? Panel.of(title, axisLabel, "", marks)
            .withY(Axis.named("", items.stream().map(Item::name).toList()).reversed())
            .withHeight(Math.max(40, ROW_HEIGHT * items.size()))
        : Panel.of(title, "rank", axisLabel, marks);
  }

  private double side(Item item) {
    return Double.isNaN(reference) ? 1 : Math.signum(item.value() - reference);
  }

  private String sideName(double side) {
    return Double.isNaN(reference)
        ? ""
        : (side > 0 ? " above " : side < 0 ? " below " : " of ") + Entry.brief(reference);
  }

  private String tip(Item item) {
    return item.name()
        + "\n"
        + valueName
        + ": "
        + Entry.brief(item.value())
        + (Double.isNaN(item.compared())
            ? ""
            : "\n" + comparedName + ": " + Entry.brief(item.compared()))
        + (Double.isNaN(item.lower())
            ? ""
            : "\ninterval: " + Entry.brief(item.lower()) + " to " + Entry.brief(item.upper()));
  }
}
