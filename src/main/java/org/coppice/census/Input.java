package org.coppice.census;

import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** What a command is pointed at. */
public sealed interface Input {
  /** No input. */
  record None() implements Input {}

  /** A file or folder on any Hadoop file system. */
  record Stored(String path) implements Input {}

  /** Trees given through the API. */
  record Frame(Dataset<Row> trees) implements Input {}

  /** Rows of text in this JVM. Each has a cell for each column, empty where it is missing. */
  record Rows(List<String> header, List<String[]> rows) implements Input {}
}
