package org.coppice;

import java.nio.file.Path;
import org.junit.jupiter.api.Assumptions;

/** The real censuses that the project may not hold. Give their folder as -Dcoppice.data=FOLDER. */
public final class LargeData {
  private LargeData() {}

  /** A file in that folder. Without the folder, the calling test is skipped. */
  public static Path file(String name) {
    String folder = System.getProperty("coppice.data", "");
    Assumptions.assumeFalse(folder.isEmpty(), "coppice.data is not set");
    return Path.of(folder, name);
  }
}
