package org.coppice.site.raster;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.coppice.base.BadInput;
import org.coppice.base.Numbers;
import org.coppice.base.Wording;
import org.coppice.gis.Crs;
import org.coppice.space.Box;
import org.coppice.space.Grid;
import org.coppice.space.Raster;
import org.coppice.storage.InputFile;
import org.coppice.storage.Storage;
import org.jspecify.annotations.Nullable;

/**
 * GeoTIFF files, placed by their tie point and pixel scale or by their transformation (OGC GeoTIFF
 * 1.1, sections 7.2 and 7.3). No-data values, masks, scales and offsets mean what they do in GDAL.
 */
final class GeoTiff {
  private static final int PIXEL_SCALE = 33550;
  private static final int TIE_POINT = 33922;
  private static final int TRANSFORMATION = 34264;
  private static final int GEO_KEYS = 34735;
  private static final int GDAL_METADATA = 42112;
  private static final int GDAL_NO_DATA = 42113;

  private static final int MODEL_TYPE = 1024;
  private static final int PROJECTED = 1;
  private static final int GEOGRAPHIC = 2;
  private static final int RASTER_TYPE = 1025;
  private static final int PIXEL_IS_POINT = 2;
  private static final int GEOGRAPHIC_CODE = 2048;
  private static final int PROJECTED_CODE = 3072;
  private static final int USER_DEFINED = 32767;

  /** The subfile type of a mask that is no overview. */
  private static final int MASK = 4;

  private final Storage storage;
  private final InputFile file;
  private final List<TiffDirectory> images;
  private final TiffDirectory tags;
  private final TiffImage image;
  private final GdalMetadata metadata;

  private GeoTiff(Storage storage, InputFile file, List<InputFile> members) throws IOException {
    this.storage = storage;
    this.file = file;
    images = TiffDirectory.all(file.bytes(storage));
    tags = images.get(0);
    image = new TiffImage(tags, file.label(), file.limits());
    metadata = new GdalMetadata(storage, file, members, tags.text(GDAL_METADATA));
  }

  static boolean starts(byte[] start) {
    return new String(start, StandardCharsets.ISO_8859_1)
        .matches("(?s)(II[*+]\u0000|MM\u0000[*+]).*");
  }

  /** A map for each band. The members are those of the file's archive, or the file alone. */
  static StoredMaps read(Storage storage, InputFile file, List<InputFile> members) {
    try {
      return new GeoTiff(storage, file, members).maps();
    } catch (BadInput e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      boolean worded =
          (e instanceof IOException || e instanceof IllegalStateException)
              && e.getMessage() != null
              && e.getCause() == null;
      throw new BadInput(
          file.label()
              + " is a TIFF that cannot be read ("
              + (worded ? Wording.brief(String.valueOf(e.getMessage())) : "it is damaged")
              + "). Save it again with LZW, Deflate or no compression, or as an ESRI ASCII grid.",
          e);
    }
  }

  private StoredMaps maps() throws IOException {
    double[] transform = transform();
    Grid grid = grid(transform);
    // GDAL fills the blocks that a sparse file leaves out with no data, or else with 0.
    String noData = metadata.noData(0, tags.text(GDAL_NO_DATA));
    double[][] bands = image.read(noData.isEmpty() ? 0 : Double.NaN);
    int alpha = alpha(bands);
    List<double[][]> masks = masks();
    if (alpha >= 0) {
      masks.add(new double[][] {bands[alpha]});
    }
    List<MapLayer> layers = new ArrayList<>();
    for (int band = 0; band < bands.length; band++) {
      if (band != alpha) {
        blank(band, bands[band], masks);
        metadata.unscale(band, bands[band]);
        fromSouthWest(bands[band], transform);
        layers.add(
            new MapLayer(
                "band" + (band + 1),
                new Raster(grid, bands[band]),
                List.of(),
                isPoint() ? "origin at a cell's centre" : "origin at a cell's corner"));
      }
    }
    return new StoredMaps(layers, metadata.crs(crs()));
  }

  /** Sets the cells without data to NaN. */
  private void blank(int band, double[] values, List<double[][]> masks) {
    String stated = metadata.noData(band, tags.text(GDAL_NO_DATA));
    double noData = stated.isEmpty() ? -Float.MAX_VALUE : Numbers.parse(stated);
    for (int cell = 0; cell < values.length; cell++) {
      if (image.isFloat()) {
        values[cell] = AsciiGrid.unless(noData, values[cell]);
      } else if (values[cell] == noData) {
        values[cell] = Double.NaN;
      }
    }
    for (double[][] mask : masks) {
      double[] shown = mask[band < mask.length ? band : 0];
      Arrays.setAll(values, cell -> shown[cell] == 0 ? Double.NaN : values[cell]);
    }
  }

