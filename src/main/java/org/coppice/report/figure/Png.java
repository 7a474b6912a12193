package org.coppice.report.figure;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Base64;
import javax.imageio.ImageIO;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.coppice.space.Grid;
import org.coppice.space.Raster;

/** A map as an image inside its figure. It needs no display and no fonts. */
final class Png {
  private static final int OPAQUE = 0xff000000;

  private Png() {}

  /** A data URI with north up. Cells without a value are clear. */
  static String address(Raster map, Shading shading) {
    Grid grid = map.grid();
    int[] colours =
        shading.colours().stream().mapToInt(colour -> OPAQUE | Integer.decode(colour)).toArray();
    BufferedImage image = new BufferedImage(grid.nx(), grid.ny(), BufferedImage.TYPE_INT_ARGB);
    for (int cell = 0; cell < map.values().length; cell++) {
      if (!Double.isNaN(map.values()[cell])) {
        image.setRGB(
            cell % grid.nx(),
            grid.ny() - 1 - cell / grid.nx(),
            colours[shading.index(map.values()[cell])]);
      }
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
      ImageIO.write(image, "png", out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return "data:image/png;base64," + Base64.getEncoder().encodeToString(bytes.toByteArray());
  }
}
