package org.coppice.gis;

import java.io.Serializable;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.coppice.base.Wording;
import org.jspecify.annotations.Nullable;
import org.locationtech.proj4j.CRSFactory;
import org.locationtech.proj4j.CoordinateReferenceSystem;

/**
 * A coordinate reference system, as a file or the user states it.
 *
 * @param name what messages call it
 * @param degrees whether its coordinates are longitude and latitude, always in that order
 * @param definition a code such as EPSG:32617 or PROJ parameters; empty if it is not understood
 */
public record Crs(String name, boolean degrees, String definition) implements Serializable {
  /** The longitude and latitude of GPS, GeoJSON and KML. */
  public static final Crs WGS84 = new Crs("WGS 84", true, "+proj=longlat +datum=WGS84");

  private static final Pattern CODE =
      Pattern.compile("(?i)(?:.{0,60}(EPSG|ESRI)(?:[:/][\\d.]{0,8})?[:/] ?)?(\\d{4,6})");

  private static final Pattern TRUSTED =
      Pattern.compile("proj=(longlat|latlong|utm|e?tmerc|lcc|aea|laea|sterea?|somerc|nzmg)\\b");

  /** Without its grids of shifts, NAD27 has its mean shift (NIMA TR8350.2, appendix B.6). */
  static final String NAD27 = "+ellps=clrk66 +towgs84=-8,160,176";

  /** Each look-up reads the table of codes. */
  private static final Map<String, String> CODES = new ConcurrentHashMap<>();

  /** The system of a code, PROJ parameters or well-known text; null if the text states none. */
  public static @Nullable Crs parse(String given) {
    String text = given.strip();
    if (text.isEmpty() || text.matches("(?is)(undefined|LOCAL_CS|ENGCRS).*")) {
      return null;
    }
    if (text.matches("(?is).{0,60}CRS:?84h?|Projection\\s+GEOGRAPHIC.*")) {
      return WGS84;
    }
    Matcher code = CODE.matcher(text);
    if (!code.matches() && !text.startsWith("+")) {
      return CrsText.parse(text);
    }
    String definition =
        code.matches()
            ? (code.group(1) == null ? "EPSG" : code.group(1).toUpperCase(Locale.ROOT))
                + ":"
                + code.group(2)
            : text;
    return new Crs(
        Wording.brief(definition),
        parameters(definition).matches("(?s).*proj=(longlat|latlong).*"),
        definition);
  }

  /** The system with an EPSG code, which is not looked up until it is needed. */
  public static Crs ofCode(int code, boolean degrees) {
    return new Crs("EPSG:" + code, degrees, "EPSG:" + code);
  }

  /** The PROJ parameters of a definition; empty for a code that is not known. */
  static String parameters(String definition) {
    return definition.startsWith("+") || definition.isEmpty()
        ? definition
        : CODES.computeIfAbsent(definition, Crs::lookUp);
  }

  private static String lookUp(String code) {
    try {
      return new CRSFactory().createFromName(code).getParameterString();
    } catch (RuntimeException unknown) {
      return "";
    }
  }

  /**
   * Proj4J's polyconic, Cassini and oblique Mercator projections are kilometres off those of PROJ.
   * So is its Mercator with a standard parallel, and its Krovak with axes to the south and west.
   */
  private boolean isTrusted(String parameters) {
    return TRUSTED.matcher(parameters).find()
        || definition.equals("EPSG:5514")
        || (parameters.contains("proj=merc ") && !parameters.matches("(?s).*lat_ts=\\S*[1-9].*"));
  }

  /** The system for Proj4J, if that knows it. */
  Optional<CoordinateReferenceSystem> resolved() {
    String parameters =
        parameters(definition).replace("+datum=NAD27", NAD27).replace("+type=crs", "").strip();
    // Grids of shifts would be opened as local files.
    if (!isTrusted(parameters) || parameters.matches("(?s).*nadgrids=(?!@null(\\s|$)).*")) {
      return Optional.empty();
    }
    try {
      return Optional.of(new CRSFactory().createFromParameters(name, parameters));
    } catch (RuntimeException unsupported) {
      return Optional.empty();
    }
  }
}
