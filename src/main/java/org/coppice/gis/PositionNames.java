package org.coppice.gis;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.coppice.table.ColumnRole;

/** Pairs of columns that give positions in another way than as x and y, known by their names. */
public enum PositionNames {
  /** The columns that stand for the shapes of a GIS file. */
  GEOMETRY("geometryx", "geometryy"),
  /** The horizontal distance from a point, and the direction clockwise from north. */
  POLAR(
      "(h|hor|horiz|horizontal)?(dist|distance|distanz|distancia|entfernung)((to|from)?(plot)?cent(er|re))?|hd|hdistance",
      "(azimuth?e?|azimute|azim|azi|azm|az|bearing|direction|angle)(deg|degrees?|gons?|grads?|rad|radians)?"),
  /** Longitude and latitude. */
  DEGREES(
      "(decimal|gps|tree)?(lon|long|lng|longitude|longitud)(dd|deg|wgs84)?",
      "(decimal|gps|tree)?(lat|latitude|latitud)(dd|deg|wgs84)?");

  private final Pattern first;
  private final Pattern second;

  PositionNames(String first, String second) {
    this.first = Pattern.compile(first);
    this.second = Pattern.compile(second);
  }

  /** The two columns, or none. */
  public int[] in(List<String> header) {
    List<String> keys = ColumnRole.keys(header);
    int[] pair = {index(first, keys), index(second, keys)};
    return pair[0] < 0 || pair[1] < 0 ? new int[0] : pair;
  }

  /** Whether two columns are this pair, in this order. */
  public boolean are(String x, String y) {
    return first.matcher(ColumnRole.key(x)).matches()
        && second.matcher(ColumnRole.key(y)).matches();
  }

  private static int index(Pattern name, List<String> keys) {
    return IntStream.range(0, keys.size())
        .filter(i -> name.matcher(keys.get(i)).matches())
        .findFirst()
        .orElse(-1);
  }
}