  /** The masks inside the file and beside it. Each has one band for all, or one for each. */
  private List<double[][]> masks() throws IOException {
    Optional<TiffDirectory> found =
        images.stream()
            .skip(1)
            .filter(each -> each.whole(TIFF.TAG_SUBFILE_TYPE, 0) == MASK)
            .findFirst();
    Optional<InputFile> beside = metadata.sidecar("+.msk");
    if (found.isEmpty() && beside.isPresent()) {
      found = Optional.of(TiffDirectory.all(beside.get().bytes(storage)).get(0));
    }
    List<double[][]> masks = new ArrayList<>();
    if (found.isPresent()) {
      TiffImage mask = new TiffImage(found.get(), file.label(), file.limits());
      if (mask.width != image.width || mask.height != image.height) {
        throw new IOException("its mask has another size");
      }
      masks.add(mask.read(0));
    }
    return masks;
  }

  /**
   * The band of opacities, or -1. GDAL marks the last of any four bands of bytes so, and therefore
   * most of its cells must also be clear or opaque.
   */
  private int alpha(double[][] bands) {
    double[] extras = tags.numbers(TIFF.TAG_EXTRA_SAMPLES);
    for (int k = 0; k < extras.length; k++) {
      int band = bands.length - extras.length + k;
      if (band > 0 && (extras[k] == 1 || extras[k] == 2)) {
        long plain =
            Arrays.stream(bands[band])
                .filter(value -> !(value > 0) || value == 255 || value == 32767 || value == 65535)
                .count();
        return 2 * plain > bands[band].length ? band : -1;
      }
    }
    return -1;
  }

  /** Reorders the cells in place, so that x and y both rise. */
  private void fromSouthWest(double[] values, double[] transform) {
    for (int cell = 0; cell < values.length; cell++) {
      int x = transform[1] > 0 ? cell % image.width : image.width - 1 - cell % image.width;
      int y = transform[5] > 0 ? cell / image.width : image.height - 1 - cell / image.width;
      int twin = y * image.width + x;
      if (twin > cell) {
        double own = values[cell];
        values[cell] = values[twin];
        values[twin] = own;
      }
    }
  }

  private Grid grid(double[] transform) {
    if (transform[2] != 0 || transform[4] != 0) {
      throw new BadInput(
          file.label()
              + " is rotated. Resample it with north at the top, for example with gdalwarp.");
    }
    double x = transform[0] + image.width * transform[1];
    double y = transform[3] + image.height * transform[5];
    Box extent =
        new Box(
            Math.min(transform[0], x),
            Math.max(transform[0], x),
            Math.min(transform[3], y),
            Math.max(transform[3], y));
    Grid grid = new Grid(extent, image.width, image.height);
    if (!(grid.dx() > 0 && grid.dy() > 0 && Double.isFinite(extent.area()))) {
      throw new BadInput(
          file.label()
              + " is flipped or has cells of no size. Resample it with north at the top, for example with gdalwarp.");
    }
    return grid;
  }

  /**
   * GDAL's geotransform: the x of the first cell's outer corner and its steps by column and by row,
   * then the same for y.
   */
  private double[] transform() {
    if (metadata.recordedTransform().length > 0) {
      return metadata.recordedTransform();
    }
    double[] matrix = tags.numbers(TRANSFORMATION);
    double[] scale = tags.numbers(PIXEL_SCALE);
    double[] tie = tags.numbers(TIE_POINT);
    double[] own;
    if (matrix.length == 16) {
      own = new double[] {matrix[3], matrix[0], matrix[1], matrix[7], matrix[4], matrix[5]};
    } else if (scale.length >= 2 && tie.length >= 6) {
      // Programs disagree on what a negative scale means, so it leaves the cells no size.
      double dy = Math.max(0, scale[1]);
      own = new double[] {tie[3] - tie[0] * scale[0], scale[0], 0, tie[4] + tie[1] * dy, 0, -dy};
    } else {
      own = metadata.worldTransform();
      if (own.length == 0) {
        throw new BadInput(
            file.label() + " is a TIFF without coordinates. Export it as a GeoTIFF.");
      }
      return own;
    }
    if (isPoint()) {
      own[0] -= own[1] / 2;
      own[3] -= own[5] / 2;
    }
    return own;
  }

  private boolean isPoint() {
    return key(RASTER_TYPE) == PIXEL_IS_POINT;
  }

  private @Nullable Crs crs() {
    boolean degrees = key(MODEL_TYPE) == GEOGRAPHIC;
    int code = key(degrees ? GEOGRAPHIC_CODE : PROJECTED_CODE);
    if (code > 0 && code < USER_DEFINED) {
      return Crs.ofCode(code, degrees);
    }
    return degrees || key(MODEL_TYPE) == PROJECTED
        ? new Crs("a system without an EPSG code", degrees, "")
        : null;
  }

  /** A GeoKey's value, or 0. The directory has four numbers for its header and for each key. */
  private int key(int key) {
    double[] keys = tags.numbers(GEO_KEYS);
    for (int i = 4; i + 3 < keys.length; i += 4) {
      if (keys[i] == key) {
        return (int) keys[i + 3];
      }
    }
    return 0;
  }
}
