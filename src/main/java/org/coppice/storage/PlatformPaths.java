package org.coppice.storage;

import java.io.File;
import java.nio.file.Files;
import java.util.Map;

/** Paths as the users of a platform write them, turned into what Hadoop understands. */
record PlatformPaths(Map<String, String> environment, File workingFolder) {
  static final PlatformPaths HERE =
      new PlatformPaths(System.getenv(), new File("").getAbsoluteFile());

  private static final String LOCAL = "file:";
  private static final String VOLUMES = "/Volumes/";

  String resolve(String path) {
    if (path.startsWith(LOCAL) && !path.startsWith(LOCAL + "/")) {
      return local(path.substring(LOCAL.length()));
    }
    // Databricks serves its volumes to Spark's readers by any name, but to Hadoop only as a mount.
    if (path.startsWith("dbfs:" + VOLUMES)) {
      return LOCAL + path.substring("dbfs:".length());
    }
    if (path.startsWith(VOLUMES) && environment.containsKey("DATABRICKS_RUNTIME_VERSION")) {
      return LOCAL + path;
    }
    return isShipped(path) ? local(path) : path;
  }

  /** YARN links what came by --files or --archives into each container's working folder. */
  private boolean isShipped(String path) {
    String first = path.split("/", 2)[0];
    return environment.containsKey("CONTAINER_ID")
        && !first.isEmpty()
        && Files.isSymbolicLink(new File(workingFolder, first).toPath());
  }

  private String local(String relative) {
    return LOCAL + new File(workingFolder, relative).getPath();
  }
}
