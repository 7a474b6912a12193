package org.coppice.census;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.coppice.base.BadInput;
import org.coppice.base.Numbers;
import org.coppice.base.Progress;
import org.coppice.base.Wording;
import org.coppice.census.row.CensusColumns;
import org.coppice.census.row.Preparation;
import org.coppice.census.row.RowReader;
import org.coppice.census.row.SpeciesTable;
import org.coppice.census.stem.CensusTally;
import org.coppice.census.stem.RejectReason;
import org.coppice.census.stem.Stand;
import org.coppice.space.Box;
import org.coppice.space.Community;
import org.coppice.table.ColumnRole;
import org.coppice.table.Names;
import org.coppice.table.RawRow;
import org.coppice.table.SavedTable;

/** Validation of a census from its counts: the warnings and errors that the user must see. */
final class CensusChecks {
  /**
   * A plot that spans less than this, away from the origin, is probably in degrees: 0.2 degrees are
   * 22 km.
   */
  private static final double DEGREES_SPAN = 0.2;

  private static final List<String> QUADRATS = List.of("quadrat", "quadratname", "quad", "subplot");

  private CensusChecks() {}

  /** Warns if the species column is half a name, by the table's first rows. */
  static void epithets(SavedTable table, RowReader reader, Progress progress) {
    int genus = ColumnRole.keys(table.heading().names()).indexOf("genus");
    int species = reader.columns().of(ColumnRole.SPECIES);
    Map<String, String> genera = new HashMap<>();
    for (RawRow row : genus < 0 || species < 0 ? List.<RawRow>of() : table.first()) {
      String own = Names.key(reader.text(row, genus));
      String earlier =
          own.isEmpty() || reader.text(row, species).isEmpty()
              ? null
              : genera.putIfAbsent(reader.text(row, species), own);
      if (earlier != null && !earlier.equals(own)) {
        progress.warn(
            "The species "
                + Wording.quoted(reader.text(row, species))
                + " is in more than one genus, and is taken for one species. Add a column of whole names or codes, and name it in columns.species.");
        return;
      }
    }
  }

  /**
   * Warns if the quadrats of the table's first plot lie on top of each other, by its first rows.
   */
  static void quadrats(SavedTable table, RowReader reader, Progress progress) {
    CensusColumns columns = reader.columns();
    List<String> keys = ColumnRole.keys(table.heading().names());
    int quadrat =
        QUADRATS.stream().mapToInt(keys::indexOf).filter(i -> i >= 0).findFirst().orElse(-1);
    Function<RawRow, List<String>> stand =
        row ->
            List.of(reader.text(row, columns.by()), reader.text(row, columns.of(ColumnRole.PLOT)));
    Map<String, Box> boxes = new HashMap<>();
    for (RawRow row : quadrat < 0 ? List.<RawRow>of() : table.first()) {
      double x = reader.number(row, columns.x());
      double y = reader.number(row, columns.y());
      if (Double.isFinite(x + y) && stand.apply(row).equals(stand.apply(table.first().get(0)))) {
        boxes.merge(reader.text(row, quadrat), new Box(x, x, y, y), Box::union);
      }
    }
    double whole = boxes.values().stream().reduce(Box.EMPTY, Box::union).area();
    // Side by side, only one quadrat could cover over half. A few mistyped trees do not matter.
    long wide = boxes.values().stream().filter(box -> box.area() > whole / 2).count();
    if (wide >= 2 && 2 * wide > boxes.size()) {
      progress.warn(
          "The quadrats in the column "
              + table.heading().names().get(quadrat)
              + " lie on top of each other, so x and y seem to be coordinates within each quadrat. Add each quadrat's corner to them."
              + " If the quadrats are separate plots, name that column in columns.plot.");
    }
  }

