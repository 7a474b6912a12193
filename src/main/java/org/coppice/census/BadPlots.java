package org.coppice.census;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.coppice.base.BadInput;
import org.coppice.base.Progress;
import org.coppice.base.Wording;
import org.coppice.census.stem.CensusTally;
import org.coppice.census.stem.RejectReason;
import org.coppice.census.stem.Stand;
import org.coppice.census.stem.Stems;
import org.coppice.gis.Projector;
import org.coppice.site.window.Outlines;
import org.coppice.space.Box;
import org.coppice.space.Window;

/**
 * Finds the plots or images that cannot be analysed, so that they are rejected by name and the rest
 * go on. A fault that most plots share is one of the settings, and is left to stop the run.
 */
final class BadPlots {
  private static final String NO_AREA = "its points span no area";

  private BadPlots() {}

  /**
   * The step that rejects their rows, if there are any.
   *
   * @param windows none if each plot's window comes from its points
   */
  static Optional<Stems.Step> step(
      CensusTally trees, Map<String, Window> windows, boolean planar, Progress progress) {
    List<Stand> stands = trees.stands();
    Map<Stand, String> faults = new TreeMap<>();
    for (Stand stand : stands) {
      fault(stand, trees.kept(stand).bounds, windows, planar)
          .ifPresent(fault -> faults.put(stand, fault));
    }
    long empty = faults.values().stream().filter(NO_AREA::equals).count();
    if (faults.isEmpty() || 2 * (faults.size() - empty) >= stands.size() - empty) {
      return Optional.empty();
    }
    progress.warn(
        "Left out "
            + Wording.count(faults.size(), "plot")
            + " of "
            + stands.size()
            + ": "
            + Wording.list(
                faults.entrySet().stream()
                    .map(each -> each.getKey().name() + " (" + each.getValue() + ")")
                    .toList())
            + ". See rejects.csv. To keep such a plot, check its coordinates and give its outline with --window.");
    Map<Stand, String> shared = new HashMap<>(faults);
    return Optional.of(
        stem -> {
          String fault = shared.get(stem.stand());
          if (fault != null) {
            stem.reject(RejectReason.BAD_PLOT, fault);
          }
        });
  }

  private static Optional<String> fault(
      Stand stand, Box points, Map<String, Window> windows, boolean planar) {
    if (windows.isEmpty()) {
      if (!(points.area() > 0)) {
        return Optional.of(NO_AREA);
      }
      return !planar && Projector.isPlotInDegrees(points)
          ? Optional.of("its points seem to be in degrees")
          : Optional.empty();
    }
    try {
      Window window = Outlines.pick(windows, List.of(stand.plot(), stand.group()), "window");
      return window.bounds().touches(points)
          ? Optional.empty()
          : Optional.of("its points lie outside the window");
    } catch (BadInput e) {
      return Optional.of("it has no window");
    }
  }
}
