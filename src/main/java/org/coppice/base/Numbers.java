package org.coppice.base;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Numbers as text, the same on every JDK and in every locale. */
public final class Numbers {
  private Numbers() {}

  /**
   * The finite number that the text is, or NaN. Java's own forms, such as 1f or 0x1p3, are none.
   */
  public static double parse(String text) {
    String number = text.strip();
    if (number.isEmpty()
        || !number.chars().allMatch(c -> (c >= '0' && c <= '9') || "+-.eE".indexOf(c) >= 0)) {
      return Double.NaN;
    }
    try {
      double value = Double.parseDouble(number);
      return Double.isFinite(value) ? value : Double.NaN;
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }

  /** The value to so many significant digits, without trailing zeros. */
  public static String significant(double value, int digits) {
    if (!Double.isFinite(value)) {
      return String.valueOf(value);
    }
    if (value == 0) {
      return "0";
    }
    BigDecimal rounded = new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros();
    double size = Math.abs(value);
    return size >= 1e-6 && size < 1e15
        ? rounded.toPlainString()
        : rounded.toString().replace('E', 'e');
  }

  /** The shortest of 15 to 17 digits that reads back as exactly this value. */
  public static String exact(double value) {
    for (int digits = 15; digits < 17; digits++) {
      String text = significant(value, digits);
      if (Double.parseDouble(text) == value) {
        return text;
      }
    }
    return significant(value, 17);
  }

  /** A value for a message: four digits, and never fewer than its whole part has. */
  public static String brief(double value) {
    return Math.abs(value) >= 1000 && Math.abs(value) < 1e15
        ? count(Math.round(value))
        : significant(value, 4);
  }

  /** A count with thousands separators. */
  public static String count(long value) {
    return String.format(Locale.ROOT, "%,d", value);
  }
}
