package org.coppice.diagnostics;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The area under the ROC curve of an intensity (Baddeley, Rubak and Turner 2015, section 6.7.3):
 * the chance that it is higher at a random tree than at a uniform place, with ties counting half.
 */
final class Auc {
  private record Cell(double value, double area) {}

  private final List<Cell> cells = new ArrayList<>();
  private final List<Double> trees = new ArrayList<>();

  /** Over all plots that have the species. NaN without trees or cells that have a value. */
  static double fitted(List<Surface> surfaces, List<EvaluationGrid> canvases) {
    Auc auc = new Auc();
    for (Surface surface : surfaces) {
      for (int place = 0; place < surface.size(); place++) {
        auc.add(surface, place, surface.fitted()[place], canvases);
      }
    }
    return auc.value();
  }

  /**
   * The mean over folds, weighted by trees. Trees are compared with their own fold's cells alone,
   * since each refit has its own intercept.
   */
  static double heldOut(List<Surface> surfaces, List<EvaluationGrid> canvases, BlockFolds folds) {
    Map<Integer, Auc> byFold = new TreeMap<>();
    for (Surface surface : surfaces) {
      for (int place = 0; place < surface.size(); place++) {
        byFold
            .computeIfAbsent(
                folds.at(surface.plot(), surface.x()[place], surface.y()[place]), fold -> new Auc())
            .add(surface, place, surface.heldOut()[place], canvases);
      }
    }
    double sum = 0;
    double weight = 0;
    for (Auc fold : byFold.values()) {
      double value = fold.value();
      if (!Double.isNaN(value)) {
        sum += value * fold.trees.size();
        weight += fold.trees.size();
      }
    }
    return sum / weight;
  }

  private void add(Surface surface, int place, double value, List<EvaluationGrid> canvases) {
    if (!Double.isFinite(value)) {
      return;
    }
    if (surface.isTree(place)) {
      trees.add(value);
    } else {
      cells.add(new Cell(value, canvases.get(surface.plot()).area()[surface.cell()[place]]));
    }
  }

  private double value() {
    cells.sort(Comparator.comparingDouble(Cell::value).thenComparingDouble(Cell::area));
    Collections.sort(trees);
    double below = 0;
    double notAbove = 0;
    double sum = 0;
    int low = 0;
    int high = 0;
    for (double tree : trees) {
      for (; low < cells.size() && cells.get(low).value < tree; low++) {
        below += cells.get(low).area;
      }
      for (; high < cells.size() && cells.get(high).value <= tree; high++) {
        notAbove += cells.get(high).area;
      }
      sum += (below + notAbove) / 2;
    }
    return sum / trees.size() / cells.stream().mapToDouble(Cell::area).sum();
  }
}
