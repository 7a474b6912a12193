package org.coppice.census.stem;

import java.io.Serializable;
import java.util.Comparator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.coppice.base.Numbers;
import org.coppice.base.Wording;

/**
 * The key of a stand: the trees of one value of {@code by}, one plot and one census. Each is empty
 * without its column.
 */
public record Stand(String group, String plot, String census)
    implements Serializable, Comparable<Stand> {
  /** Numbers by size, and then other names by their characters. */
  static final Comparator<String> NAMES =
      Comparator.<String>comparingDouble(Numbers::parse).thenComparing(Comparator.naturalOrder());

  private static final Comparator<Stand> ORDER =
      Comparator.comparing(Stand::group, NAMES)
          .thenComparing(Stand::plot, NAMES)
          .thenComparing(Stand::census, NAMES);

  /** The name under which its window and maps are given. */
  public String key() {
    return plot.isEmpty() ? group : plot;
  }

  /** Its name in messages; empty for the only one. */
  public String name() {
    return Stream.of(group, plot)
        .filter(name -> !name.isEmpty())
        .map(Wording::brief)
        .collect(Collectors.joining(", "));
  }

  /** What starts a message about it. */
  public String prefix() {
    return name().isEmpty() ? "" : "In " + name() + ": ";
  }

  @Override
  public int compareTo(Stand other) {
    return ORDER.compare(this, other);
  }
}
