package org.coppice.census;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.coppice.base.Accumulator;
import org.coppice.base.Numbers;
import org.coppice.base.Progress;
import org.coppice.base.Wording;
import org.coppice.census.stem.CensusTally;
import org.coppice.census.stem.Stand;
import org.coppice.census.stem.Stem;
import org.coppice.census.stem.Stems;
import org.coppice.settings.Settings;
import org.coppice.space.Box;
import org.coppice.space.Window;
import org.coppice.space.outline.Hull;
import org.coppice.space.outline.Occupancy;
import org.coppice.space.outline.OccupiedCells;

/**
 * Window estimation from the trees: the outline of each stand that has none, and the check that the
 * trees fill one that is given. It reads the rows once, and holds a bounded summary of them.
 */
final class EstimatedWindows {
  /** What stands in for a window that is not given. */
  enum Rule {
    /** The bounding box if the trees fill it, and otherwise their hull. */
    AUTO,
    HULL,
    BOX;

    static Rule of(Settings settings) {
      return settings.is("window", "hull") ? HULL : settings.is("window", "box") ? BOX : AUTO;
    }
  }

  /** The trees fill their box unless this share of it is empty. */
  private static final double UNFILLED = 0.06;

  /** A given window gets a warning if this share of it is empty. */
  private static final double LARGELY_EMPTY = 0.4;

  /** The cells that sum up one stand: for its outline, for a mere check, and at the least. */
  private static final int OUTLINE_CELLS = 50_000;

  private static final int CHECK_CELLS = 4000;
  private static final int FEWEST_CELLS = 200;

  /** The cells of all stands together. */
  private static final int ALL_CELLS = 600_000;

  private static final int NAMED = 10;

  private final Rule rule;
  private final Stems stems;
  private final CensusTally tally;

  EstimatedWindows(Rule rule, Stems stems, CensusTally tally) {
    this.rule = rule;
    this.stems = stems;
    this.tally = tally;
  }

  /** A window for each stand whose trees span an area. Strays lie outside it. */
  Map<Stand, Window> windows(Progress progress) {
    Map<Stand, OccupiedCells> summed = rule == Rule.BOX ? Map.of() : occupied(OUTLINE_CELLS);
    Map<Stand, Window> windows = new HashMap<>();
    List<Stand> hulls = new ArrayList<>();
    Map<Stand, Box> withStrays = new HashMap<>();
    for (Stand stand : tally.stands()) {
      Box box = tally.kept(stand).bounds;
      if (box.area() > 0) {
        Window window = Window.of(box);
        Hull hull = summed.containsKey(stand) ? hull(summed.get(stand), window).orElse(null) : null;
        if (hull != null) {
          window = Window.of(hull.bounds());
          if (hull.strays() > 0) {
            withStrays.put(stand, hull.bounds());
          }
          if (rule == Rule.HULL || hull.emptyShare(window) > UNFILLED) {
            window = hull.window();
            hulls.add(stand);
          }
        }
        windows.put(stand, window);
      }
    }
    if (!withStrays.isEmpty()) {
      nameStrays(withStrays, progress);
    }
    if (!windows.isEmpty()) {
      tell(windows, hulls, progress);
    }
    return windows;
  }

  private Optional<Hull> hull(OccupiedCells occupied, Window box) {
    List<OccupiedCells.Cell> cells = occupied.cells();
    return rule == Rule.AUTO && Occupancy.emptyShare(cells, box) < UNFILLED / 2
        ? Optional.empty()
        : Hull.of(cells);
  }

  private void tell(Map<Stand, Window> windows, List<Stand> hulls, Progress progress) {
    boolean several = tally.stands().size() > 1;
    Window only = windows.values().iterator().next();
    if (hulls.isEmpty()) {
      String boxes =
          (several ? "each plot's own bounding box" : "the trees' bounding box " + only.bounds())
              + " is used.";
      switch (rule) {
        case BOX -> progress.note("As window = box, " + boxes);
        case HULL ->
            progress.warn(
                "A hull needs " + Hull.FEWEST + " positions that do not lie on lines, so " + boxes);
        case AUTO ->
            progress.warn(
                "No window is set, so " + boxes + " Give the plot's outline with --window.");
      }
      return;
    }
    List<Window> outlines = hulls.stream().map(windows::get).toList();
    String share =
        Numbers.percent(
            outlines.stream().mapToDouble(Window::area).sum()
                / outlines.stream().mapToDouble(window -> window.bounds().area()).sum());
    String used =
        several
            ? "the trees' hull is used in "
                + Numbers.count(hulls.size())
                + " of "
                + Wording.count(windows.size(), "plot")
                + " ("
                + Numbers.firstOf(
                    hulls.stream().map(stand -> Wording.brief(stand.key())).toList(), NAMED, ", ")
                + "), where it covers "
                + share
                + " of the bounding boxes."
                + (hulls.size() < windows.size() ? " The others keep their box." : "")
            : "the trees' hull is used, which covers "
                + share
                + " of the box "
                + only.bounds()
                + ".";
    if (rule == Rule.HULL) {
      progress.note("As window = hull, " + used + " See windows.csv.");
    } else {
      progress.warn(
          "No window is set and the trees do not fill their bounding box, so "
              + used
              + " See windows.csv. Give the plot's outline with --window, or keep the box with --window box.");
    }
  }