  /** The checks on rows as they were read. */
  static void survey(
      CensusRows.Read census, Preparation preparation, boolean planar, Progress progress) {
    CensusTally survey = census.survey();
    if (survey.rows() == 0) {
      throw new BadInput(
          census.label() + " has a header and no rows. Give a table with a row for each tree.");
    }
    malformed(census, progress);
    statuses(census, progress);
    if (survey.stands().isEmpty() && survey.rows(RejectReason.OTHER_CENSUS) == survey.rows()) {
      throw new BadInput(
          census.label()
              + " has no census "
              + preparation.census()
              + ". Set prepare.census to one of "
              + Wording.counts(survey.details(RejectReason.OTHER_CENSUS))
              + ".");
    }
    requireTrees(census.label(), survey);
    censuses(census);
    Names.warnOfSlips("plots", survey.stands().stream().map(Stand::plot).toList(), progress);
    Names.warnOfSlips("values of by", survey.groups().keySet(), progress);
    if (!planar) {
      survey.stands().forEach(stand -> degrees(census.label(), survey.kept(stand).bounds));
    }
    CensusColumns columns = census.columns();
    if (columns.of(ColumnRole.SPECIES) < 0) {
      progress.note(
          "There is no species column, so the trees are one species, \""
              + RowReader.ONE_SPECIES
              + "\". If a column holds species, name it in columns.species.");
    }
    long unknown =
        survey.details(RejectReason.FILTER).values().stream().mapToLong(rows -> rows).sum();
    if (unknown > 0) {
      progress.note(
          "prepare.filter leaves out "
              + Wording.count(unknown, "row")
              + " in which a value that it uses is missing. To keep such rows, add OR ... IS NULL.");
    }
    SpeciesTable table = census.speciesTable();
    List<String> absent =
        survey.species(survey.stands()).keySet().stream()
            .filter(name -> !table.rows().containsKey(preparation.key(name)))
            .toList();
    if (preparation.speciesTable() != null && !absent.isEmpty()) {
      progress.warn(table.path() + " has no row for " + Wording.list(absent) + ".");
    }
  }

  static void requireTrees(String label, CensusTally tally) {
    if (tally.stands().isEmpty()) {
      throw new BadInput(
          label
              + ": no tree is left, since every row is rejected: "
              + Wording.counts(tally.rejected())
              + ". Check the columns that were chosen, and the prepare settings.");
    }
  }

  /**
   * Rows that are not what the header says: a few are rejected, and many mean that the file was
   * misread.
   */
  private static void malformed(CensusRows.Read census, Progress progress) {
    CensusTally survey = census.survey();
    long rows = survey.rows(RejectReason.WRONG_CELL_COUNT);
    if (rows > 0) {
      String message =
          census.label()
              + ": "
              + Numbers.count(rows)
              + " of "
              + Wording.count(survey.rows(), "row")
              + " do not fit the header, having "
              + Wording.list(survey.details(RejectReason.WRONG_CELL_COUNT).keySet())
              + ". Put quotes around text and decimal commas that hold the separator, or set input.separator.";
      if (rows > 1 && 5 * rows > survey.rows()) {
        throw new BadInput(message);
      }
      progress.warn(message + " They are in rejects.csv.");
    }
    Map<String, Long> texts = survey.details(RejectReason.NO_COORDINATES);
    if (!texts.isEmpty()) {
      String message =
          census.label()
              + ": some coordinates are not numbers, such as "
              + Wording.list(texts.keySet().stream().limit(5).map(Wording::quoted).toList())
              + ".";
      // Beyond the details that are counted, all rows without coordinates are taken for text.
      long faulty =
          texts.size() < CensusTally.MAX_DETAILS
              ? texts.values().stream().mapToLong(count -> count).sum()
              : survey.rows(RejectReason.NO_COORDINATES);
      if (survey.stands().isEmpty() || faulty > Math.max(5, survey.rows(RejectReason.KEPT))) {
        throw new BadInput(
            message + " Give plain numbers, or name other columns in columns.x and columns.y.");
      }
      progress.warn(message + " Their rows are in rejects.csv.");
    }
  }

