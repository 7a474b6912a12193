package org.coppice.gibbs;

import java.io.Serializable;

/**
 * A function of distance with values from 0 to 1. It is 0 outside {@code near..far}, and inside it
 * never rises with the gap |distance - peak|. So the strongest neighbours are those of least gap.
 *
 * @param range the radius that the user gave: the outer one if there are two
 */
public record Potential(
    Shape shape, double peak, double scale, double near, double far, double range)
    implements Serializable {
  /** The shapes of Flint's short range. */
  public enum ShortRange {
    STEP,
    LINEAR,
    EXPONENTIAL,
    SQUARE_EXPONENTIAL,
    BUMP,
    SQUARE_BUMP;

    public Potential of(double radius) {
      return switch (this) {
        case STEP -> flat(0, radius, radius);
        case LINEAR -> around(Shape.LINEAR, 0, radius, 0, radius);
        case EXPONENTIAL -> around(Shape.EXPONENTIAL, 0, radius, 0, radius);
        case SQUARE_EXPONENTIAL -> around(Shape.GAUSSIAN, 0, radius, 0, radius);
        case BUMP -> around(Shape.BUMP, 0, radius, 0, radius);
        case SQUARE_BUMP -> around(Shape.SQUARE_BUMP, 0, radius, 0, radius);
      };
    }
  }

  /** The shapes of Flint's medium range. */
  public enum MediumRange {
    GEYER,
    LINEAR,
    EXPONENTIAL,
    NORMAL,
    BUMP,
    SQUARE_BUMP,
    HALF_EXPONENTIAL,
    HALF_NORMAL,
    TANH;

    public Potential of(double from, double to) {
      double middle = (from + to) / 2;
      double half = (to - from) / 2;
      return switch (this) {
        case GEYER -> flat(from, to, to);
        case LINEAR -> around(Shape.LINEAR, middle, half, 0, to);
        case EXPONENTIAL -> around(Shape.EXPONENTIAL, middle, half, 0, to);
        case NORMAL -> around(Shape.GAUSSIAN, middle, half, 0, to);
        case BUMP -> around(Shape.BUMP, middle, half, 0, to);
        case SQUARE_BUMP -> around(Shape.SQUARE_BUMP, middle, half, 0, to);
        case HALF_EXPONENTIAL -> around(Shape.EXPONENTIAL, from, to - from, from, to);
        case HALF_NORMAL -> around(Shape.GAUSSIAN, from, to - from, from, to);
        case TANH -> around(Shape.TANH, middle, half, 0, to);
      };
    }
  }

  /** One of Rajala's rings: closed inside and open outside. */
  public static Potential ring(double inner, double outer) {
    return flat(inner, Math.nextDown(outer), outer);
  }

  private static Potential flat(double near, double far, double range) {
    return new Potential(Shape.FLAT, near, 1, near, far, range);
  }

  private static Potential around(
      Shape shape, double peak, double scale, double near, double range) {
    return new Potential(shape, peak, scale, near, peak + scale * shape.reach(), range);
  }

  /** This potential, but 0 beyond a distance. */
  public Potential cutAt(double cutoff) {
    return new Potential(shape, peak, scale, near, Math.min(far, cutoff), range);
  }

  /** Whether it is its shape on both sides of the peak, with nothing cut off. */
  public boolean isWhole() {
    return near == 0 && far == peak + scale * shape.reach();
  }

  /** The gap of a distance: infinite outside {@code near..far}. */
  public double gap(double distance) {
    return distance < near || distance > far ? Double.POSITIVE_INFINITY : Math.abs(distance - peak);
  }

  public double atGap(double gap) {
    return gap == Double.POSITIVE_INFINITY ? 0 : shape.at(gap, scale);
  }

  public double at(double distance) {
    return atGap(gap(distance));
  }
}
