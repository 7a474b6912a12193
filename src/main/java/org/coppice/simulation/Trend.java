package org.coppice.simulation;

import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.DiscreteSampler;
import org.apache.commons.rng.sampling.distribution.GuideTableDiscreteSampler;
import org.apache.commons.rng.sampling.distribution.SharedStateDiscreteSampler;
import org.coppice.base.BadInput;
import org.coppice.base.Numbers;
import org.coppice.space.Box;
import org.coppice.space.Mosaic;
import org.coppice.space.Points;
import org.coppice.space.Raster;
import org.coppice.space.Window;
import org.jspecify.annotations.Nullable;

/** A piecewise constant intensity on a window, from which Poisson and binomial points are drawn. */
public final class Trend implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Rounding can leave this share of a piece in a window that was cut along it. */
  private static final double SLIVER = 1e-6;

  private final Mosaic mosaic;
  private final double[] values;
  private transient volatile @Nullable SharedStateDiscreteSampler pieces;

  /** Takes over the intensity of each piece. Where it is NaN there are no points. */
  Trend(Mosaic mosaic, double[] values) {
    this.mosaic = mosaic;
    this.values = values;
    Arrays.setAll(values, i -> values[i] > 0 ? values[i] : 0);
  }

  /** So many points per unit of area, everywhere. */
  public static Trend uniform(Window window, double intensity) {
    return new Trend(new Mosaic(window, List.of()), new double[] {intensity});
  }

  /** The raster's points per unit of area; none where it has no data. */
  public static Trend of(Window window, Raster intensity) {
    Mosaic mosaic = new Mosaic(window, List.of(intensity));
    return new Trend(mosaic, mosaic.values(intensity));
  }

  /**
   * The intensity at a point. Beyond the window's bounding box it is that of the nearest place
   * within.
   */
  public double at(double x, double y) {
    return values[mosaic.piece(x, y)];
  }

  /** The same, but where the maps have no data outside the window it is that of a near place. */
  Trend extended() {
    double[] inside = mosaic.inside();
    double[] filled = values.clone();
    IntPredicate empty =
        piece -> filled[piece] == 0 && inside[piece] < SLIVER * mosaic.box(piece).area();
    Deque<Integer> edge = new ArrayDeque<>();
    if (IntStream.range(0, filled.length).anyMatch(empty)) {
      IntStream.range(0, filled.length).filter(piece -> filled[piece] > 0).forEach(edge::add);
    }
    while (!edge.isEmpty()) {
      int from = edge.remove();
      for (int piece : mosaic.beside(from).filter(empty).toArray()) {
        filled[piece] = filled[from];
        edge.add(piece);
      }
    }
    return new Trend(mosaic, filled);
  }

  public double max() {
    return Arrays.stream(values).max().orElse(0);
  }

  /** The expected number of points in the window. */
  public double total() {
    double[] areas = mosaic.inside();
    double total = 0;
    for (int i = 0; i < areas.length; i++) {
      total += areas[i] > 0 ? areas[i] * values[i] : 0;
    }
    return total;
  }

  /** A Poisson process with this intensity. */
  public Points poisson(int species, UniformRandomProvider random) {
    return binomial(PoissonDraws.count(total(), random), species, random);
  }

  /** Exactly so many independent points, with a density in proportion to this intensity. */
  public Points binomial(int count, int species, UniformRandomProvider random) {
    Points.Builder points = new Points.Builder(count);
    if (count > 0) {
      Places places = places(random);
      while (points.size() < count) {
        places.next();
        points.add(places.x, places.y, species, 1);
      }
    }
    return points.build();
  }

  public Places places(UniformRandomProvider random) {
    return new Places(pieces(random), random);
  }

  /** Independent places, with a density in proportion to the intensity. */
  public final class Places {
    public double x;
    public double y;
    private final Box first = mosaic.box(0);
    private final DiscreteSampler piece;
    private final UniformRandomProvider random;

    private Places(DiscreteSampler piece, UniformRandomProvider random) {
      this.piece = piece;
      this.random = random;
    }

    public void next() {
      do {
        Box box = values.length == 1 ? first : mosaic.box(piece.sample());
        x = box.xmin() + box.width() * random.nextDouble();
        y = box.ymin() + box.height() * random.nextDouble();
      } while (!mosaic.window().contains(x, y));
    }
  }

  private DiscreteSampler pieces(UniformRandomProvider random) {
    SharedStateDiscreteSampler table = pieces;
    if (table == null) {
      double total = total();
      if (!(total > 0 && Double.isFinite(total))) {
        throw new BadInput(
            "No tree can be placed: the intensity sums to "
                + Numbers.brief(total)
                + " over the window. Check that the covariates cover the window, and the size of their coefficients.");
      }
      double[] weights = new double[values.length];
      double[] inside = mosaic.inside();
      Arrays.setAll(weights, i -> inside[i] > 0 ? values[i] * mosaic.box(i).area() : 0);
      table = GuideTableDiscreteSampler.of(random, weights);
      pieces = table;
    }
    return table.withUniformRandomProvider(random);
  }
}
