package org.coppice.io;

import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.coppice.base.BadInput;
import org.coppice.base.Numbers;

/** A table that is small enough to hold, as text: radii, coefficients, an earlier result. */
public final class Sheet {
  private final String path;
  private final List<String> header;
  private final List<String[]> rows;

  private Sheet(String path, List<String> header, List<String[]> rows) {
    this.path = path;
    this.header = header;
    this.rows = rows;
  }

  public static Sheet read(Storage storage, String path) {
    CsvParserSettings format = new CsvParserSettings();
    format.setLineSeparatorDetectionEnabled(true);
    format.setMaxCharsPerColumn(-1);
    format.setReadInputOnSeparateThread(false);
    format.setNullValue("");
    format.setEmptyValue("");
    format.setCommentProcessingEnabled(false);
    try (InputStream stored = storage.open(path);
        InputStream in = path.endsWith(".gz") ? new GZIPInputStream(stored) : stored) {
      List<String[]> lines = new CsvParser(format).parseAll(in, StandardCharsets.UTF_8);
      if (lines.isEmpty()) {
        throw new BadInput(path + " is empty. Give a table with a header line.");
      }
      return new Sheet(path, List.of(lines.get(0)), lines.subList(1, lines.size()));
    } catch (IOException e) {
      throw Storage.unreadable(path, e);
    }
  }

  /** A header and then rows, with text escaped as in our CSV. */
  static Sheet ofLines(String path, List<String[]> lines) {
    return new Sheet(path, List.of(lines.get(0)), lines.subList(1, lines.size()));
  }

  public String path() {
    return path;
  }

  public List<String> header() {
    return header;
  }

  public int size() {
    return rows.size();
  }

  public boolean has(String column) {
    return header.contains(column);
  }

  /** A cell's text; empty where there is none. */
  public String text(int row, String column) {
    int index = header.indexOf(column);
    if (index < 0) {
      throw new BadInput(
          path
              + " has no column "
              + column
              + ". Its columns are "
              + String.join(", ", header)
              + ". Add or rename one.");
    }
    return index < rows.get(row).length ? ResultCsv.unescape(rows.get(row)[index]) : "";
  }

  /** A cell that must be a number. */
  public double number(int row, String column) {
    double value = Numbers.parse(text(row, column));
    if (Double.isNaN(value)) {
      throw bad(row, column + " is \"" + text(row, column) + "\". Give a number.");
    }
    return value;
  }

  /** A cell that is a number, or NaN if it is empty or NA. */
  public double optionalNumber(int row, String column) {
    return text(row, column).isEmpty() || text(row, column).equals("NA")
        ? Double.NaN
        : number(row, column);
  }

  /** The error for one row. */
  public BadInput bad(int row, String causeAndCure) {
    return new BadInput(path + ", line " + (row + 2) + ": " + causeAndCure);
  }
}
