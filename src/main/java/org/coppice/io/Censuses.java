package org.coppice.io;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.coppice.base.BadInput;
import org.coppice.base.Progress;
import org.coppice.cluster.Cluster;
import org.coppice.settings.Settings;
import org.coppice.space.MemoryForest;
import org.coppice.space.Points;
import org.coppice.space.Tiling;
import org.coppice.space.Window;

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
    Sites sites = new Sites(settings);
    if (!sites.hasWindow()) {
      progress.warn(
          "No window is set, so the trees' bounding box "
              + trees.bounds()
              + " is used. Give the plot's outline with --window.");
    }
    Window window = Window.of(trees.bounds());
    Landscape land =
        sites.hasWindow()
            ? sites.read(storage, cluster, progress)
            : sites.read(
                List.of(new Sites.Outline("", "", window, window)), storage, cluster, progress);
    MemoryForest forest =
        new MemoryForest(land.community(species), List.of(Points.NONE))
            .withTrees(
                List.of(trees.filter(i -> land.plots().get(0).covers(trees.x()[i], trees.y()[i]))));
    return new Prepared(Map.of("", cluster.forest(forest, tiling)), Map.of());
  }

  private String column(Sheet sheet, String role, String alias) {
    return settings.has("columns." + role)
        ? settings.text("columns." + role)
        : sheet.has(alias) && !sheet.has(role) ? alias : role;
  }
}
