package org.coppice.report.figure;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.coppice.space.Box;

/**
 * Marks on a pair of axes.
 *
 * @param height of the drawing area in pixels, or {@link #TO_SCALE}
 */
public record Panel(String title, Axis x, Axis y, List<Mark> marks, int height) {
  /** A unit is as long on one axis as on the other, as in a map. */
  public static final int TO_SCALE = 0;

  public static final int USUAL_HEIGHT = 180;

  /** A panel whose axes take in all its marks. */
  public static Panel of(String title, String xLabel, String yLabel, List<Mark> marks) {
    return new Panel(
        title,
        Axis.over(
            xLabel,
            marks.stream()
                .flatMap(mark -> Stream.of(mark.x, mark.x2))
                .flatMapToDouble(Arrays::stream)),
        Axis.over(
            yLabel,
            marks.stream()
                .flatMap(mark -> Stream.of(mark.y, mark.y2))
                .flatMapToDouble(Arrays::stream)),
        marks,
        USUAL_HEIGHT);
  }

  public static Panel map(String title, Box extent, List<Mark> marks) {
    return new Panel(
        title,
        Axis.between("", extent.xmin(), extent.xmax()),
        Axis.between("", extent.ymin(), extent.ymax()),
        marks,
        TO_SCALE);
  }

  public Panel withX(Axis axis) {
    return new Panel(title, axis, y, marks, height);
  }

  public Panel withY(Axis axis) {
    return new Panel(title, x, axis, marks, height);
  }

  public Panel withHeight(int pixels) {
    return new Panel(title, x, y, marks, pixels);
  }
}