  private static void statuses(CensusRows.Read census, Progress progress) {
    CensusTally survey = census.survey();
    if (survey.rows(RejectReason.UNKNOWN_STATUS) > 0) {
      String message =
          census.label()
              + ": unknown status "
              + Wording.counts(survey.details(RejectReason.UNKNOWN_STATUS))
              + " in the column "
              + census.columns().chosen().get("status")
              + ".";
      String cure = " List the statuses to keep in prepare.status, or set it to all.";
      if (survey.stands().isEmpty()) {
        throw new BadInput(message + cure);
      }
      progress.warn(message + " These rows are left out." + cure);
    }
    if (survey.rows(RejectReason.STATUS) > 0) {
      progress.note(
          "Status: "
              + Wording.count(survey.rows(RejectReason.KEPT), "row")
              + " kept. Left out: "
              + Wording.counts(survey.details(RejectReason.STATUS))
              + ".");
    }
    long coded = survey.details(RejectReason.KEPT).getOrDefault(RowReader.CODED_DEAD, 0L);
    if (coded > 0) {
      String codes = census.columns().names().get(census.columns().codes());
      progress.warn(
          "There is no status column, and "
              + Wording.count(coded, "row")
              + " with D among their codes are kept. If D means dead, set prepare.filter = \""
              + codes
              + " IS NULL OR "
              + codes
              + " NOT RLIKE '(^|;)D(;|$)'\".");
    }
  }

  private static void censuses(CensusRows.Read census) {
    CensusTally survey = census.survey();
    if (survey.stands().stream()
            .map(stand -> List.of(stand.group(), stand.plot()))
            .distinct()
            .count()
        < survey.stands().size()) {
      Map<String, Long> rows =
          survey.stands().stream()
              .collect(
                  Collectors.toMap(
                      stand -> stand.census().isEmpty() ? "NA" : stand.census(),
                      stand -> survey.kept(stand).rows,
                      Long::sum));
      String column = census.columns().chosen().get("census");
      throw new BadInput(
          census.label()
              + " holds several censuses in the column "
              + column
              + ": "
              + Wording.counts(rows)
              + ". Choose one with --set prepare.census=VALUE, or analyse each with --by "
              + column
              + ". If they are one census, set columns.census = none.");
    }
  }

  private static void degrees(String label, Box trees) {
    double across = Math.max(Math.abs(trees.xmin()), Math.abs(trees.xmax()));
    double up = Math.max(Math.abs(trees.ymin()), Math.abs(trees.ymax()));
    double span = Math.max(trees.width(), trees.height());
    if (span > 0
        && span < DEGREES_SPAN
        && Math.max(across, up) > 2
        && Math.max(across, up) <= 180
        && Math.min(across, up) <= 90) {
      throw new BadInput(
          label
              + ": x and y lie within "
              + Numbers.brief(span)
              + " of ("
              + Numbers.significant(trees.xmin(), 7)
              + ", "
              + Numbers.significant(trees.ymin(), 7)
              + "), like longitude and latitude, in which distances would be wrong. Give projected coordinates, such as UTM. If these are projected, set input.coordinates = planar.");
    }
  }

  /**
   * Says how far trees of a marked model reach, since marks in another unit than the coordinates
   * are easily overlooked.
   */
  static void reach(
      CensusTally.Count trees, double radius, Community community, Progress progress) {
    double mean = trees.marks / trees.rows;
    String reach =
        "Marked distances are divided by the mean mark of two trees. The marks average "
            + Numbers.brief(mean)
            + ", so a radius of "
            + Numbers.brief(radius)
            + " has an effective reach of "
            + Numbers.brief(radius * mean)
            + ", and "
            + Numbers.brief(radius * trees.largestMark)
            + " between the largest.";
    Box plot =
        community.plots().stream()
            .map(each -> each.window().bounds())
            .min(Comparator.comparingDouble(Box::area))
            .orElseThrow();
    if (radius * mean > Math.min(plot.width(), plot.height())
        || radius * trees.largestMark > plot.diagonal()) {
      progress.warn(
          reach
              + " That exceeds the plot "
              + plot
              + ". Are the marks in mm or cm and the coordinates in m? Give both in one unit, or scale the radii.");
    } else {
      progress.note(reach);
    }
  }
}
