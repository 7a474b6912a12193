package org.coppice.storage;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Sidecar files, such as a shapefile's .dbf, which belong to a file by their names. They are part
 * of its {@link Checksum}, so a reader finds them here and nowhere else.
 */
public final class Sidecars {
  private static final List<String> OF_TIFF =
      List.of(".tfw", ".tifw", ".wld", ".prj", "+.aux.xml", "+.msk");
  private static final List<String> OF_GRID = List.of(".prj", "+.aux.xml");

  /** The endings by that of the main file. One with a plus follows the main file's whole name. */
  private static final Map<String, List<String>> ENDINGS =
      Map.of(
          ".shp", List.of(".dbf", ".shx", ".prj", ".cpg"),
          ".gpkg", List.of("+-wal"),
          ".tif", OF_TIFF,
          ".tiff", OF_TIFF,
          ".asc", OF_GRID);

  /** Indexes, overviews, styles and descriptions, which no reader needs. */
  private static final String UNREAD =
      "(?is).*(\\.(sb[nx]|qix|qpj|qm[dl]|ovr|(shp|tif|aux)\\.xml|vat\\.(dbf|cpg))|\\.gpkg-shm)";

  private Sidecars() {}

  /** The paths of the sidecars that a stored file has, by their endings. */
  static Map<String, String> of(Storage storage, String path) {
    Map<String, String> found = new LinkedHashMap<>();
    for (String ending : endings(path)) {
      find(path, ending, storage::exists).ifPresent(beside -> found.put(ending, beside));
    }
    return found;
  }

  /**
   * A file's sidecar with this ending, in the same folder or archive.
   *
   * @param members all that {@link InputFile#in} gave with the file
   */
  public static Optional<InputFile> of(
      Storage storage, InputFile file, List<InputFile> members, String ending) {
    if (!endings(name(file)).contains(ending)) {
      return Optional.empty();
    }
    if (file.entry() != null) {
      return members.stream()
          .filter(member -> name(member).equalsIgnoreCase(beside(name(file), ending)))
          .findFirst();
    }
    return find(file.path(), ending, storage::exists)
        .map(path -> new InputFile(path, null, InputFile.Format.PLAIN, file.limits()));
  }

  /** The members of an archive that are not sidecars of others. */
  public static List<InputFile> mainMembers(List<InputFile> members) {
    return main(members, Sidecars::name);
  }

  /** The files of a folder that are not sidecars of others. */
  public static List<String> mainPaths(List<String> paths) {
    return main(paths, path -> path);
  }

  private static <T> List<T> main(List<T> files, Function<T, String> name) {
    Set<String> sidecars =
        files.stream()
            .map(name)
            .flatMap(main -> endings(main).stream().map(ending -> lower(beside(main, ending))))
            .collect(Collectors.toSet());
    return sidecars.isEmpty()
        ? files
        : files.stream()
            .filter(file -> !sidecars.contains(lower(name.apply(file))))
            .filter(file -> !name.apply(file).matches(UNREAD))
            .toList();
  }

  private static String name(InputFile file) {
    return Objects.requireNonNullElse(file.entry(), file.path());
  }

  private static List<String> endings(String name) {
    return ENDINGS.getOrDefault(
        lower(name.substring(Math.max(0, name.lastIndexOf('.')))), List.of());
  }

  private static Optional<String> find(String path, String ending, Predicate<String> exists) {
    return Stream.of(ending, ending.toUpperCase(Locale.ROOT))
        .map(spelling -> beside(path, spelling))
        .filter(exists)
        .findFirst();
  }

  private static String beside(String name, String ending) {
    return ending.startsWith("+")
        ? name + ending.substring(1)
        : name.substring(0, name.lastIndexOf('.')) + ending;
  }

  private static String lower(String name) {
    return name.toLowerCase(Locale.ROOT);
  }
}
