package org.coppice.storage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;

/**
 * Symbolic links on the local disk, which Hadoop follows in silence. Ask here before comparing two
 * paths, or before changing a file that is meant to lie inside a folder. Other file systems have no
 * links.
 */
public final class Links {
  private static final String LOCAL = "file:";

  private Links() {}

  /** Whether a URI that {@link Storage#qualify} gave is on the local disk. */
  public static boolean isLocal(String uri) {
    return uri.startsWith(LOCAL + "/");
  }

  /** Whether the URI's last name is a link, even one that leads nowhere. */
  public static boolean isLink(String uri) {
    try {
      return isLocal(uri) && Files.isSymbolicLink(Path.of(uri.substring(LOCAL.length())));
    } catch (InvalidPathException notAName) {
      return false;
    }
  }

  /** The URI with every link followed, as far as the path exists. */
  public static String followed(String uri) {
    try {
      return isLocal(uri) ? LOCAL + real(Path.of(uri.substring(LOCAL.length()))) : uri;
    } catch (InvalidPathException notAName) {
      return uri;
    }
  }

  private static Path real(Path path) {
    try {
      return path.toRealPath();
    } catch (IOException absent) {
      Path parent = path.getParent();
      return parent == null ? path : real(parent).resolve(path.getFileName());
    }
  }
}
