package org.coppice.report.figure;

import java.util.List;

/** The colours of Okabe and Ito, which readers with any common colour blindness can tell apart. */
public final class Colours {
  public static final String BLUE = "#0072b2";
  public static final String VERMILION = "#d55e00";
  public static final String GREEN = "#009e73";
  public static final String ORANGE = "#e69f00";
  public static final String SKY = "#56b4e9";
  public static final String PURPLE = "#cc79a7";
  public static final String LIGHT_BLUE = "#a6d1ec";
  public static final String LIGHT_VERMILION = "#f5c49b";
  public static final String INK = "#22282b";
  public static final String GREY = "#7d868a";
  public static final String PALE = "#ccd2d4";
  public static final String FAINT = "#e9ecec";
  public static final String WHITE = "#ffffff";

  private static final List<String> SERIES =
      List.of(BLUE, ORANGE, GREEN, PURPLE, SKY, VERMILION, INK);

  /** How many series have a colour of their own. */
  public static final int DISTINCT = SERIES.size();

  private Colours() {}

  public static String series(int index) {
    return index < DISTINCT ? SERIES.get(index) : PALE;
  }

  static boolean isDark(String colour) {
    int rgb = Integer.decode(colour);
    return 0.299 * (rgb >> 16) + 0.587 * ((rgb >> 8) & 255) + 0.114 * (rgb & 255) < 130;
  }

  /** Attraction is blue and repulsion vermilion, in every figure. */
  public static String ofSign(double value) {
    return value > 0 ? BLUE : value < 0 ? VERMILION : GREY;
  }
}
