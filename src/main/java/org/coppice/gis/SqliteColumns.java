package org.coppice.gis;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The stored columns of a SQLite table, from its CREATE TABLE statement.
 *
 * @param key the INTEGER PRIMARY KEY, whose value is stored as the row's id; or -1
 * @param defaults the values in rows that were written before a column was added
 */
record SqliteColumns(List<String> names, int key, List<@Nullable Object> defaults) {
  private static final Pattern TOKEN =
      Pattern.compile(
          "(?s)--[^\\n]*+|/\\*.*?\\*/|(?:\"[^\"]*+\")++|(?:'[^']*+')++|`[^`]*+`|\\[[^\\]]*+]|[(),]|[^\\s(),\"'`\\[]++");
  private static final Set<String> CONSTRAINTS =
      Set.of("CONSTRAINT", "PRIMARY", "UNIQUE", "CHECK", "FOREIGN");

  static SqliteColumns of(String sql) {
    List<String> names = new ArrayList<>();
    List<@Nullable Object> defaults = new ArrayList<>();
    List<String> integers = new ArrayList<>();
    String key = "";
    for (List<String> words : definitions(sql)) {
      List<String> upper = words.stream().map(word -> word.toUpperCase(Locale.ROOT)).toList();
      int primary = upper.indexOf("PRIMARY");
      if (CONSTRAINTS.contains(upper.get(0))) {
        // Only a key of one column, PRIMARY KEY ( name ), can be the row's id.
        key = primary >= 0 && !upper.contains(",") ? unquoted(upper.get(primary + 3)) : key;
      } else if (!isComputed(upper)) {
        key = primary > 0 ? unquoted(upper.get(0)) : key;
        names.add(unquoted(words.get(0)));
        integers.add(upper.indexOf("INTEGER") == 1 ? unquoted(upper.get(0)) : "\0");
        int given = upper.indexOf("DEFAULT") + 1;
        defaults.add(
            given == 0 || upper.get(given).matches("NULL|\\(") ? null : unquoted(words.get(given)));
      }
    }
    return new SqliteColumns(names, integers.indexOf(key), defaults);
  }

  private static boolean isComputed(List<String> words) {
    int as = words.indexOf("AS");
    return as > 0 && words.get(as + 1).equals("(") && !words.contains("STORED");
  }

  /** The words of each part between the outer brackets. */
  private static List<List<String>> definitions(String sql) {
    List<List<String>> definitions = new ArrayList<>();
    int depth = 0;
    for (Matcher token = TOKEN.matcher(sql); token.find(); ) {
      String word = token.group();
      depth -= word.equals(")") ? 1 : 0;
      if (depth == 0 ? word.equals("(") : depth == 1 && word.equals(",")) {
        definitions.add(new ArrayList<>());
      } else if (depth > 0 && !word.startsWith("--") && !word.startsWith("/*")) {
        definitions.get(definitions.size() - 1).add(word);
      }
      depth += word.equals("(") ? 1 : 0;
    }
    return definitions;
  }

  private static String unquoted(String word) {
    String quote = word.substring(0, 1);
    return "\"'`[".contains(quote)
        ? word.substring(1, word.length() - 1).replace(quote + quote, quote)
        : word;
  }

  /** The column of this name, which the table must have. */
  int index(String name) {
    for (int k = 0; k < names.size(); k++) {
      if (names.get(k).equalsIgnoreCase(name)) {
        return k;
      }
    }
    throw new IllegalStateException("a table lacks the column " + name);
  }

  /** A value for each column. */
  List<@Nullable Object> row(long id, List<@Nullable Object> stored) {
    List<@Nullable Object> row = new ArrayList<>(stored);
    row.addAll(defaults.subList(stored.size(), defaults.size()));
    if (key >= 0) {
      row.set(key, id);
    }
    return row;
  }
}
