package org.coppice.census.row;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.coppice.settings.Settings;
import org.jspecify.annotations.Nullable;

/**
 * The check that {@code prepare.filter} only judges rows. Spark SQL can also call Java methods, run
 * scripts and read the environment, and a settings file from someone else must do none of that.
 *
 * <p>It looks at the text, quotes and comments included. Spark's analyser already loads the classes
 * that a call names, and its parser is no public interface.
 */
final class FilterGuard {
  private static final String KEY = "prepare.filter";

  /** IDENTIFIER can spell any other function's name. A comment may stand before the bracket. */
  private static final Pattern CALL =
      Pattern.compile("(?iU)\\b((?:try_)?reflect2?|java_method|identifier)[\\s`\"]*(\\(|/\\*|--)");

  /** The TRANSFORM clause of a subquery, which is also spelt MAP and REDUCE. */
  private static final Pattern SCRIPT =
      Pattern.compile("(?isU)(?:transform|map|reduce).*(using)\\s*(r?['\"]|/\\*|--)");

  /** Spark replaces these before it parses, from its settings and the environment. */
  private static final Pattern VARIABLE = Pattern.compile("(\\$\\{)");

  private FilterGuard() {}

  /** The condition, or null if there is none. */
  static @Nullable String condition(Settings settings) {
    String condition = settings.optional(KEY);
    if (condition != null) {
      refuse(settings, CALL.matcher(condition), "can call Java code");
      refuse(settings, SCRIPT.matcher(condition), "can run a script");
      refuse(settings, VARIABLE.matcher(condition), "makes Spark read its environment");
    }
    return condition;
  }

  private static void refuse(Settings settings, Matcher found, String danger) {
    if (found.find()) {
      throw settings.bad(
          KEY,
          "It has "
              + found.group(1)
              + ", which "
              + danger
              + ". A filter may only compare a row's values, as in dbh >= 100 AND sp != 'unknown'.");
    }
  }
}
