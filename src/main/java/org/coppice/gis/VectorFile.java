package org.coppice.gis;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.coppice.base.BadInput;
import org.coppice.base.Wording;
import org.coppice.storage.InputFile;
import org.coppice.storage.InputLimits;
import org.coppice.storage.Sidecars;
import org.coppice.storage.Storage;
import org.coppice.storage.TextLines;
import org.jspecify.annotations.Nullable;

/**
 * A shapefile, GeoPackage, GeoJSON or KML file, or an archive of them, known by its first bytes.
 * Its layers are held whole.
 */
public final class VectorFile {
  private static final int GLANCE = 4096;
  private static final Pattern JSON =
      Pattern.compile("(?s)[^\\p{Graph}]*+(\\[\\s*+)?\\{\\s*+[\"}].*");
  private static final Pattern KML =
      Pattern.compile("(?s)[^\\p{Graph}]*+(?=<).*<(\\w{1,9}:)?kml\\b.*");

  /** About what the heap holds for each character of a parsed document. */
  private static final double BYTES_PER_CHARACTER = 12;

  /** A layer that is read only if it is wanted. */
  record Listed(String name, Supplier<FeatureLayer> layer) {}

  private final String path;
  private final List<Listed> layers;

  private VectorFile(String path, List<Listed> layers) {
    this.path = path;
    this.layers = layers;
  }

  /**
   * The vector file at a path, if it is one.
   *
   * @param members what {@link InputFile#in} finds there
   * @param encoding the character set of a shapefile's attributes, if the user has named one
   */
  public static Optional<VectorFile> of(
      Storage storage, List<InputFile> members, @Nullable String encoding) {
    List<Listed> layers = new ArrayList<>();
    boolean found = false;
    for (InputFile member : Sidecars.mainMembers(members)) {
      String start = start(storage.forgetful(), member);
      String name = Objects.requireNonNullElse(member.entry(), "");
      String text = start.replace("\0", "");
      if (start.startsWith(Shapefile.MAGIC)) {
        layers.add(new Listed(name, () -> Shapefile.read(storage, member, members, encoding)));
      } else if (start.startsWith(SqliteFile.MAGIC)) {
        layers.addAll(guarded(member.label(), () -> GeoPackage.layers(storage, member, members)));
      } else if (JSON.matcher(text).matches() && (name.isEmpty() || text.contains("\"type\""))) {
        layers.add(new Listed(name, () -> GeoJson.read(member.label(), text(storage, member))));
      } else if (KML.matcher(text).matches()) {
        layers.add(new Listed(name, () -> Kml.read(member.label(), text(storage, member))));
      } else {
        continue;
      }
      // A wildcard for shapefiles does not cover their sidecars.
      storage.declare(member.path());
      found = true;
    }
    return found ? Optional.of(new VectorFile(members.get(0).path(), layers)) : Optional.empty();
  }

  private static String start(Storage storage, InputFile member) {
    try (InputStream in = member.open(storage)) {
      return new String(in.readNBytes(GLANCE), StandardCharsets.ISO_8859_1);
    } catch (IOException e) {
      throw InputFile.damaged(member.path(), e);
    }
  }

  private static String text(Storage storage, InputFile member) {
    String text = TextLines.text(storage, member);
    InputLimits.checkMemory(member.label(), BYTES_PER_CHARACTER * text.length());
    return text;
  }

  /** A layer in an archive may be named without its folder and ending. */
  private static boolean isCalled(Listed layer, String name) {
    String file = layer.name.substring(layer.name.lastIndexOf('/') + 1);
    return layer.name.equalsIgnoreCase(name)
        || file.equalsIgnoreCase(name)
        || file.replaceFirst("\\.\\w+$", "").equalsIgnoreCase(name);
  }

  /**
   * The layer that the user has named, or else the only one with the best kind of shape.
   *
   * @param setting the setting that names a layer
   * @param dimensions the kinds of shape that will do, the best first, as in {@link
   *     FeatureLayer#has}
   */
  public Optional<FeatureLayer> layer(@Nullable String name, String setting, int... dimensions) {
    boolean named = name != null && layers.stream().anyMatch(layer -> !layer.name.isEmpty());
    List<FeatureLayer> read =
        layers.stream()
            .filter(layer -> !named || isCalled(layer, Objects.requireNonNull(name)))
            .map(layer -> guarded(path, layer.layer).named(layer.name))
            .toList();
    if (named && read.isEmpty()) {
      throw new BadInput(
          path
              + " has no layer "
              + name
              + ". Set "
              + setting
              + " to one of "
              + Wording.list(layers.stream().map(Listed::name).toList())
              + ".");
    }
    for (int dimension : dimensions) {
      List<FeatureLayer> fit = read.stream().filter(layer -> layer.has(dimension)).toList();
      if (fit.size() > 1) {
        throw new BadInput(
            path
                + " holds several layers: "
                + Wording.list(fit.stream().map(FeatureLayer::name).toList())
                + ". Choose one with "
                + setting
                + ".");
      }
      if (!fit.isEmpty()) {
        return Optional.of(fit.get(0));
      }
    }
    return Optional.empty();
  }

  /** The readers follow a file's offsets and counts, and leave it to the buffers to check them. */
  private static <T> T guarded(String path, Supplier<T> reader) {
    try {
      return reader.get();
    } catch (BadInput | IllegalStateException e) {
      throw InputFile.damaged(path, e);
    } catch (RuntimeException | StackOverflowError e) {
      throw InputFile.damaged(path, new IOException("its parts do not fit together", e));
    }
  }
}
