package org.coppice.report.source;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.coppice.base.Numbers;

/**
 * One row of a result table. A column that the table lacks is empty, so that older results still
 * have a report.
 */
public record ResultRow(Map<String, Integer> columns, String[] cells) {
  public String text(String column) {
    Integer index = columns.get(column);
    return index == null || index >= cells.length ? "" : cells[index];
  }

  /** NaN where it is not available. */
  public double number(String column) {
    return Numbers.parse(text(column));
  }

  public boolean is(String column) {
    return text(column).equals("true");
  }

  public String species() {
    return text("species");
  }

  public String other() {
    return text("other");
  }

  public boolean within() {
    return species().equals(other());
  }

  /** This row with its two species exchanged. */
  ResultRow reversed() {
    Map<String, Integer> exchanged = new HashMap<>(columns);
    exchanged.put("species", columns.getOrDefault("other", cells.length));
    exchanged.put("other", columns.getOrDefault("species", cells.length));
    return new ResultRow(exchanged, cells);
  }

  /** This row with its two species in the order of their names. */
  public ResultRow unordered() {
    return species().compareTo(other()) <= 0 ? this : reversed();
  }

  /** The row's pair in words. */
  public String pair() {
    return within() ? "within " + species() : species() + " and " + other();
  }

  /** The row's pair in words, where its direction matters. */
  public String orderedPair() {
    return within() ? pair() : species() + " → " + other();
  }

  /** A number for reading, to three digits; other text as it is. */
  public String brief(String column) {
    double value = number(column);
    return Double.isNaN(value) ? text(column) : brief(value);
  }

  public static String brief(double value) {
    if (!Double.isFinite(value)) {
      return "";
    }
    if (value != 0 && Math.abs(value) < 1e-4) {
      return String.format(Locale.ROOT, "%.1e", value).replace("e-0", "e-");
    }
    return Math.abs(value) >= 1000 ? Numbers.brief(value) : Numbers.significant(value, 3);
  }
}
