package org.coppice.census;

import java.util.List;
import java.util.Optional;
import org.coppice.base.Accumulator;
import org.coppice.base.BadInput;
import org.coppice.base.Numbers;
import org.coppice.base.Progress;
import org.coppice.base.Spelling;
import org.coppice.census.row.CensusColumns;
import org.coppice.census.stem.CensusTally;
import org.coppice.census.stem.RejectReason;
import org.coppice.census.stem.Stem;
import org.coppice.census.stem.Stems;
import org.coppice.gis.Crs;
import org.coppice.gis.PositionNames;
import org.coppice.gis.Projector;
import org.coppice.gis.Reprojection;
import org.coppice.settings.Settings;
import org.coppice.space.Box;
import org.coppice.storage.InputLimits;
import org.coppice.table.CoordinatePair;
import org.locationtech.jts.geom.Coordinate;

/** Planar x and y for a census that gives longitude and latitude, or distance and azimuth. */
final class Positions {
  /** Positions are rounded to a billionth, so that azimuths of 0 and 360 give the same one. */
  private static final double STEPS = 1e9;

  /** The unit of azimuths. */
  private enum Angle {
    AUTO(Double.NaN),
    DEGREES(360),
    GON(400),
    RADIANS(2 * Math.PI);

    private final double turn;

    Angle(double turn) {
      this.turn = turn;
    }
  }

  /**
   * A census in the plane.
   *
   * @param window the circle that seems to be each plot, if one does and no window is set
   */
  record Placed(CensusRows.Read census, Optional<String> window) {}

  private final Projector projector;
  private final InputLimits limits;
  private final Angle angle;
  private final boolean hasWindow;

  Positions(Settings settings, Projector projector) {
    this.projector = projector;
    limits = InputLimits.of(settings);
    angle = settings.choice("input.azimuth", Angle.class);
    hasWindow = settings.has("window");
  }

  Placed place(CensusRows.Read census, Progress progress) {
    List<String> names = census.columns().names();
    String x = names.get(census.columns().x());
    String y = names.get(census.columns().y());
    Projector.Coordinates said = projector.coordinates();
    if (said == Projector.Coordinates.PLANAR || census.survey().stands().isEmpty()) {
      return new Placed(census, Optional.empty());
    }
    if (said == Projector.Coordinates.POLAR || PositionNames.POLAR.are(x, y)) {
      return polar(census, x, y, progress);
    }
    List<Box> plots = bounds(census.survey());
    boolean named = PositionNames.DEGREES.are(x, y);
    boolean latitudeFirst = PositionNames.DEGREES.are(y, x);
    boolean shapes = PositionNames.OF_SHAPES.contains(x);
    if (named || latitudeFirst || (said == Projector.Coordinates.DEGREES && !shapes)) {
      return new Placed(projected(census, latitudeFirst, progress), Optional.empty());
    }
    List<Box> spread = plots.stream().filter(box -> box.diagonal() > 0).toList();
    List<Box> small = spread.stream().filter(projector::seemDegrees).toList();
    if (small.isEmpty() || 2 * small.size() < spread.size()) {
      return new Placed(census, Optional.empty());
    }
    return new Placed(
        projected(census, !Projector.areDegrees(small.get(0)), progress), Optional.empty());
  }

  private static List<Box> bounds(CensusTally survey) {
    return survey.stands().stream().map(stand -> survey.kept(stand).bounds).toList();
  }

  private CensusRows.Read projected(
      CensusRows.Read census, boolean latitudeFirst, Progress progress) {
    CensusRows.Read degrees =
        moved(
            census,
            stem -> {
              double longitude = latitudeFirst ? stem.y : stem.x;
              double latitude = latitudeFirst ? stem.x : stem.y;
              boolean fit = Projector.areDegrees(longitude, latitude);
              move(stem, fit ? longitude : Double.NaN, latitude);
            });
    if (2 * degrees.survey().rows(RejectReason.KEPT) <= census.survey().rows(RejectReason.KEPT)) {
      throw new BadInput(
          census.label()
              + " should have longitude and latitude, but its coordinates span "
              + bounds(census.survey()).get(0)
              + ". If they are projected already, set input.coordinates = planar.");
    }
    Box all = bounds(degrees.survey()).stream().reduce(Box.EMPTY, Box::union);
    Reprojection way = projector.from(census.label(), Crs.WGS84, all, progress).orElse(null);
    return way == null
        ? degrees
        : moved(
            degrees,
            stem -> {
              Coordinate at = way.rounded(stem.x, stem.y);
              move(stem, at.x, at.y);
            });
  }

