package org.coppice.base;

import java.io.Serializable;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.XoRoShiRo128PlusPlus;

/**
 * Keyed random streams, from which every random number must come. A stream is keyed by its purpose
 * (seed, species name, replicate, cell) and never by partition, so no result depends on how the
 * work is cut.
 */
public record Streams(long key) implements Serializable {
  private static final long GOLDEN_GAMMA = 0x9e3779b97f4a7c15L;

  public static Streams of(long seed) {
    return new Streams(mix(seed + GOLDEN_GAMMA));
  }

  /** Streams keyed by a place, for a sample of points that does not depend on their order. */
  public static Streams ofPlace(double x, double y) {
    return of(Double.doubleToLongBits(x)).with(Double.doubleToLongBits(y));
  }

  /** The independent family of streams with this number. */
  public Streams with(long number) {
    return new Streams(mix(key ^ mix((number + 1) * GOLDEN_GAMMA)));
  }

  /** The independent family of streams with this name. */
  public Streams with(String name) {
    Streams named = with(-2L - name.length());
    for (int i = 0; i < name.length(); i++) {
      named = named.with(name.charAt(i));
    }
    return named;
  }

  /** A fresh generator at the start of this key's stream. */
  public UniformRandomProvider generator() {
    return new XoRoShiRo128PlusPlus(mix(key + GOLDEN_GAMMA), mix(key - GOLDEN_GAMMA));
  }

  /** The SplitMix64 finaliser (Steele, Lea and Flood 2014), with Stafford's constants. */
  private static long mix(long value) {
    long z = (value ^ (value >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }
}
