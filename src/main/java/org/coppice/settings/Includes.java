package org.coppice.settings;

import com.typesafe.config.ConfigIncludeContext;
import com.typesafe.config.ConfigIncluder;
import com.typesafe.config.ConfigIncluderURL;
import com.typesafe.config.ConfigObject;
import java.net.URL;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.coppice.base.BadInput;
import org.jspecify.annotations.Nullable;

/**
 * HOCON's {@code include}, for files alone. Settings are data, so they cannot send a run to the
 * web.
 *
 * @param origin the settings that hold the include, for messages
 * @param files reads the file of a plain include; null leaves that to the library
 * @param library the library's own includer, which it supplies before it parses
 */
record Includes(
    String origin, @Nullable Function<String, ConfigObject> files, @Nullable ConfigIncluder library)
    implements ConfigIncluder, ConfigIncluderURL {
  /** Hadoop has file systems for these too. */
  private static final Pattern WEB = Pattern.compile("(?is)\\s*(https?|s?ftp):.*");

  /** The library opens any other name with a colon as a URL, and a file on a host by FTP. */
  private static final Pattern LOCAL = Pattern.compile("(?s)[^:]*|file:(//)?/[^/].*");

  @Override
  public ConfigIncluder withFallback(ConfigIncluder fallback) {
    return library == null ? new Includes(origin, files, fallback) : this;
  }

  @Override
  public ConfigObject include(ConfigIncludeContext context, String name) {
    if (WEB.matcher(name).matches() || (files == null && !LOCAL.matcher(name).matches())) {
      throw refusal(name);
    }
    return files != null
        ? files.apply(name)
        : Objects.requireNonNull(library).include(context, name);
  }

  @Override
  public ConfigObject includeURL(ConfigIncludeContext context, URL url) {
    throw refusal(url.toString());
  }

  private BadInput refusal(String address) {
    return new BadInput(
        origin
            + " includes the URL "
            + address
            + ", and settings may include only files. Save a copy beside the settings file, and write include \"NAME.conf\".");
  }
}