  private void nameStrays(Map<Stand, Box> rest, Progress progress) {
    Strays strays = stems.fold(() -> new Strays(rest));
    progress.warn(
        "Left out "
            + Wording.count(strays.count, "stray tree")
            + ", far from all the others: "
            + strays.first.stream().map(Stray::inWords).collect(Collectors.joining(", "))
            + (strays.count > strays.first.size() ? " and more, in rejects.csv" : "")
            + ". Correct the coordinates, or give a window that holds them.");
  }

  /** Warns of each given window of which the trees leave much empty. */
  void checkFilled(Map<Stand, Window> windows, Progress progress) {
    Map<Stand, OccupiedCells> summed = windows.isEmpty() ? Map.of() : occupied(CHECK_CELLS);
    for (Stand stand : tally.stands()) {
      Window window = windows.get(stand);
      if (window == null || !summed.containsKey(stand)) {
        continue;
      }
      List<OccupiedCells.Cell> cells = summed.get(stand).cells();
      double empty =
          Occupancy.emptyShare(cells, window) < LARGELY_EMPTY / 2
              ? 0
              : Hull.of(cells).map(hull -> hull.emptyShare(window)).orElse(0.0);
      if (empty > LARGELY_EMPTY) {
        progress.warn(
            stand.prefix()
                + (empty > 0.5 ? "Most" : "Much")
                + " of the window "
                + window.inWords()
                + " is empty: "
                + Numbers.percent(empty)
                + " of it is far from any tree. If that part was not mapped, every pair will seem to attract: give the window that was, or set window = hull.");
      }
    }
  }

  private Map<Stand, OccupiedCells> occupied(int wanted) {
    Map<Stand, Box> extents = new HashMap<>();
    tally.stands().forEach(stand -> extents.put(stand, tally.kept(stand).bounds));
    extents.values().removeIf(box -> !(box.area() > 0));
    int cells = Math.max(FEWEST_CELLS, Math.min(wanted, ALL_CELLS / tally.stands().size()));
    return stems.fold(() -> new Cells(extents, cells)).byStand;
  }

  /** The occupied cells of each stand. */
  private static final class Cells implements Accumulator<List<Stem>, Cells> {
    private static final long serialVersionUID = 1L;

    private final transient Map<Stand, Box> extents;
    private final int most;
    private final Map<Stand, OccupiedCells> byStand = new HashMap<>();

    Cells(Map<Stand, Box> extents, int most) {
      this.extents = extents;
      this.most = most;
    }

    @Override
    public void add(List<Stem> rows) {
      for (Stem stem : rows) {
        Box extent = stem.isKept() ? extents.get(stem.stand()) : null;
        if (extent != null) {
          byStand
              .computeIfAbsent(stem.stand(), stand -> new OccupiedCells(extent, most))
              .add(stem.x, stem.y);
        }
      }
    }

    @Override
    public void merge(Cells later) {
      later.byStand.forEach((stand, cells) -> byStand.merge(stand, cells, OccupiedCells::merge));
    }
  }

  private record Stray(String file, long line, double x, double y) implements Serializable {
    String inWords() {
      return "line "
          + line
          + (file.isEmpty() ? "" : " of " + Wording.brief(file))
          + " at ("
          + Numbers.significant(x, 9)
          + ", "
          + Numbers.significant(y, 9)
          + ")";
    }
  }

  /** The trees outside the box of the rest of their stand: how many, and the first as read. */
  private static final class Strays implements Accumulator<List<Stem>, Strays> {
    private static final long serialVersionUID = 1L;

    private final transient Map<Stand, Box> rest;
    private final List<Stray> first = new ArrayList<>();
    private long count;

    Strays(Map<Stand, Box> rest) {
      this.rest = rest;
    }

    @Override
    public void add(List<Stem> rows) {
      for (Stem stem : rows) {
        if (stem.isKept() && !rest.getOrDefault(stem.stand(), Box.PLANE).contains(stem.x, stem.y)) {
          count++;
          offer(new Stray(stem.file, stem.line, stem.x, stem.y));
        }
      }
    }

    @Override
    public void merge(Strays later) {
      count += later.count;
      later.first.forEach(this::offer);
    }

    private void offer(Stray stray) {
      first.add(stray);
      first.sort(Comparator.comparing(Stray::file).thenComparingLong(Stray::line));
      if (first.size() > NAMED) {
        first.remove(NAMED);
      }
    }
  }
}
