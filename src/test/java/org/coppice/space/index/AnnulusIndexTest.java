package org.coppice.space.index;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.rng.UniformRandomProvider;
import org.coppice.base.Streams;
import org.coppice.space.Box;

class AnnulusIndexTest {
  private static final int NUMBERS = 1500;

  private record Annulus(double x, double y, double inner, double outer) {
    boolean holds(double px, double py) {
      double distance = Math.hypot(px - x, py - y);
      return distance >= inner && distance <= outer;
    }
  }

  @Property(tries = 20, seed = "1")
  void aSearchFindsTheTreesThatALoopOverAllFinds(@ForAll long seed) {
    UniformRandomProvider random = Streams.of(seed).generator();
    double width = random.nextDouble(1, 300);
    AnnulusIndex watchers = new AnnulusIndex(new Box(-50, width - 50, 1000, 1040), NUMBERS);
    DynamicGrid.Found found = new DynamicGrid.Found();
    for (int turn = 0; turn < 3; turn++) {
      watchers.clear(random.nextInt(2 * NUMBERS) >> random.nextInt(8));
      Map<Integer, Annulus> all = new HashMap<>();
      for (int step = 0; step < NUMBERS; step++) {
        double x = random.nextDouble(-50, width - 50);
        double y = random.nextDouble(1000, 1040);
        int id = random.nextInt(NUMBERS);
        Annulus old = all.remove(id);
        if (old == null) {
          double outer = step % 400 == 0 ? Double.POSITIVE_INFINITY : random.nextDouble(8);
          all.put(id, new Annulus(x, y, random.nextDouble(Math.min(8, outer)), outer));
          watchers.add(id, x, y, all.get(id).inner(), outer);
        } else if (random.nextBoolean()) {
          all.put(id, new Annulus(old.x(), old.y(), old.inner() / 2, old.outer() * 3));
          watchers.widen(id, old.inner() / 2, old.outer() * 3);
        } else {
          watchers.remove(id);
        }
        if (step % 20 == 0) {
          watchers.seeing(x, y, found);
          assertThat(Arrays.copyOf(found.ids, found.size))
              .containsExactlyInAnyOrder(
                  all.keySet().stream()
                      .filter(z -> all.get(z).holds(x, y))
                      .mapToInt(z -> z)
                      .toArray());
        }
      }
    }
  }
}
