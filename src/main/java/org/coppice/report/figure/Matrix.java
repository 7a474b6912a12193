package org.coppice.report.figure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Heat maps of all pairs of species. The page reorders and enlarges them together, and shows a
 * pair's curves on a click. Values run row by row; NaN is "not available".
 *
 * @param species by name
 * @param orders by what they are called: each lists the species' numbers, and the first is the
 *     default
 * @param roles what the row's and the column's species are, or empty if a pair has no direction
 * @param first the cell whose pair is shown before any click
 * @param facts what else a pair shows under the pointer
 */
public record Matrix(
    List<String> species,
    Map<String, int[]> orders,
    List<String> roles,
    List<Matrix.Layer> layers,
    List<Matrix.Fact> facts,
    List<PairCurves> curves,
    int first) {
  /** One heat map. Its name goes into the name of its file. */
  public record Layer(String name, String title, double[] values, Shading shading) {}

  /** A value for each pair. With texts, it is the number of a text. */
  public record Fact(String label, double[] values, List<String> texts) {}

  private static final int LEAST_CELL = 12;
  private static final int MAX_WITH_VALUES = 10;
  private static final int DIGITS = 3;

  /** One layer with every species named, however large that makes it. */
  public Figure figure(Layer layer) {
    int n = species.size();
    int[] order = orders.values().iterator().next();
    int absent = layer.shading().colours().size();
    List<IntStream.Builder> cells = Stream.generate(IntStream::builder).limit(absent + 1L).toList();
    for (int place = 0; place < n * n; place++) {
      double value = layer.values()[order[place / n] * n + order[place % n]];
      cells.get(Double.isNaN(value) ? absent : layer.shading().index(value)).add(place);
    }
    List<Mark> marks = new ArrayList<>();
    for (int shade = 0; shade <= absent; shade++) {
      int[] places = cells.get(shade).build().toArray();
      String colour = shade == absent ? Colours.PALE : layer.shading().colours().get(shade);
      int[] drawn = colour.equals(Colours.WHITE) ? new int[0] : places;
      marks.add(
          Mark.boxes(
                  edges(drawn, place -> place % n - 0.5),
                  edges(drawn, place -> Math.floorDiv(place, n) - 0.5),
                  edges(drawn, place -> place % n + 0.5),
                  edges(drawn, place -> Math.floorDiv(place, n) + 0.5))
              .colour(colour)
              .named(shade == absent && places.length > 0 ? "not available" : ""));
    }
    for (int place = 0;
        place < n * n && n <= MAX_WITH_VALUES && layer.shading() instanceof Shading.Ramp;
        place++) {
      double value = layer.values()[order[place / n] * n + order[place % n]];
      if (Math.abs(value) > 0) {
        marks.add(
            Mark.value(
                place % n,
                Math.floorDiv(place, n),
                value,
                layer.shading().colours().get(layer.shading().index(value))));
      }
    }
    List<String> names = Arrays.stream(order).mapToObj(species::get).toList();
    int side = n * Math.max(LEAST_CELL, 420 / n);
    Panel panel =
        new Panel(
            layer.title(),
            Axis.named(roles.isEmpty() ? "" : roles.get(1), names),
            Axis.named(roles.isEmpty() ? "" : roles.get(0), names).reversed(),
            marks,
            side);
    Frame trial = Frame.of(panel, Figure.PAGE);
    return new Figure(List.of(panel), 1, Figure.PAGE - trial.innerWidth() + side, layer.shading());
  }

  private static double[] edges(int[] places, IntToDoubleFunction edge) {
    return Arrays.stream(places).mapToDouble(edge).toArray();
  }

  public Map<String, Object> describe() {
    return Map.of(
        "type",
        "matrix",
        "species",
        species,
        "roles",
        roles,
        "first",
        first,
        "orders",
        orders.entrySet().stream()
            .map(order -> Map.of("name", order.getKey(), "order", order.getValue()))
            .toList(),
        "layers",
        layers.stream()
            .map(
                layer ->
                    Map.of(
                        "label",
                        layer.title(),
                        "values",
                        stored(layer.values()),
                        "shading",
                        layer.shading().describe()))
            .toList(),
        "facts",
        facts.stream()
            .map(
                fact ->
                    Map.of(
                        "label",
                        fact.label(),
                        "values",
                        stored(fact.values()),
                        "texts",
                        fact.texts()))
            .toList(),
        "curves",
        curves.stream().map(PairCurves::describe).toList());
  }

  /** Without a direction, the lower triangle says all. */
  private FigureJson.Rounded stored(double[] values) {
    int n = species.size();
    return FigureJson.Rounded.toDigits(
        roles.isEmpty()
            ? IntStream.range(0, n * n)
                .filter(cell -> cell % n <= cell / n)
                .mapToDouble(cell -> values[cell])
                .toArray()
            : values,
        DIGITS);
  }
}
