package org.coppice.census;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The files under {@code src/test/resources/gis}. */
final class GisFiles {
  static final String UTM = "crs = \"EPSG:32617\"\n";

  private GisFiles() {}

  static String path(String name) {
    return Path.of("src/test/resources/gis", name).toAbsolutePath().toString();
  }

  static byte[] bytes(String name) {
    try {
      return Files.readAllBytes(Path.of(path(name)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A line of settings that names one of the files. */
  static String setting(String key, String name) {
    return key + " = \"" + path(name) + "\"\n";
  }
}
