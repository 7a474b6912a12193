package org.coppice.settings;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigResolveOptions;
import com.typesafe.config.ConfigResolver;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueFactory;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.coppice.base.Numbers;
import org.jspecify.annotations.Nullable;

/**
 * The environment variables that settings use, as in {@code ${DATA}}. Results get shared and the
 * environment holds secrets, so what is stored has a variable's name in place of its value.
 *
 * @param written the settings with each variable left as its name
 * @param values by the variable's name, as it is written
 */
record Environment(Config written, Map<String, String> values) implements Serializable {
  /** A shorter value would be found by chance in any text. */
  private static final int MIN_CONCEALED = 4;

  /** These settings and then later ones, which may use variables. */
  Environment with(Config later) {
    Map<String, String> used = new HashMap<>(values);
    ConfigResolver names =
        new ConfigResolver() {
          @Override
          public @Nullable ConfigValue lookup(String path) {
            Config system = ConfigFactory.systemEnvironment();
            if (!system.hasPath(path)) {
              return null;
            }
            String name = "${" + path + "}";
            used.put(name, String.valueOf(system.getAnyRef(path)));
            return ConfigValueFactory.fromAnyRef(name);
          }

          @Override
          public ConfigResolver withFallback(ConfigResolver fallback) {
            return this;
          }
        };
    return new Environment(
        later.withFallback(written).resolve(ConfigResolveOptions.noSystem().appendResolver(names)),
        used);
  }

  /** The variables of a part of the settings. */
  Environment of(Config part) {
    return new Environment(part, values);
  }

  /** These and the variables of a part of other settings, which is put after them. */
  Environment with(Environment part) {
    Map<String, String> both = new HashMap<>(values);
    both.putAll(part.values);
    return new Environment(part.written.withFallback(written), both);
  }

  /**
   * The settings to store. A variable's value is kept only where it decides the analysis and is no
   * secret: as numbers of a numeric setting, as words of reference.conf, or as a public text.
   */
  Map<String, Object> stored(Config actual, Set<String> publicTexts) {
    return values.isEmpty()
        ? actual.root().unwrapped()
        : stored("", actual.root().unwrapped(), written.root().unwrapped(), publicTexts);
  }

  private static Map<String, Object> stored(
      String prefix, Map<?, ?> actual, Map<?, ?> written, Set<String> publicTexts) {
    Map<String, Object> stored = new LinkedHashMap<>();
    written.forEach(
        (name, named) -> {
          Object value = actual.get(name);
          String key = prefix + name;
          stored.put(
              name.toString(),
              value instanceof Map<?, ?> block && named instanceof Map<?, ?> namedBlock
                  ? stored(key + ".", block, namedBlock, publicTexts)
                  : isPublic(key, value, publicTexts) ? value : named);
        });
    return stored;
  }

  private static boolean isPublic(String key, @Nullable Object value, Set<String> publicTexts) {
    if (value instanceof List<?> list) {
      return list.stream().allMatch(item -> isPublic(key, item, publicTexts));
    }
    String text = String.valueOf(value);
    return publicTexts.contains(text)
        || Keys.isWord(text)
        || (Ranges.isNumeric(key)
            && Arrays.stream(text.split(",", -1))
                .noneMatch(part -> Double.isNaN(Numbers.parse(part))));
  }

  /** The text with each variable's name in place of its value, the longest first. */
  String conceal(String text) {
    Map<String, String> names = new HashMap<>();
    values.forEach(
        (name, value) -> {
          if (isSecret(bare(value))) {
            names.putIfAbsent(bare(value), name);
          }
        });
    if (names.isEmpty()) {
      return text;
    }
    return Pattern.compile(
            names.keySet().stream()
                .sorted(Comparator.comparingInt(String::length).reversed())
                .map(Pattern::quote)
                .collect(Collectors.joining("|")))
        .matcher(text)
        .replaceAll(found -> Matcher.quoteReplacement(String.valueOf(names.get(found.group()))));
  }

  /** Undoes {@link #conceal}. */
  String reveal(String text) {
    String revealed = text;
    for (Map.Entry<String, String> variable : values.entrySet()) {
      revealed = revealed.replace(variable.getKey(), bare(variable.getValue()));
    }
    return revealed;
  }

  /** A value as a URI would hold it: with no slash at its end, and no scheme if it is local. */
  private static String bare(String value) {
    return value.replaceFirst("^file:/+", "/").replaceFirst("/+$", "");
  }

  private static boolean isSecret(String value) {
    return value.length() >= MIN_CONCEALED
        && !Keys.isWord(value)
        && Double.isNaN(Numbers.parse(value));
  }
}