  private Placed polar(CensusRows.Read census, String distance, String azimuth, Progress progress) {
    Angle unit = angle != Angle.AUTO ? angle : unit(azimuth, census.stems().fold(Survey::new));
    double turn = unit.turn;
    CensusRows.Read placed =
        moved(
            census,
            stem -> {
              double far = isMeasured(stem, turn) ? stem.x : Double.NaN;
              double radians = 2 * Math.PI * stem.y / turn;
              move(
                  stem,
                  Math.rint(far * StrictMath.sin(radians) * STEPS) / STEPS,
                  Math.rint(far * StrictMath.cos(radians) * STEPS) / STEPS);
            });
    progress.note(
        "Positions come from the columns "
            + distance
            + " and "
            + azimuth
            + ", in "
            + Spelling.of(unit)
            + " clockwise from north. They were measured from (0, 0), with x to the east and y to the north.");
    warnOfOrigins(census.columns(), progress);
    return new Placed(placed, hasWindow ? Optional.empty() : circle(placed, progress));
  }

  /** The circle through the furthest tree, unless the trees fit a box better, as from a corner. */
  private static Optional<String> circle(CensusRows.Read census, Progress progress) {
    double radius = Math.ceil(census.stems().fold(Survey::new).furthest * 1e6 - 1e-3) / 1e6;
    Box all = bounds(census.survey()).stream().reduce(Box.EMPTY, Box::union);
    if (!(radius > 0 && radius < 1e9 && 0.9 * Math.PI * radius * radius < all.area())) {
      return Optional.empty();
    }
    String circle = "circle(" + Numbers.exact(radius) + ")";
    progress.warn(
        "No window is set, so "
            + circle
            + " is used, which reaches the furthest tree. Give the plot's true radius or outline with --window.");
    return Optional.of(circle);
  }

  /** Codes for a missing value, such as -9 or 999, are no measurements. */
  private static boolean isMeasured(Stem stem, double turn) {
    return stem.x >= 0 && stem.y >= -turn / 2 && stem.y <= turn * 1.0001;
  }

  /** In gon, a tenth of the azimuths are above 360. A few may be slips. */
  private static Angle unit(String column, Survey azimuths) {
    if (column.matches("(?i).*gon.*")
        || (azimuths.between360And400 > 1 && 30 * azimuths.between360And400 > azimuths.rows)) {
      return Angle.GON;
    }
    return column.matches("(?i)(.*[^g])?rad.*") || (azimuths.rows >= 10 && azimuths.aboveTwoPi == 0)
        ? Angle.RADIANS
        : Angle.DEGREES;
  }

  private static void warnOfOrigins(CensusColumns columns, Progress progress) {
    CoordinatePair.in(columns.header()).stream()
        .findFirst()
        .ifPresent(
            pair ->
                progress.warn(
                    "The columns "
                        + columns.names().get(pair.x())
                        + " and "
                        + columns.names().get(pair.y())
                        + " are not added to the distances. If one plot was measured from several points, add them, and save the sums as columns x and y."));
  }

  /** Puts a row at a position, or rejects it with the values that give none. */
  private static void move(Stem stem, double x, double y) {
    boolean placed = Double.isFinite(x + y);
    if (!placed) {
      stem.reject(
          RejectReason.NO_COORDINATES, Numbers.brief(stem.x) + " and " + Numbers.brief(stem.y));
    }
    stem.x = placed ? x + 0.0 : Double.NaN;
    stem.y = placed ? y + 0.0 : Double.NaN;
  }

  private CensusRows.Read moved(CensusRows.Read census, Stems.Step step) {
    Stems stems = census.stems().everyRow(step);
    String label = census.label();
    InputLimits most = limits;
    return new CensusRows.Read(
        label,
        census.files(),
        census.columns(),
        census.speciesTable(),
        stems,
        stems.fold(() -> new CensusTally(label, most)));
  }

  /** Counts of the kept rows' second coordinates, and the furthest row from (0, 0). */
  private static final class Survey implements Accumulator<List<Stem>, Survey> {
    private static final long serialVersionUID = 1L;

    private long rows;
    private long aboveTwoPi;
    private long between360And400;
    private double furthest;

    @Override
    public void add(List<Stem> stems) {
      for (Stem stem : stems) {
        if (stem.isKept()) {
          rows++;
          aboveTwoPi += Math.abs(stem.y) > 6.3 && stem.y <= 400 ? 1 : 0;
          between360And400 += stem.y > 360 && stem.y <= 400 ? 1 : 0;
          furthest = Math.max(furthest, Math.hypot(stem.x, stem.y));
        }
      }
    }

    @Override
    public void merge(Survey later) {
      rows += later.rows;
      aboveTwoPi += later.aboveTwoPi;
      between360And400 += later.between360And400;
      furthest = Math.max(furthest, later.furthest);
    }
  }
}
