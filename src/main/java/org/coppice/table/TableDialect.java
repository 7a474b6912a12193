package org.coppice.table;

import java.io.Serializable;
import java.nio.charset.Charset;
import org.coppice.settings.Settings;
import org.coppice.storage.InputLimits;
import org.jspecify.annotations.Nullable;

/**
 * The CSV dialect and sheet that the user has set for a table. Null is for what must be found out.
 *
 * @param sheet the sheet of a workbook, or the file in an archive
 */
public record TableDialect(
    @Nullable String sheet,
    @Nullable Separator separator,
    @Nullable String encoding,
    InputLimits limits)
    implements Serializable {
  /** What stands between cells, the likeliest first. */
  public enum Separator {
    TAB('\t'),
    SEMICOLON(';'),
    COMMA(','),
    BAR('|'),
    SPACE(' ');

    final char sign;

    Separator(char sign) {
      this.sign = sign;
    }
  }

  static TableDialect automatic(InputLimits limits) {
    return new TableDialect(null, null, null, limits);
  }

  /** For the census. */
  public static TableDialect of(Settings settings) {
    String encoding =
        settings.is("input.encoding", "auto") ? null : settings.text("input.encoding");
    if (encoding != null) {
      try {
        encoding = Charset.forName(encoding).name();
      } catch (IllegalArgumentException e) {
        throw settings.bad(
            "input.encoding",
            "Give auto or a character set, such as UTF-8, ISO-8859-2 or Shift_JIS.");
      }
    }
    return new TableDialect(
        settings.optional("input.sheet"),
        settings.is("input.separator", "auto")
            ? null
            : settings.choice("input.separator", Separator.class, "auto"),
        encoding,
        InputLimits.of(settings));
  }
}
