package org.coppice.io;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.coppice.base.BadInput;
import org.coppice.base.Progress;
import org.coppice.cluster.Cluster;
import org.coppice.settings.Settings;
import org.coppice.space.Box;
import org.coppice.space.MemoryForest;
import org.coppice.space.Points;
import org.coppice.space.Tiling;
import org.coppice.space.Window;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKTReader;

/** Reads and prepares a census as the settings say. */
public final class Censuses {
  private final Settings settings;
  private final Tiling tiling;

  public Censuses(Settings settings) {
    this.settings = settings;
    tiling =
        settings.is("tiles.size", "auto")
            ? Tiling.BY_WORK
            : new Tiling(settings.positive("tiles.size"));
  }

  public Tiling tiling() {
    return tiling;
  }

  public Prepared read(Input input, Storage storage, Cluster cluster, Progress progress) {
    if (!(input instanceof Input.Stored file)) {
      throw new BadInput("No census file was given. Name one after the command.");
    }
    Sheet sheet = Sheet.read(storage, file.path());
    String x = column(sheet, "x", "gx");
    String y = column(sheet, "y", "gy");
    String type = column(sheet, "species", "sp");
    String mark = settings.flag("model.marked") ? column(sheet, "mark", "dbh") : null;
    List<String> species =
        IntStream.range(0, sheet.size())
            .mapToObj(i -> sheet.text(i, type))
            .distinct()
            .sorted()
            .toList();
    Points.Builder builder = new Points.Builder();
    for (int i = 0; i < sheet.size(); i++) {
      builder.add(
          sheet.number(i, x),
          sheet.number(i, y),
          Collections.binarySearch(species, sheet.text(i, type)),
          mark == null ? 1 : sheet.number(i, mark));
    }
    Points trees = builder.build();
    Window window = window(storage, trees, progress);
    MemoryForest forest =
        MemoryForest.of(
            species, window, trees.filter(i -> window.contains(trees.x()[i], trees.y()[i])));
    return new Prepared(Map.of("", cluster.forest(forest, tiling)), Map.of());
  }

  private String column(Sheet sheet, String role, String alias) {
    return settings.has("columns." + role)
        ? settings.text("columns." + role)
        : sheet.has(alias) && !sheet.has(role) ? alias : role;
  }

  private Window window(Storage storage, Points trees, Progress progress) {
    if (!settings.has("window")) {
      progress.warn(
          "No window is set, so the trees' bounding box "
              + trees.bounds()
              + " is used. Give the plot's outline with --window.");
      return Window.of(trees.bounds());
    }
    String text = settings.text("window");
    if (text.matches("[-+0-9.eE, ]+")) {
      double[] sides = settings.numbers("window");
      return Window.of(new Box(sides[0], sides[1], sides[2], sides[3]));
    }
    try {
      return Window.of(
          new WKTReader().read(text.contains("(") ? text : storage.text(settings.path("window"))));
    } catch (ParseException e) {
      throw settings.bad("window", "Give xmin,xmax,ymin,ymax or a WKT polygon.");
    }
  }
}
