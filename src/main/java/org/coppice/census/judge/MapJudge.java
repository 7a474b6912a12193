package org.coppice.census.judge;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import org.coppice.base.Wording;
import org.coppice.table.ColumnRole;
import org.coppice.table.NameHint;

/**
 * Finds columns that split the points into maps which lie on top of each other. Positions alone
 * cannot tell such maps from a property that is dealt out at random on one map. So a column is
 * taken for the plot only if it also names places, and any other gets a warning, unless it shows
 * itself to be a property.
 */
final class MapJudge {
  private static final Pattern IMAGE_FILE =
      Pattern.compile(
          "(?is).*\\.(tiff?|qptiff|im3|svs|ndpi|czi|nd2|lif|vsi|scn|mrxs|mcd|png|jpe?g)\\b.*");

  /** What QuPath writes in its column ROI. */
  private static final Pattern SHAPE =
      Pattern.compile("Polygon|Geometry|Ellipse|Rectangle|Points?|Line|Polyline|Area.*");

  private static final Pattern YEAR = Pattern.compile("\\d\\d+");

  /** Maps of fewer points than this on average are rather the rows of one id. */
  private static final double FEWEST_POINTS = 4;

  private static final double MINGLED = 0.4;

  private final Scatter points;
  private final SampledColumn species;
  private final double weight;
  private SampledColumn stands;

  MapJudge(Scatter points, SampledColumn stands, SampledColumn species, double weight) {
    this.points = points;
    this.stands = stands;
    this.species = species;
    this.weight = weight;
  }

  /** The stands, with the columns that were taken. */
  SampledColumn stands() {
    return stands;
  }

  static boolean namesPlaces(SampledColumn column) {
    return (NameHint.PLACE.fits(column.name) && !column.mostly(SHAPE)) || column.mostly(IMAGE_FILE);
  }

  /**
   * The columns that together name the plots, the coarsest first.
   *
   * @param known the plot column that was found by its name, if any
   */
  List<SampledColumn> take(List<SampledColumn> unused, List<SampledColumn> known) {
    List<SampledColumn> plots = new ArrayList<>(known);
    List<SampledColumn> places =
        unused.stream()
            .filter(column -> namesPlaces(column) && column.filled() >= 0.95)
            .sorted(Comparator.comparingInt(SampledColumn::distinct))
            .toList();
    for (SampledColumn column : places) {
      Scatter.Overlap overlap = overlap(column);
      // Clustered points mingle little, but their boxes still coincide.
      if (isMingled(overlap) || (overlap.inside() >= 0.7 && overlap.mixing() >= 0.1)) {
        stands = stands.and(column);
        plots.removeIf(column::determines);
        plots.add(column);
      }
    }
    plots.sort(
        Comparator.comparing((SampledColumn column) -> known.contains(column))
            .thenComparingInt(SampledColumn::distinct));
    return plots;
  }

  /** Names the columns that still overlap. */
  void warn(List<SampledColumn> unused, boolean hasPlots, Remarks remarks) {
    List<String> suspects = new ArrayList<>();
    for (SampledColumn column : unused) {
      if (NameHint.QUADRAT.fits(column.name)) {
        if (isMingled(overlap(column))) {
          remarks.warn(
              "The quadrats in the column "
                  + Wording.brief(column.name)
                  + " lie on top of each other, so x and y seem to be coordinates within each quadrat. Add each quadrat's corner to them."
                  + " If the quadrats are separate plots, name that column in columns.plot.");
          return;
        }
      } else if (isSuspect(column) && !isYearly(column, unused)) {
        suspects.add(column.label());
      }
    }
    if (!suspects.isEmpty()) {
      remarks.warn(
          "The points of different values of the column "
              + String.join(", or of ", suspects.subList(0, Math.min(5, suspects.size())))
              + " lie on top of each other, and are taken for one map. If these are separate plots or images, name that column in "
              + (hasPlots
                  ? "by, or give columns.plot a column that tells all plots apart. If the plots are right, name their column there."
                  : "columns.plot. If they are one map, set columns.plot = none."));
    }
  }

  /** Such as {@code crown91} beside {@code crown01}: a point does not change its map. */
  private static boolean isYearly(SampledColumn column, List<SampledColumn> all) {
    String stem = YEAR.matcher(column.name).replaceFirst("#");
    return all.stream()
            .filter(other -> YEAR.matcher(other.name).replaceFirst("#").equals(stem))
            .count()
        > 1;
  }

  private boolean isSuspect(SampledColumn column) {
    if (namesPlaces(column)) {
      Scatter.Overlap overlap = overlap(column);
      return overlap.inside() >= 0.3 && overlap.mixing() >= 0.03 && !followsSpecies(column);
    }
    return !isProperty(column) && isMingled(overlap(column));
  }

  private static boolean isMingled(Scatter.Overlap overlap) {
    return overlap.mixing() >= MINGLED && overlap.inside() >= 0.2;
  }

  private Scatter.Overlap overlap(SampledColumn column) {
    SampledColumn groups = stands.and(column);
    return column.isLabels()
            && groups.distinct() > stands.distinct()
            && 1 + groups.companions() * weight >= FEWEST_POINTS
        ? points.within(stands).overlap(groups.levels)
        : new Scatter.Overlap(0, 0);
  }

  /**
   * Whether it describes single points, by its values, such as lists of codes, or else by its name.
   */
  private boolean isProperty(SampledColumn column) {
    if (column.filled() < 0.95
        || column.commonest() > 0.9
        || !column.isLabels()
        || column.has(value -> value.contains(";"))
        || column.mostly(SHAPE)
        || (column.isWhole() && column.isUnimodal())
        || ColumnJudge.holdsStatuses(column)) {
      return true;
    }
    if (NameHint.NEAR_PLACE.fits(column.name) && (!column.isWhole() || column.isNumbering())) {
      return false;
    }
    return column.isFlag()
        || (column.isWhole() && NameHint.MEASURE.fits(column.name))
        || NameHint.TRAIT.fits(column.name)
        || NameHint.TYPE.fits(column.name)
        || ColumnRole.STATUS.matches(column.name)
        || followsSpecies(column);
  }

  /** As a family or a subtype does. */
  private boolean followsSpecies(SampledColumn column) {
    return species.distinct() > 1
        && ((species.companions() >= 1 && species.determines(column))
            || column.determines(species));
  }
}
