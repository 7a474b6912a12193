package org.coppice.site.raster;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.coppice.base.BadInput;
import org.coppice.base.Numbers;
import org.coppice.base.Wording;
import org.coppice.gis.Crs;
import org.coppice.gis.XmlElement;
import org.coppice.storage.InputFile;
import org.coppice.storage.Sidecars;
import org.coppice.storage.Storage;
import org.coppice.storage.TextLines;
import org.jspecify.annotations.Nullable;

/**
 * What GDAL records about a map in a TIFF's GDAL_METADATA tag, and in the sidecars beside a map. As
 * in GDAL, the .aux.xml file has the last word.
 */
final class GdalMetadata {
  private final Storage storage;
  private final InputFile file;
  private final List<InputFile> members;

  /** By a band's index and the name of what is recorded, as in "0 scale". */
  private final Map<String, String> ofBands = new HashMap<>();

  private final Optional<XmlElement> auxiliary;

  /** The tag is empty if there is none. */
  GdalMetadata(Storage storage, InputFile file, List<InputFile> members, String tag) {
    this.storage = storage;
    this.file = file;
    this.members = members;
    if (tag.matches("(?is).*role=.(scale|offset).*")) {
      for (XmlElement item : XmlElement.parse(file.label(), tag).all("Item")) {
        put(item.attribute("sample"), 0, item.attribute("role"), item.text());
      }
    }
    auxiliary =
        sidecar("+.aux.xml")
            .filter(each -> each.size(storage, 1) > 0)
            .map(each -> XmlElement.parse(each.label(), TextLines.text(storage, each)));
    for (XmlElement band : auxiliary.map(root -> root.all("PAMRasterBand")).orElse(List.of())) {
      band.children().forEach(item -> put(band.attribute("band"), 1, item.name(), item.text()));
    }
  }

  private void put(String band, int first, String name, String value) {
    if (band.matches("\\d{1,5}")) {
      ofBands.put((Integer.parseInt(band) - first) + " " + name.toLowerCase(Locale.ROOT), value);
    }
  }

  Optional<InputFile> sidecar(String ending) {
    return Sidecars.of(storage, file, members, ending);
  }

  private String text(String ending) {
    return sidecar(ending).map(each -> TextLines.text(storage, each).strip()).orElse("");
  }

  /** A band's no-data value as text, given the file's own. */
  String noData(int band, String own) {
    return ofBands.getOrDefault(band + " nodatavalue", own);
  }

  /** Turns a band's stored values into real ones, in place: times the scale, plus the offset. */
  void unscale(int band, double[] values) {
    double scale = number(band, "scale", "1");
    double offset = number(band, "offset", "0");
    if (scale != 1 || offset != 0) {
      Arrays.setAll(values, cell -> AsciiGrid.unless(Double.NaN, values[cell] * scale + offset));
    }
  }

  private double number(int band, String name, String standard) {
    String text = ofBands.getOrDefault(band + " " + name, standard);
    if (Double.isNaN(Numbers.parse(text))) {
      throw new BadInput(
          file.label() + " has the " + name + " " + Wording.quoted(text) + ". Give it a number.");
    }
    return Numbers.parse(text);
  }

  /** The map's system, given the one that it states itself. */
  @Nullable Crs crs(@Nullable Crs own) {
    Crs recorded = Crs.parse(auxiliary.map(root -> root.text("SRS")).orElse(""));
    return recorded != null ? recorded : own != null ? own : Crs.parse(text(".prj"));
  }

  /** The geotransform in the .aux.xml file: six numbers, or none. */
  double[] recordedTransform() {
    return six(auxiliary.map(root -> root.text("GeoTransform")).orElse("").split(","));
  }

  /** The geotransform of a world file, which places the centre of the first cell; or none. */
  double[] worldTransform() {
    for (String ending : List.of(".tfw", ".tifw", ".wld")) {
      double[] w = six(text(ending).replace(',', '.').split("\\s+"));
      if (w.length > 0) {
        return new double[] {
          w[4] - (w[0] + w[2]) / 2, w[0], w[2], w[5] - (w[1] + w[3]) / 2, w[1], w[3]
        };
      }
    }
    return new double[0];
  }

  private static double[] six(String[] words) {
    return words.length == 6
        ? Arrays.stream(words).mapToDouble(Numbers::parse).toArray()
        : new double[0];
  }
}
