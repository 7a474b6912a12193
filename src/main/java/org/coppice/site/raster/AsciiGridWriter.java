package org.coppice.site.raster;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import org.coppice.base.Numbers;
import org.coppice.space.Grid;
import org.coppice.space.Raster;

/** Writes a raster of square cells as an ESRI ASCII grid, which any GIS opens. */
public final class AsciiGridWriter {
  private static final String NO_DATA = "-9999";
  private static final int DIGITS = 6;

  private AsciiGridWriter() {}

  public static void write(Raster raster, OutputStream out) throws IOException {
    Grid grid = raster.grid();
    Writer text = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8));
    text.write(
        "ncols "
            + grid.nx()
            + "\nnrows "
            + grid.ny()
            + "\nxllcorner "
            + Numbers.exact(grid.extent().xmin())
            + "\nyllcorner "
            + Numbers.exact(grid.extent().ymin())
            + "\ncellsize "
            + Numbers.exact(grid.dx())
            + "\nNODATA_value "
            + NO_DATA
            + "\n");
    for (int row = grid.ny() - 1; row >= 0; row--) {
      for (int column = 0; column < grid.nx(); column++) {
        double value = raster.values()[row * grid.nx() + column];
        text.write(Double.isFinite(value) ? Numbers.significant(value, DIGITS) : NO_DATA);
        text.write(column + 1 < grid.nx() ? ' ' : '\n');
      }
    }
    text.flush();
  }
}
