package org.coppice.storage;

import java.io.Serializable;
import org.coppice.base.BadInput;
import org.coppice.base.Numbers;
import org.coppice.settings.Settings;

/** How large an input may be. Each limit is a setting in the {@code limits} block. */
public record InputLimits(
    int species, int plots, int lineLength, long unzippedBytes, int rasterCells, int polygonCorners)
    implements Serializable {
  public static InputLimits of(Settings settings) {
    return new InputLimits(
        settings.count("limits.species", 1),
        settings.count("limits.plots", 1),
        settings.count("limits.line_length", 1),
        (long) (settings.positive("limits.unzipped_megabytes") * 1e6),
        settings.count("limits.raster_cells", 1),
        settings.count("limits.polygon_corners", 4));
  }

  /** The error for an input that is past the limit of this name. */
  public static BadInput past(
      String place, long limit, String things, String name, String otherCure) {
    return new BadInput(
        place
            + " has more than "
            + Numbers.count(limit)
            + " "
            + things
            + ". "
            + otherCure
            + ", or raise limits."
            + name
            + ".");
  }

  /** Refuses a raster with too many cells, before room is made for them. */
  public void checkRaster(String path, double cells) {
    if (cells > rasterCells) {
      throw past(
          path, rasterCells, "cells", "raster_cells", "Crop it to the plot or make it coarser");
    }
    checkMemory(path, 2.0 * Double.BYTES * cells);
  }

  /** Refuses what must be held whole and would fill the heap. */
  public static void checkMemory(String path, double bytes) {
    if (bytes > Runtime.getRuntime().maxMemory() / 2.0) {
      throw new BadInput(
          path
              + " is read whole, and is too large for that with "
              + Numbers.count(Runtime.getRuntime().maxMemory() >> 20)
              + " MB of memory. Give a smaller file, or more memory with COPPICE_MEMORY or --driver-memory.");
    }
  }
}
