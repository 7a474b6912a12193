package org.coppice.run;

import java.io.Serializable;
import java.util.Arrays;
import org.coppice.base.Numbers;
import org.coppice.settings.Settings;
import org.coppice.space.Community;
import org.coppice.summary.Distances;
import org.jspecify.annotations.Nullable;

/** A setting that lists distances, and is scaled to the trees when unset. */
public final class DistanceSetting implements Serializable {
  private static final long serialVersionUID = 1L;

  private static final int MOST = 1000;
  private final String key;
  private final @Nullable Distances given;

  public DistanceSetting(Settings settings, String key, boolean zeroAllowed) {
    this.key = key;
    if (!settings.has(key)) {
      given = null;
      return;
    }
    double[] r = settings.numbers(key);
    if (Arrays.stream(r).anyMatch(at -> at < 0 || (at == 0 && !zeroAllowed))
        || Arrays.stream(r).noneMatch(at -> at > 0)) {
      throw settings.bad(key, "Give distances above 0.");
    }
    if (r.length > MOST) {
      throw settings.bad(
          key,
          "That is "
              + Numbers.count(r.length)
              + " distances. Give at most "
              + Numbers.count(MOST)
              + ".");
    }
    given = new Distances(r);
  }

  public @Nullable Distances given() {
    return given;
  }

  public Distances on(Community community, GroupRun run) {
    if (given == null) {
      Distances scaled = Distances.scaledTo(community);
      run.progress().note(key + " is unset: using " + scaled + ".");
      run.chose(key, Arrays.stream(scaled.all()).boxed().toList());
      return scaled;
    }
    double side = Distances.narrowest(community);
    if (given.last() > side / 2) {
      run.progress()
          .warn(
              key
                  + " goes up to "
                  + Numbers.brief(given.last())
                  + ", over half the plot's shorter side of "
                  + Numbers.brief(side)
                  + ". Edge corrections are unreliable there. Distances are in the units of the coordinates.");
    }
    return given;
  }

  /** Announces and records the length that was chosen for an unset key. */
  public static double chose(GroupRun run, String key, double length) {
    run.progress().note(key + " is unset: using " + Numbers.brief(length) + ".");
    run.chose(key, length);
    return length;
  }
}
