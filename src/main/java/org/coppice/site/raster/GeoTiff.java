package org.coppice.site.raster;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import mil.nga.tiff.FieldTagType;
import mil.nga.tiff.FileDirectory;
import mil.nga.tiff.FileDirectoryEntry;
import mil.nga.tiff.Rasters;
import mil.nga.tiff.TiffReader;
import org.coppice.base.BadInput;
import org.coppice.base.Numbers;
import org.coppice.base.Wording;
import org.coppice.space.Box;
import org.coppice.space.Grid;
import org.coppice.space.Raster;
import org.coppice.storage.InputFile;
import org.coppice.storage.Storage;

/**
 * North-up GeoTIFF files, placed by their tie point and pixel scale or by their transformation (OGC
 * GeoTIFF 1.1, sections 7.2 and 7.3).
 */
final class GeoTiff {
  private static final int MODEL_TYPE = 1024;
  private static final int GEOGRAPHIC = 2;
  private static final int RASTER_TYPE = 1025;
  private static final int PIXEL_IS_POINT = 2;

  private GeoTiff() {}

  static boolean starts(byte[] start) {
    return new String(start, StandardCharsets.ISO_8859_1)
        .matches("(?s)(II[*+]\u0000|MM\u0000[*+]).*");
  }

  /** A map for each band. */
  static List<MapLayer> read(Storage storage, InputFile member) {
    String path = member.label();
    byte[] bytes = member.bytes(storage);
    try {
      TiffTags.check(bytes, path);
      FileDirectory image = TiffReader.readTiff(bytes).getFileDirectory();
      int nx = image.getImageWidth().intValue();
      int ny = image.getImageHeight().intValue();
      int bands = image.getSamplesPerPixel();
      member.limits().checkRaster(path, (double) nx * ny * bands);
      if (image.isTiled()) {
        member
            .limits()
            .checkRaster(
                path,
                image.getTileWidth().doubleValue() * image.getTileHeight().doubleValue() * bands);
      }
      if (key(image, MODEL_TYPE) == GEOGRAPHIC) {
        throw new BadInput(
            path
                + " is in longitude and latitude. Project it to the trees' coordinates, for example with gdalwarp.");
      }
      boolean point = key(image, RASTER_TYPE) == PIXEL_IS_POINT;
      double[] place = place(image, path);
      double left = place[0] - (point ? place[2] / 2 : 0);
      double top = place[1] + (point ? place[3] / 2 : 0);
      Grid grid = new Grid(new Box(left, left + nx * place[2], top - ny * place[3], top), nx, ny);
      if (!(grid.dx() > 0
          && grid.dy() > 0
          && nx > 0
          && ny > 0
          && Double.isFinite(grid.extent().area()))) {
        throw new BadInput(
            path
                + " is flipped or has cells of no size. Resample it with north at the top, for example with gdalwarp.");
      }
      double[] noData = numbers(image, FieldTagType.GDAL_NODATA);
      Rasters pixels = image.readRasters();
      List<MapLayer> layers = new ArrayList<>();
      for (int band = 0; band < bands; band++) {
        double[] values = new double[grid.size()];
        for (int cell = 0; cell < values.length; cell++) {
          values[cell] =
              AsciiGrid.unless(
                  noData.length > 0 ? noData[0] : -Float.MAX_VALUE,
                  pixels.getPixelSample(band, cell % nx, ny - 1 - cell / nx).doubleValue());
        }
        layers.add(
            new MapLayer(
                "band" + (band + 1),
                new Raster(grid, values),
                List.of(),
                point ? "origin at a cell's centre" : "origin at a cell's corner"));
      }
      return layers;
    } catch (BadInput e) {
      throw e;
    } catch (RuntimeException e) {
      throw new BadInput(
          path
              + " is a TIFF that cannot be read ("
              + Wording.brief(Objects.requireNonNullElse(e.getMessage(), "it is damaged"))
              + "). Save it again with LZW, Deflate or no compression, or as an ESRI ASCII grid.",
          e);
    }
  }

  /** The x and y of the raster's origin, then the width and height of a cell. */
  private static double[] place(FileDirectory image, String path) {
    double[] matrix = numbers(image, FieldTagType.ModelTransformation);
    if (matrix.length == 16) {
      if (matrix[1] != 0 || matrix[4] != 0) {
        throw new BadInput(
            path + " is rotated. Resample it with north at the top, for example with gdalwarp.");
      }
      return new double[] {matrix[3], matrix[7], matrix[0], -matrix[5]};
    }
    double[] scale = numbers(image, FieldTagType.ModelPixelScale);
    double[] tie = numbers(image, FieldTagType.ModelTiepoint);
    if (scale.length < 2 || tie.length < 6) {
      throw new BadInput(path + " is a TIFF without coordinates. Export it as a GeoTIFF.");
    }
    return new double[] {
      tie[3] - tie[0] * scale[0], tie[4] + tie[1] * scale[1], scale[0], scale[1]
    };
  }

  /** A GeoKey's value, or 0. The directory has four numbers for its header and for each key. */
  private static int key(FileDirectory image, int key) {
    double[] keys = numbers(image, FieldTagType.GeoKeyDirectory);
    for (int i = 4; i + 3 < keys.length; i += 4) {
      if (keys[i] == key) {
        return (int) keys[i + 3];
      }
    }
    return 0;
  }

  private static double[] numbers(FileDirectory image, FieldTagType tag) {
    FileDirectoryEntry entry = image.get(tag);
    if (entry == null) {
      return new double[0];
    }
    List<?> values = entry.getValues() instanceof List<?> list ? list : List.of(entry.getValues());
    return values.stream()
        .mapToDouble(
            value ->
                value instanceof Number number
                    ? number.doubleValue()
                    : Numbers.parse(String.valueOf(value)))
        .toArray();
  }
}
