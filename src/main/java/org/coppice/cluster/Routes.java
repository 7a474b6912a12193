package org.coppice.cluster;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.coppice.space.Box;
import org.coppice.space.Community;
import org.coppice.space.Points;
import org.coppice.space.tile.Patch;
import org.coppice.space.tile.TilePlan;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.index.strtree.STRtree;
import scala.Tuple2;

/** The routing of trees in the shuffle: each goes to every tile that sees it. */
final class Routes implements Serializable {
  private static final long serialVersionUID = 1L;

  private final List<TilePlan> plans;
  private final STRtree[] byPlot;

  Routes(Community community, List<TilePlan> plans) {
    this.plans = plans;
    byPlot = Stream.generate(STRtree::new).limit(community.plots().size()).toArray(STRtree[]::new);
    for (int tile = 0; tile < plans.size(); tile++) {
      TilePlan plan = plans.get(tile);
      Box bounds = community.plots().get(plan.plot()).window().bounds();
      Box padded = plan.padded().intersection(bounds.grow(bounds.diagonal()));
      byPlot[plan.plot()].insert(
          new Envelope(padded.xmin(), padded.xmax(), padded.ymin(), padded.ymax()), tile);
    }
    Arrays.stream(byPlot).forEach(STRtree::build);
  }

  TilePlan plan(int tile) {
    return plans.get(tile);
  }

  /** The patch's trees for each tile that sees any. */
  List<Tuple2<Integer, Points>> split(Patch patch) {
    Points trees = patch.trees();
    Map<Integer, Points.Builder> parts = new HashMap<>();
    for (int i = 0; i < trees.size(); i++) {
      Envelope point = new Envelope(trees.x()[i], trees.x()[i], trees.y()[i], trees.y()[i]);
      for (Object found : byPlot[patch.plot()].query(point)) {
        Integer tile = (Integer) found;
        if (plans.get(tile).sees(trees, i)) {
          parts.computeIfAbsent(tile, t -> new Points.Builder()).add(trees, i);
        }
      }
    }
    return parts.entrySet().stream()
        .map(part -> new Tuple2<>(part.getKey(), part.getValue().build()))
        .toList();
  }
}
