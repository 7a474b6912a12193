package org.coppice.census.judge;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.coppice.base.Wording;
import org.coppice.space.Box;
import org.coppice.table.CoordinatePair;

/**
 * Chooses among several pairs of coordinates. The likeliest by name stands, unless it is empty or
 * lays parts of another pair's map on top of each other.
 */
final class PairJudge {
  /** Below this {@link Scatter#partedBy}, neighbours stay neighbours. */
  private static final double TOGETHER = 0.05;

  /** Above this, they are nearly as far apart as any two points. */
  private static final double APART = 0.15;

  /** A map that is narrower than this is probably in degrees. */
  private static final double NARROWEST = 0.2;

  private PairJudge() {}

  /** The pair to use, of these that are in the order of their names' likelihood. */
  static CoordinatePair choose(
      List<CoordinatePair> pairs,
      Function<CoordinatePair, Scatter> points,
      List<String> header,
      Remarks remarks) {
    CoordinatePair best = pairs.get(0);
    List<CoordinatePair> doubts = new ArrayList<>();
    for (CoordinatePair rival : pairs.subList(1, pairs.size())) {
      Scatter own = points.apply(best);
      Scatter other = points.apply(rival);
      // A pair with few positions is the corner of a quadrat or the centre of a plot.
      if (rival.kind() == CoordinatePair.Kind.QUADRAT || 2 * other.positions() <= own.positions()) {
        continue;
      }
      boolean empty = own.positions() == 0;
      double parted = own.partedBy(other);
      double back = other.partedBy(own);
      boolean placeLike = rival.kind() != CoordinatePair.Kind.UNKNOWN;
      if (empty ? placeLike : parted > TOGETHER && isFolded(own, other, parted, back)) {
        if (isFit(own, other)) {
          best = rival;
          doubts.clear();
        } else {
          doubts.add(rival);
        }
      } else if (placeLike
          && rival.kind() != CoordinatePair.Kind.LOCAL
          && parted > APART
          && !isFolded(other, own, back, parted)
          && other.bounds().area() > own.bounds().area()) {
        doubts.add(rival);
      }
    }
    tell(pairs, best, doubts, header, remarks);
    return best;
  }

  private static boolean isFolded(Scatter local, Scatter whole, double parted, double back) {
    return local.isShiftedInto(whole)
        || (local.positions() >= 20
            && parted > APART
            && 2 * back < parted
            && !whole.isShiftedInto(local));
  }

  /** Whether hardly a tree would be lost, and distances would be right. */
  private static boolean isFit(Scatter own, Scatter other) {
    Box bounds = other.bounds();
    return other.placed().count() >= 0.95 * own.placed().count()
        && Math.max(bounds.width(), bounds.height()) >= NARROWEST;
  }

  private static void tell(
      List<CoordinatePair> pairs,
      CoordinatePair best,
      List<CoordinatePair> doubts,
      List<String> header,
      Remarks remarks) {
    Function<List<CoordinatePair>, String> names =
        some -> Wording.list(some.stream().map(pair -> pair.label(header)).toList());
    String taken = "The coordinates are " + Wording.brief(best.label(header));
    String cure = ". To use others, set columns.x and columns.y.";
    if (!doubts.isEmpty()) {
      remarks.warn(
          taken
              + ", but "
              + names.apply(doubts)
              + " give another map, which may be the whole"
              + cure);
    } else if (best.kind() == CoordinatePair.Kind.UNKNOWN && best.equals(pairs.get(0))) {
      remarks.warn(taken + ", only because those names differ in x and y" + cure);
    } else if (pairs.size() > 1) {
      remarks.note(
          taken
              + (best.equals(pairs.get(0)) ? "" : ", which spread the points best")
              + ". Passed over: "
              + names.apply(pairs.stream().filter(pair -> !pair.equals(best)).toList())
              + cure);
    }
  }
}
