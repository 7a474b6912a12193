package org.coppice.table;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Columns that may hold x and y, by their names: twins that differ only in the axis. Use it to list
 * all that a table offers.
 *
 * @param xMax the far side of a box whose near side is x and whose centre is meant, or -1
 */
public record CoordinatePair(int x, int y, int xMax, int yMax, CoordinatePair.Kind kind)
    implements Serializable {
  /** What the names say, the likeliest first. */
  public enum Kind {
    /** The pair that {@link ColumnRole#coordinates} finds. */
    USUAL,
    GLOBAL,
    POSITION,
    /** A position within a field of view. */
    LOCAL,
    BOX,
    /** Twins whose names say no more. */
    UNKNOWN,
    /** A position within a quadrat, which is never taken. */
    QUADRAT
  }

  private static final Map<String, String> AXES =
      Map.of("x", "y", "east", "north", "rechts", "hoch", "e", "n");
  private static final Pattern AXIS =
      Pattern.compile("x|east|rechts|(?<![a-z])e(?![a-z])|(?<=utm)e$");
  private static final Pattern NUMBERED = Pattern.compile("(centroid[-_. ]?)1");
  private static final Pattern GLOBAL = Pattern.compile("global|world|utm|slide");
  private static final Pattern LOCAL = Pattern.compile("local|fov|tile|quad|subplot");

  /** R and pandas give these endings to the columns that two joined tables share. */
  private static final Pattern JOINED = Pattern.compile("(.*[^a-z])?[gp]?[xy][._]");

  private static final int LONGEST_NAME = 80;

  /** All pairs, the likeliest first. */
  public static List<CoordinatePair> in(List<String> header) {
    List<CoordinatePair> pairs = new ArrayList<>();
    int[] usual = ColumnRole.coordinates(header);
    if (usual.length > 0) {
      pairs.add(new CoordinatePair(usual[0], usual[1], -1, -1, Kind.USUAL));
    }
    Map<String, Integer> places = new HashMap<>();
    List<String> names = header.stream().map(name -> name.toLowerCase(Locale.ROOT)).toList();
    IntStream.range(0, names.size()).forEach(i -> places.putIfAbsent(names.get(i), i));
    for (int x = 0; x < names.size(); x++) {
      if (names.get(x).length() <= LONGEST_NAME) {
        twin(x, names.get(x), places)
            .filter(pair -> usual.length == 0 || pair.y != usual[1])
            .ifPresent(pairs::add);
      }
    }
    pairs.sort(Comparator.comparing(CoordinatePair::kind));
    return pairs;
  }

  /** The pair to read first, if the names leave no real doubt that it is a position. */
  public static Optional<CoordinatePair> likeliest(List<String> header) {
    List<CoordinatePair> pairs = in(header);
    return pairs.stream()
        .findFirst()
        .filter(
            first ->
                switch (first.kind) {
                  case USUAL -> true;
                  case QUADRAT -> false;
                  case UNKNOWN ->
                      pairs.size() == 1 && header.stream().noneMatch(ColumnRole::isOtherPosition);
                  // Beside an azimuth, a position is that of the plot's centre.
                  default -> header.stream().noneMatch(ColumnRole::isBearing);
                });
  }

  private static Optional<CoordinatePair> twin(int x, String name, Map<String, Integer> places) {
    Matcher numbered = NUMBERED.matcher(name);
    if (numbered.matches()) {
      return numbered(x, numbered.group(1), places);
    }
    Matcher axis = AXIS.matcher(name);
    while (axis.find()) {
      String before = name.substring(0, axis.start());
      String after = name.substring(axis.end());
      String twin = before + AXES.get(axis.group()) + after;
      Integer y = places.get(twin);
      if (y == null || (after.isEmpty() && JOINED.matcher(before).matches())) {
        continue;
      }
      Integer xMax = name.contains("min") ? places.get(name.replace("min", "max")) : null;
      Integer yMax = places.get(twin.replace("min", "max"));
      return xMax != null && yMax != null
          ? Optional.of(new CoordinatePair(x, y, xMax, yMax, Kind.BOX))
          : kind(name, twin, before + after)
              .filter(kind -> kind != Kind.UNKNOWN || !axis.group().equals("e"))
              .map(kind -> new CoordinatePair(x, y, -1, -1, kind));
    }
    return Optional.empty();
  }

  /** scikit-image counts axes from 0 and puts x last. MATLAB counts from 1 and puts x first. */
  private static Optional<CoordinatePair> numbered(
      int one, String stem, Map<String, Integer> places) {
    int zero = places.getOrDefault(stem + "0", -1);
    int two = places.getOrDefault(stem + "2", -1);
    int x = zero >= 0 && two >= 0 ? two : one;
    int y = zero < 0 ? two : two < 0 ? zero : one;
    return y < 0 ? Optional.empty() : Optional.of(new CoordinatePair(x, y, -1, -1, Kind.POSITION));
  }

  private static Optional<Kind> kind(String name, String twin, String rest) {
    if (ColumnRole.isInQuadrat(name)) {
      return Optional.of(Kind.QUADRAT);
    }
    if (NameHint.NO_POSITION.fits(rest)
        || (Arrays.stream(ColumnRole.values()).anyMatch(role -> role.matches(rest))
            && !NameHint.POSITION.fits(rest))) {
      return Optional.empty();
    }
    if (LOCAL.matcher(rest).find()) {
      return Optional.of(Kind.LOCAL);
    }
    if (GLOBAL.matcher(rest).find()) {
      return Optional.of(Kind.GLOBAL);
    }
    if (NameHint.POSITION.fits(rest) || ColumnRole.coordinates(List.of(name, twin)).length > 0) {
      return Optional.of(Kind.POSITION);
    }
    // Such as dx and dy.
    return ColumnRole.key(name).length() == 2 && name.endsWith("x")
        ? Optional.empty()
        : Optional.of(Kind.UNKNOWN);
  }

  public IntStream columns() {
    return IntStream.of(x, y, xMax, yMax).filter(column -> column >= 0);
  }

  /** The same pair in a table whose columns stand in other places. */
  public CoordinatePair moved(IntUnaryOperator place) {
    return new CoordinatePair(
        place.applyAsInt(x),
        place.applyAsInt(y),
        place.applyAsInt(xMax),
        place.applyAsInt(yMax),
        kind);
  }

  /** Its name in messages. */
  public String label(List<String> header) {
    return header.get(x) + "/" + header.get(y);
  }
}
