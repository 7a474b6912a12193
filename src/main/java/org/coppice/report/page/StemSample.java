package org.coppice.report.page;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.coppice.base.PlaceSample;

/**
 * A bottom-k sample of trees, for stem maps in bounded memory. Each tree has a key that is a hash
 * of its place, and the lowest keys are kept, so the sample does not depend on the order of the
 * rows.
 */
public final class StemSample {
  /** One tree. */
  record Stem(long key, String plot, String species, double x, double y) {}

  private static final Comparator<Stem> BY_KEY =
      Comparator.comparingLong(Stem::key).thenComparing(Stem::plot).thenComparing(Stem::species);

  private final int most;
  private final List<Stem> kept = new ArrayList<>();
  private long threshold = Long.MAX_VALUE;
  private long seen;

  public StemSample(int most) {
    this.most = most;
  }

  public void add(String plot, String species, double x, double y) {
    seen++;
    long key = PlaceSample.key(x, y);
    if (key <= threshold) {
      kept.add(new Stem(key, plot, species, x, y));
      if (kept.size() == 2 * most) {
        trim();
      }
    }
  }

  /** Says that the trees that were offered are themselves a sample of so many. */
  public void outOf(long trees) {
    seen = trees;
  }

  private void trim() {
    kept.sort(BY_KEY);
    if (kept.size() > most) {
      kept.subList(most, kept.size()).clear();
      threshold = kept.get(most - 1).key();
    }
  }

  List<Stem> stems() {
    trim();
    return kept;
  }

  /** The number of trees that were offered. */
  public long seen() {
    return seen;
  }
}
