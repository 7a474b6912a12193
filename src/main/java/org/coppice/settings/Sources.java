package org.coppice.settings;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigOrigin;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigValueFactory;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.coppice.base.BadInput;

/**
 * The parser of settings files and flags. Each value remembers where it was written, for messages.
 */
final class Sources {
  private static final String FILE = "settings file ";
  private static final Pattern FILE_ORIGIN =
      Pattern.compile(FILE + "(.*?): \\d+(-\\d+)?(,.*)?", Pattern.DOTALL);
  private static final Pattern ABSOLUTE =
      Pattern.compile("(/|file:|[A-Za-z][A-Za-z0-9+.-]*:[/\\\\]).*", Pattern.DOTALL);
  private static final Pattern HOCON_VALUE =
      Pattern.compile(
          "\\s*([\\[{\"].*|true|false|null|-?(0|[1-9]\\d*)(\\.\\d+)?([eE][-+]?\\d+)?)\\s*",
          Pattern.DOTALL);
  private static final int DEEPEST_INCLUDE = 20;

  private Sources() {}

  static Config file(String path, UnaryOperator<String> read) {
    return file(path, read, 0);
  }

  private static Config file(String path, UnaryOperator<String> read, int depth) {
    if (depth > DEEPEST_INCLUDE) {
      throw new BadInput(path + " includes itself. Remove the include.");
    }
    return parse(
        read.apply(path),
        new Includes(FILE + path, name -> file(beside(path, name), read, depth + 1).root(), null));
  }

  static Config text(String hocon, String origin) {
    return parse(hocon, new Includes(origin, null, null));
  }

  /** KEY=VALUE. A shell strips quotes, so a value that is not plainly HOCON is taken as text. */
  static Config assignment(String assignment) {
    int equals = assignment.indexOf('=');
    if (equals <= 0) {
      throw new BadInput(
          "--set "
              + assignment
              + ": this is not KEY=VALUE. Write it as in --set model.saturation=4.");
    }
    return text(line(assignment.substring(0, equals), assignment.substring(equals + 1)), "--set");
  }

  static Config cell(String key, String value, String file, int line) {
    return text("\n".repeat(line - 1) + line(key, value), FILE + file);
  }

  private static String line(String key, String value) {
    return key
        + " = "
        + (HOCON_VALUE.matcher(value).matches()
            ? value
            : ConfigValueFactory.fromAnyRef(value.strip()).render());
  }

  private static Config parse(String hocon, Includes includes) {
    ConfigParseOptions options =
        ConfigParseOptions.defaults().setOriginDescription(includes.origin()).setIncluder(includes);
    try {
      return ConfigFactory.parseString(
          hocon.startsWith("\uFEFF") ? hocon.substring(1) : hocon, options);
    } catch (ConfigException e) {
      throw new BadInput(
          e.getMessage() + ". Settings are HOCON: put quotes around text that has , : or brackets.",
          e);
    }
  }

  /** A path as it was meant: relative to the settings file that holds it. */
  static String locate(String path, ConfigOrigin origin) {
    Matcher file = FILE_ORIGIN.matcher(origin.description().replaceFirst("^merge of ", ""));
    return file.matches() ? beside(file.group(1), path) : path;
  }

  /** The origin for a message: a line number means something only in a file. */
  static String describe(ConfigOrigin origin) {
    String description = origin.description();
    return description.startsWith(FILE) ? description : description.replaceFirst(": \\d+$", "");
  }

  static String beside(String file, String path) {
    int folder =
        Math.max(file.lastIndexOf('/') + 1, file.startsWith("file:") ? "file:".length() : 0);
    return ABSOLUTE.matcher(path).matches() ? path : file.substring(0, folder) + path;
  }
}
