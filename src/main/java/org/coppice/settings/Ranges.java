package org.coppice.settings;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.coppice.base.Numbers;
import org.jspecify.annotations.Nullable;

/**
 * The valid range of each numeric setting, from the table {@code ranges.txt}. It is checked before
 * any work starts. Words, and limits that depend on other settings or on the census, are left to
 * the class that reads the setting.
 */
public final class Ranges {
  private static final Pattern LINE =
      Pattern.compile(
          "(\\S+) +(?:text|(number|whole|count_or_names) +([\\[(])(\\S+), (\\S+)([\\])]))");

  /** What other programs write for a number that they could not compute. */
  private static final Pattern NO_NUMBER =
      Pattern.compile("(?i)[-+]?(nan|inf|infinity|[\\d.]+e\\+?\\d{3,})");

  private static final Map<String, Optional<Range>> TABLE = read();

  private record Range(
      String kind, double least, boolean leastAllowed, double most, boolean mostAllowed) {
    boolean whole() {
      return !kind.equals("number");
    }

    boolean admits(String text, boolean fractions) {
      double value = Numbers.parse(text);
      if (Double.isNaN(value)) {
        return !NO_NUMBER.matcher(text.strip()).matches();
      }
      return (leastAllowed ? value >= least : value > least)
          && (mostAllowed ? value <= most : value < most)
          && (fractions || !whole() || value == Math.rint(value));
    }

    String cure() {
      return (whole() ? "Give a whole number " : "Give a number ")
          + (leastAllowed ? "from " : "above ")
          + Numbers.brief(least)
          + (!mostAllowed ? " and below " : leastAllowed ? " to " : " and up to ")
          + Numbers.brief(most)
          + ".";
    }
  }

  private Ranges() {}

  private static Map<String, Optional<Range>> read() {
    Map<String, Optional<Range>> table = new TreeMap<>();
    for (String line : Keys.resource("ranges.txt").lines().toList()) {
      Matcher row = LINE.matcher(line);
      if (line.isBlank() || line.startsWith("#")) {
        continue;
      }
      if (!row.matches() || table.containsKey(row.group(1))) {
        throw new IllegalStateException("ranges.txt has a malformed or repeated line: " + line);
      }
      table.put(
          row.group(1),
          Optional.ofNullable(row.group(2))
              .map(
                  kind ->
                      new Range(
                          kind,
                          Double.parseDouble(row.group(4)),
                          row.group(3).equals("["),
                          Double.parseDouble(row.group(5)),
                          row.group(6).equals("]"))));
    }
    return table;
  }

  /** The keys that the table has a line for, numeric or not. */
  static Set<String> keys() {
    return TABLE.keySet();
  }

  /** Whether the key, or the block that holds it, takes numbers. */
  static boolean isNumeric(String key) {
    return TABLE.getOrDefault(key, Optional.empty()).isPresent()
        || (key.contains(".") && isNumeric(key.substring(0, key.lastIndexOf('.'))));
  }

  /** The largest whole value of a setting. */
  static long most(String key) {
    return TABLE
        .getOrDefault(key, Optional.empty())
        .map(range -> (long) Math.min(range.most(), Integer.MAX_VALUE))
        .orElse((long) Integer.MAX_VALUE);
  }

  /** Refuses the first number that is out of its range, also in the overlays of a simulation. */
  public static void check(Settings settings) {
    checkOverlaid(settings);
    if (settings.isList("simulate.groups")) {
      settings
          .blocks("simulate.groups")
          .forEach(group -> checkOverlaid(settings.withInside("simulate", group)));
    }
  }

  private static void checkOverlaid(Settings settings) {
    checkPlain(settings);
    if (!settings.names("simulate.model").isEmpty()) {
      checkPlain(settings.withInside("model", settings.block("simulate.model")));
    }
  }

  private static void checkPlain(Settings settings) {
    TABLE.forEach(
        (key, line) ->
            line.filter(range -> settings.has(key) && !admits(range, settings, key))
                .ifPresent(
                    range -> {
                      throw settings.bad(key, range.cure());
                    }));
  }

  private static boolean admits(Range range, Settings settings, String key) {
    if (range.kind().equals("count_or_names") && !settings.isNumber(key)) {
      return true;
    }
    // The ends of a series need not be whole.
    boolean series = settings.names(key).equals(List.of("from", "to"));
    return texts(settings.value(key)).allMatch(text -> range.admits(text, series));
  }

  /** Each plain value inside lists and blocks. The step of a sequence is none of its values. */
  private static Stream<String> texts(@Nullable Object value) {
    if (value instanceof Map<?, ?> block) {
      boolean sequence = block.keySet().equals(Set.of("from", "to", "step"));
      return block.entrySet().stream()
          .filter(entry -> !(sequence && entry.getKey().equals("step")))
          .flatMap(entry -> texts(entry.getValue()));
    }
    if (value instanceof List<?> list) {
      return list.stream().flatMap(Ranges::texts);
    }
    String[] parts = String.valueOf(value).split(",", -1);
    // A path or a name may hold commas too.
    return Arrays.stream(parts).allMatch(Ranges::looksNumeric) ? Arrays.stream(parts) : Stream.of();
  }

  private static boolean looksNumeric(String text) {
    return !Double.isNaN(Numbers.parse(text)) || NO_NUMBER.matcher(text.strip()).matches();
  }
}
