package org.coppice.gibbs.design;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.coppice.base.BadInput;
import org.coppice.base.Numbers;
import org.coppice.space.Box;
import org.coppice.space.Community;
import org.coppice.space.Plot;
import org.coppice.space.Points;
import org.coppice.space.Span;

/** Dummies from a file. Their intensity is their number over the window's area. */
public record GivenDummies(
    DummySpec.Kind kind, Community community, List<Points> points, int[][] counts)
    implements Dummies {
  static GivenDummies of(DummySpec.Kind kind, DummySpec.Given given, Community community) {
    int[] indexes = given.species().stream().mapToInt(community.species()::indexOf).toArray();
    List<Points> points = new ArrayList<>();
    int[][] counts = new int[community.plots().size()][];
    for (Plot plot : community.plots()) {
      Points all =
          plot.name().isEmpty()
              ? Points.concat(List.copyOf(given.byPlot().values()))
              : given.byPlot().getOrDefault(plot.name(), Points.NONE);
      Points own =
          new Points(
                  all.x(),
                  all.y(),
                  Arrays.stream(all.species()).map(s -> indexes[s]).toArray(),
                  all.mark())
              .filter(i -> indexes[all.species()[i]] >= 0);
      String place = given.source() + (plot.name().isEmpty() ? "" : ", plot " + plot.name());
      long outside =
          IntStream.range(0, own.size())
              .filter(i -> !plot.window().contains(own.x()[i], own.y()[i]))
              .count();
      if (outside > 0) {
        throw new BadInput(
            place
                + ": "
                + Numbers.count(outside)
                + " dummy points lie outside the window "
                + plot.window().bounds()
                + ". Give the window in which they were drawn.");
      }
      counts[points.size()] = own.counts(community.speciesCount());
      for (int a = 0; a < community.speciesCount(); a++) {
        if (plot.counts()[a] > 0 && counts[points.size()][a] == 0) {
          throw new BadInput(
              place
                  + " has no dummy points of "
                  + community.species().get(a)
                  + ". Add some, or unset dummies.file.");
        }
      }
      points.add(own);
    }
    return new GivenDummies(kind, community, points, counts);
  }

  @Override
  public double intensity(int plot, int species) {
    return counts[plot][species] / community.plots().get(plot).window().area();
  }

  @Override
  public long drawn(int plot, int species) {
    return counts[plot][species];
  }

  @Override
  public Points in(int plot, Box core) {
    Points all = points.get(plot);
    return all.filter(
            i ->
                core.owns(all.x()[i], all.y()[i])
                    && community.plots().get(plot).covers(all.x()[i], all.y()[i]))
        .sorted();
  }

  @Override
  public Span marks() {
    return points.stream().map(own -> Span.of(own.mark())).reduce(Span.EMPTY, Span::union);
  }
}
